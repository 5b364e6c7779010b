"""Vectors are lists, and matrices are lists of rows."""

from collections import Counter
from fractions import Fraction


def zeros(n):
    return [[Fraction(0)] * n for _ in range(n)]


def unit(n, i):
    return [Fraction(j == i) for j in range(n)]


def dot(u, v):
    return sum((a * b for a, b in zip(u, v, strict=True) if a and b), Fraction(0))


def scaled(t, v):
    return [t * a for a in v]


def add(u, t, v):
    """u + t v."""
    return [a + t * b if b else a for a, b in zip(u, v, strict=True)]


def combination(n, weights, vectors):
    total = [Fraction(0)] * n
    for weight, vector in zip(weights, vectors, strict=True):
        total = add(total, weight, vector)
    return total


def positive_multiples(vectors):
    """Each i such that one of the vectors is a positive multiple of e_i."""
    return {h.index(max(h)) for h in vectors if sum(map(bool, h)) == 1 and max(h) > 0}


def plus(A, t, B):
    """A + t B."""
    return [add(a, t, b) for a, b in zip(A, B, strict=True)]


def times(t, A):
    return [scaled(t, row) for row in A]


def product(u, v):
    """The symmetric matrix of (u.x)(v.x)."""
    indices = range(len(u))
    return [[Fraction(u[i] * v[j] + u[j] * v[i], 2) for j in indices] for i in indices]


def apply(M, v):
    return [dot(row, v) for row in M]


def value(M, x):
    return dot(x, apply(M, x))


def inner(A, B):
    return sum(dot(a, b) for a, b in zip(A, B, strict=True))


def congruent(M, columns):
    """T'MT, for the T with these columns."""
    images = [apply(M, column) for column in columns]
    return [apply(images, column) for column in columns]


def multiply(p, q):
    """A polynomial maps each monomial, a sorted tuple of variables, to its coefficient."""
    result = Counter()
    for left, a in p.items():
        for right, b in q.items():
            result[tuple(sorted(left + right))] += a * b
    return result
