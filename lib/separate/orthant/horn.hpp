#pragma once
#include <array>
#include <optional>
#include <span>

#include "proof/proof.hpp"
#include "separate/row_image.hpp"

/// Transformed Horn cuts Diag(w) H Diag(w) with w >= 0. Their violation is w'(X o H)w and their
/// norm is |w|^2, so the deepest one comes from the lowest eigenvector of X o H.
namespace copocert::separation {

/// Five rows in cyclic order. The Horn matrix H is -1 between neighbours, and 1 elsewhere.
using Cycle = std::array<int, 5>;

/// The least of the ten ways to write the cycle.
Cycle canonical(const Cycle& cycle);

struct HornWeights {
    double value;  ///< w'(C o H)w / |w|^2, for the correlation C at its worst bounds.
    std::array<double, 5> w;
};

/// The best weights, if they are positive on all five rows. Otherwise the cycle has no cut that
/// four of its rows do not explain. The value has about this relative accuracy.
std::optional<HornWeights> horn_weights(const ScaledMatrix& Y, const Cycle& cycle, double accuracy);

inline constexpr int cycles_in_batch = 4;
using CycleValues = std::array<std::optional<double>, cycles_in_batch>;
/// The values alone, for up to a batch of cycles. That takes about as long as one does.
CycleValues horn_values(const ScaledMatrix& Y, std::span<const Cycle> cycles, double accuracy);

/// The Horn matrix is copositive.
Fact prove_horn(Proof& proof);

/// The cut with the shortest weights that give up no more than the share `loss` of its depth.
OrthantFact rounded_horn_cut(const ScaledMatrix& Y, const Cycle& cycle, const HornWeights& weights,
                             double loss, const Fact& horn);
/// The same in exact arithmetic, which finds a cut however shallow it is.
std::optional<OrthantFact> exact_horn_cut(const ScaledMatrix& Y, const Cycle& cycle,
                                          const Fact& horn);

}  // namespace copocert::separation
