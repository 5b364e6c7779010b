#include <copocert/io.hpp>

#include "module.hpp"
#include "runtime/files.hpp"

namespace copocert::python {
namespace {

using namespace nb::literals;

RationalMatrix symmetrized(const RationalMatrix& M) {
    if (M.rows() != M.cols()) throw InputError("the matrix is not square");
    RationalMatrix mean(M.rows(), M.cols());
    for (int i = 0; i < M.rows(); ++i)
        for (int j = 0; j <= i; ++j) mean(i, j) = mean(j, i) = (M(i, j) + M(j, i)) / 2;
    return mean;
}

IntervalMatrix make_matrix(nb::handle entries, nb::handle upper, bool symmetrize,
                           int raise_limits) {
    IntervalMatrix M = to_interval_matrix(entries, raise_limits);
    if (!upper.is_none())
        M = IntervalMatrix(M.lower(), to_interval_matrix(upper, raise_limits).upper());
    if (!symmetrize) return M;
    if (M.is_exact()) return symmetrized(M.lower());
    return {symmetrized(M.lower()), symmetrized(M.upper())};
}

std::vector<SparseVector> sparse_rows(nb::handle rows, int length, const std::string& name) {
    const RationalMatrix matrix = to_matrix(rows);
    if (matrix.rows() > 0 && matrix.cols() != length)
        throw InputError(name + " have " + std::to_string(matrix.cols()) + " columns, not " +
                         std::to_string(length));
    std::vector<SparseVector> sparse(matrix.rows());
    for (int i = 0; i < matrix.rows(); ++i) sparse[i] = to_sparse_vector(matrix.row(i), length);
    return sparse;
}

Graph make_graph(int order, nb::handle edges, nb::handle vertex_weights) {
    Graph graph{.order = order, .vertex_weights = to_vector(vertex_weights)};
    for (const nb::handle edge : edges)
        graph.edges.push_back(
            {nb::cast<int>(edge[0]), nb::cast<int>(edge[1]), to_rational(edge[2])});
    return graph;
}

Relation relation_of(nb::handle symbol) {
    const std::string text = nb::str(symbol).c_str();
    if (text == "<=") return Relation::at_most;
    if (text == ">=") return Relation::at_least;
    if (text == "==") return Relation::equal;
    throw InputError("a relation is '<=', '==' or '>=', not '" + text + "'");
}

Sense sense_of(nb::handle problem) {
    return nb::bool_(nb::getattr(problem, "maximize")) ? Sense::maximize : Sense::minimize;
}

std::vector<std::optional<Rational>> bounds_of(nb::handle bounds) {
    std::vector<std::optional<Rational>> result;
    for (const nb::handle bound : bounds)
        result.push_back(bound.is_none() ? std::nullopt : std::optional(to_rational(bound)));
    return result;
}

Problem make_quadratic_program(nb::handle source, nb::handle lower, nb::handle upper) {
    QuadraticProgram program{
        .sense = sense_of(source),
        .quadratic = to_matrix(source.attr("quadratic")),
        .linear = to_vector(source.attr("linear")),
        .constant = to_rational(source.attr("constant")),
        .lower = bounds_of(lower),
        .upper = bounds_of(upper),
        .binaries = nb::cast<std::vector<int>>(source.attr("binaries")),
        .complementary = nb::cast<std::vector<std::pair<int, int>>>(source.attr("complementary"))};
    const int n = program.quadratic.rows();
    for (const nb::handle constraint : source.attr("constraints")) {
        const Vector row = to_vector(constraint[0]);
        if (std::ssize(row) != n)
            throw InputError("a constraint needs one coefficient for each variable");
        program.constraints.push_back({to_sparse_vector(row.data(), n), relation_of(constraint[1]),
                                       to_rational(constraint[2])});
    }
    return program;
}

Problem make_cp_program(nb::handle source, const IntervalMatrix& objective, const Cone& cone) {
    if (!objective.is_exact()) throw InputError("an objective cannot hold intervals");
    CpProgram program{cone, sense_of(source), objective.lower()};
    for (const nb::handle constraint : source.attr("constraints"))
        program.constraints.push_back(
            {to_matrix(constraint[0]), relation_of(constraint[1]), to_rational(constraint[2])});
    return program;
}

Sdp make_sdp(nb::handle objective, std::vector<int> blocks, nb::handle entries) {
    Sdp problem{to_vector(objective), std::move(blocks)};
    for (const nb::handle entry : entries)
        problem.entries.push_back({nb::cast<int>(entry[0]), nb::cast<int>(entry[1]),
                                   nb::cast<int>(entry[2]), nb::cast<int>(entry[3]),
                                   to_rational(entry[4])});
    return problem;
}

SdpGuess make_sdp_guess(std::vector<double> point, nb::handle dual) {
    SdpGuess guess{std::move(point)};
    for (const nb::handle block : dual) guess.dual.push_back(to_guess(to_matrix(block)));
    return guess;
}

/// A class that Python only passes along.
template <class Value>
void bind_opaque(nb::module_& module, const char* name) {
    const nb::class_<Value> registered(module, name);
}

void bind_matrix(nb::module_& module) {
    nb::class_<IntervalMatrix>(module, "Matrix",
                               "An exact matrix, or every matrix between two bounds.")
        .def(
            "__init__",
            [](IntervalMatrix* self, nb::handle entries, nb::handle upper, bool symmetrize,
               int raise_limits) {
                new (self) IntervalMatrix(make_matrix(entries, upper, symmetrize, raise_limits));
            },
            "entries"_a.none(), "upper"_a = nb::none(), "symmetrize"_a = false,
            "raise_limits"_a = 1)
        .def_prop_ro("order", [](const IntervalMatrix& M) { return M.lower().rows(); })
        .def_prop_ro("is_exact", &IntervalMatrix::is_exact)
        .def_prop_ro("lower", [](const IntervalMatrix& M) { return to_python(M.lower()); })
        .def_prop_ro("upper", [](const IntervalMatrix& M) { return to_python(M.upper()); })
        .def("__reduce__", [](nb::handle self) {
            const bool exact = nb::cast<const IntervalMatrix&>(self).is_exact();
            return nb::make_tuple(self.type(),
                                  nb::make_tuple(self.attr("lower"),
                                                 exact ? nb::none() : nb::getattr(self, "upper")));
        });
    bind_opaque<Cone>(module, "Cone");
    module.def("general_cone", [](int n, nb::handle equations, nb::handle inequalities) {
        return Cone::general(n, sparse_rows(equations, n, "the cone's equations"),
                             sparse_rows(inequalities, n, "the cone's inequalities"));
    });
}

void bind_problems(nb::module_& module) {
    bind_opaque<Graph>(module, "Graph");
    bind_opaque<Problem>(module, "Problem");
    bind_opaque<Sdp>(module, "Sdp");
    bind_opaque<SdpGuess>(module, "SdpGuess");
    module.def("graph", make_graph);
    module.def("stable_set", [](const Graph& graph) { return Problem(StableSet{graph}); });
    module.def("clique", [](const Graph& graph) { return Problem(Clique{graph}); });
    module.def("max_cut", [](const Graph& graph) { return Problem(MaxCut{graph}); });
    module.def("tripartition", [](const Graph& graph, int first, int second, int third) {
        return Problem(Tripartition{graph, {first, second, third}});
    });
    module.def("standard_qp", [](nb::handle Q) { return Problem(StandardQp{to_matrix(Q)}); });
    module.def("box_qp", [](nb::handle Q, nb::handle c) {
        return Problem(BoxQp{to_matrix(Q), to_vector(c)});
    });
    module.def("qap", [](nb::handle A, nb::handle B) {
        return Problem(Qap{to_matrix(A), to_matrix(B)});
    });
    module.def("quadratic_program", make_quadratic_program);
    module.def("cp_program", make_cp_program);
    module.def("make_sdp", make_sdp);
    module.def("sdp_guess", make_sdp_guess);
}

void bind_files(nb::module_& module) {
    using Text = const std::string&;
    using Reading = const ReadOptions&;
    const nb::call_guard<nb::gil_scoped_release> unlocked;
    nb::class_<ReadOptions>(module, "Reading")
        .def(
            "__init__",
            [](ReadOptions* self, Text format, Text variable, bool symmetrize, int raise_limits) {
                new (self) ReadOptions{format, variable, symmetrize, raise_limits};
            },
            "format"_a = "", "variable"_a = "", "symmetrize"_a = false, "raise_limits"_a = 1);
    module.def(
        "read_matrix", [](const Path& path, Reading how) { return read_matrix(path, how); },
        unlocked);
    module.def(
        "parse_matrix", [](Text text, Reading how) { return parse_matrix(text, how); }, unlocked);
    module.def(
        "read_graph", [](const Path& path, Reading how) { return read_graph(path, how); },
        unlocked);
    module.def("read_cone",
               [](const Path& path, int n, Reading how) { return read_cone(path, n, how); });
    module.def(
        "read_problem",
        [](const Path& path, Text kind, Reading how) { return read_problem(path, kind, how); },
        unlocked);
    module.def(
        "read_sdp", [](const Path& path, Reading how) { return read_sdp(path, how); }, unlocked);
    module.def(
        "read_sdp_solution",
        [](const Path& path, const Sdp& problem, Reading how) {
            return read_sdp_solution(path, problem, how);
        },
        unlocked);
    module.def("write_bytes", [](const Path& path, const nb::bytes& content) {
        write_file_atomically(path, {content.c_str(), content.size()});
    });
    module.def("write_matrix", [](const Path& path, nb::handle rows, Text format) {
        write_matrix(path, to_matrix(rows), format);
    });
}

}  // namespace

void bind_inputs(nb::module_& module) {
    bind_matrix(module);
    bind_problems(module);
    bind_files(module);
}

}  // namespace copocert::python
