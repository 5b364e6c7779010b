// Claims about a matrix, or about all matrices between two bounds.
#include "claims.hpp"

namespace copocert::verify {
namespace {

bool is_single(const Subject& subject) { return subject.matrix == subject.upper; }

bool lies_in_orthant(const Subject& subject) {
    if (subject.cone_kind != "general") return true;
    List<char> is_row(subject.n);
    for (const Vector& row : subject.cone->rows)
        if (row.size() == 1 && row[0].value.sign() > 0) is_row[row[0].index] = 1;
    return std::ranges::count(is_row, 1) == subject.n;
}

// Off the orthant, a member minus this form is diagonally dominant.
SharedForm form_below(const Subject& subject) {
    if (is_single(subject)) return subject.matrix;  // Only a shortcut.
    if (lies_in_orthant(subject)) return subject.matrix;
    Form M = *subject.matrix;
    subject.matrix->for_each_with(*subject.upper,
                                  [&](int i, int j, const Number& low, const Number& high) {
                                      if (i == j) return;
                                      const Number radius = (high - low) / 2;
                                      M.at(i, j) += radius;
                                      M.at(i, i) -= radius;
                                      M.at(j, j) -= radius;
                                  });
    return std::make_shared<const Form>(std::move(M));
}

std::string cone_name(const std::string& kind) {
    if (kind == "general") return "stated cone";
    return kind == "orthant" ? kind : "homogenised " + kind;
}

Vector check_witness(Reader& in, const Subject& subject, bool zero_suffices) {
    Vector witness = in.vector(subject.n);
    Face(subject.cone).require_point(witness);
    require(!witness.empty(), "the witness is the zero vector");
    const Point x = to_point(witness, subject.n);
    Number value;
    subject.matrix->for_each_with(
        *subject.upper, [&](int i, int j, const Number& low, const Number& high) {
            const Number product = x[i] * x[j];
            value.add(i == j ? product : 2 * product, product.sign() > 0 ? high : low);
        });
    require(value.sign() < 0 || (zero_suffices && value.sign() == 0), "x'Mx is ", value,
            " at the witness");
    return witness;
}

struct Cut {
    Submatrix matrix;
    Number violation;  ///< <V,X>, at the worst bounds.
};

/// Reads a cut V, and requires <V,X> < 0.
Cut check_cut(Records& records, const Subject& subject, const Face& cone, const Span& span) {
    Map map = records.read_map(cone, span);
    Submatrix cut = pullback(map.form, std::move(map.images));
    ProductSum sum;
    cut.V.for_each([&](int a, int b, const Number& entry) {
        const Form& worst = entry.sign() > 0 ? *subject.upper : *subject.matrix;
        sum.add(a == b ? entry : 2 * entry, worst(cut.indices[a], cut.indices[b]));
    });
    Number violation = sum.total();
    require(violation.sign() < 0, "<V,X> is ", violation, ", must be < 0");
    return {std::move(cut), std::move(violation)};
}

void check_cuts(Records& records, const Subject& subject, Inquiry& inquiry) {
    const Face cone(subject.cone);
    const Span span(cone);
    std::int64_t count = 0;
    records.in.list([&] {
        records.in.context = join("cut ", ++count);
        const Cut cut = check_cut(records, subject, cone, span);
        inquiry.see_cut(cut.matrix, cut.violation);
    });
    require(count > 0, "there is no cut");
}

void require_dominant(const Form& rest, const Subject& subject, const Form& Y) {
    Point needed(subject.n);
    subject.upper->for_each_with(Y, [&](int i, int j, const Number& high, const Number& covered) {
        if (i == j) return;
        const Number excess = high - covered;
        needed[i] += excess;
        needed[j] += excess;
    });
    for (int i = 0; i < subject.n; ++i)
        require(rest(i, i) >= needed[i], "diagonal entry ", i + 1, " of the rest is ", rest(i, i),
                ", must be >= ", needed[i]);
}

void check_factorization(Records& records, const Subject& subject, Inquiry& inquiry) {
    const Form Y = records.read_squares(Face(subject.cone), inquiry.see_factors());
    const std::string kind = records.in.one_of({"exact", "dominant", "theorem"});
    require(kind == "dominant" || is_single(subject), "bounds need a dominant rest");
    if (kind == "exact")
        return require(Y == *subject.matrix, "the squares do not add up to the matrix");

    require(subject.cone->is_orthant, "this kind of rest is for the orthant only");
    Form rest = *subject.matrix;
    rest.add(-1, Y);
    rest.for_each([](int i, int j, const Number& entry) {
        require(i == j || entry.sign() >= 0, "entry (", i + 1, ", ", j + 1, ") of the rest is ",
                entry, ", must be >= 0");
    });
    if (kind == "dominant") {
        require_dominant(rest, subject, Y);
        return inquiry.see_dominant_rest(rest, is_single(subject));
    }
    records.require_fact(rest, Face(Cone{subject.n, {}, {}}));
    require_cp_graph(rest);
    inquiry.report.evidence.factors.reset();
    inquiry.report.trusts =
        "a doubly nonnegative matrix whose graph has no odd cycle of length 5 or more is "
        "completely positive (Maxfield and Minc; Kogan and Berman)";
}

void check_distance(Records& records, const Subject& subject, const Number& least,
                    const Bound& most, Inquiry& inquiry) {
    require(is_single(subject), "a distance needs a single matrix");
    const Face cone(subject.cone);
    Number depth;
    if (!records.in.none()) {
        const Cut cut = check_cut(records, subject, cone, Span(cone));
        inquiry.see_cut(cut.matrix, cut.violation);
        Number norm;
        cut.matrix.V.for_each(
            [&](int a, int b, const Number& entry) { norm.add(a == b ? 1 : 2, abs(entry)); });
        depth = -cut.violation / norm;
    }
    require(least <= depth, "the distance is only shown to be at least ", depth);
    if (!most) return records.in.keyword("none");
    const Form Y = records.read_squares(cone, inquiry.see_factors());
    subject.matrix->for_each_with(Y, [&](int i, int j, const Number& x, const Number& y) {
        require(abs(x - y) <= *most, "entry (", i + 1, ", ", j + 1, ") is too far from the sum");
    });
    require(most->sign() >= 0, "a distance cannot be below 0");
}

}  // namespace

void check_matrix_claim(Reader& in, const Subject& subject, Inquiry& inquiry) {
    Report& report = inquiry.report;
    const std::string& claim = report.claim;
    const int n = subject.n;
    const Number least = claim == "at-least" || claim == "distance" ? in.number() : 0;
    const Bound most = claim == "distance" ? in.bound() : std::nullopt;
    const Face cone(subject.cone);
    const SharedForm below = form_below(subject);
    Records records(in);
    records.predefined = [&] { return SharedForm(below); };
    records.subject_cone = subject.cone;
    records.check_all();

    std::string finding = "is " + claim;
    std::ranges::replace(finding, '-', ' ');
    if (claim == "copositive") {
        records.require_fact(*below, cone);
    } else if (claim == "strictly-copositive") {
        const Number epsilon = in.number();
        require(epsilon.sign() > 0, "epsilon is ", epsilon, ", must be > 0");
        Form shifted = *below;
        for (int i = 0; i < n; ++i) shifted.at(i, i) -= epsilon;
        records.require_fact(shifted, cone);
    } else if (claim == "at-least") {
        Vector ones;
        for (int i = 0; i < cone.row_count(); ++i) ones.push_back({i, 1});
        Form shifted = *below;
        shifted.add_square(-least, cone.combine_rows(ones));
        records.require_fact(shifted, cone);
        report.lower = join(least);
        finding = join("has x'Mx >= ", least, " (e'Bx)^2");
    } else if (claim == "not-copositive" || claim == "not-strictly-copositive") {
        inquiry.see_witness(check_witness(in, subject, claim == "not-strictly-copositive"), n);
    } else if (claim == "completely-positive") {
        check_factorization(records, subject, inquiry);
    } else if (claim == "not-completely-positive") {
        check_cuts(records, subject, inquiry);
    } else {
        expect(claim == "distance", "unknown claim '", claim, "'");
        check_distance(records, subject, least, most, inquiry);
        report.lower = join(least);
        report.upper = most ? join(*most) : "";
        finding = join("is at an entrywise distance in [", least, ", ", most ? report.upper : "inf",
                       "] from the completely positive matrices");
    }
    report.message = join(is_single(subject) ? "the " : "every enclosed ", n, "x", n, " matrix ",
                          finding, " on the ", cone_name(subject.cone_kind));
}

}  // namespace copocert::verify
