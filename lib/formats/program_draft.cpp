#include "formats/program_draft.hpp"

#include <algorithm>

#include "exact/number.hpp"

namespace copocert::formats {

int ProgramDraft::variable(std::string_view name) {
    const auto [entry, is_new] = indices_.emplace(name, static_cast<int>(variables.size()));
    if (is_new) variables.push_back({name});
    source_.enforce(name, "the number of variables", std::ssize(variables), limits::dimension);
    return entry->second;
}

int ProgramDraft::known_variable(std::string_view name) const {
    const auto entry = indices_.find(name);
    if (entry == indices_.end()) source_.fail(name, "the variable {} is unknown", quote(name));
    return entry->second;
}

Bound ProgramDraft::bound(std::string_view word, int side, int sign) const {
    static const Rational infinity = Rational::parse("1e20");
    Rational value = infinity * (word.starts_with('-') ? -sign : sign);
    if (!is_one_of(word.substr(word.starts_with('-') || word.starts_with('+')),
                   {"inf", "infinity"}))
        value = source_.number(word, "the bound") * sign;
    if (abs(value) < infinity) return value;
    if (value.sign() != side)
        source_.fail(word, "{} counts as infinite, so no value meets this bound", quote(word));
    return std::nullopt;
}

void ProgramDraft::add_product(int i, int j, const Rational& value) {
    source_.accumulate(products_[std::minmax(i, j)], value);
}

void ProgramDraft::add_constraint(std::string_view place, SparseVector row, const Bound& lower,
                                  const Bound& upper) {
    std::ranges::sort(row, {}, &SparseVector::value_type::first);
    SparseVector merged;
    for (const auto& [index, value] : row) {
        if (merged.empty() || merged.back().first != index) merged.emplace_back(index, 0);
        source_.accumulate(merged.back().second, value);
    }
    std::erase_if(merged, [](const auto& entry) { return entry.second.is_zero(); });
    auto& constraints = program_.constraints;
    if (lower && lower == upper) {
        constraints.push_back({std::move(merged), Relation::equal, *lower});
    } else {
        if (lower) constraints.push_back({merged, Relation::at_least, *lower});
        if (upper) constraints.push_back({std::move(merged), Relation::at_most, *upper});
    }
    source_.enforce(place, "the number of constraints", std::ssize(constraints),
                    limits::constraints);
}

void ProgramDraft::add_exclusive_set(std::string_view place, const std::vector<int>& members) {
    const std::int64_t size = std::ssize(members);
    source_.enforce(place, "the number of complementary pairs",
                    std::ssize(program_.complementary) + size * (size - 1) / 2, limits::pairs);
    for (std::size_t a = 0; a < members.size(); ++a)
        for (std::size_t b = a + 1; b < members.size(); ++b) {
            if (members[a] == members[b])
                source_.fail(place, "{} is in this set twice", quote(variables[members[a]].name));
            program_.complementary.emplace_back(std::minmax(members[a], members[b]));
        }
}

void ProgramDraft::refuse(std::string_view place, std::string_view feature) const {
    source_.fail(place, "{} are not supported", feature);
}

// An integer is fine if its bounds leave only 0 and 1, or a single value.
void ProgramDraft::settle_integer(Variable& variable) const {
    if (variable.binary) {
        variable.lower = std::max<Rational>(variable.lower.value_or(0), 0);
        variable.upper = std::min<Rational>(variable.upper.value_or(1), 1);
    } else if (!variable.integer_at) {
        return;
    }
    if (variable.lower && variable.upper) {
        variable.lower = ceil(*variable.lower);
        variable.upper = floor(*variable.upper);
        variable.binary = *variable.lower >= 0 && *variable.upper <= 1;
        if (variable.binary || *variable.lower >= *variable.upper) return;
    }
    const auto number = &variable - variables.data() + 1;
    source_.fail(variable.integer_at.value_or(""),
                 "general integers are not supported, and variable {} is one: its bounds allow "
                 "more than 0 and 1",
                 variable.name.empty() ? std::to_string(number) : quote(variable.name));
}

QuadraticProgram ProgramDraft::finish() {
    const auto n = static_cast<int>(variables.size());
    if (n == 0) source_.fail(source_.end(), "the problem has no variables");
    for (int i = 0; i < n; ++i) {
        settle_integer(variables[i]);
        if (variables[i].binary) program_.binaries.push_back(i);
        program_.linear.push_back(variables[i].cost);
        program_.lower.push_back(variables[i].lower);
        program_.upper.push_back(variables[i].upper);
    }
    program_.sense = sense;
    program_.constant = constant;
    program_.quadratic = RationalMatrix(n, n);
    for (const auto& [at, value] : products_) {
        const auto [i, j] = at;
        program_.quadratic(i, j) = program_.quadratic(j, i) = i == j ? value : value / 2;
    }
    auto& pairs = program_.complementary;
    std::ranges::sort(pairs);
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    return std::move(program_);
}

}  // namespace copocert::formats
