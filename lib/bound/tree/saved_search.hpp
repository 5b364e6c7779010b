#pragma once
#include <map>
#include <optional>
#include <utility>

#include "bound/linear/implied_bounds.hpp"
#include "bound/tree/solve_node.hpp"
#include "proof/checkpoint.hpp"

namespace copocert::bounding {

/// What a tree knows of a node, beside its face and its place.
struct NodeRecord {
    std::optional<Case> bound{};  ///< Its own, or an ancestor's, which serves it too.
    bool is_root = false;         ///< No face above it was solved.
    NodeStart start{};            ///< While it is open.
    Branching branching{};        ///< Once it is branched.
};

/// How far the short trial of a relaxation has come.
struct RelaxationTrial {
    Work work_left;
    std::optional<Case> to_beat{};  ///< The bound on the whole cone when it began.
};

/// What is settled before the first node of a tree.
struct SearchPlan {
    std::vector<ImpliedBounds::Step> implied_bounds{};
    bool is_linear = false;
    std::optional<RelaxationTrial> trial{};  ///< If the tree only tries its kind of relaxation.
};

/// A branch and bound in a checkpoint. The node at the empty path holds the plan, and its first
/// child is the root of the tree. During a trial it counts as open, so that nothing is shared, and
/// the tree of the linear trial waits as its second child while the semidefinite one runs.
///
/// An open node carries all that it needs, so that any can go into a piece. Faces are not saved:
/// they follow from the branchings. All that is read is checked for range.
class SavedSearch {
public:
    /// Offers a resumed point to the incumbent.
    SavedSearch(Checkpoint& checkpoint, const Program& program, Incumbent& incumbent,
                const HypermetricCuts& hypermetric);

    static SearchState::Path root_path() { return {0}; }
    bool is_piece() const { return checkpoint_.is_piece(); }
    bool is_slice_over() const { return checkpoint_.is_slice_over(); }
    std::int64_t resumed_nodes() const { return resumed_.searched; }
    /// The plan of the search that was resumed, if it had come that far.
    std::optional<SearchPlan> resumed_plan() const;
    /// The case for the whole cone that it had ended with.
    std::optional<Case> resumed_result() const;
    bool has_tree() const { return find(root_path()) != nullptr; }
    const SearchState::Node* find(const SearchState::Path& path) const;
    NodeRecord read(const SearchState::Node& node, const Face& face) const;
    void forget_tree() { resumed_.nodes.clear(); }
    /// The next search goes on from where the linear trial ended, as if it were resumed.
    void take_up_trial_tree() { resumed_.nodes = std::exchange(trial_tree_, {}); }

    /// The plan of the trees that follow. A trial's work left is that of their run.
    void set_plan(SearchPlan plan, const Run& run);
    SearchState::Node write(const NodeRecord& record, SearchState::Status status) const;
    bool is_due() const { return checkpoint_.is_due(); }
    /// Adds the plan and the best point to a tree's nodes, and saves them.
    void save(SearchState state);
    /// Saves a search that has ended, so that the same call concludes at once.
    void save_result(const Case& root, std::int64_t nodes);

private:
    Checkpoint& checkpoint_;
    const Program& program_;
    const Incumbent& incumbent_;
    const HypermetricCuts& hypermetric_;
    SearchState resumed_;
    std::map<SearchState::Path, SearchState::Node> trial_tree_;
    SearchPlan plan_;
    std::optional<Run> run_;
};

}  // namespace copocert::bounding
