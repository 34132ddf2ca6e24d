"""A small checker of VIPR 1.1 files with complete reasons, written from the specification.

It shares nothing with certify. `verify` raises `Rejected` unless the file proves its range.
"""

from typing import NamedTuple

from gmpy2 import mpq

SIGN = {"G": 1, "E": 0, "L": -1}


class Rejected(Exception):
    pass


class Constraint(NamedTuple):
    sense: int
    limit: mpq
    terms: dict
    assumptions: frozenset = frozenset()

    @property
    def absurd(self):
        return not self.terms and (self.limit * self.sense > 0 if self.sense else self.limit != 0)

    def dominates(self, other):
        if self.absurd:
            return True
        if self.terms != other.terms or self.sense not in (0, other.sense):
            return False
        gap = self.limit - other.limit
        return gap * other.sense >= 0 if other.sense else gap == 0

    def holds_at(self, point):
        gap = sum(a * point.get(v, 0) for v, a in self.terms.items()) - self.limit
        return gap * self.sense >= 0 if self.sense else gap == 0


class Proved(NamedTuple):
    lower: mpq
    upper: mpq
    names: list
    constraints: list
    derivations: int


def need(condition, what):
    if not condition:
        raise Rejected(what)


class Reader:
    def __init__(self, text):
        lines = text.splitlines()
        while lines[0].startswith("%"):
            lines.pop(0)
        need(lines[0] == "VER 1.1", "version")
        self.words = iter(" ".join(lines[1:]).split())
        self.labels = set()

    def word(self, expected=None):
        found = next(self.words, None)
        need(found is not None and expected in (None, found), f"expected {expected}, not {found}")
        return found

    def count(self, section=None):
        if section:
            self.word(section)
        return int(self.word())

    def vector(self, size, objective=None):
        first = self.word()
        if first == "OBJ":
            return objective
        pairs = [(self.count(), mpq(self.word())) for _ in range(int(first))]
        need(all(0 <= index < size for index, _ in pairs), "index out of range")
        need(len(dict(pairs)) == len(pairs), "repeated index")
        return {index: value for index, value in pairs if value}

    def constraint(self, size, objective):
        label = self.word()
        need(label not in self.labels, "repeated name")
        self.labels.add(label)
        return Constraint(SIGN[self.word()], mpq(self.word()), self.vector(size, objective))


def combination(known, factors):
    senses = {known[i].sense * (1 if f > 0 else -1) for i, f in factors.items()} - {0}
    need(len(senses) <= 1, "unsuitable combination")
    terms = {}
    for i, factor in factors.items():
        for variable, a in known[i].terms.items():
            terms[variable] = terms.get(variable, 0) + factor * a
    return Constraint(
        sum(senses),
        sum(factor * known[i].limit for i, factor in factors.items()),
        {variable: a for variable, a in terms.items() if a},
        frozenset().union(*(known[i].assumptions for i in factors)),
    )


def assumptions_of(claimed, reader, known, integers):
    reason = reader.word()
    if reason == "asm":
        return frozenset([len(known)])
    if reason == "lin":
        derived = combination(known, reader.vector(len(known)))
        need(derived.dominates(claimed), f"lin fails at {len(known)}")
        return derived.assumptions
    need(reason == "uns", f"{reason} is not a reason that the export should use")
    first, one, second, other = indices = [reader.count() for _ in range(4)]
    need(all(0 <= index < len(known) for index in indices), "index out of range")
    need(known[first].dominates(claimed) and known[second].dominates(claimed), "uns fails")
    low, high = sorted([known[one], known[other]], key=lambda constraint: constraint.sense)
    need((low.sense, high.sense) == (-1, 1) and low.terms == high.terms, "not a disjunction")
    need(low.limit.denominator == 1 and high.limit == low.limit + 1, "not exhaustive")
    need(all(v in integers and a.denominator == 1 for v, a in low.terms.items()), "not integral")
    return known[first].assumptions - {one} | known[second].assumptions - {other}


def verify(text):
    reader = Reader(text)
    names = [reader.word() for _ in range(reader.count("VAR"))]
    integers = {reader.count() for _ in range(reader.count("INT"))}
    reader.word("OBJ")
    reader.word("min")
    objective = reader.vector(len(names))
    count, bounds = reader.count("CON"), reader.count()
    known = [reader.constraint(len(names), objective) for _ in range(count)]
    need(all(len(bound.terms) == 1 for bound in known[:bounds]), "a bound has several variables")
    reader.word("RTP")
    reader.word("range")
    lower, upper = mpq(reader.word()), mpq(reader.word())
    values = []
    for _ in range(reader.count("SOL")):
        reader.word()
        point = reader.vector(len(names))
        need(all(value.denominator == 1 for v, value in point.items() if v in integers), "fraction")
        need(all(constraint.holds_at(point) for constraint in known), "infeasible solution")
        values.append(sum(a * point.get(v, 0) for v, a in objective.items()))
    need(values and min(values) <= upper, "the upper bound is not attained")
    for _ in range(reader.count("DER")):
        claimed = reader.constraint(len(names), objective)
        reader.word("{")
        known.append(claimed._replace(assumptions=assumptions_of(claimed, reader, known, integers)))
        reader.word("}")
        reader.word("-1")
    need(next(reader.words, None) is None, "text after the last derivation")
    need(not known[-1].assumptions, "assumptions remain")
    need(known[-1].dominates(Constraint(1, lower, objective)), "the lower bound is not derived")
    return Proved(lower, upper, names, known[:count], len(known) - count)
