"""What the claims about all optimisation problems share."""

from .reader import need


def read_sign(text):
    return 1 if text.word("min", "max") == "min" else -1


def read_relation(text):
    return text.word("le", "eq", "ge")


def holds(left, relation, right):
    return {"le": left <= right, "eq": left == right, "ge": left >= right}[relation]


class Optimum:
    """A subclass minimises sign times the objective. It has dual, infeasible, primal and ray."""

    form = None
    sign = 1

    def read_claim(self, text):
        self.claim = text.word("bounded", "infeasible", "unbounded")
        if self.claim == "bounded":
            bounds = [text.bound(), text.bound()][:: self.sign]
            need(bounds != [None, None])
            self.L, self.U = (None if bound is None else self.sign * bound for bound in bounds)

    def check(self, text):
        if self.claim == "infeasible":
            need(self.infeasible(text))
        elif self.claim == "unbounded":
            self.primal(text)
            need(self.ray(text))
        else:
            need(text.take("none") if self.L is None else self.dual(text) >= self.L)
            need(text.take("none") if self.U is None else self.primal(text) <= self.U)
