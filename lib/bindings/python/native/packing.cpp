#include "packing.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include "exact/vectors.hpp"
#include "proof/proof.hpp"
#include "proof/record_text.hpp"
#include "proof/saved.hpp"

namespace copocert::python {
namespace {

template <class T, class... Candidates>
constexpr bool is_one_of = (std::is_same_v<std::remove_const_t<T>, Candidates> || ...);

/// All members of a struct. One that is appended later stops the build here, and so is not lost.
template <class T>
auto members(T& value) {
    if constexpr (is_one_of<T, Result>) {
        auto& [a, b, c, certificate, e, f, g, h, i, j, k, l, m, n, o, p, q] = value;
        return std::tie(a, b, c, e, f, g, h, i, j, k, l, m, n, o, p, q);
    } else if constexpr (is_one_of<T, QuadraticProgram>) {
        auto& [a, b, c, d, e, f, g, h, i, j, k, l] = value;
        return std::tie(a, b, c, d, e, f, g, h, i, j, k, l);
    } else if constexpr (is_one_of<T, Sdp::Entry>) {
        auto& [a, b, c, d, e] = value;
        return std::tie(a, b, c, d, e);
    } else if constexpr (is_one_of<T, Graph, CpProgram, Progress>) {
        auto& [a, b, c, d] = value;
        return std::tie(a, b, c, d);
    } else if constexpr (is_one_of<T, Graph::Edge, QuadraticProgram::Constraint,
                                   CpProgram::Constraint, CopositiveProgram, Cut, Factor>) {
        auto& [a, b, c] = value;
        return std::tie(a, b, c);
    } else if constexpr (is_one_of<T, StandardQp, StableSet, Clique, MaxCut>) {
        auto& [a] = value;
        return std::tie(a);
    } else {
        auto& [a, b] = value;
        return std::tie(a, b);
    }
}

template <class T, template <class...> class Template>
constexpr bool is_a = false;
template <template <class...> class Template, class... Arguments>
constexpr bool is_a<Template<Arguments...>, Template> = true;

template <class T>
void put(Saved& out, const T& value) {
    const auto put_all = [&](const auto&... parts) { (put(out, parts), ...); };
    if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
        out.integer(static_cast<std::int64_t>(value));
    } else if constexpr (std::is_same_v<T, double>) {
        out.real(value);
    } else if constexpr (std::is_same_v<T, std::string>) {
        out.text(value);
    } else if constexpr (std::is_same_v<T, Rational>) {
        out.number(value);
    } else if constexpr (std::is_same_v<T, RationalMatrix>) {
        put_all(value.rows(), value.cols());
        for (int i = 0; i < value.rows(); ++i)
            out.vector(to_sparse({value.row(i), value.row(i) + value.cols()}));
    } else if constexpr (std::is_same_v<T, IntervalMatrix>) {
        put_all(value.lower(), value.is_exact() ? std::nullopt : std::optional(value.upper()));
    } else if constexpr (std::is_same_v<T, Cone>) {
        put_all(value.kind(), value.dimension());
        if (value.kind() == Cone::Kind::general) put_all(value.equations(), value.inequalities());
    } else if constexpr (is_a<T, std::optional>) {
        put_all(value.has_value());
        if (value) put_all(*value);
    } else if constexpr (is_a<T, std::vector>) {
        put_all(value.size());
        for (const auto& item : value) put_all(item);
    } else if constexpr (is_a<T, std::variant>) {
        put_all(value.index());
        std::visit(put_all, value);
    } else if constexpr (requires { std::tuple_size<T>::value; }) {
        std::apply(put_all, value);
    } else {
        std::apply(put_all, members(value));
    }
}

/// A value to read into, also for the types that have no default.
template <class T>
T blank() {
    if constexpr (std::is_same_v<T, CpProgram>) {
        return {Cone::orthant(1)};
    } else if constexpr (std::is_same_v<T, Input<IntervalMatrix>>) {
        return {RationalMatrix()};
    } else {
        return {};
    }
}

template <class T>
void take(SavedReader& in, T& value);

template <class T>
T taken(SavedReader& in) {
    T value = blank<T>();
    take(in, value);
    return value;
}

template <std::size_t k = 0>
Problem taken_problem(SavedReader& in, std::size_t index) {
    if constexpr (k + 1 < std::variant_size_v<Problem>)
        if (index != k) return taken_problem<k + 1>(in, index);
    return taken<std::variant_alternative_t<k, Problem>>(in);
}

Cone taken_cone(SavedReader& in) {
    const auto kind = taken<Cone::Kind>(in);
    const int n = taken<int>(in);
    if (kind == Cone::Kind::orthant) return Cone::orthant(n);
    if (kind == Cone::Kind::simplex) return Cone::simplex(n);
    if (kind == Cone::Kind::box) return Cone::box(n);
    auto equations = taken<std::vector<SparseVector>>(in);
    return Cone::general(n, std::move(equations), taken<std::vector<SparseVector>>(in));
}

template <class T>
void take(SavedReader& in, T& value) {
    const auto take_all = [&](auto&... parts) { (take(in, parts), ...); };
    if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
        value = static_cast<T>(in.integer());
    } else if constexpr (std::is_same_v<T, double>) {
        value = in.real();
    } else if constexpr (std::is_same_v<T, std::string>) {
        value = in.text();
    } else if constexpr (std::is_same_v<T, Rational>) {
        value = in.number();
    } else if constexpr (std::is_same_v<T, RationalMatrix>) {
        const int rows = taken<int>(in);
        value = RationalMatrix(rows, taken<int>(in));
        for (int i = 0; i < rows; ++i)
            for (auto& [j, entry] : in.vector(value.cols())) value(i, j) = std::move(entry);
    } else if constexpr (std::is_same_v<T, IntervalMatrix>) {
        auto lower = taken<RationalMatrix>(in);
        auto upper = taken<std::optional<RationalMatrix>>(in);
        value = upper ? T(std::move(lower), std::move(*upper)) : T(std::move(lower));
    } else if constexpr (std::is_same_v<T, Cone>) {
        value = taken_cone(in);
    } else if constexpr (is_a<T, std::optional>) {
        if (taken<bool>(in)) take_all(value.emplace());
    } else if constexpr (is_a<T, std::vector>) {
        value.resize(in.length());
        for (auto& item : value) take_all(item);
    } else if constexpr (std::is_same_v<T, Problem>) {
        value = taken_problem(in, in.index(std::variant_size_v<Problem>));
    } else if constexpr (requires { std::tuple_size<T>::value; }) {
        std::apply(take_all, value);
    } else {
        std::apply(take_all, members(value));
    }
}

}  // namespace

template <class T>
std::string pack(const T& value) {
    Saved out;
    put(out.text(COPOCERT_VERSION), value);
    return std::move(out.bytes);
}

template <class T>
T unpack(std::string_view bytes) {
    SavedReader in(bytes);
    if (in.text() != COPOCERT_VERSION)
        throw InputError("this was pickled by another version of copocert");
    return taken<T>(in);
}

template std::string pack(const Input<IntervalMatrix>&);
template std::string pack(const Input<Problem>&);
template std::string pack(const CutInMatrix&);
template std::string pack(const Progress&);
template std::string pack(const Result&);
template Input<IntervalMatrix> unpack(std::string_view);
template Input<Problem> unpack(std::string_view);
template CutInMatrix unpack(std::string_view);
template Progress unpack(std::string_view);
template Result unpack(std::string_view);

Certificate verified_again(std::string_view text, int raise_limits) {
    Result result = Proof::certify_text(text, raise_limits);
    if (!result.certificate) throw InputError("a pickled certificate is damaged: " + result.reason);
    return std::move(*result.certificate);
}

}  // namespace copocert::python
