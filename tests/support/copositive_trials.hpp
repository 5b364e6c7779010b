#pragma once
#include <copocert/cone.hpp>
#include <copocert/matrix.hpp>
#include <string>
#include <vector>

/// Comparisons of copositive() with the brute-force oracle.
namespace copocert::support {

/// Asks with and without strictness, and says what contradicts the sign that
/// copositivity_sign() gives. Empty if nothing does.
std::string contradiction(const RationalMatrix& M, const Cone& cone, int sign, int threads = 1);

struct TrialReport {
    int matrices = 0;
    std::vector<std::string> faults{};
};

/// Each seed gives a cone and a matrix. Where the cone is pointed, the matrix is also shifted onto
/// the boundary, and 10^-30 to either side of it; otherwise it is moved by that times I.
TrialReport run_oracle_trials(Cone::Kind kind, int largest_order, int seeds, int first_seed = 0);

}  // namespace copocert::support
