#pragma once
#include <map>
#include <memory>
#include <vector>

#include "bound/tree/moment_constraints.hpp"
#include "runtime/random.hpp"
#include "runtime/run.hpp"

namespace copocert::bounding {

/// Cuts on the bounded variables of a scaling. With these scaled to s in [-1, 1], and for odd k,
/// the sum of s_i s_j over all pairs among k of them is at least (1 - k) / 2, whatever their signs.
/// k = 3 gives the triangle inequalities (Padberg, 1989). Each k is proved once, and then applied
/// as a lemma.
class HypermetricCuts {
public:
    explicit HypermetricCuts(Proof& proof);

    /// The most violated triangle inequalities of the moments U, from a complete scan.
    std::vector<MomentConstraint> triangles(const NodeScaling& scaling, const numeric::Dense& U,
                                            int most, const Run& run) const;
    /// Violated inequalities on five and on seven variables, from local search.
    std::vector<MomentConstraint> larger(const NodeScaling& scaling, const numeric::Dense& U,
                                         int most, Random& random, const Run& run) const;
    /// By the number of variables.
    const std::map<int, std::shared_ptr<const CutLemma>>& lemmas() const { return lemmas_; }

private:
    std::map<int, std::shared_ptr<const CutLemma>> lemmas_;
};

/// Cuts from the library's general separation, on the variables where U is least decided.
std::vector<MomentConstraint> copositive_cuts(const NodeScaling& scaling, const numeric::Dense& U,
                                              int most, Proof& proof, const Run& run);

}  // namespace copocert::bounding
