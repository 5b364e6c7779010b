#pragma once
#include <vector>

#include "numeric/conic.hpp"
#include "numeric/sparse_cholesky.hpp"

namespace copocert::numeric {

/// A reduced conic problem, laid out for the interior-point method.
///
/// A block-diagonal matrix is one flat array: the square blocks by rows, then all diagonal entries.
/// Variables are numbered in the order in which the Schur matrix eliminates them.
template <class Real>
class BlockSystem {
public:
    using Flat = std::vector<Real>;

    /// The term value * (E_rc + E_cr) of one F_k, so a diagonal entry counts half.
    struct Term {
        Real value;
        int variable;
        int row;
        int col;
        int place;   ///< Of (row, col) in a flat array.
        int mirror;  ///< Of (col, row).
    };
    /// The terms of one variable in one block.
    struct Piece {
        int first;
        int last;
        bool multiply_out;  ///< Whether forming X F Z is cheaper than going term by term.
    };
    /// A square block, or one diagonal entry. Its pieces come longest first.
    struct Block {
        int order;
        int offset;
        int first_piece = 0;
        int last_piece = 0;
    };

    explicit BlockSystem(const ConicProblem<Real>& reduced);

    int size() const { return static_cast<int>(constant_.size()); }
    /// Where the diagonal entries start.
    int square_size() const { return square_size_; }
    const std::vector<Block>& squares() const { return squares_; }
    const Flat& constant() const { return constant_; }
    const std::vector<Real>& costs() const { return costs_; }
    const std::vector<Term>& terms() const { return terms_; }

    /// out += the sum of y_k F_k.
    void add_combination(const std::vector<Real>& y, Flat& out) const;
    /// out_k += <F_k, M>, where M need not be symmetric.
    void add_inner_products(const Flat& M, std::vector<Real>& out) const;
    /// Forms and factors the Schur matrix <F_i, X F_j Z>. False if the run stopped.
    bool factor_schur(const Flat& X, const Flat& Z, const Run& run);
    void solve_schur(std::vector<Real>& b) { schur_.solve(b); }

    /// Back in the problem's own numbering and shapes.
    ConicSolution<Real> solution(const std::vector<Real>& y, const Flat& S, const Flat& X) const;

private:
    std::vector<Elimination::Panel> lay_out();
    void place_blocks();
    void collect_terms();
    void cut_into_pieces(Block& block, int first, int last);
    Real& schur_entry(int i, int j) { return schur_.row(std::min(i, j))[std::max(i, j)]; }
    void add_termwise(const Block& block, int piece, const Real* X, const Real* Z);
    void add_multiplied_out(const Block& block, int piece, const Real* X, const Real* Z);

    const ConicProblem<Real>& problem_;
    std::vector<int> offsets_;  // Of the problem's blocks.
    int square_size_ = 0;
    std::vector<Block> squares_;
    std::vector<Block> diagonal_entries_;
    std::vector<Piece> pieces_;
    std::vector<Term> terms_;
    Flat constant_;
    std::vector<Real> costs_;
    std::vector<int> position_;
    Flat left_, right_, product_;
    std::vector<int> slot_;
    SparseCholesky<Real> schur_;  // Last, since laying it out fills all the rest.
};

}  // namespace copocert::numeric
