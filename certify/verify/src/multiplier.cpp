// The rule "multiplier": a polynomial inequality in the free coordinates of a face.
#include "records.hpp"

namespace copocert::verify {
namespace {

/// The variables of a monomial, sorted, each as often as its power.
using Monomial = List<int>;
using Polynomial =
    std::map<Monomial, Number, std::less<>, Metered<std::pair<const Monomial, Number>>>;

Monomial monomial_product(Monomial left, const Monomial& right) {
    left.insert(left.end(), right.begin(), right.end());
    std::ranges::sort(left);
    return left;
}

Polynomial times_linear(const Polynomial& p, const Vector& form) {
    Polynomial product;
    for (const auto& [monomial, coefficient] : p)
        for (const auto& [k, value] : form)
            product[monomial_product({k}, monomial)].add(coefficient, value);
    return product;
}

/// m'Gm for the monomials m of the basis.
Polynomial expand(const Form& G, const List<Monomial>& basis) {
    Polynomial p;
    for (int a = 0; a < G.order(); ++a)
        for (int b = 0; b <= a; ++b)
            p[monomial_product(basis[a], basis[b])].add(a == b ? 1 : 2, G(a, b));
    return p;
}

void subtract_term(Polynomial& p, Reader& in, const Face& face, const Span& span,
                   std::int64_t degree) {
    List<int> rows;
    in.list([&] { rows.push_back(in.index(face.row_count())); });
    List<Monomial> basis;
    in.list([&] {
        Monomial& monomial = basis.emplace_back();
        in.list([&] { monomial.push_back(in.index(span.dimension())); });
        require(std::ssize(rows) + 2 * std::ssize(monomial) == degree,
                "a term does not have degree ", degree);
    });
    Form G(static_cast<int>(basis.size()));
    in.gram(basis.size()).add_to(G, 1);
    Polynomial term = expand(G, basis);
    for (const int i : rows) term = times_linear(term, span.reduce(face.row(i)));
    for (const auto& [monomial, coefficient] : term) p[monomial] -= coefficient;
}

}  // namespace

void check_multiplier(Reader& in, const Fact& fact) {
    const Face& face = fact.face;
    const Span span(face);
    const std::int64_t r = in.integer();
    expect(r >= 0, "the degree must not be negative");
    limit("the degree", r, max_degree);
    std::int64_t monomials = 1;
    for (std::int64_t k = 1; k <= r + 2; ++k) {
        monomials = static_cast<std::int64_t>(
            std::min(Wide{monomials} * (span.dimension() + k - 1) / k, Wide{1} << 62));
        limit("the number of monomials", monomials, max_monomials);
    }
    const Vector sigma = face.combine_rows(in.weights(face.row_count()));
    const Vector point = in.vector(face.dimension());
    face.require_point(point);
    require(dot(sigma, to_point(point, face.dimension())).sign() > 0,
            "the multiplier vanishes at the point");

    List<Monomial> variables;
    for (int k = 0; k < span.dimension(); ++k) variables.push_back({k});
    Polynomial p = expand(span.reduce(*fact.form), variables);
    for (std::int64_t k = 0; k < r; ++k) p = times_linear(p, span.reduce(sigma));
    in.list([&] { subtract_term(p, in, face, span, r + 2); });

    for (const auto& [monomial, coefficient] : p) {
        if (coefficient.sign() == 0) continue;
        require(coefficient.sign() >= 0, "a coefficient of the remainder is ", coefficient,
                ", must be >= 0");
        for (const int k : monomial)
            require(span.is_signed(k) || std::ranges::count(monomial, k) % 2 == 0,
                    "the remainder has an odd power of free coordinate ", k + 1,
                    ", which has no sign");
    }
}

}  // namespace copocert::verify
