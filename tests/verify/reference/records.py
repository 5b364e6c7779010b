"""The live records, and the parts of the grammar that refer to them."""

from dataclasses import dataclass

from .algebra import combination, congruent
from .faces import Cone, Face, read_face
from .reader import Reader, need


@dataclass(eq=False)
class Form:
    """Compared by identity: an id that is forgotten and used again names another form."""

    matrix: list


@dataclass
class Fact:
    form: Form
    face: Face


@dataclass
class Case:
    value: object
    face: Face


def need_served(faces, premises):
    need(all(any(premise.face.serves(face) for premise in premises) for face in faces))


class Records(Reader):
    def __init__(self, text):
        super().__init__(text)
        self.live = {}

    def record(self, kind):
        record = self.live.get(self.integer(1))
        need(isinstance(record, kind))
        return record

    def face(self):
        return read_face(self, self.record(Cone))

    def premises(self, form, faces):
        facts = self.many(lambda: self.record(Fact))
        need(all(fact.form is form for fact in facts))
        need_served(faces, facts)

    def proved_on(self, face):
        """The matrix of a fact that serves the face."""
        fact = self.record(Fact)
        need(fact.face.serves(face))
        return fact.form.matrix

    def semidefinite(self, n):
        return self.proved_on(Face(Cone(n, [], [])))

    def map(self, F):
        """T'M'T, which is nonnegative on F."""
        fact = self.record(Fact)
        T, multipliers = self.vectors(F.n), self.many(lambda: self.weights(len(F.rows)))
        target = fact.face
        need(len(T) == target.n)
        for equation in target.equations:
            need(not any(F.reduce(combination(F.n, equation, T))))
        for i, row in enumerate(target.rows):
            weights = multipliers[i] if i < len(multipliers) else [0] * len(F.rows)
            need(F.nonnegative(combination(F.n, row, T), weights))
        return congruent(fact.form.matrix, list(zip(*T, strict=True)))
