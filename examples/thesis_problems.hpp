#pragma once
#include <fmt/core.h>

#include <copocert/copocert.hpp>
#include <string>
#include <vector>

/// The problems that the thesis solves, with the values that it prints.
namespace thesis {

using namespace copocert;

inline RationalMatrix circulant(const std::vector<int>& first_row) {
    const int n = static_cast<int>(first_row.size());
    RationalMatrix M(n, n);
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < n; ++j) M(i, (i + j) % n) = first_row[j];
    return M;
}

inline RationalMatrix horn() { return circulant({1, -1, 1, 1, -1}); }
inline RationalMatrix hoffman_pereira() { return circulant({1, -1, 1, 0, 0, 1, -1}); }

/// The least <M, X> over completely positive X with trace at most 1.
inline CpProgram over_unit_trace(const RationalMatrix& M) {
    std::vector<int> diagonal(M.rows());
    diagonal[0] = 1;
    return {
        Cone::orthant(M.rows()), Sense::minimize, M, {{circulant(diagonal), Relation::at_most, 1}}};
}

/// The graphs of Pena, Vera and Zuluaga, of order 3k + 2 and stability number k + 1. G5 is C5.
inline Graph hard_graph(int order) {
    const int k = order / 3;
    const auto right = [k](int i) { return k + 1 + i; };
    Graph graph{order};
    for (int i = 0; i <= k; ++i) {
        for (int j = i; j <= k; ++j) graph.edges.push_back({i, right(j)});
        if (i == 0) continue;
        const int middle = 2 * k + 1 + i;
        graph.edges.push_back({i, middle});
        graph.edges.push_back({middle, right(i - 1)});
    }
    return graph;
}

/// The complement of the icosahedron, whose vertices are two poles and a band of ten between them.
inline Graph g12() {
    Graph graph{12, {{10, 11}}};
    for (int i = 0; i < 10; ++i) {
        graph.edges.push_back({i, 10 + i % 2});
        for (int j = i + 3; j < 10 && j <= i + 7; ++j) graph.edges.push_back({i, j});
    }
    return graph;
}

/// Burer and Letchford's problem on the 3-box (Example 4.5.1), as a form in (1, x).
inline RationalMatrix box_form() {
    const Rational half(1, 2);
    return {{0, -3 * half, -half, 0},
            {-3 * half, Rational(9, 4), 3, 3},
            {-half, 3, 0, half},
            {0, 3, half, -1}};
}

inline QuadraticProgram box_problem() {
    const RationalMatrix C = box_form();
    QuadraticProgram qp{.quadratic = RationalMatrix(3, 3)};
    for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 3; ++j) qp.quadratic(i, j) = C(i + 1, j + 1);
        qp.linear.push_back(2 * C(0, i + 1));
        qp.lower.emplace_back(0);
        qp.upper.emplace_back(1);
    }
    return qp;
}

/// The same as a linear program over the box's cone, with the triangle inequalities stated.
inline CpProgram box_problem_with_triangles() {
    CpProgram problem{Cone::box(4), Sense::minimize, box_form()};
    RationalMatrix corner(4, 4);
    corner(0, 0) = 1;
    problem.constraints.push_back({corner, Relation::equal, 1});
    for (int apex = 0; apex <= 3; ++apex) {
        RationalMatrix A(4, 4);
        A(0, 0) = apex == 0 ? 2 : 0;
        for (int i = 1; i <= 3; ++i) {
            A(0, i) = A(i, 0) = apex == 0 ? -1 : i == apex ? 1 : 0;
            for (int j = 1; j < i; ++j) A(i, j) = A(j, i) = i == apex || j == apex ? -1 : 1;
        }
        problem.constraints.push_back({A, Relation::at_least, 0});
    }
    return problem;
}

struct Experiment {
    std::string place;
    std::string name;  ///< Unique.
    std::string printed;
    Problem problem;
    BoundOptions options;
};

inline BoundOptions with(const std::string& relaxation, int rounds = 0, Vector direction = {}) {
    BoundOptions options;
    options.relaxation = parse_relaxation(relaxation);
    options.rounds = rounds;
    options.direction = std::move(direction);
    return options;
}

