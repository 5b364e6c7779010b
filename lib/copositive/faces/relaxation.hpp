#pragma once
#include <atomic>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "numeric/splitting/psd_plus_nonnegative.hpp"
#include "runtime/run.hpp"

/// The PSD-plus-nonnegative relaxation as the search uses it: to close a face, or else to steer.
namespace copocert::copositivity {

/// What a relaxation that did not close its face leaves to the subfaces.
struct Relaxed {
    Relaxed(const numeric::PsdPlusNonnegative& solver, std::vector<int> loose_rows, int row_count);
    /// From bytes(), as a checkpoint kept them. Throws InputError if they cannot be that.
    Relaxed(std::string_view saved, int row_count);

    std::string bytes() const;
    /// A warm start for these of its rows.
    numeric::PsdPlusNonnegative::State start_for(const std::vector<int>& subset) const;

    std::vector<int> rows;
    numeric::PsdPlusNonnegative::State state;
    numeric::Reals weights;  ///< By row of the face: how much of the solution lies on it.
};

/// Keeps relaxations that fail from costing much more than the rest of the search. It counts work
/// and not time, so that runs repeat.
class RelaxationBudget {
public:
    explicit RelaxationBudget(int root_order);

    bool allows_attempt() const { return credit_ > 0; }
    void count_node(int order);
    /// Iterates until the bound is positive, or cannot be expected to get there. True if it is.
    /// A `brief` attempt is for a face that has another proof, only a longer one.
    bool attempt(numeric::PsdPlusNonnegative& solver, const Run& run, bool brief = false);

private:
    int root_order_;
    std::atomic<std::int64_t> credit_;
};

}  // namespace copocert::copositivity
