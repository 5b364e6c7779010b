#pragma once
#include <copocert/cone.hpp>
#include <copocert/matrix.hpp>
#include <vector>

#include "runtime/random.hpp"

/// Seeded matrices and cones for the copositivity tests and benchmarks.
namespace copocert::support {

RationalMatrix circulant(const Vector& first_row);
RationalMatrix horn_matrix();
RationalMatrix hoffman_pereira_matrix();
RationalMatrix random_integer_symmetric(int n, int low, int high, Random& random);
/// M + t (sum of the cone's rows)^2.
RationalMatrix plus_row_sum_squared(RationalMatrix M, const Rational& t, const Cone& cone);
/// Permutes the coordinates and scales each by one of 1, ..., `largest`.
RationalMatrix scrambled(const RationalMatrix& M, int largest, Random& random);
/// A few random rows and equations: the cone may be {0}, hold lines, or have redundant rows.
Cone random_general_cone(int n, Random& random);

/// BB' + N, where B is n x n/2 with entries -9 to 9, and a tenth of N's entries are 1 to 100.
RationalMatrix psd_plus_sparse(int n, Random& random);
/// A unit diagonal and uniform entries in [-1, 1], shifted to this least value on the simplex, as
/// far as a long local search can tell. All is multiplied by a million.
RationalMatrix shifted_uniform(int n, double minimum, Random& random);

using Adjacency = Matrix<int>;
Adjacency cycle_adjacency(int n);
Adjacency random_adjacency(int n, double density, Random& random);
/// By a plain branch and bound with greedy colourings. Weights are positive; empty means all 1.
int heaviest_stable_set(const Adjacency& A, std::vector<int> weights = {});
/// lambda (I + A) - J.
RationalMatrix stability_matrix(const Adjacency& A, const Rational& lambda);

/// T'RT with T = (e'z)I - ze', for z >= 0 on half the coordinates. R is definite but for a heavy
/// Horn block on five of the others.
RationalMatrix planted_zero(int n, Random& random);
/// P + N with this many zeros z, each on `support` coordinates, and Mz != 0.
RationalMatrix with_planted_zeros(int n, int count, int support, Random& random);

}  // namespace copocert::support
