#pragma once
#include <copocert/result.hpp>
#include <memory>
#include <string>
#include <vector>

#include "proof/terms.hpp"

namespace copocert {

class RecordStore;
class RecordText;

/// Collects the records of a certificate, on disk once they are many. Thread-safe.
///
/// Adding a step checks nothing, and a step that ends up unused costs only its writing: the
/// functions of proof/conclude.hpp keep the steps that the claim needs, and run the verifier.
class Proof {
public:
    Proof();
    Proof(const Proof&) = delete;
    Proof& operator=(const Proof&) = delete;
    ~Proof();

    /// Form 1, which costs no text: Program::objective, or form_below() of the claim's matrix.
    static Form subject_form(RationalMatrix M);
    Form form(RationalMatrix M);
    /// A form that is written as its difference from `base`.
    Form form(RationalMatrix M, const Form& base);

    Fact sum(const Form& M, const Face& face, const SumTerms& terms);
    Fact concave(const Form& M, const Face& face, const SparseVector& d,
                 const std::vector<Fact>& premises);
    Fact step(const Form& M, const Face& face, const SparseVector& d,
              const SparseVector& multipliers, const std::vector<Fact>& premises);
    /// The premises share one form M', with M - ww'/zeta - M' harmless.
    Fact shifted_step(const Form& M, const Face& face, const SparseVector& d,
                      const SparseVector& multipliers, const SparseVector& w, const Rational& zeta,
                      const std::vector<Fact>& premises);
    Fact split(const Form& M, const Face& face, const SparseVector& h,
               const std::vector<Fact>& premises);
    Fact exclude(const Form& M, const Face& face, int coordinate,
                 const std::vector<Fact>& premises);
    Fact multiplier(const Form& M, const Face& face, int degree, const SparseVector& row_weights,
                    const SparseVector& point, const std::vector<MultiplierTerm>& terms);

    // Cases are on faces of Program::cone, and indices are coordinates of z.

    /// The fact's form is the objective, minus `bound` in entry (0, 0), plus multiples of
    /// z_i^2 - z_0 z_i for binaries and of z_i z_j for pairs.
    Case leaf(const Face& face, const Fact& fact, Rational bound);
    /// The same with no objective, and a negative entry (0, 0).
    Case empty(const Face& face, const Fact& fact);
    Case motzkin_straus(const Face& face, const Rational& lambda, const Fact& fact);
    Case binary(const Face& face, int coordinate, const std::vector<Case>& premises);
    Case pair(const Face& face, int first, int second, const std::vector<Case>& premises);
    /// The premises add the rows at_most * z_0 - z_i and z_i - (at_most + 1) * z_0.
    Case integer(const Face& face, int coordinate, const Rational& at_most,
                 const std::vector<Case>& premises);
    /// No stable set or clique has more than `size` vertices. `order` lists the vertices, counted
    /// from 0; `tree` holds the rule's integers as the specification has them, counted from 1.
    Case cover(const Face& face, int size, const std::vector<int>& order,
               const std::vector<std::int32_t>& tree);
    Case split(const Face& face, const SparseVector& h, const std::vector<Case>& premises);
    Case line(const Face& face, const SparseVector& d, const std::vector<Case>& premises);

    /// Returns `result` with the certificate if the verifier accepts it, and else unknown.
    /// No claim states Result::relaxation, so that is the value which the verifier computed.
    Result certify(Result result, const RecordText& statement, const RecordText& evidence,
                   int raise_limits) const;

    /// The same for a whole certificate that was written before.
    static Result certify_text(std::string_view text, int raise_limits);

    /// For the code that copies records from a certificate or a checkpoint.
    RecordStore& records() const { return *store_; }

private:
    static Result verified(Result result, std::shared_ptr<Certificate::Content> content,
                           int raise_limits);

    std::unique_ptr<RecordStore> store_;
};

}  // namespace copocert
