#include <algorithm>
#include <array>
#include <climits>
#include <cmath>

#include "bound/tree/node_cuts.hpp"
#include "exact/vectors.hpp"
#include "numeric/lapack.hpp"
#include "separate/box/triangle.hpp"

namespace copocert::bounding {
namespace {

using numeric::Dense;

constexpr double least_depth = 1e-4;
constexpr int trials_per_cut = 3;
constexpr int trials_in_a_batch = 90;
// Below this many variables a search is over before a thread has started.
constexpr int least_order_for_threads = 50;

// The form is affine in each variable, so it is least at a vertex of the box. With two variables
// left, it is a combination of the products of their bounds.
Fact prove_by_vertices(const Form& M, const Face& face, Vector& vertex, int next, Proof& proof) {
    const int k = face.dimension() - 1;
    const auto row_tight_at = [&](int variable, int value) { return variable - 1 + value * k; };
    if (next == k - 1) {
        SumTerms terms;
        for (const int x : {0, 1})
            for (const int y : {0, 1}) {
                vertex[k - 1] = x;
                vertex[k] = y;
                terms.products.push_back({row_tight_at(k - 1, 1 - x), row_tight_at(k, 1 - y),
                                          quadratic_value(M.matrix(), vertex)});
            }
        return proof.sum(M, face, terms);
    }
    std::vector<Fact> premises;
    for (const int x : {0, 1}) {
        vertex[next] = x;
        premises.push_back(
            prove_by_vertices(M, face.facet(row_tight_at(next, x)), vertex, next + 1, proof));
    }
    return proof.concave(M, face, {{next, 1}}, premises);
}

std::shared_ptr<const CutLemma> hypermetric_lemma(int k, Proof& proof) {
    RationalMatrix M(k + 1, k + 1);
    M(0, 0) = Rational(k - 1, 8);
    for (int i = 1; i <= k; ++i)
        for (int j = 1; j < i; ++j)
            add_symmetric_product(M, Rational(1, 4), {{0, -1}, {i, 2}}, {{0, -1}, {j, 2}});
    Vector vertex(k + 1, 1);
    return std::make_shared<const CutLemma>(
        CutLemma{prove_by_vertices(proof.form(M), Face(Cone::box(k + 1)), vertex, 1, proof), true,
                 to_guess(M)});
}

// The moments of s = lower side - upper side for each bounded axis, the constant first.
struct SignMoments {
    SignMoments(const NodeScaling& scaling, const Dense& U) {
        struct Sign {
            int axis;
            double constant;
            double slope;
        };
        std::vector<Sign> signs;
        for (int a = 0; a < scaling.variables_end(); ++a) {
            const auto& [lower, upper] = scaling.axis(a).sides;
            if (!lower || !upper) continue;
            signs.push_back({a, 2 * lower->constant - 1, 2 * lower->slope});
            bound_ids.push_back(bound_id_of(scaling, a, 0));
        }
        S = Dense(size(), size());
        for (int i = 0; i < size(); ++i)
            for (int j = 0; j < i; ++j) {
                const auto [a, c, s] = signs[i];
                const auto [b, d, t] = signs[j];
                S(i, j) = S(j, i) =
                    c * (d * U(0, 0) + t * U(0, b)) + s * (d * U(a, 0) + t * U(a, b));
            }
    }

    int size() const { return static_cast<int>(bound_ids.size()); }

    // A member is 2 * index + 1 for a flipped sign. Flipping all signs gives the same cut.
    MomentConstraint cut(std::vector<int> members,
                         const std::shared_ptr<const CutLemma>& lemma) const {
        std::ranges::sort(members);
        MomentConstraint constraint{MomentConstraint::Kind::lemma, {0}, lemma};
        for (const int member : members)
            constraint.bound_ids.push_back(bound_ids[member / 2] + ((member ^ members[0]) & 1));
        return constraint;
    }

    std::vector<int> bound_ids;
    Dense S;  // With a diagonal of zeros.
};

// Local search for signed variables whose sum over pairs is low.
class MemberSearch {
public:
    explicit MemberSearch(const Dense& S) : S_(S), pull_(S.rows()), open_(S.rows()) {}

    const std::vector<int>& members() const { return members_; }