inline void add_graph_experiments(std::vector<Experiment>& all) {
    const auto add = [&](const char* place, int order, const std::string& relaxation, int rounds,
                         const char* printed) {
        const std::string after =
            rounds > 0 ? fmt::format(", {} round{}", rounds, rounds > 1 ? "s" : "") : "";
        all.push_back({place, fmt::format("G{}, {}{}", order, relaxation, after), printed,
                       StableSet{order == 12 ? g12() : hard_graph(order)},
                       with(relaxation, rounds)});
    };
    for (int level = 0; level <= 5; ++level)
        for (const int order : {5, 8})
            add("Thm 2.4.1", order, fmt::format("tensor:{}", level), 0, "");
    for (const int order : {5, 8, 11, 12, 14}) add("Ch. 2", order, "tensor-dnn:1", 0, "");
    for (const int order : {8, 11}) add("Ch. 2", order, "tensor-dnn:2", 0, "");
    add("§3.5", 5, "dnn", 0, "");
    add("§3.5", 8, "dnn", 0, "");
    add("§3.5", 8, "dnn", 2, "3.078");
    add("§3.5", 12, "dnn", 0, "3.24");
    add("§3.5", 12, "sos:1", 0, "3.24");
    add("§3.5", 12, "dnn", 1, "3.0000002");
    add("Table 3.1", 11, "dnn", 0, "4.694");
    add("Table 3.1", 11, "dnn", 4, "4.234");
    add("Table 3.1", 14, "dnn", 0, "5.916");
    add("Table 3.1", 14, "dnn", 4, "5.405");
    add("Table 3.1", 17, "dnn", 0, "7.134");
    add("Table 3.1", 17, "dnn", 4, "6.565");
}

inline std::vector<Experiment> experiments() {
    std::vector<Experiment> all;
    add_graph_experiments(all);

    const CpProgram over_horn = over_unit_trace(horn());
    all.push_back({"Ex. 4.4.2", "Horn, dnn", "-0.2361", over_horn, with("dnn")});
    all.push_back({"§1.3", "Horn, tensor-dnn:1", "0", over_horn, with("tensor-dnn:1")});
    for (const auto& [digits, printed] : {std::pair("10000", "-0.2361"),
                                          {"11000", "0"},
                                          {"10100", "-0.1249"},
                                          {"11100", "-0.0787"},
                                          {"11110", "0"},
                                          {"11111", "0"}}) {
        Vector d;
        for (int i = 0; i < 5; ++i) d.emplace_back(digits[i] - '0');
        all.push_back({"Table 4.1", fmt::format("Horn, step:1, d = {}", digits), printed, over_horn,
                       with("step:1", 0, d)});
    }
    const CpProgram over_pereira = over_unit_trace(hoffman_pereira());
    for (const auto& [relaxation, printed] : {std::pair("step:0", "-0.1099"),
                                              {"step:1", "-0.0824"},
                                              {"step:2", "-0.0824"},
                                              {"step:3", "0"},
                                              {"tensor-dnn:1", ""}})
        all.push_back({"Ex. 4.4.4", fmt::format("Hoffman-Pereira, {}", relaxation), printed,
                       over_pereira, with(relaxation)});

    const Rational half(1, 2);
    all.push_back({"Ex. 4.5.1", "box, dnn", "", box_problem(), with("dnn")});
    all.push_back({"Ex. 4.5.1", "box, dnn with triangles", "-1.0929", box_problem_with_triangles(),
                   with("dnn")});
    all.push_back({"Ex. 4.5.1", "box, dnn, 20 rounds", "-1", box_problem(), with("dnn", 20)});
    all.push_back({"§3.5", "box, triangulated", "-1", box_problem(), with("triangulated")});
    all.push_back({"§3.5", "box, sos:1", "-1", box_problem(), with("sos:1")});
    all.push_back({"Ex. 4.5.2", "box, step:1", "-1", box_problem(),
                   with("step:1", 0, {1, half, half, half})});
    return all;
}

}  // namespace thesis
