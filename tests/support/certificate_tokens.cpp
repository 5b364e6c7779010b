#include "support/certificate_tokens.hpp"

#include <sstream>

#include "exact/vectors.hpp"

namespace copocert::support {

std::vector<std::string> certificate_tokens(const std::string& text) {
    std::string spaced;
    bool in_comment = false;
    for (const char c : text) {
        in_comment = c == '#' || (in_comment && c != '\n');
        if (in_comment) continue;
        spaced += c == '[' || c == ']' || c == ':' ? std::string{' ', c, ' '} : std::string{c};
    }
    std::istringstream words(spaced);
    std::vector<std::string> tokens;
    for (std::string token; words >> token;) tokens.push_back(token);
    return tokens;
}

bool TokenReader::accept(const std::string& token) {
    if (tokens_.at(at_) != token) return false;
    ++at_;
    return true;
}

std::optional<Rational> TokenReader::bound() {
    if (accept("none")) return std::nullopt;
    return number();
}

Relation TokenReader::relation() {
    const std::string& name = word();
    if (name == "eq") return Relation::equal;
    return name == "le" ? Relation::at_most : Relation::at_least;
}

SparseVector TokenReader::vector() {
    SparseVector v;
    list([&] {
        const int index = integer() - 1;
        word();
        v.emplace_back(index, number());
    });
    return v;
}

std::vector<SparseVector> TokenReader::vectors() {
    std::vector<SparseVector> rows;
    list([&] { rows.push_back(vector()); });
    return rows;
}

RationalMatrix TokenReader::matrix(int order) {
    RationalMatrix M(order, order);
    const bool sparse = word() == "sparse";
    int i = 0;
    int j = 0;
    list([&] {
        if (sparse) {
            i = integer() - 1;
            j = integer() - 1;
        }
        M(i, j) = M(j, i) = number();
        if (++j > i) {
            ++i;
            j = 0;
        }
    });
    return M;
}

Cone TokenReader::cone(int dimension) {
    const std::string& kind = word();
    if (kind == "orthant") return Cone::orthant(dimension);
    if (kind == "simplex") return Cone::simplex(dimension);
    if (kind == "box") return Cone::box(dimension);
    std::vector<SparseVector> equations = vectors();
    return Cone::general(dimension, std::move(equations), vectors());
}

std::optional<RationalMatrix> TokenReader::squares(const Cone& cone) {
    RationalMatrix sum(cone.dimension(), cone.dimension());
    bool valid = true;
    list([&] {
        const bool single = word() == "square";
        const Rational weight = number();
        const auto add = [&](const SparseVector& v) {
            valid = valid && weight >= 0 && cone.contains(to_dense(v, cone.dimension()));
            add_symmetric_product(sum, weight, v, v);
        };
        if (single) return add(vector());
        list([&] {
            Vector row;
            list([&] { row.push_back(number()); });
            add(to_sparse(row));
        });
    });
    return valid ? std::optional(sum) : std::nullopt;
}

void TokenReader::skip_records(const RationalMatrix& first_form) {
    matrices_[1] = first_form;
    for (std::string kind = word(); kind != "because"; kind = word()) {
        if (kind != "form" && kind != "change" && kind != "fact") continue;
        const Rational id = number();
        RationalMatrix M = kind == "form" ? matrix(integer()) : matrix_of_id();
        if (kind == "change") add_scaled(M, 1, matrix(M.rows()));
        matrices_[id] = std::move(M);
    }
}

}  // namespace copocert::support
