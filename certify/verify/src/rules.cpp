// The rules that prove a fact. docs/certificate-format.md says why each is sound.
#include "records.hpp"

namespace copocert::verify {
namespace {

List<const Fact*> read_premises(Records& records, const SharedForm& form) {
    List<const Fact*> premises = records.read_list<Fact>();
    for (const Fact* premise : premises)
        require(premise->form == form, "a premise is about another form");
    return premises;
}

void require_facets(const List<const Fact*>& premises, const Face& face, const Vector& slopes) {
    for (const Entry& slope : slopes)
        require_served(premises, face.facet(slope.index), "facet", slope.index + 1);
}

// Reduction is linear, so terms may be subtracted before it or after. Where it fills vectors in,
// it is done once at the end; where it only drops coordinates, at the start.
void check_sum(Records& records, const Fact& fact) {
    Reader& in = records.in;
    const Face& face = fact.face;
    const Span& span = records.span_of(face);
    const bool late = span.fills_in();
    Form R = late ? Form(span.dimension()) : span.reduce(*fact.form);
    Form unreduced = late ? *fact.form : Form(0);
    Form& rest = late ? unreduced : R;
    const auto adapted = [&](const Vector& v) { return late ? v : span.reduce(v); };
    // Products that follow one another with the same first row are multiplied out together.
    int first_row = 0;
    std::optional<VectorSum> partner;
    const auto subtract_products = [&] {
        rest.add_twice_product(Number(-1) / 2, adapted(face.row(first_row)),
                               adapted(partner->take()));
    };
    in.list([&] {
        const std::string term = in.one_of({"square", "gram", "product", "lemma"});
        if (term == "square") {
            const Number weight = in.weight();
            rest.add_square(-weight, adapted(in.vector(face.dimension())));
        } else if (term == "gram") {
            in.gram(span.dimension()).add_to(R, -1);
        } else if (term == "product") {
            const int first = in.index(face.row_count());
            const Vector& second = face.row(in.index(face.row_count()));
            if (!partner) partner.emplace(face.dimension());
            if (first != first_row) subtract_products();  // Only a shortcut.
            first_row = first;
            partner->add(in.weight(), second);
        } else {
            const Number weight = in.weight();
            Map map = records.read_map(face, span);
            for (Vector& image : map.images) image = adapted(image);
            rest.subtract_pullback(weight, map.form, std::move(map.images));
        }
    });
    if (partner) subtract_products();
    if (late) R.add(1, span.reduce(unreduced));
    span.require_harmless(R);
}

void check_concave(Records& records, const Fact& fact) {
    const Vector d = records.in.vector(fact.face.dimension());
    const Number curvature = fact.form->value(d);
    require(curvature.sign() <= 0, "d'Md is ", curvature, ", must be <= 0");
    const List<const Fact*> premises = read_premises(records, fact.form);
    require_facets(premises, fact.face, fact.face.two_sided_slopes(d));
}

void check_step(Records& records, const Fact& fact) {
    Reader& in = records.in;
    const Form& M = *fact.form;
    const Face& face = fact.face;
    const Span& span = records.span_of(face);
    const Vector d = in.vector(face.dimension());
    const Vector multipliers = in.weights(face.row_count());
    Vector gradient = M.times(d);
    SharedForm on_facets = fact.form;
    if (in.at_word()) {
        in.keyword("shift");
        const Vector w = in.vector(face.dimension());
        const Number zeta = in.number();
        require(zeta.sign() > 0 && zeta <= M.value(d), "zeta is ", zeta, ", must be in (0, d'Md]");
        on_facets = records.read<SharedForm>();
        require(on_facets->order() == M.order(), "the shifted form has another order");
        Form R = span.reduce(M);
        R.add(-1, span.reduce(*on_facets));
        R.add_square(-1 / zeta, span.reduce(w));
        span.require_harmless(R);
        for (const auto& [i, value] : w) gradient.push_back({i, -value});
    }
    span.require_nonnegative(std::move(gradient), multipliers);

    Vector rising = face.slopes(d);
    std::erase_if(rising, [](const Entry& slope) { return slope.value.sign() < 0; });
    require(!rising.empty(), "d needs a row with b.d > 0");
    require_facets(read_premises(records, on_facets), face, rising);
}

void check_split(Records& records, const Fact& fact) {
    const Vector h = records.in.vector(fact.face.dimension());
    const List<const Fact*> premises = read_premises(records, fact.form);
    require_served(premises, fact.face.with_row(h), "half", 1);
    require_served(premises, fact.face.with_row(scaled(h, -1)), "half", 2);
}

void check_exclude(Records& records, const Fact& fact) {
    const Form& M = *fact.form;
    require(fact.face.cone->is_orthant && fact.face.further.empty(),
            "the face must be one of the orthant");
    const int i = records.in.index(M.order());
    require(M(i, i).sign() > 0, "the diagonal entry is ", M(i, i), ", must be > 0");
    Face without_rivals = fact.face;
    spend(16 * fact.face.tight.size());
    for (int j = 0; j < M.order(); ++j) {
        if (fact.face.tight[j] != 0) continue;  // Only a shortcut.
        if (j != i && M(i, j).sign() > 0 && M(i, j) * M(i, j) >= M(i, i) * M(j, j))
            without_rivals.tight[j] = 1;
    }
    const List<const Fact*> premises = read_premises(records, fact.form);
    require_served(premises, fact.face.facet(i), "facet", i + 1);
    require_served(premises, without_rivals, "the face without the rivals of", i + 1);
}

}  // namespace

void check_rule(Records& records, const std::string& rule, const Fact& fact) {
    if (rule == "sum") return check_sum(records, fact);
    if (rule == "concave") return check_concave(records, fact);
    if (rule == "step") return check_step(records, fact);
    if (rule == "split") return check_split(records, fact);
    if (rule == "exclude") return check_exclude(records, fact);
    expect(rule == "multiplier", "unknown rule");
    check_multiplier(records.in, fact);
}

}  // namespace copocert::verify
