#include <algorithm>
#include <string>

#include "formats/table.hpp"

namespace copocert::formats {
namespace {

bool is_word(std::string_view cell) { return !cell.empty() && !looks_numeric(cell); }

// MATLAB prints a common factor as "1.0e+03 *" on a line of its own.
bool take_scale(Source& source, Table& table, const Words& row) {
    const std::string_view last = row.back();
    if (!last.ends_with('*') || std::any_of(row.begin(), row.end() - 1, looks_numeric))
        return false;
    const std::string_view factor = trim(last.substr(0, last.size() - 1));
    const std::string_view value = trim(factor.substr(factor.find_last_of('=') + 1));
    if (!looks_numeric(value)) return false;
    try {
        table.scale = table.scale.value_or(Interval::point(1)) * source.numbers().expression(value);
    } catch (const InputError& error) {
        source.fail(last, "cannot read the common factor {}: {}", quote(value), error.what());
    }
    return true;
}

bool starts_column_block(const Words& row) {
    return row.size() >= 2 && (row[0] == "Columns" || row[0] == "Column") &&
           is_digit(row[1].empty() ? ' ' : row[1][0]);
}

// MATLAB and Octave print a wide matrix in blocks, each under "Columns 1 through 7".
void join_column_blocks(Source& source, Table& table) {
    const auto first = std::ranges::find_if(table.rows, starts_column_block);
    if (std::count_if(first, table.rows.end(), starts_column_block) < 2) return;
    const auto height = std::find_if(first + 1, table.rows.end(), starts_column_block) - first;
    for (auto block = first + height; block != table.rows.end(); block += height) {
        if (std::find_if(block + 1, table.rows.end(), starts_column_block) - block != height)
            source.fail((*block)[0], "this block of columns and the first differ in height");
        for (std::ptrdiff_t i = 1; i < height; ++i)
            first[i].insert(first[i].end(), block[i].begin(), block[i].end());
    }
    table.rows.erase(first + height, table.rows.end());
    table.rows.erase(first);
}

// A row with as many words as numbers is a title, unless the matrix needs it to be square.
bool is_title(const std::vector<Words>& rows, std::size_t k) {
    const auto words = std::ranges::count_if(rows[k], is_word);
    const auto numbers = std::ranges::count_if(rows[k], looks_numeric);
    if (numbers == 0) return true;
    if (words < numbers || k + 1 == rows.size()) return false;
    return rows[k].size() != rows[k + 1].size() || rows.size() - k > rows[k].size();
}

// 0, 1, 2, ... or 1, 2, 3, ..., as pandas and R label rows and columns.
bool counts_up(const Words& cells) {
    if (cells.empty()) return false;
    const std::size_t start = cells[0] == "0" ? 0 : 1;
    for (std::size_t k = 0; k < cells.size(); ++k)
        if (cells[k] != std::to_string(start + k)) return false;
    return true;
}

Words column_of(const Table& table, std::size_t first_row, bool last) {
    Words cells;
    for (std::size_t i = first_row; i < table.rows.size(); ++i)
        cells.push_back(last ? table.rows[i].back() : table.rows[i].front());
    return cells;
}

bool is_symmetric_from(const Table& table, std::size_t top, std::size_t left) {
    const std::size_t order = table.rows.size() - top;
    for (std::size_t i = 0; i < order; ++i) {
        if (table.rows[top + i].size() != left + order) return false;
        for (std::size_t j = 0; j < i; ++j)
            if (table.rows[top + i][left + j] != table.rows[top + j][left + i]) return false;
    }
    return true;
}

// Counting labels could be entries too. They go only if the shape leaves no doubt.
Words take_counting_header(Table& table) {
    Words header = table.rows[0];
    const bool corner = header[0].empty();
    if (corner) header.erase(header.begin());
    const std::size_t order = table.rows.size() - 1;
    if (header.size() != order || !counts_up(header)) return {};
    const bool labelled = table.rows.back().size() == order + 1 &&
                          counts_up(column_of(table, 1, false)) && (corner || order > 1);
    if (!labelled && (corner || order < 3 || !is_symmetric_from(table, 1, 0))) return {};
    table.rows.erase(table.rows.begin());
    return header;
}

Words take_row_labels(Table& table, bool under_header) {
    const std::size_t order = table.rows.size();
    Words labels = column_of(table, 0, false);
    const bool counting = counts_up(labels) && table.rows.back().size() == order + 1 &&
                          (under_header || (order >= 3 && is_symmetric_from(table, 0, 1)));
    const bool has_entries = std::ranges::all_of(table.rows, [](auto& r) { return r.size() > 1; });
    const bool named = std::ranges::all_of(labels, is_word) && (order > 1 || under_header);
    if (!has_entries || (!counting && !named)) return {};
    for (Words& row : table.rows) row.erase(row.begin());
    return labels;
}

void drop_remarks(Table& table) {
    const auto one_more = [&](const Words& row) { return row.size() == table.rows.size() + 1; };
    if (table.rows.size() > 1 && std::ranges::all_of(table.rows, one_more) &&
        std::ranges::all_of(column_of(table, 0, true), is_word))
        for (Words& row : table.rows) row.pop_back();
}

// c, b, a or x3, x2, x1.
bool counts_down(const Words& names) {
    const auto out_of_step = [](std::string_view a, std::string_view b) {
        return a.empty() || a.size() != b.size() || a.back() != b.back() + 1 ||
               a.substr(0, a.size() - 1) != b.substr(0, b.size() - 1);
    };
    return names.size() > 1 && std::ranges::adjacent_find(names, out_of_step) == names.end();
}

// Rows without labels may run backwards too, or not. Only one reading may be symmetric.
void unreverse_columns(Source& source, Table& table, std::string_view place) {
    Table turned = table;
    for (Words& row : turned.rows) std::reverse(row.begin(), row.end());
    if (!is_symmetric_from(turned, 0, 0)) return;
    if (is_symmetric_from(table, 0, 0) && turned.rows != table.rows)
        source.fail(place,
                    "the columns are named in reverse order; label the rows too, or "
                    "remove the header to read the matrix as it stands");
    table = std::move(turned);
}

// A symmetric matrix may stay symmetric when its columns are moved, so their names matter.
void align_columns(Source& source, Table& table, Words header, const Words& labels) {
    const std::size_t order = table.rows.size();
    if (header.size() == order + 1) header.erase(header.begin());
    if (header.size() != order) return;
    if (labels.empty() && counts_down(header)) return unreverse_columns(source, table, header[0]);
    if (header == labels || !std::ranges::is_permutation(header, labels)) return;
    std::vector<std::size_t> positions;
    for (const std::string_view label : labels) {
        if (std::ranges::count(header, label) > 1)
            source.fail(label, "the label {} is used twice", quote(label));
        positions.push_back(std::ranges::find(header, label) - header.begin());
    }
    for (Words& row : table.rows) {
        if (row.size() != order)
            source.fail(row[0], "this row has {} entries under {} names", row.size(), order);
        const Words stated = row;
        for (std::size_t j = 0; j < order; ++j) row[j] = stated[positions[j]];
    }
}

}  // namespace

void strip_labels(Source& source, Table& table) {
    join_column_blocks(source, table);
    Words header;
    std::size_t titles = 0;
    for (; titles < table.rows.size(); ++titles) {
        if (take_scale(source, table, table.rows[titles])) continue;
        if (!is_title(table.rows, titles)) break;
        header = table.rows[titles];
    }
    if (titles == table.rows.size())
        source.fail(header.empty() ? source.end() : header.back(), "the file holds no numbers");
    table.rows.erase(table.rows.begin(), table.rows.begin() + static_cast<std::ptrdiff_t>(titles));
    if (Words counting = take_counting_header(table); !counting.empty()) header = counting;
    const Words labels = take_row_labels(table, header.size() >= table.rows.size());
    drop_remarks(table);
    align_columns(source, table, header, labels);
}

}  // namespace copocert::formats
