#include "numeric/block_system.hpp"

#include <algorithm>
#include <cstdlib>
#include <type_traits>

#include "numeric/kernels.hpp"
#include "numeric/lapack.hpp"
#include "numeric/presolve.hpp"
#include "numeric/wide.hpp"

namespace copocert::numeric {
namespace {

/// From this order on, X F Z is formed from the rows that F touches only.
constexpr int least_thin_order = 7;

/// out = A'B, for A and B with `inner` rows of this length.
template <class Real>
void thin_product(int order, int inner, const Real* A, const Real* B, Real* out) {
    if constexpr (std::is_same_v<Real, double>) {
        lapack::gemm(true, false, order, order, inner, 1, A, B, 0, out);
    } else {
        std::fill_n(out, order * order, Real(0));
        for (int k = 0; k < inner; ++k)
            for (int i = 0; i < order; ++i)
                for (int j = 0; j < order; ++j)
                    add_product(out[i * order + j], A[k * order + i], B[k * order + j]);
    }
}

template <class Real>
bool multiplying_out_pays(double order, double own_terms, double other_terms) {
    const double speed = std::is_same_v<Real, double> ? std::min(12.0, 1 + order / 4) : 1;
    const double rows = std::min(order, 2 * own_terms);
    const double product = order * order * (1 + rows / speed) + 2 * own_terms * order + 30;
    return product + 2 * other_terms < 5 * own_terms * other_terms;
}

}  // namespace

template <class Real>
BlockSystem<Real>::BlockSystem(const ConicProblem<Real>& reduced)
    : problem_(reduced), schur_(lay_out()) {}

template <class Real>
std::vector<Elimination::Panel> BlockSystem<Real>::lay_out() {
    place_blocks();
    collect_terms();
    const int m = static_cast<int>(problem_.objective.size());
    SparsityGraph graph(m);
    std::vector<int> variables;
    for (const auto* blocks : {&squares_, &diagonal_entries_})
        for (const Block& block : *blocks) {
            variables.clear();
            for (int p = block.first_piece; p < block.last_piece; ++p)
                variables.push_back(terms_[pieces_[p].first].variable);
            graph.add_clique(variables);
        }
    Elimination plan = std::move(graph).eliminate();
    position_ = std::move(plan.position);
    for (Term& term : terms_) term.variable = position_[term.variable];
    costs_.resize(m);
    for (int k = 0; k < m; ++k) costs_[position_[k]] = problem_.objective[k];
    return std::move(plan.panels);
}

template <class Real>
void BlockSystem<Real>::place_blocks() {
    int largest = 0;
    for (const int order : problem_.blocks) {
        if (order > 1) square_size_ += order * order;
        largest = std::max(largest, order);
    }
    int next_square = 0;
    int next_diagonal = square_size_;
    for (const int order : problem_.blocks) {
        int& next = order > 1 ? next_square : next_diagonal;
        offsets_.push_back(next);
        if (order > 1) squares_.push_back({order, next});
        next += order > 1 ? order * order : std::abs(order);
    }
    constant_.resize(next_diagonal);
    for (Flat* scratch : {&left_, &right_, &product_}) scratch->resize(largest * largest);
    slot_.resize(largest);
}

template <class Real>
void BlockSystem<Real>::collect_terms() {
    std::vector<Term> diagonal_terms;
    diagonal_terms.reserve(size() - square_size_);
    terms_.reserve(problem_.entries.size());
    pieces_.reserve(std::min<std::size_t>(problem_.entries.size(), 1024));
    for (const auto& [matrix, block, row, col, value] : problem_.entries) {
        const int stride = problem_.blocks[block] > 1 ? problem_.blocks[block] : 0;
        const int place = offsets_[block] + row * stride + col;
        const int mirror = offsets_[block] + col * stride + row;
        if (matrix == 0) {
            constant_[place] = constant_[mirror] = value;
        } else {
            (stride > 0 ? terms_ : diagonal_terms)
                .push_back({row == col ? value / 2 : value, matrix - 1, row, col, place, mirror});
        }
    }
    const auto by_place = [](const Term& a, const Term& b) { return a.place < b.place; };
    if (!std::is_sorted(diagonal_terms.begin(), diagonal_terms.end(), by_place))
        std::stable_sort(diagonal_terms.begin(), diagonal_terms.end(), by_place);
    terms_.insert(terms_.end(), diagonal_terms.begin(), diagonal_terms.end());

    diagonal_entries_.reserve(size() - square_size_);
    for (int place = square_size_; place < size(); ++place) diagonal_entries_.push_back({1, place});
    const int count = static_cast<int>(terms_.size());
    int last = 0;
    for (auto* blocks : {&squares_, &diagonal_entries_})
        for (Block& block : *blocks) {
            const int first = last;
            const int end = block.offset + block.order * block.order;
            while (last < count && terms_[last].place < end) ++last;
            cut_into_pieces(block, first, last);
        }
}

template <class Real>
void BlockSystem<Real>::cut_into_pieces(Block& block, int first, int last) {
    block.first_piece = static_cast<int>(pieces_.size());
    for (int t = first; t < last; ++t) {
        if (t == first || terms_[t].variable != terms_[t - 1].variable)
            pieces_.push_back({t, t, false});
        ++pieces_.back().last;
    }
    block.last_piece = static_cast<int>(pieces_.size());
    const auto begin = pieces_.begin() + block.first_piece;
    const auto longer = [](const Piece& a, const Piece& b) {
        return a.last - a.first > b.last - b.first;
    };
    if (!std::is_sorted(begin, pieces_.end(), longer)) {
        std::stable_sort(begin, pieces_.end(), longer);
        const std::vector<Term> unsorted(terms_.begin() + first, terms_.begin() + last);
        int next = first;
        for (auto piece = begin; piece != pieces_.end(); ++piece) {
            const int length = piece->last - piece->first;
            std::copy_n(&unsorted[piece->first - first], length, &terms_[next]);
            *piece = {next, next + length, false};
            next += length;
        }
    }
    for (auto piece = begin; piece != pieces_.end(); ++piece)
        piece->multiply_out = multiplying_out_pays<Real>(block.order, piece->last - piece->first,
                                                         last - piece->first);
}

template <class Real>
void BlockSystem<Real>::add_combination(const std::vector<Real>& y, Flat& out) const {
    for (const Term& term : terms_) {
        const Real amount = term.value * y[term.variable];
        out[term.place] += amount;
        out[term.mirror] += amount;
    }
}

template <class Real>
void BlockSystem<Real>::add_inner_products(const Flat& M, std::vector<Real>& out) const {
    for (auto term = terms_.begin(); term != terms_.end();) {
        const int variable = term->variable;
        Real sum = out[variable];
        for (; term != terms_.end() && term->variable == variable; ++term)
            add_product(sum, term->value, M[term->place] + M[term->mirror]);
        out[variable] = sum;
    }
}

template <class Real>
void BlockSystem<Real>::add_termwise(const Block& block, int piece, const Real* X, const Real* Z) {
    const int n = block.order;
    const Term* const first = &terms_[pieces_[piece].first];
    const Term* const own_end = terms_.data() + pieces_[piece].last;
    const Term* const end = terms_.data() + pieces_[block.last_piece - 1].last;
    for (const Term* own = first; own != own_end; ++own) {
        const Real* Xr = X + own->row * n;
        const Real* Xc = X + own->col * n;
        const Real* Zr = Z + own->row * n;
        const Real* Zc = Z + own->col * n;
        const Real weight = own->value;
        const int variable = own->variable;
        for (const Term* other = first; other != end; ++other) {
            const int p = other->row;
            const int q = other->col;
            Real sum = Xr[p] * Zc[q];
            add_product(sum, Xr[q], Zc[p]);
            add_product(sum, Xc[p], Zr[q]);
            add_product(sum, Xc[q], Zr[p]);
            add_product(schur_entry(variable, other->variable), weight * other->value, sum);
        }
    }
}

template <class Real>
void BlockSystem<Real>::add_multiplied_out(const Block& block, int piece, const Real* X,
                                           const Real* Z) {
    const int n = block.order;
    const bool thin = n >= least_thin_order;
    // right_ gathers the rows of F Z that are not zero, and left_ the matching rows of X.
    int rows = 0;
    std::fill_n(slot_.begin(), n, -1);
    if (!thin) std::fill_n(right_.begin(), n * n, Real(0));
    const auto add_row = [&](int row, const Real weight, int col) {
        if (thin && slot_[row] < 0) {
            slot_[row] = rows++;
            std::copy_n(X + row * n, n, &left_[slot_[row] * n]);
            std::fill_n(&right_[slot_[row] * n], n, Real(0));
        }
        subtract_multiple(&right_[(thin ? slot_[row] : row) * n], -weight, Z + col * n, n);
    };
    for (int t = pieces_[piece].first; t < pieces_[piece].last; ++t) {
        const Term& term = terms_[t];
        add_row(term.row, term.row == term.col ? 2 * term.value : term.value, term.col);
        if (term.row != term.col) add_row(term.col, term.value, term.row);
    }
    if (thin) {
        thin_product(n, rows, left_.data(), right_.data(), product_.data());
    } else {
        kernels::multiply(n, X, right_.data(), product_.data());
    }
    const int variable = terms_[pieces_[piece].first].variable;
    for (int p = piece; p < block.last_piece; ++p) {
        Real sum = 0;
        for (int t = pieces_[p].first; t < pieces_[p].last; ++t)
            add_product(sum, terms_[t].value,
                        product_[terms_[t].place - block.offset] +
                            product_[terms_[t].mirror - block.offset]);
        schur_entry(variable, terms_[pieces_[p].first].variable) += sum;
    }
}

template <class Real>
bool BlockSystem<Real>::factor_schur(const Flat& X, const Flat& Z, const Run& run) {
    schur_.clear();
    for (const Block& block : squares_)
        for (int p = block.first_piece; p < block.last_piece; ++p) {
            if (block.order > 30 && p % 16 == 0 && run.stopped()) return false;
            if (pieces_[p].multiply_out) {
                add_multiplied_out(block, p, &X[block.offset], &Z[block.offset]);
            } else {
                add_termwise(block, p, &X[block.offset], &Z[block.offset]);
            }
        }
    for (const Block& entry : diagonal_entries_) {
        if (entry.first_piece == entry.last_piece) continue;
        const Real weight = 4 * X[entry.offset] * Z[entry.offset];
        const int last = pieces_[entry.last_piece - 1].last;
        for (int s = pieces_[entry.first_piece].first; s < last; ++s) {
            const Real factor = weight * terms_[s].value;
            for (int t = s; t < last; ++t)
                add_product(schur_entry(terms_[s].variable, terms_[t].variable), factor,
                            terms_[t].value);
        }
    }
    return schur_.factor(run);
}

template <class Real>
ConicSolution<Real> BlockSystem<Real>::solution(const std::vector<Real>& y, const Flat& S,
                                                const Flat& X) const {
    ConicSolution<Real> result = zero_solution(problem_);
    for (std::size_t k = 0; k < y.size(); ++k) result.y[k] = y[position_[k]];
    for (std::size_t b = 0; b < offsets_.size(); ++b) {
        const auto count = result.X[b].end() - result.X[b].begin();
        std::copy_n(&S[offsets_[b]], count, result.slack[b].begin());
        std::copy_n(&X[offsets_[b]], count, result.X[b].begin());
    }
    return result;
}

template class BlockSystem<double>;
template class BlockSystem<Wide>;

}  // namespace copocert::numeric
