#pragma once
#include <copocert/copocert.h>

#include <copocert/copocert.hpp>
#include <copocert/io.hpp>
#include <exception>
#include <string>
#include <variant>

struct copocert_matrix {
    copocert::IntervalMatrix value;
};

struct copocert_options {
    copocert::Options common{};
    copocert::ReadOptions reading{};
    std::variant<std::string, copocert::Cone> cone = "orthant";
    // Each search's own settings. Those in `common`, the cone and the solution are added later.
    copocert::CopositiveOptions copositive{};
    copocert::SeparateOptions separate{};
    copocert::FactorOptions factor{};
    copocert::BoundOptions bound{};
    std::vector<int> sizes{};
    std::string solution{};
};

struct copocert_problem {
    std::variant<copocert::Problem, copocert::Sdp> value;
};

struct copocert_result {
    copocert::Result value;
    int order = 0;  ///< Of the matrix that it is about.
    std::string verdict{to_string(value.verdict)};
};

namespace copocert::c {

/// Keeps the message for copocert_last_error, and returns the status.
copocert_status fail(copocert_status status, const char* message) noexcept;

/// Turns exceptions into statuses, since none may cross into C.
template <class Work>
copocert_status guarded(Work work) noexcept {
    try {
        work();
        return COPOCERT_OK;
    } catch (const InputError& error) {
        return fail(COPOCERT_BAD_INPUT, error.what());
    } catch (const std::exception& error) {
        return fail(COPOCERT_FAULT, error.what());
    }
}

template <class T>
T* required(T* pointer, const char* name) {
    if (pointer == nullptr) throw InputError(std::string(name) + " is NULL");
    return pointer;
}

/// Stores a new handle around what `make` returns, or NULL if that fails.
template <class Handle, class Make>
copocert_status create(Handle** handle, Make make) noexcept {
    return guarded([&] {
        *required(handle, "the place for the new handle") = nullptr;
        // NOLINTNEXTLINE(bugprone-unhandled-exception-at-new): `guarded` catches it.
        *handle = new Handle{make()};
    });
}

const copocert_options& or_defaults(const copocert_options* options);
/// Throws InputError if the matrix is NULL or holds intervals.
const RationalMatrix& exact(const copocert_matrix* matrix);

}  // namespace copocert::c