    // From k random members, exchanges one at a time while the sum falls, and returns that sum.
    double descend(int k, Random& random) {
        std::ranges::fill(pull_, 0);
        std::ranges::fill(open_, 1);
        sum_ = 0;
        members_.clear();
        while (std::ssize(members_) < k)
            if (const int member = random.integer(0, 2 * S_.rows() - 1); open_[member / 2] != 0)
                toggle(members_.emplace_back(member), 1);
        for (int p = 0, unchanged = 0; unchanged < k; p = (p + 1) % k) {
            int& member = members_[p];
            toggle(member, -1);
            ++unchanged;
            if (const double most = strongest_pull();
                - most < sign(member) * pull_[member / 2] - 1e-9) {
                int j = 0;
                while (open_[j] == 0 || std::abs(pull_[j]) != most) ++j;
                member = 2 * j + (pull_[j] > 0 ? 1 : 0);
                unchanged = 1;
            }
            toggle(member, 1);
        }
        return sum_;
    }

private:
    static double sign(int member) { return member % 2 == 0 ? 1 : -1; }

    void toggle(int member, double direction) {
        const double weight = direction * sign(member);
        sum_ += weight * pull_[member / 2];
        numeric::lapack::add_multiple(S_.rows(), weight, S_.row(member / 2), pull_.data());
        open_[member / 2] = direction > 0 ? 0 : 1;
    }

    // Four running maxima, and no branch, keep the processor's pipeline full.
    double strongest_pull() const {
        std::array<double, 4> most{};
        const auto take = [&](int lane, int j) {
            most[lane] = std::max(most[lane], open_[j] * std::abs(pull_[j]));
        };
        int j = 0;
        for (; j + 4 <= S_.rows(); j += 4) {
            take(0, j);
            take(1, j + 1);
            take(2, j + 2);
            take(3, j + 3);
        }
        for (; j < S_.rows(); ++j) take(0, j);
        return std::max({most[0], most[1], most[2], most[3]});
    }

    const Dense& S_;
    numeric::Reals pull_;  // The members' signed rows of S, added up.
    numeric::Reals open_;  // 0 for the indices in use, and else 1.
    std::vector<int> members_;
    double sum_ = 0;
};

}  // namespace

HypermetricCuts::HypermetricCuts(Proof& proof) {
    for (const int k : {3, 5, 7}) lemmas_[k] = hypermetric_lemma(k, proof);
}

std::vector<MomentConstraint> HypermetricCuts::triangles(const NodeScaling& scaling, const Dense& U,
                                                         int most, const Run& run) const {
    const SignMoments signs(scaling, U);
    // Triangles with the constant are products of bounds, which the relaxation has anyway.
    const separation::TriangleScan scan{
        .first = 1, .one = U(0, 0), .keep = most, .bar = -least_depth};
    std::vector<MomentConstraint> cuts;
    for (const auto& [score, members] : separation::scan_triangles(signs.S, scan, run))
        cuts.push_back(signs.cut({members.begin(), members.end()}, lemmas_.at(3)));
    return cuts;
}

std::vector<MomentConstraint> HypermetricCuts::larger(const NodeScaling& scaling, const Dense& U,
                                                      int most, Random& random,
                                                      const Run& run) const {
    const SignMoments signs(scaling, U);
    const std::uint64_t seed = random.integer(0, INT_MAX);
    separation::Shortlist<std::vector<int>> deepest(most, -least_depth);
    const auto search = [&](int batch) {
        Random own(seed + batch);
        MemberSearch members(signs.S);
        for (int trial = 0; trial < trials_in_a_batch && (trial > 0 || !run.stopped()); ++trial) {
            const int k = trial % 3 == 2 ? 7 : 5;
            if (signs.size() < k) continue;
            const double left_side = members.descend(k, own) + 0.5 * (k - 1) * U(0, 0);
            deepest.offer(left_side / (k - 2), members.members());
        }
    };
    parallel_for(signs.size() < least_order_for_threads ? run.on_one_thread() : run,
                 1 + trials_per_cut * most / trials_in_a_batch, search);
    std::vector<MomentConstraint> cuts;
    for (const auto& [score, members] : std::move(deepest).sorted())
        cuts.push_back(signs.cut(members, lemmas_.at(static_cast<int>(members.size()))));
    return cuts;
}

}  // namespace copocert::bounding
