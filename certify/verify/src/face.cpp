#include "face.hpp"

namespace copocert::verify {
namespace {

List<Vector> coordinate_rows(int first, int dimension) {
    List<Vector> rows;
    rows.reserve(dimension);
    for (int i = first; i < dimension; ++i) rows.push_back({{i, 1}});
    return rows;
}

}  // namespace

Cone::Cone(int n, List<Vector> A, List<Vector> B)
    : dimension(n),
      equations(std::move(A)),
      rows(std::move(B)),
      is_orthant(equations.empty() && std::ssize(rows) == n) {
    for (int i = 0; i < n && is_orthant; ++i)
        if (rows[i].size() != 1 || rows[i][0] != Entry{i, 1}) is_orthant = false;
}

Cone Cone::orthant(int dimension) { return {dimension, {}, coordinate_rows(0, dimension)}; }

Cone Cone::read(Reader& in, int dimension, const std::string& kind) {
    if (kind == "general") return {dimension, in.vectors(dimension), in.vectors(dimension)};
    if (kind == "orthant") return orthant(dimension);
    expect(kind == "simplex" || kind == "box", "unknown cone '", kind, "'");
    expect(dimension >= 2, "this cone needs a dimension of at least 2");
    List<Vector> rows = coordinate_rows(1, dimension);
    if (kind == "box") {
        for (int i = 1; i < dimension; ++i) rows.push_back({{0, 1}, {i, -1}});
        return {dimension, {}, std::move(rows)};
    }
    Vector total{{0, -1}};
    for (int i = 1; i < dimension; ++i) total.push_back({i, 1});
    return {dimension, {total}, std::move(rows)};
}

Face Face::read(Reader& in, std::shared_ptr<const Cone> cone) {
    Face face(std::move(cone));
    const bool listed_tight = in.one_of({"tight", "loose"}) == "tight";
    std::ranges::fill(face.tight, !listed_tight);
    in.list([&] { face.tight[in.index(face.row_count())] = static_cast<char>(listed_tight); });
    in.list([&] {
        face.tight.push_back(static_cast<char>(in.one_of({"ge", "eq"}) == "eq"));
        face.further.push_back(in.vector(face.dimension()));
    });
    return face;
}

Vector Face::combine_rows(const Vector& weights) const {
    Vector sum;
    for (const auto& [i, weight] : weights)
        for (const auto& [j, value] : row(i)) sum.push_back({j, weight * value});
    return tidy(std::move(sum));
}

bool Face::serves(const Face& other) const {
    const bool same_cone = cone == other.cone || *cone == *other.cone;
    if (!same_cone) return false;
    const std::size_t own = cone->rows.size();
    for (std::size_t i = 0; i < own; ++i)
        if (tight[i] > other.tight[i]) return false;
    for (std::size_t i = own; i < tight.size(); ++i) {
        bool found = false;
        for (std::size_t j = own; j < other.tight.size() && !found; ++j)
            found = tight[i] <= other.tight[j] && row(i) == other.row(j);
        if (!found) return false;
    }
    return true;
}

Face Face::facet(int i) const {
    Face face = *this;
    face.tight[i] = 1;
    return face;
}

Face Face::with_row(Vector h) const {
    Face face = *this;
    face.further.push_back(std::move(h));
    face.tight.push_back(0);
    return face;
}

Face Face::with_equation(const Vector& h) const {
    Face face = with_row(h);
    for (int i = 0; i < face.row_count(); ++i)
        if (face.row(i) == h) face.tight[i] = 1;
    return face;
}

Vector Face::slopes(const Vector& d) const {
    const Point x = to_point(d, dimension());
    for (const Vector& equation : cone->equations)
        require(dot(equation, x).sign() == 0, "the vector breaks an equation of the cone");
    Vector result;
    for (int i = 0; i < row_count(); ++i) {
        Number slope = dot(row(i), x);
        if (slope.sign() == 0) continue;
        require(tight[i] == 0, "the vector gives ", slope, " on the tight row ", i + 1);
        result.push_back({i, std::move(slope)});
    }
    return result;
}

Vector Face::two_sided_slopes(const Vector& d) const {
    Vector result = slopes(d);
    const auto rising =
        std::ranges::count_if(result, [](const Entry& slope) { return slope.value.sign() > 0; });
    require(rising > 0 && rising < std::ssize(result),
            "d needs a row with b.d > 0 and one with b.d < 0");
    return result;
}

void Face::require_point(const Vector& x) const {
    for (const auto& [i, value] : slopes(x))
        require(value.sign() >= 0, "the vector gives ", value, " on row ", i + 1, ", must be >= 0");
}

Span::Span(const Face& face) : face_(face), coordinates_(face.dimension()) {
    // Solve each equation for its last coordinate, after substituting those solved before.
    List<char> solved(face.dimension());
    const auto impose = [&](const Vector& row) {
        if (row.size() == 1 && solved[row[0].index] == 0) {  // Only a shortcut.
            solved[row[0].index] = 1;
            return;
        }
        for (Vector equation = row; !equation.empty(); equation = tidy(std::move(equation))) {
            const Entry last = equation.back();
            equation.pop_back();
            if (solved[last.index] == 0) {
                solved[last.index] = 1;
                coordinates_[last.index] = scaled(equation, -1 / last.value);
                return;
            }
            for (const auto& [j, value] : coordinates_[last.index])
                equation.push_back({j, last.value * value});
        }
    };
    for (int i = 0; i < face.row_count(); ++i)
        if (face.tight[i] != 0) impose(face.row(i));
    for (const Vector& equation : face.cone->equations) impose(equation);

    free_.reserve(face.dimension());
    // A solution uses earlier coordinates only, and those are reduced by now.
    for (int i = 0; i < face.dimension(); ++i) {
        if (solved[i] == 0) {
            coordinates_[i] = {{dimension(), 1}};
            free_.push_back(i);
        } else if (!coordinates_[i].empty()) {  // Only a shortcut.
            coordinates_[i] = reduce(coordinates_[i]);
            dependent_.push_back(i);
        }
    }
    signed_.resize(free_.size());
    for (int i = 0; i < face.row_count(); ++i) {
        if (face.tight[i] != 0) continue;  // Only a shortcut.
        const Vector row = reduce(face.row(i));
        if (row.size() == 1 && row[0].value.sign() > 0) signed_[row[0].index] = 1;
    }
}

Form Span::reduce(const Form& M) const {
    List<Number> on_free;
    on_free.reserve(Form::position(dimension(), 0));
    for (int k = 0; k < dimension(); ++k) {
        const Number* const row = M.row(free_[k]);
        for (int l = 0; l <= k; ++l) on_free.push_back(row[free_[l]]);
    }
    Form R(dimension(), std::move(on_free));
    // What is left of x'Mx is x_i (2 sum of M_ij x_j over free j + the same over dependent j).
    for (const int i : dependent_) {
        Vector partner;
        for (const int j : free_) partner.push_back({j, 2 * M(i, j)});
        for (const int j : dependent_) partner.push_back({j, M(i, j)});
        R.add_product(1, coordinates_[i], reduce(partner));
    }
    return R;
}

void Span::require_nonnegative(Vector form, const Vector& multipliers) const {
    for (const auto& [i, weight] : multipliers)
        for (const auto& [j, value] : face_.row(i)) form.push_back({j, -weight * value});
    for (const auto& [k, value] : reduce(form))
        require(value.sign() >= 0 && is_signed(k), "a linear form that must be >= 0 leaves ", value,
                " on coordinate ", free_[k] + 1);
}

void Span::require_harmless(const Form& R) const {
    Point needed(dimension());  // Sums of absolute values.
    for (int k = 0; k < dimension(); ++k) {
        const Number* const row = R.row(k);
        for (int l = 0; l < k; ++l) {
            if (row[l].sign() >= 0 && is_signed(k) && is_signed(l)) continue;
            needed[k].add(row[l].sign(), row[l]);
            needed[l].add(row[l].sign(), row[l]);
        }
    }
    for (int k = 0; k < dimension(); ++k)
        require(R(k, k) >= needed[k], "the remainder has ", R(k, k),
                " on the diagonal at coordinate ", free_[k] + 1, ", must be >= ", needed[k]);
}

}  // namespace copocert::verify
