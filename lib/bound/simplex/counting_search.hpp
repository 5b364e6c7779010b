#pragma once
#include <vector>

#include "bound/simplex/cover_tree.hpp"
#include "bound/simplex/set_enclosure.hpp"

namespace copocert::bounding {

/// Closes the enclosure of a graph whose weights are all 1, by the rule "cover".
///
/// It takes the order of the vertices whose tree is estimated to be smaller, and searches that tree
/// in slices of doubling length. After each slice the local search goes on, and a long search
/// proves the best bound that a small share of the work allows, so that a stop leaves one. The
/// bound theta' has its turn once the tree promises to cost more. A larger set restarts the tree.
class CountingSearch {
public:
    /// Offers the bound of these cliques, which cover the graph.
    CountingSearch(SetEnclosure& enclosure, const std::vector<Indices>& cliques, Face whole,
                   Proof& proof, const Run& run);

    /// Chooses the order for the enclosure's best set. Returns the estimate of the search's work.
    Work plan();
    /// Instead takes up a saved search, whose root's further data `in` reads. Empties the state.
    void resume(SearchState& state, SavedReader in);
    /// Goes on until the gap closes, the run stops, or this much work is done in all.
    void search(Work most, Checkpoint* checkpoint);

private:
    int target() const;
    void search_piece(Checkpoint& checkpoint);
    void search_slice(Work slice, Checkpoint* checkpoint);
    void follow_best_set();
    void prove_weaker_bound(Work work);
    void save(Checkpoint& checkpoint);
    bool prove_if_searched(Checkpoint* checkpoint);

    SetEnclosure& enclosure_;
    Face whole_;
    Proof& proof_;
    const Run& run_;
    OrderedGraph ordered_;
    CoverTree tree_;
    Work spent_;
    Work estimate_;
    Work relaxation_due_;  // The work to be spent before theta' is tried.
};

}  // namespace copocert::bounding
