#pragma once
#include <copocert/matrix.hpp>
#include <vector>

#include "runtime/random.hpp"

/// Seeded doubly nonnegative matrices that are not completely positive ("bad"), each by a
/// construction that knows a cut for it, and matrices that are completely positive.
namespace copocert::support {

/// An extreme ray of D_5 whose graph is a 5-cycle (Burer, Anstreicher and Duer).
RationalMatrix extremely_bad(Random& random);
/// Strictly positive and of full rank.
RationalMatrix positive_bad(Random& random);
/// Cut by one of Hildebrand's extreme forms, but by no transformed Horn matrix.
RationalMatrix hildebrand_bad(Random& random);
/// The three kinds in turn, and every other one with rows scaled over six orders of magnitude.
RationalMatrix any_bad(int index, Random& random);

/// A positive definite matrix on the boundary of C_5, with entries of about 1, and exposed by a
/// Horn form or by one of Hildebrand's. Any smaller diagonal makes it bad.
RationalMatrix on_horn_face(Random& random);
RationalMatrix on_hildebrand_face(Random& random);
/// True if some transformed Horn matrix separates this doubly nonnegative 5x5 matrix.
bool has_horn_cut(const RationalMatrix& X);

/// A sum of squares of nonnegative integer vectors, each with at most `support` positive entries.
RationalMatrix random_cp(int order, int factors, int support, Random& random);
/// A strictly positive, doubly nonnegative matrix with the given block, up to scaling and a trace
/// of other factors, on the given rows. The rest comes from factors with this many positive
/// entries.
RationalMatrix with_planted_block(int order, const RationalMatrix& block,
                                  const std::vector<int>& rows, int support, Random& random);

RationalMatrix permuted(const RationalMatrix& X, Random& random);
/// Scales each row and column by a power of ten up to 10^decades, or down to its reciprocal.
RationalMatrix with_scaled_rows(RationalMatrix X, int decades, Random& random);
RationalMatrix plus_identity(RationalMatrix X, const Rational& multiple);

/// X of the thesis's Example 4.4.1.
RationalMatrix example_4_4_1();
/// The matrix after Proposition 4.5.2: outside the 3-box's cone, but within PSD, RLT and triangles.
RationalMatrix outside_three_box();
/// The solution of the doubly nonnegative relaxation for G12, rounded: its graph is the
/// icosahedron.
RationalMatrix icosahedral_solution();

}  // namespace copocert::support
