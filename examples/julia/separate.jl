# Cuts off a matrix from Julia, through the C interface. It needs no package.
#
#     COPOCERT_LIBRARY=~/.local/lib/libcopocert_c.so julia separate.jl

const library = get(ENV, "COPOCERT_LIBRARY", "libcopocert_c")
const Handle = Ptr{Cvoid}
const OK = 0
const UNKNOWN = 3 # No failure: there is a result, which gives the reason.

function check(status)
    if status != OK && status != UNKNOWN
        error(unsafe_string(@ccall library.copocert_last_error()::Cstring))
    end
    return status
end

"The cut with this index, which counts from 0, and its violation ⟨V, X⟩."
function cut(result, index, n)
    V = Matrix{Float64}(undef, n, n)
    violation = Ref{Cdouble}()
    status = @ccall library.copocert_result_cut(
        result::Handle,
        index::Cint,
        V::Ptr{Cdouble},
        violation::Ref{Cdouble},
    )::Cint
    check(status)
    return V, violation[]
end

"Copositive matrices V with ⟨V, X⟩ < 0, if any are found. Their proof is saved as `certificate`."
function separate(X::AbstractMatrix, certificate::AbstractString)
    rows, cols = size(X)
    entries = Matrix{Float64}(permutedims(X)) # Julia stores columns, and C takes rows.
    matrix = Ref{Handle}(C_NULL)
    result = Ref{Handle}(C_NULL)
    try
        status = @ccall library.copocert_matrix_from_doubles(
            rows::Cint,
            cols::Cint,
            entries::Ptr{Cdouble},
            matrix::Ref{Handle},
        )::Cint
        check(status)
        status = @ccall library.copocert_separate(
            matrix[]::Handle,
            C_NULL::Handle,
            result::Ref{Handle},
        )::Cint
        if check(status) == OK
            check(
                @ccall library.copocert_result_save(
                    result[]::Handle,
                    certificate::Cstring,
                )::Cint
            )
        end
        count = @ccall library.copocert_result_cut_count(result[]::Handle)::Cint
        return [cut(result[], k - 1, rows) for k in 1:count]
    finally
        @ccall library.copocert_result_free(result[]::Handle)::Cvoid
        @ccall library.copocert_matrix_free(matrix[]::Handle)::Cvoid
    end
end

"What the certificate proves. It throws if the verifier does not accept it."
function verify(certificate::AbstractString)
    statement = Ref{Cstring}()
    status = @ccall library.copocert_verify(
        certificate::Cstring,
        C_NULL::Handle,
        statement::Ref{Cstring},
    )::Cint
    check(status)
    return unsafe_string(statement[])
end

# Positive definite and nonnegative, yet not completely positive.
X = [5 3 0 0 3; 3 5 3 0 0; 0 3 5 3 0; 0 0 3 5 3; 3 0 0 3 5]
for (V, violation) in separate(X, "julia.cert")
    println("a cut with violation $violation:")
    foreach(row -> println("  ", join(row, "  ")), eachrow(V))
end
println("verified: ", verify("julia.cert"))

try
    separate([1 2; 3 4], "never.cert")
catch failure
    println("refused: ", sprint(showerror, failure))
end
