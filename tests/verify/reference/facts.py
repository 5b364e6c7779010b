"""The section "Facts". Each rule checks that the form is nonnegative on the face F."""

from collections import Counter

from .algebra import add, apply, combination, dot, multiply, plus, product, unit, value
from .faces import orthant
from .reader import need
from .records import Form


def rule_sum(text, form, F):
    def term():
        kind = text.word("square", "gram", "product", "lemma")
        if kind == "square":
            weight, v = text.weight(), text.vector(F.n)
            return [(weight, product(v, v))]
        if kind == "gram":
            y = [unit(F.n, i) for i in F.basis]
            squares = [(weight, combination(F.n, g, y)) for weight, g in text.gram(len(y))]
            return [(weight, product(v, v)) for weight, v in squares]
        if kind == "product":
            i, j = text.index(len(F.rows)), text.index(len(F.rows))
            return [(text.weight(), product(F.rows[i], F.rows[j]))]
        return [(text.weight(), text.map(F))]

    rest = form.matrix
    for parts in text.many(term):
        for weight, matrix in parts:
            rest = plus(rest, -weight, matrix)
    need(F.harmless(rest))


def rule_concave(text, form, F):
    d = text.vector(F.n)
    need(value(form.matrix, d) <= 0)
    text.premises(form, F.ends_of_line(d))


def rule_step(text, form, F):
    M, d, multipliers = form.matrix, text.vector(F.n), text.weights(len(F.rows))
    w = [0] * F.n
    if text.take("shift"):
        w, zeta, form = text.vector(F.n), text.number(), text.record(Form)
        need(0 < zeta <= value(M, d) and len(form.matrix) == F.n)
        need(F.harmless(plus(plus(M, -1 / zeta, product(w, w)), -1, form.matrix)))
    facets = F.facets(d, lambda t: t > 0)
    need(F.spans(d) and facets and F.nonnegative(add(apply(M, d), -1, w), multipliers))
    text.premises(form, facets)


def rule_split(text, form, F):
    h = text.vector(F.n)
    text.premises(form, [F.with_row(h), F.with_row([-a for a in h])])


def rule_exclude(text, form, F):
    M, i = form.matrix, text.index(F.n)
    need(F.cone == orthant(F.n) and not F.further and M[i][i] > 0)
    J = [j for j in range(F.n) if j != i and M[i][j] > 0 and M[i][j] ** 2 >= M[i][i] * M[j][j]]
    text.premises(form, [F.with_tight([i]), F.with_tight(J)])


def rule_multiplier(text, form, F):
    def linear(h):
        return {(i,): a for i, a in enumerate(F.reduce(h))}

    def monomial():
        return tuple(sorted(text.many(lambda: text.index(len(F.basis)))))

    def subtract_term():
        rows, basis = text.many(lambda: text.index(len(F.rows))), text.many(monomial)
        need(all(len(rows) + 2 * len(m) == r + 2 for m in basis))
        for weight, g in text.gram(len(basis)):
            root = Counter()
            for m, coefficient in zip(basis, g, strict=True):
                root[m] += coefficient
            term = multiply({(): weight}, multiply(root, root))
            for i in rows:
                term = multiply(term, linear(F.rows[i]))
            rest.subtract(term)

    r = text.integer(0)
    sigma, p = combination(F.n, text.weights(len(F.rows)), F.rows), text.vector(F.n)
    need(F.contains(p) and dot(sigma, p) > 0)
    rest = Counter()
    for i, row in enumerate(F.reduce_form(form.matrix)):
        for j, a in enumerate(row):
            rest[min(i, j), max(i, j)] += a
    for _ in range(r):
        rest = multiply(rest, linear(sigma))
    text.many(subtract_term)
    for m, a in rest.items():
        need(a == 0 or a > 0 and all(i in F.signed for i in m if m.count(i) % 2))


RULES = {
    "sum": rule_sum,
    "concave": rule_concave,
    "step": rule_step,
    "split": rule_split,
    "exclude": rule_exclude,
    "multiplier": rule_multiplier,
}
