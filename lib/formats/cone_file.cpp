#include <algorithm>

#include "exact/vectors.hpp"
#include "formats/mat_file.hpp"
#include "formats/readers.hpp"
#include "formats/table.hpp"

namespace copocert::formats {
namespace {

enum class Part { unnamed, equations, inequalities };

struct ConeRows {
    int dimension;
    std::vector<SparseVector> equations{};
    std::vector<SparseVector> inequalities{};

    void add(Source& source, std::string_view place, Part part, const Vector& row) {
        if (std::ssize(row) != dimension)
            source.fail(place, "a row of the cone has {} entries, but the matrix has order {}",
                        row.size(), dimension);
        (part == Part::equations ? equations : inequalities).push_back(to_sparse(row));
    }
    void add(Source& source, Part part, const RationalMatrix& M) {
        for (int i = 0; i < M.rows(); ++i)
            add(source, {}, part, Vector(M.row(i), M.row(i) + M.cols()));
    }
};

Part part_named(std::string_view name) {
    if (is_one_of(name, {"a", "ax", "aeq", "eq", "equations", "equalities"}))
        return Part::equations;
    if (is_one_of(name, {"b", "bx", "ge", "ineq", "inequalities"})) return Part::inequalities;
    return Part::unnamed;
}

// Finds a label, as in `A`, `B:`, `B = [`, `[A]`, `"A": [` or `Bx >= 0`, and blanks it out.
Part take_label(Source& source, std::string_view line) {
    const std::size_t start = line.find_first_not_of(" \t[\"#%");
    if (start == nowhere) return Part::unnamed;
    std::size_t end = start;
    while (end < line.size() && is_letter(line[end])) ++end;
    const Part part = part_named(line.substr(start, end - start));
    if (part == Part::unnamed || (end < line.size() && is_digit(line[end]))) return Part::unnamed;
    std::string rest(line.substr(end));
    std::erase_if(rest, [](char c) { return is_blank(c) || contains("]\":(*)", c); });
    const bool alone = is_one_of(rest, {"", "=", "x=0", "x>=0", ">=0", "ax=0", "bx>=0"}) ||
                       (rest == "=0" && is_one_of(line.substr(start, end - start), {"ax"}));
    if (!alone && line.substr(0, start).find_first_of("#%") != nowhere) return Part::unnamed;
    if (!alone) end = line.find_first_not_of("\" \t:=", end);
    source.blank(line.substr(0, alone ? nowhere : end));
    return part;
}

// Blanks out "= 0", ">= 0" or "<= 0" at the end of a row. Returns its first character, or 0.
char take_relation(Source& source, std::string_view line) {
    const std::size_t at = line.find_first_of("<>=");
    if (at == nowhere) return 0;
    const std::string_view relation = trim(line.substr(at));
    const std::size_t length = relation.starts_with('=') && !relation.starts_with("==") ? 1 : 2;
    if (relation.size() <= length || relation[length - 1] != '=' ||
        trim(relation.substr(length)) != "0")
        source.fail(line, "a row of a cone may end in '= 0', '>= 0' or '<= 0', but not in {}",
                    quote(relation));
    const char kind = relation[0];
    source.blank(relation);
    return kind;
}

void add_rows(Source& source, ConeRows& cone, Part part, std::string_view text, int sign) {
    std::string_view rows = trim(text);
    if (rows.ends_with(',')) rows.remove_suffix(1);
    // With two coordinates a single row looks like an interval.
    if (cone.dimension == 2 && std::ranges::count(rows, '[') == 1 && !contains(rows, ';'))
        rows = unwrapped(rows);
    Table table = split_table(source, rows, limits::constraints);
    const bool sized = !table.rows.empty() && table.rows[0].size() == 2 &&
                       table.rows[0][0] == std::to_string(table.rows.size() - 1) &&
                       table.rows[0][1] == std::to_string(cone.dimension);
    if (sized && cone.dimension == 2)
        source.fail(table.rows[0][0], "this may be a row or a size; end rows in '>= 0' or '= 0'");
    CellReader reader(source, table);
    for (int i = sized ? 1 : 0; i < std::ssize(table.rows); ++i) {
        Vector row;
        for (const std::string_view cell : table.rows[i])
            row.push_back(sign * reader.read_exact(cell, "the entry"));
        cone.add(source, table.rows[i].back(), part, row);
    }
}

void add_section(Source& source, ConeRows& cone, Part part, std::string_view text) {
    blank_comments(source, text);
    if (text.find_first_of("<>=") == nowhere || contains(text, "dtype")) {
        const std::string_view rows = trim(text);
        for (std::string_view rest = rows; part == Part::unnamed && !rest.empty();)
            if (const std::string_view line = take_line(rest); trim(line).empty())
                source.fail(line,
                            "the rows come in groups without names; write A above the "
                            "equations and B above the inequalities");
        if (!rows.empty()) add_rows(source, cone, part, rows, 1);
        return;
    }
    while (!text.empty()) {
        const std::string_view line = trim(take_line(text));
        if (line.empty()) continue;
        const char relation = take_relation(source, line);
        if (relation == 0) source.fail(line, "this row lacks the '= 0' or '>= 0' that others have");
        const Part stated = relation == '=' ? Part::equations : Part::inequalities;
        if (part != Part::unnamed && part != stated)
            source.fail(line, "the relation of this row contradicts the label above it");
        add_rows(source, cone, stated, line, relation == '<' ? -1 : 1);
    }
}

// In JSON, each key starts a piece as a line does elsewhere.
std::string_view take_piece(std::string_view& text, bool json) {
    if (!json) return take_line(text);
    const std::size_t key = text.starts_with('"') ? text.find('"', 1) : 0;
    const std::string_view piece = text.substr(0, key == nowhere ? key : text.find('"', key + 1));
    text.remove_prefix(piece.size());
    return piece;
}

void add_text(Source& source, ConeRows& cone) {
    std::string_view text = trim(source.text());
    const bool json = text.starts_with('{') && contains(text, "\":");
    if (json) text = unwrapped(text);
    Part part = Part::unnamed;
    const char* start = text.data();
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view piece = take_piece(rest, json);
        const Part label = take_label(source, piece);
        if (label == Part::unnamed) continue;
        const std::size_t rows = cone.equations.size() + cone.inequalities.size();
        add_section(source, cone, part, {start, piece.data()});
        if (part == Part::unnamed && cone.equations.size() + cone.inequalities.size() != rows)
            source.fail(piece, "the rows above this label have none; write A or B above them");
        part = label;
        start = piece.data();
    }
    add_section(source, cone, part, {start, text.data() + text.size()});
    if (part == Part::unnamed && cone.equations.empty() && cone.inequalities.empty())
        source.fail(source.end(), "the file holds no rows");
}

void add_variables(Source& source, ConeRows& cone) {
    const MatFile file(source);
    bool found = false;
    for (const MatFile::Variable& variable : file.variables()) {
        const Part part = variable.name == "b" ? Part::unnamed : part_named(variable.name);
        if (part == Part::unnamed) continue;
        cone.add(source, part, file.matrix(variable));
        found = true;
    }
    if (!found || (file.find("A") != nullptr && file.find("Aeq") != nullptr))
        source.fail({}, "a cone needs A for Ax = 0 or B for Bx >= 0, but the file holds {}",
                    file.listing());
}

}  // namespace

Cone read_cone_file(Source& source, int dimension) {
    ConeRows cone{dimension};
    if (is_mat(source)) {
        add_variables(source, cone);
    } else if (is_npy(source.bytes()) || is_matrix_market(source)) {
        cone.add(source, Part::inequalities, read_any_shape(source).lower);
    } else {
        add_text(source, cone);
    }
    return Cone::general(dimension, std::move(cone.equations), std::move(cone.inequalities));
}

}  // namespace copocert::formats
