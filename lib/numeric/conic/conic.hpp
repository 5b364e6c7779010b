#pragma once
#include <copocert/matrix.hpp>
#include <functional>
#include <vector>

#include "runtime/run.hpp"

namespace copocert::numeric {

/// Minimise c'y such that S = y_1 F_1 + ... + y_m F_m - F_0 is PSD.
/// The dual maximises <F_0, X> over PSD X with <F_k, X> = c_k.
template <class Real>
struct ConicProblem {
    /// An entry of F_matrix and its mirror image. Blocks, rows and columns count from 0.
    /// Repeated entries add up.
    struct Entry {
        int matrix;
        int block;
        int row;
        int col;
        Real value;
    };
    std::vector<Real> objective{};
    std::vector<int> blocks{};  ///< Orders. A negative one marks a diagonal block.
    std::vector<Entry> entries{};
};

ConicProblem<double> in_doubles(const ConicProblem<Rational>& problem);

/// What the solver believes. Even `solved` proves nothing.
enum class ConicStatus {
    solved,
    inaccurate,       ///< The best point seen; often good enough.
    infeasible,       ///< No y is feasible, and X is a ray.
    dual_infeasible,  ///< No X is feasible, and y is a ray.
    failed,           ///< Stopped, or no point at all.
};

/// Whatever the status, all parts have the right shapes and finite entries.
/// A diagonal block is a single column.
template <class Real>
struct ConicSolution {
    ConicStatus status = ConicStatus::failed;
    std::vector<Real> y{};
    std::vector<Matrix<Real>> slack{};
    std::vector<Matrix<Real>> X{};
};

struct ConicSettings {
    enum class Solver { automatic, csdp, interior_point };
    Solver solver = Solver::automatic;
    double tolerance = 1e-8;
    /// Ends with steps towards the central path, which leave residuals of the size of rounding
    /// errors and the widest margins for rounding. CSDP ignores it.
    bool centred = false;
    /// What the caller needs after the solve. Under a time limit, the iterations leave that much.
    Work reserve{};
};

/// Silent, thread-safe, and never ends or hangs the process.
ConicSolution<double> solve_conic(const ConicProblem<double>& problem, const Run& run,
                                  const ConicSettings& settings = {});

/// Iterates stay about as small as the start, so a solution with huge entries needs a distant one.
/// That costs a few dozen iterations, and gives huge entries wherever the problem allows them.
enum class ConicStart { usual, distant };

/// Solves in MPFR to a tolerance of about 2^-accuracy_bits, and returns a centred dyadic point.
ConicSolution<Rational> solve_conic_precisely(const ConicProblem<Rational>& problem,
                                              int accuracy_bits, const Run& run,
                                              ConicStart start = ConicStart::usual);

/// About the dense algebra of one iteration on these blocks in doubles, which cannot be
/// interrupted.
Work conic_block_work(const std::vector<int>& blocks);
/// About the numbers that a solve holds for them.
double conic_block_numbers(const std::vector<int>& blocks);

/// For tests that make the solver lie: alters every double solution, until reset with an empty one.
void set_solution_saboteur(std::function<void(ConicSolution<double>&)> saboteur);

}  // namespace copocert::numeric
