#include <algorithm>

#include "formats/reading.hpp"

namespace copocert::formats {
namespace {

std::string summary(const Graph& graph) {
    std::vector<std::string> edges;
    for (const auto& [from, to, weight] : graph.edges)
        edges.push_back(fmt::format(" {}-{}{}", std::min(from, to) + 1, std::max(from, to) + 1,
                                    weight == 1 ? "" : ":" + weight.to_string()));
    std::sort(edges.begin(), edges.end());
    std::string text = std::to_string(graph.order);
    for (const std::string& edge : edges) text += edge;
    return text;
}

std::string graph_of(const std::string& text, const ReadOptions& options = {}) {
    try {
        return summary(from_text(read_any_graph, text, options));
    } catch (const InputError& error) {
        return error.what();
    }
}

TEST(GraphFile, AllFormsGiveOneGraph) {
    using namespace std::string_literals;
    for (const std::string& text : std::vector<std::string>{
             "c paw\nc\np edge   4 4\t\ne 1 2\ne 3 1\ne 2 3\ne 3 4\n",
             "p col 4 8\ne 1 2\ne 2 1\ne 1 3\ne 3 1\ne 2 3\ne 3 2\ne 3 4\ne 4 3",
             "11\np edge 4 4\n\x00\x80\xC0\x20"s, "Cx\n", ">>graph6<<Cx", "1 2\n1 3\n2 3\n3 4",
             "# from NetworkX\n0 1 {}\n0 2 {}\n1 2 {}\n2 3 {}",
             "source,target\r\n1,2\r\n1,3\r\n2,3\r\n3,4\r\n", "1.0e+00 2.0e+00\n1 3\n2 3\n3 4",
             "[(1, 2), (1, 3),\n (2, 3), (3, 4)]", "from;to\nann;bo\nann;cy\nbo;cy\ncy;di",
             "4 4\n1 2\n1 3\n2 3\n3 4", "4 4 \n1 2 1\n1 3 1\n2 3 1\n3 4 1",
             "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0",
             "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n2 1\n3 1\n3 2\n4 3"})
        EXPECT_EQ(graph_of(text), "4 1-2 1-3 2-3 3-4") << text;
}

TEST(GraphFile, KeepsWeightsAndIsolatedVertices) {
    EXPECT_EQ(graph_of("4 2\n1 2 -3\n2 3 0.5"), "4 1-2:-3 2-3:1/2");
    EXPECT_EQ(graph_of("0 1 {'weight': 2}\n1 0 {'weight': 2}"), "2 1-2:2");
    EXPECT_EQ(graph_of("0 2 0\n2 0 1\n0 1 0"), "3 1-2:2 2-3");
    EXPECT_EQ(graph_of("Weight;note;Target;Source\n1,5;x;2;1\n2;y;3;2"), "3 1-2:3/2 2-3:2");
    EXPECT_EQ(graph_of("0 1\n2 0"), "3 1-2 1-3");
    EXPECT_EQ(graph_of("p edge 1 0"), "1");
    EXPECT_EQ(graph_of("1 2\n2 5", {.format = "edges"}), "5 1-2 2-5");
    EXPECT_EQ(graph_of("1 2\n2 5", {.format = "labels"}), "3 1-2 2-3");
    EXPECT_EQ(graph_of("Cx\nA_", {.variable = "2"}), "2 1-2");
    EXPECT_EQ(from_text(read_any_graph, "p edge 3 0\nn 2 5/2").vertex_weights,
              (Vector{1, Rational(5, 2), 1}));
}

TEST(GraphFile, NamesPlaceAndCause) {
    expect_refusals(
        read_any_graph,
        {{"p edge 3 2\ne 1 2", "line 2: the 'p' line gives 2 edges, but the file lists 1"},
         {"p edge 3 1\ne 1 4", "line 2: the vertex is 4, outside the range 1 to 3"},
         {"p edge 3 1\ne 2 2", "loop"},
         {"p edge 3 1\ne 1", "line 2: expected"},
         {"e 1 2", "expected 'p edge"},
         {"p edge 2000000000 0", "past the limit"},
         {"11\np edge 4 4\n\x01", "ends in row 2"},
         {"3 3\n1 2 1\n2 3 1", "gives 3 edges"},
         {"4 9\n1 2\n2 3\n3 4", "gives 9 edges"},
         {"3 2\n1 1 5\n1 2 1", "--format sparse"},
         {"1 2 5\n2 3 1\n2 1 5\n3 4 1", "line 3: this weighted edge was listed before"},
         {"5 4\n4 3\n3 2\n2 1\n1 5", "--format edges or --format rudy"},
         {"1 2\n2 5", "vertex 3 is in no edge"},
         {"1 2\n2 x\n2 3", "line 2"},
         {"x 2\n1 3\n2 3", "line 1"},
         {"1 99999999999", "past the limit"},
         {"Cx\nCx", "2 graphs"},
         {"Dx", "takes 2 characters"},
         {":Fa@x^", "sparse6"}});
}

Cone cone_of_three(Source& source) { return read_cone_file(source, 3); }

TEST(ConeFile, AllFormsGiveOneCone) {
    const Cone cone =
        Cone::general(3, {{{0, 1}, {2, -1}}}, {{{0, 1}}, {{1, Rational(1, 2)}, {2, 1}}});
    for (const char* text :
         {"1 0 -1 = 0\n1 0 0 >= 0 # remark\n0 -1/2 -1 <= 0", "A\n1 0 -1\nB\n1 0 0\n0 1/2 1",
          "# A cone\ninequalities:\n1,0,0\n0,0.5,1\n\nequations:\n1,0,-1",
          "# Ax = 0\n1 0 -1\n# Bx >= 0\n1 0 0\n0 1/2 1",
          "[A]\n1 3\n1 0 -1\n[B]\n2 3\n1 0 0\n0 1/2 1", "A 1 0 -1\nB 1 0 0\nB 0 1/2 1",
          "A = [1 0 -1];\nB = [1 0 0; 0 1/2 1];",
          "A = np.array([[1, 0, -1]])\nB = np.array([[1, 0, 0],\n [0, 0.5, 1]])",
          R"({"A": [[1, 0, -1]], "B": [[1, 0, 0], [0, 0.5, 1]]})"}) {
        SCOPED_TRACE(text);
        EXPECT_NO_THROW(EXPECT_TRUE(from_text(cone_of_three, text) == cone));
    }
    for (const char* text : {"1 0 0", "A = []\nB = [1 0 0]"})
        EXPECT_TRUE(from_text(cone_of_three, text) == Cone::general(3, {}, {{{0, 1}}})) << text;
    EXPECT_TRUE(read_cone("box", 3) == Cone::box(3));
    expect_refusals(cone_of_three, {{"B\n1 0 0\n1 0", "line 3: a row of the cone has 2 entries"},
                                    {"1 0 0 >= 1", "may end in"},
                                    {"1 0 0 > 0", "may end in"},
                                    {"1 0 0 = 0\n0 1 0", "lacks"},
                                    {"A\n1 0 0 >= 0", "contradicts"},
                                    {"1 0 -1\n\n1 0 0", "groups without names"},
                                    {"1 0 -1\nB\n1 0 0", "have none"},
                                    {"C\n1 0 0", "'C'"},
                                    {"sqrt(2) 0 0", "rational"}});
}

TEST(Collections, ReadBoxQpQaplibAndBiqMac) {
    const BoxQp box = from_text(parse_box_qp, "2\n1 -2 \n3 4\n4 5 \n");
    EXPECT_TRUE(box.linear == (Vector{1, -2}) && box.quadratic == (RationalMatrix{{3, 4}, {4, 5}}));
    for (const char* text : {"2\n\n0 1\n2 0\n\n0 3\n4 0", " 2 11\r\n0 1 2 0\r\n0 3 4 0"}) {
        const Qap qap = from_text(parse_qaplib, text);
        EXPECT_TRUE(qap.flow == (RationalMatrix{{0, 1}, {2, 0}}));
        EXPECT_TRUE(qap.distance == (RationalMatrix{{0, 3}, {4, 0}}));
    }
    const auto maxcut = [](Source& source) { return read_any_problem(source, "maxcut"); };
    const auto binary =
        std::get<QuadraticProgram>(from_text(maxcut, "2 2\n1 1 -5\n1 2 3", {}, "a.sparse"));
    EXPECT_TRUE(binary.quadratic == (RationalMatrix{{-5, 3}, {3, 0}}) &&
                binary.binaries.size() == 2);
    expect_refusals(parse_box_qp, {{"2\n1 2\n3 4\n4", "line 4: the file ends after 3 of the 4"},
                                   {"2\n1 2\n3 4\n5 6", "Q is not symmetric"},
                                   {"1\n1\n1\n1", "line 4: the file goes on"},
                                   {"5000\n1", "ends after 1 of the 5000"}});
    expect_refusals(parse_qaplib, {{"2 11\n0 1\n2 0\n0 3\n4", "ends after 3 of the 4"}});
    expect_refusals(parse_binary_qp, {{"2 2\n1 2 1\n2 1 1", "listed before"}});
}

QuadraticProgram program_of(Source& source) {
    return std::get<QuadraticProgram>(read_any_problem(source, "qp"));
}

// Maximise x^2 - 3xy + 2y - z + 4 with 1 <= x + y <= 3, y - z = 0, x free, y <= 5, z binary.
void expect_sample_program(const QuadraticProgram& program) {
    const Rational half(-3, 2);
    EXPECT_TRUE(program.sense == Sense::maximize && program.constant == 4);
    EXPECT_TRUE(program.quadratic == (RationalMatrix{{1, half, 0}, {half, 0, 0}, {0, 0, 0}}));
    EXPECT_EQ(program.linear, (Vector{0, 2, -1}));
    EXPECT_TRUE(program.lower == (std::vector<std::optional<Rational>>{std::nullopt, 0, 0}));
    EXPECT_TRUE(program.upper == (std::vector<std::optional<Rational>>{std::nullopt, 5, 1}));
    EXPECT_EQ(program.binaries, std::vector<int>{2});
    std::string rows;
    for (const auto& [coefficients, relation, right_side] : program.constraints) {
        for (const auto& [i, value] : coefficients) rows += value.to_string() + "xyz"[i] + ' ';
        rows += "<=>"[static_cast<int>(relation)] + right_side.to_string() + ';';
    }
    EXPECT_EQ(rows, "1x 1y >1;1x 1y <3;1y -1z =0;");
}

TEST(ProgramFile, ReadsLp) {
    const QuadraticProgram program = from_text(
        program_of,
        "\\ remark\nMAXIMIZE\n obj: 0 x + 2y - z[1,2] + 4\n + [ 2 x ^2 - 4 x * y - 2 y*x ]/2\n"
        "Subject To\n 1 <= x + y <= 3e0\n end: y + 1\n - z[1,2] = 1\n [ x * y ] = 0\n"
        "Bounds\n -inf <= x <= 1e30\n 5 >= y\nBinaries\n z[1,2]\nSemi-continuous\n"
        "SOS\n s: S1:: z[1,2]:1 y:2\n t: S1 :: x : 1 y : 2\nEnd\n");
    expect_sample_program(program);
    EXPECT_TRUE(program.complementary == (std::vector<std::pair<int, int>>{{0, 1}, {1, 2}}));
    expect_refusals(program_of,
                    {{"min x\nst\nx >= 1", "the file ends early"},
                     {"min x\ngeneral\nx\nend", "line 3: general integers are not supported"},
                     {"min x\nst\n[ x^2 ] <= 1\nend", "line 3: quadratic constraints"},
                     {"min x\nst\nb = 1 -> x <= 1\nend", "indicator constraints"},
                     {"min x\nsemi\nx\nend", "semi-continuous"},
                     {"min x\nsos\ns: S2:: x:1 y:2\nend", "SOS2"},
                     {"min x\nlazy constraints\nx <= 1\nend", "lazy constraints"},
                     {"min x\nst\nx >= 2 y\n- x >= 0\nend", "one number"},
                     {"min x y\nend", "expected a sign"},
                     {"min x^2\nend", "between [ and ]"},
                     {"min [ x^3 ]/2\nend", "exponent 2"},
                     {"min x\nbounds\nx >= inf\nend", "infinite"},
                     {"hello", "--format"}});
}

TEST(ProgramFile, ReadsMps) {
    const std::string head =
        "* remark\nNAME test\nOBJSENSE\n MAX\nROWS\n N obj\n G r\n E s\n N spare\nCOLUMNS\n"
        " x r 1 spare 7\n y r 1 obj 2\n y s 1\n M 'MARKER' 'INTORG'\n z obj -1 s -1\n"
        " M 'MARKER' 'INTEND'\nRHS\n rhs obj -4 r 1\nRANGES\n r -2\nBOUNDS\n FR b x\n UP b y 5\n";
    for (const char* hessian : {"QUADOBJ\n x x 2\n x y -3\n", "QSECTION obj\n x x 2\n y x -3\n",
                                "QMATRIX\n x x 2\n x y -3\n y x -3\n"}) {
        const QuadraticProgram program = from_text(
            program_of, head + " UP b z 1\nSOS\n S1 SOS s\n y 1\n z 2\n" + hessian + "ENDATA");
        expect_sample_program(program);
        EXPECT_TRUE(program.complementary == (std::vector<std::pair<int, int>>{{1, 2}}));
    }
    expect_refusals(program_of, {{head, "ends before ENDATA"},
                                 {head + "ENDATA", "general integers"},
                                 {"*SENSE:Maximize\nROWS\n N obj\nENDATA", "OBJSENSE MAX"},
                                 {head + " SC b z 1\nENDATA", "semi-continuous"},
                                 {head + " UP b z -1\nENDATA", "negative upper"},
                                 {head + " BV c z\nENDATA", "several sets"},
                                 {head + " UP b w 1\nENDATA", "'w' is unknown"},
                                 {head + "QCMATRIX r\n x x 1\nENDATA", "quadratic constraints"},
                                 {head + "QSECTION r\n x x 1\nENDATA", "quadratic constraints"},
                                 {head + "QMATRIX\n x y 1\nENDATA", "must be symmetric"},
                                 {head + "QUADOBJ\n x y 1\n y x 1\nENDATA", "listed before"}});
}

TEST(ProgramFile, ReadsQplib) {
    const std::string body =
        "\nmaximize\n3 # variables\n2\n2\n1 1 2\n2 1 -6\n0\n2\n2 2\n3 -1\n4 constant\n4\n1 1 1\n1 "
        "2 1\n"
        "2 2 1\n2 3 -1\n1.79769313486232E+308\n0\n1\n1 1\n0\n1\n1 3\n0\n1\n1 "
        "-1.79769313486232E+308\n"
        "1\n2\n1 1.79769313486232E+308\n2 5\n0\n1\n";
    const std::string tail = " 1\n0\n0\n0\n0\n0\n0\n0\n0\n";
    expect_sample_program(from_text(program_of, "name\nQML" + body + "3" + tail));
    expect_refusals(program_of, {{"name\nQML" + body + "2" + tail, "general integers"},
                                 {"name\nQMQ" + body, "line 2: quadratic constraints"},
                                 {"name\nQML" + body, "the file ends before"},
                                 {"name\nQCL\nminimize\n1\n2000000000", "past the limit"}});
}

TEST(SdpaFile, ReadsSparseDenseAndSolutions) {
    const std::string head =
        "\"remark\n* remark\n1 = mDIM\n2 = nBLOCK\n(2, -2) = bLOCKsTRUCT\n{+1.5}\n";
    for (const char* entries :
         {"0 1 2 1 -0.5\n1 2 2 2 3", "{ {{0,-.5},{-.5,0}} {0,0} }\n{ {{0,0},{0,0}} {0,3} }"}) {
        const Sdp sdp = from_text(parse_sdpa, head + entries);
        EXPECT_TRUE(sdp.objective == Vector{Rational(3, 2)} &&
                    sdp.blocks == (std::vector<int>{2, -2}));
        std::string listed;
        for (const auto& [matrix, block, row, col, value] : sdp.entries)
            listed += fmt::format("{} {} {} {} {};", matrix, block, row, col, value.to_string());
        EXPECT_EQ(listed, "0 0 0 1 -1/2;1 1 1 1 3;");
    }
    const auto solution = [&](Source& source) {
        return parse_csdp_solution(source, from_text(parse_sdpa, head));
    };
    const SdpGuess guess = from_text(solution, "2.5e-1 \n1 1 1 1 9\n2 1 1 2 0.5\n2 2 2 2 4\n");
    EXPECT_EQ(guess.point, std::vector<double>{0.25});
    EXPECT_TRUE(guess.dual == (std::vector<Guess>{{{0, 0.5}, {0.5, 0}}, {{0}, {4}}}));
    expect_refusals(solution,
                    {{"1 2", "has 1 variables"}, {"nan", "finite"}, {"1e999", "too large"}});
    expect_refusals(parse_sdpa,
                    {{head + "0 1 1 3 1", "line 7: the column is 3"},
                     {head + "2 1 1 1 1", "the matrix is 2"},
                     {head + "0 2 1 2 1", "off the diagonal"},
                     {head + "0 1 1 2 1\n0 1 2 1 1", "line 8: this entry or its mirror"},
                     {head + "0 1 1 2", "expected"},
                     {head + "*INTEGER\n*1", "not supported"},
                     {"2\n1\n2\n1\n0 1 1 1 1", "must have 2 entries"},
                     {"1\n2\n5000 5000\n1", "past the limit"}});
}

}  // namespace
}  // namespace copocert::formats
