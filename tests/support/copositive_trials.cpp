#include "support/copositive_trials.hpp"

#include <fmt/core.h>

#include <copocert/copocert.hpp>

#include "exact/linear_algebra.hpp"
#include "exact/vectors.hpp"
#include "support/copositive_families.hpp"
#include "support/oracle.hpp"

namespace copocert::support {
namespace {

Cone trial_cone(Cone::Kind kind, int n, Random& random) {
    if (kind == Cone::Kind::orthant || (n == 1 && kind != Cone::Kind::general))
        return Cone::orthant(n);
    if (kind == Cone::Kind::general) return random_general_cone(n, random);
    return kind == Cone::Kind::box ? Cone::box(n) : Cone::simplex(n);
}

/// Few distinct entries and low ranks give ties and many zeros; the others are generic.
RationalMatrix trial_matrix(int n, Random& random) {
    const int kind = random.integer(0, 3);
    if (kind == 0) return random_integer_symmetric(n, -1, 1, random);
    if (kind == 1)
        return scrambled(stability_matrix(random_adjacency(n, 0.5, random), 2), 2, random);
    Matrix<std::int64_t> B(random.integer(1, n), n);
    for (auto& entry : B) entry = random.integer(-3, 3);
    RationalMatrix M = gram_matrix(B);
    if (kind == 2) add_scaled(M, 1, random_integer_symmetric(n, -3, 9, random));
    return M;
}

bool is_pointed(const Cone& cone) {
    std::vector<SparseVector> rows = cone.equations();
    rows.insert(rows.end(), cone.inequalities().begin(), cone.inequalities().end());
    RationalMatrix stacked(static_cast<int>(rows.size()), cone.dimension());
    for (int r = 0; r < stacked.rows(); ++r)
        for (const auto& [i, value] : rows[r]) stacked(r, i) = value;
    return nullspace(stacked).empty();
}

}  // namespace

std::string contradiction(const RationalMatrix& M, const Cone& cone, int sign, int threads) {
    CopositiveOptions options;
    options.cone = cone;
    options.threads = threads;
    for (const bool strict : {false, true}) {
        options.strict = strict;
        const Result result = copositive(M, options);
        Verdict expected = sign < 0 ? Verdict::not_copositive : Verdict::copositive;
        if (strict && sign >= 0)
            expected = sign > 0 ? Verdict::strictly_copositive : Verdict::not_strictly_copositive;
        if (result.verdict != expected || !result.certificate)
            return fmt::format("{} instead of {} {}", to_string(result.verdict),
                               to_string(expected), result.reason);
        const bool has_point = sign < 0 || (strict && sign == 0);
        if (has_point &&
            (!cone.contains(result.witness) || quadratic_value(M, result.witness).sign() != sign))
            return "a wrong witness";
    }
    return "";
}

TrialReport run_oracle_trials(Cone::Kind kind, int largest_order, int seeds, int first_seed) {
    const Rational tiny = Rational::parse("1e-30");
    TrialReport report;
    for (int seed = first_seed; seed < first_seed + seeds; ++seed) {
        Random random(seed);
        // Brute force is slow on the larger orders, which therefore come in every eighth round
        // only.
        const int turn = 1 + seed % largest_order;
        const int n = turn > 6 && seed / largest_order % 8 != 0 ? turn - 4 : turn;
        const Cone cone = trial_cone(kind, n, random);
        const RationalMatrix M = trial_matrix(n, random);
        const auto check = [&](const RationalMatrix& matrix, int sign) {
            ++report.matrices;
            if (const std::string fault = contradiction(matrix, cone, sign); !fault.empty())
                report.faults.push_back(fmt::format("seed {}: {}", seed, fault));
        };
        const auto minimum = is_pointed(cone) ? slice_minimum(M, cone) : std::nullopt;
        if (minimum && !minimum->is_zero()) check(M, minimum->sign());
        for (const int side : {-1, 0, 1}) {
            if (minimum) {
                check(plus_row_sum_squared(M, side * tiny - *minimum, cone), side);
                continue;
            }
            RationalMatrix moved = M;
            add_scaled(moved, side * tiny, identity<Rational>(n));
            check(moved, copositivity_sign(moved, cone));
        }
    }
    return report;
}

}  // namespace copocert::support
