#pragma once
#include <functional>
#include <memory>
#include <vector>

#include "copositive/decide.hpp"

/// The depth-first search over faces. A facet that an earlier branch covers serves all its
/// subfaces, so no face is searched twice.
namespace copocert::copositivity {

struct Relaxed;

struct FaceNode {
    Face face;
    /// By row: making it tight gives a face that an earlier branch covers, and so costs nothing.
    std::vector<bool> covered;
    std::shared_ptr<const Relaxed> relaxed;  ///< The last relaxation solved above this face.
    /// In a search that is resumed: whether it solved a relaxation here before.
    std::optional<bool> relaxed_before{};
    std::shared_ptr<const Relaxed> kept{};  ///< And that relaxation, if the checkpoint has it.
};

/// How to go on from a face: a witness, or a step with facets as premises. Neither ends the search.
struct Move {
    std::optional<Vector> witness{};
    std::vector<int> facets{};  ///< Searched in this order.
    /// Adds the step, given a fact for each facet. It outlives the node.
    std::function<Fact(const Face&, const std::vector<Fact>&)> write{};
    std::shared_ptr<const Relaxed> relaxed{};  ///< Replaces the node's for the facets.

    static Move closed_by(Fact fact);
};

/// `choose` is called from all the run's threads.
CopositiveDecision search_faces(const Form& M, const Face& root,
                                const std::function<Move(const FaceNode&)>& choose,
                                const ResumableRun& run);

}  // namespace copocert::copositivity
