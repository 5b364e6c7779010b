#pragma once
#include <copocert/problem.hpp>
#include <copocert/result.hpp>
#include <optional>
#include <string>
#include <vector>

#include "model/program.hpp"
#include "proof/proof.hpp"
#include "runtime/run.hpp"

/// The only way to a verdict. Each function writes the certificate, runs the verifier, and fills a
/// Result from the same evidence. If the verifier objects, the result is unknown and says why.
namespace copocert {

/// Without a cause, the public call fills in Run::stop_cause().
Result unknown(std::string reason, Cause cause = Cause::none);

/// Form 1 of a claim about M: no member of M has a smaller form anywhere on the cone.
RationalMatrix form_below(const IntervalMatrix& M, const Cone& cone);

/// A matrix and a cone to make a claim about.
struct MatrixSubject {
    const IntervalMatrix& matrix;
    const Cone& cone;
};

Result conclude_copositive(MatrixSubject subject, const Fact& fact, const Proof& proof,
                           const Run& run);
/// The fact is about form 1 minus epsilon * I.
Result conclude_strictly_copositive(MatrixSubject subject, const Rational& epsilon,
                                    const Fact& fact, const Proof& proof, const Run& run);
/// Unknown, with `lower` proved: the fact is about form 1 minus lower * ss', s the sum of the rows.
Result conclude_at_least(MatrixSubject subject, const Rational& lower, const Fact& fact,
                         std::string reason, const Proof& proof, const Run& run);
/// The verdict is not_copositive or not_strictly_copositive.
Result conclude_witness(MatrixSubject subject, Verdict verdict, const Vector& x, const Run& run);

/// A sum of squares of points of the cone. Gram rows are over all coordinates.
struct Factorization {
    /// What X minus the squares is: 0; nonnegative and diagonally dominant; or doubly nonnegative
    /// with no odd cycle longer than 3, and so completely positive by Kogan and Berman's theorem.
    enum class Rest { exact, dominant, theorem };
    std::vector<Square> squares{};
    std::vector<Gram> grams{};
    Rest rest = Rest::exact;
    std::optional<Fact> rest_is_psd{};  ///< For Rest::theorem, on the whole space.
};

/// The cut that an embedding into the whole cone proves, with its violation at the worst bounds.
Cut cut_of(const Embedding& embedding, const IntervalMatrix& X);

/// Result::factors includes those of a dominant rest.
Result conclude_completely_positive(MatrixSubject subject, const Factorization& factorization,
                                    const Proof& proof, const Run& run);
Result conclude_cuts(MatrixSubject subject, const std::vector<Embedding>& cuts, const Proof& proof,
                     const Run& run);
/// The same, for a caller that has what cut_of() gives for each.
Result conclude_cuts(MatrixSubject subject, const std::vector<Embedding>& cuts,
                     std::vector<Cut> found, const Proof& proof, const Run& run);
/// Bounds the entrywise distance to C(P), from below by the cut and from above by the nearby sum.
/// The verdict is bounded, or unknown if `unknown_reason` is not empty.
Result conclude_distance(MatrixSubject subject, const std::optional<Embedding>& cut,
                         const std::optional<Factorization>& nearby, std::string unknown_reason,
                         const Proof& proof, const Run& run);

// For optimisation problems the verdict follows from the evidence: infeasible, unbounded, optimal
// if the sides meet, else bounded, or unknown if there is nothing. A caller that fell short of what
// was asked then sets unknown and its reason, and keeps the certificate.

struct ProgramEvidence {
    std::optional<Case> root{};     ///< On the whole cone.
    std::optional<Vector> point{};  ///< A feasible z, with z_0 = 1.
    std::optional<Vector> ray{};    ///< With z_0 = 0.
};
Result conclude_program(const Problem& problem, const Program& program,
                        const ProgramEvidence& evidence, const Proof& proof, const Run& run);

struct CpProgramEvidence {
    Vector multipliers{};         ///< y, for the problem as a minimisation.
    std::optional<Fact> slack{};  ///< About C - sum y_k A_k, with C negated for a maximisation.
    bool infeasible = false;      ///< The slack leaves C out.
    std::optional<Factorization> point{};
    std::optional<Factorization> ray{};
};
Result conclude_cp_program(const CpProgram& problem, const CpProgramEvidence& evidence,
                           const Proof& proof, const Run& run);

/// Facts are on Cone::general(order, {}, {}), one for each block. No block is marked diagonal.
struct SdpEvidence {
    struct Point {
        Vector x;
        std::vector<Fact> slack;
    };
    std::optional<std::vector<Fact>> dual{};
    bool infeasible = false;  ///< The dual is a ray.
    std::optional<Point> point{};
    std::optional<Point> ray{};
};
Result conclude_sdp(const Sdp& problem, const SdpEvidence& evidence, const Proof& proof,
                    const Run& run);

}  // namespace copocert
