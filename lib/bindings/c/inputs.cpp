#include <algorithm>

#include "handles.hpp"

namespace copocert::c {
namespace {

Vector vector_of(const copocert_matrix* matrix) {
    const RationalMatrix& M = exact(matrix);
    if (M.rows() != 1 && M.cols() != 1) throw InputError("a vector has one row or one column");
    return {M.begin(), M.end()};
}

Graph graph_of(const RationalMatrix& adjacency, const copocert_matrix* weights = nullptr) {
    if (adjacency.rows() != adjacency.cols())
        throw InputError("the adjacency matrix is not square");
    Graph graph{.order = adjacency.rows()};
    for (int i = 0; i < graph.order; ++i)
        for (int j = 0; j <= i; ++j) {
            if (adjacency(i, j) != adjacency(j, i))
                throw InputError("the adjacency matrix is not symmetric");
            if (!adjacency(i, j).is_zero()) graph.edges.push_back({i, j, adjacency(i, j)});
        }
    if (weights != nullptr) graph.vertex_weights = vector_of(weights);
    return graph;
}

Problem problem_of(const std::string& kind, const RationalMatrix& first,
                   const copocert_matrix* second) {
    if (kind == "boxqp") return BoxQp{first, vector_of(second)};
    if (kind == "qap") return Qap{first, exact(second)};
    if (kind == "stable-set") return StableSet{graph_of(first, second)};
    if (kind == "clique") return Clique{graph_of(first, second)};
    if (second != nullptr)
        throw InputError("a problem of kind '" + kind + "' takes no second matrix");
    if (kind == "stqp") return StandardQp{first};
    if (kind == "maxcut") return MaxCut{graph_of(first)};
    if (kind == "tripartition") return Tripartition{graph_of(first), {}};
    throw InputError("a problem of kind '" + kind + "' cannot be made from matrices");
}

}  // namespace

const RationalMatrix& exact(const copocert_matrix* matrix) {
    if (!required(matrix, "the matrix")->value.is_exact())
        throw InputError("the matrix holds intervals, and must be exact here");
    return matrix->value.lower();
}

}  // namespace copocert::c

using namespace copocert;
using namespace copocert::c;

copocert_status copocert_matrix_from_doubles(int rows, int cols, const double* entries,
                                             copocert_matrix** matrix) {
    return create(matrix, [&] {
        Guess guess(rows, cols);
        std::copy_n(required(entries, "entries"), guess.end() - guess.begin(), guess.begin());
        return to_exact(guess);
    });
}

copocert_status copocert_matrix_from_text(const char* text, const copocert_options* options,
                                          copocert_matrix** matrix) {
    return create(matrix, [&] {
        return parse_matrix(required(text, "the text"), or_defaults(options).reading);
    });
}

copocert_status copocert_matrix_read(const char* path, const copocert_options* options,
                                     copocert_matrix** matrix) {
    return create(matrix, [&] {
        return read_matrix(required(path, "the path"), or_defaults(options).reading);
    });
}

int copocert_matrix_rows(const copocert_matrix* matrix) {
    return matrix != nullptr ? matrix->value.lower().rows() : 0;
}

int copocert_matrix_cols(const copocert_matrix* matrix) {
    return matrix != nullptr ? matrix->value.lower().cols() : 0;
}

copocert_status copocert_matrix_to_doubles(const copocert_matrix* matrix, double* entries) {
    return guarded(
        [&] { std::ranges::copy(to_guess(exact(matrix)), required(entries, "entries")); });
}

const char* copocert_matrix_entry(const copocert_matrix* matrix, int row, int col) {
    thread_local std::string text;
    const copocert_status status = guarded([&] {
        const RationalMatrix& M = exact(matrix);
        if (row < 0 || row >= M.rows() || col < 0 || col >= M.cols())
            throw InputError("the entry lies outside the matrix");
        text = M(row, col).to_string();
    });
    return status == COPOCERT_OK ? text.c_str() : nullptr;
}

void copocert_matrix_free(copocert_matrix* matrix) { delete matrix; }

copocert_status copocert_problem_read(const char* kind, const char* path,
                                      const copocert_options* options, copocert_problem** problem) {
    return create(problem, [&]() -> copocert_problem {
        const ReadOptions& reading = or_defaults(options).reading;
        const std::string file = required(path, "the path");
        if (std::string_view(required(kind, "the kind")) == "sdp") return {read_sdp(file, reading)};
        return {read_problem(file, kind, reading)};
    });
}

copocert_status copocert_problem_new(const char* kind, const copocert_matrix* first,
                                     const copocert_matrix* second, copocert_problem** problem) {
    return create(problem,
                  [&] { return problem_of(required(kind, "the kind"), exact(first), second); });
}

void copocert_problem_free(copocert_problem* problem) { delete problem; }
