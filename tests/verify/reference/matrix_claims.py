"""The section "Claims about a matrix"."""

from fractions import Fraction

from .algebra import combination, inner, plus, positive_multiples, product, times, zeros
from .faces import Face, orthant, read_cone
from .graphs import has_long_odd_cycle
from .reader import need


def read_squares(text, P):
    """Their sum, which is in C(P)."""

    def term():
        if text.word("square", "gram") == "gram":
            return text.gram(P.n)
        return [(text.weight(), text.vector(P.n))]

    Y = zeros(P.n)
    for squares in text.many(term):
        for weight, v in squares:
            need(P.contains(v))
            Y = plus(Y, weight, product(v, v))
    return Y


def entries(M):
    return [a for row in M for a in row]


class Matrix:
    def __init__(self, text):
        n = text.integer(1)
        self.P = Face(read_cone(text, n))
        self.between = text.take("between")
        self.lower = text.matrix(n)
        self.upper = text.matrix(n) if self.between else self.lower
        radius = times(Fraction(1, 2), plus(self.upper, -1, self.lower))
        need(min(entries(radius)) >= 0)
        self.form = self.lower
        if self.P.cone.kind == "general" and len(positive_multiples(self.P.rows)) < n:
            self.form = plus(self.lower, 1, radius)
            for i in range(n):
                self.form[i][i] -= sum(radius[i])

    def worst(self, V):
        """The largest <V,X> within the bounds."""
        triples = zip(entries(V), entries(self.lower), entries(self.upper), strict=True)
        return sum(max(v * low, v * high) for v, low, high in triples)

    def read_claim(self, text):
        self.claim = text.next()
        if self.claim in ("at-least", "distance"):
            self.L = text.number()
        if self.claim == "distance":
            self.U = text.bound()

    def check(self, text):
        P, n = self.P, self.P.n
        match self.claim:
            case "copositive":
                need(text.proved_on(P) == self.form)
            case "strictly-copositive":
                epsilon, identity = text.number(), orthant(n).rows
                need(epsilon > 0 and text.proved_on(P) == plus(self.form, -epsilon, identity))
            case "at-least":
                sigma = combination(n, [1] * len(P.rows), P.rows)
                need(text.proved_on(P) == plus(self.form, -self.L, product(sigma, sigma)))
            case "not-copositive":
                x = text.vector(n)
                need(P.contains(x) and self.worst(product(x, x)) < 0)
            case "not-strictly-copositive":
                x = text.vector(n)
                need(any(x) and P.contains(x) and self.worst(product(x, x)) <= 0)
            case "completely-positive":
                self.check_factors(text)
            case "not-completely-positive":
                cuts = text.many(lambda: text.map(P))
                need(cuts and all(self.worst(V) < 0 for V in cuts))
            case "distance":
                self.check_distance(text)
            case _:
                need(False)

    def check_factors(self, text):
        Y, kind = read_squares(text, self.P), text.word("exact", "dominant", "theorem")
        low, high = plus(self.lower, -1, Y), plus(self.upper, -1, Y)
        need(kind == "dominant" or not self.between)
        if kind == "exact":
            need(not any(entries(low)))
            return
        need(self.P.cone == orthant(self.P.n) and min(entries(low)) >= 0)
        if kind == "dominant":
            need(all(low[i][i] >= sum(row) - row[i] for i, row in enumerate(high)))
        else:
            need(text.semidefinite(self.P.n) == low and not has_long_odd_cycle(low))

    def check_distance(self, text):
        need(not self.between)
        if text.take("none"):
            need(self.L <= 0)
        else:
            V = text.map(self.P)
            depth = -inner(V, self.lower)
            need(depth > 0 and self.L * sum(map(abs, entries(V))) <= depth)
        need(text.take("none") == (self.U is None))
        if self.U is not None:
            rest = plus(self.lower, -1, read_squares(text, self.P))
            need(max(map(abs, entries(rest))) <= self.U)
