#pragma once
#include <copocert/cone.hpp>
#include <copocert/result.hpp>
#include <optional>
#include <string>
#include <vector>

#include "runtime/random.hpp"

/// Seeded matrices for factorization, and a check of answers that does not use the verifier.
namespace copocert::support {

struct CpInstance {
    RationalMatrix X;
    std::optional<Verdict> truth{};  ///< Where the construction shows it.
    std::optional<Cone> cone{};
};

struct CpFamily {
    std::string key;
    std::string description;
    /// Orders stay within `largest_order`, where the family has a choice.
    CpInstance (*draw)(Random& random, int largest_order);
};

const std::vector<CpFamily>& cp_families();

/// BB' for B with this shape. Each entry is uniform on 1 to `largest` with this chance, or else 0.
RationalMatrix random_integer_product(int order, int columns, int largest, double density,
                                      Random& random);

RationalMatrix sum_of_factors(const std::vector<Factor>& factors, int order);

/// What is wrong with a result for this instance; empty if nothing. Unknown is not wrong.
std::string fault_of(const Result& result, const CpInstance& instance);

}  // namespace copocert::support
