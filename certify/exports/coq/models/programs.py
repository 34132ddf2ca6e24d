"""The variables and rows of a case tree's program, by the names of Facts.v and in their order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.engines.splitting.capped import floor
from certify.exports.coq.models.puzzles import PuzzleTerms, RowTerms
from certify.exports.coq.syntax import flag, integer, integers, listed, quick_integer
from certify.exports.coq.trees import refutation
from certify.models.splits.model import ZERO, Objective, Overall, Rule


class _Reading(NamedTuple):
    part: int
    probe: str
    divisor: int


def _sides(rule: Rule | Overall, fixed: mpq = ZERO) -> dict[str, int]:
    """The sides that it limits, each with the limit of its row if that has no coefficients."""
    ends = (1, rule.most), (-1, rule.least)
    return {flag(sign > 0): floor(sign * (end - fixed)) for sign, end in ends if end is not None}


class _Layout:
    """Follows "By a case tree" in docs/format/splits.md."""

    def __init__(self, puzzle: PuzzleTerms, leaders: Sequence[int]) -> None:
        self.puzzle, question = puzzle, puzzle.question
        model = question.model
        self._owner = [c for c, own in enumerate(question.classes) for _ in range(own.parts)]
        self._takes = list(map(puzzle.takes, range(len(puzzle.kinds))))
        self._sizes = [question.sizes[kind] for kind in puzzle.kinds]
        self._optional = [model.kinds[kind].optional for kind in puzzle.kinds]
        self._has_mean = any(own.mean for aim in model.objectives for own in aim.measures)
        self.variables = list(self._choices())
        self.rows = ["AsItIs TopSign", *(f"AsItIs ({fact})" for fact in self._basics())]
        last = len(model.objectives) - 1
        if model.objectives:
            self._add_objective(last, "LessTop")
        for p, c in enumerate(self._owner):
            if p and self._owner[p - 1] == c:
                held = (t for t, e in enumerate(leaders) if e in self._takes[c])
                self.rows += [f"AsItIs (Leading {p} {t})" for t in held]
        for rule, row in zip(model.rules, puzzle.rows[1:]):
            facts = self._rule(rule, row) if isinstance(rule, Rule) else self._overall(rule, row)
            self.rows += [f"Divided {quick_integer(bare)} ({fact})" for fact, bare in facts]
        for j in range(last):
            self._add_objective(j, "AsItIs")

    def _parts(self, row: RowTerms) -> list[tuple[int, int]]:
        """Those that a row is for, each with the number of its band."""
        return [(p, row.bands[c].at) for p, c in enumerate(self._owner) if c in row.bands]

    def _guard(self, p: int) -> tuple[int, int]:
        """Its upper end is too great, so that no flag of one size has the same name."""
        return 1, self._sizes[self._owner[p]].most + 1

    def _each_size(self, p: int) -> range:
        least, most = self._sizes[self._owner[p]]
        return range(least, most + 1)

    def _probe(self, p: int) -> str:
        if not self._optional[self._owner[p]]:
            return f"({p}, None)"
        return f"({p}, Some ({', '.join(map(integer, self._guard(p)))}))"

    def _misses(self, j: int) -> Iterator[tuple[Rule, int, str]]:
        """Each rule of a sum of misses, with each of its parts and the numbers of that miss."""
        question = self.puzzle.question
        rules = question.model.objectives[j].rules
        *rows, whole = self.puzzle.rows[question.first_row(j) :][: len(rules) + 1]
        before = [0] * len(self._takes)
        for rule, row in zip(rules, rows):
            for p, _ in self._parts(row):
                yield rule, p, f"{whole.sums[True]} {before[self._owner[p]]}"
            for c in row.bands:
                before[c] += 1

    def _choices(self) -> Iterator[str]:
        model, parts = self.puzzle.question.model, list(enumerate(self._owner))
        yield from (f"({p}, Held {e})" for p, c in parts for e in self._takes[c])
        for p in (p for p, c in parts if self._optional[c]):
            yield f"({p}, Sized {' '.join(map(integer, self._guard(p)))})"
        for rule, row in zip(model.rules, self.puzzle.rows[1:]):
            if isinstance(rule, Rule) and rule.or_zero:
                yield from (f"({p}, Nonzero {i})" for p, i in self._parts(row))
        for p, _ in parts if self._has_mean else ():
            yield from (f"({p}, Sized {size} {size})" for size in self._each_size(p))
        for j, objective in enumerate(model.objectives):
            if objective.type == "misses":
                yield from (f"({p}, Missed {at})" for _, p, at in self._misses(j))
        yield "(0, Top)"

    def _basics(self) -> Iterator[str]:
        needed, stocked, at_once = self.puzzle.stock()
        takers = [0] * len(needed)
        for e in (e for c in self._owner for e in self._takes[c]):
            takers[e] += 1
        for e, (least, most) in enumerate(zip(needed, stocked)):
            if least or takers[e] * at_once[e] > most:
                yield from (f"Placed {e} true", f"Placed {e} false")

        def by_size(p: int, factor: int, flags: list[tuple[int, int, int]], most: int) -> str:
            written = listed(f"({', '.join(map(integer, own))})" for own in flags)
            return f"BySize {p} {integer(factor)} {written} {integer(most)}"

        for p, c in enumerate(self._owner):
            if self._optional[c]:
                room = sum(at_once[e] for e in self._takes[c])
                yield by_size(p, 1, [(*self._guard(p), -room)], 0)
                yield by_size(p, -1, [(*self._guard(p), 1)], 0)
        for p, c in enumerate(self._owner) if self._has_mean else ():
            sizes, guards = self._each_size(p), [self._guard(p)] * self._optional[c]
            for sign in 1, -1:
                flags = [*((s, s, sign) for s in sizes), *((*own, -sign) for own in guards)]
                yield by_size(p, 0, flags, sign * (not guards))
            yield from (by_size(p, sign, [(s, s, -sign * s) for s in sizes], 0) for sign in (1, -1))

    def _rule(self, rule: Rule, row: RowTerms) -> Iterator[tuple[str, int]]:
        for p, i in self._parts(row):
            fact = f"LimitedIfOn {p}" if rule.or_zero else f"Limited {self._probe(p)}"
            yield from ((f"{fact} {i} {side}", bare) for side, bare in _sides(rule).items())
            if rule.or_zero:
                yield from ((f"ZeroUnlessOn {p} {i} {side}", 0) for side in ("true", "false"))

    def _overall(self, rule: Overall, row: RowTerms) -> Iterator[tuple[str, int]]:
        terms = self.puzzle.terms_of(rule.terms)
        always = (c for c in self._owner if c in terms and not self._optional[c])
        sides = _sides(rule, sum((terms[c].constant for c in always), ZERO))
        return zip((f"Summed {j}" for j in row.sums.values()), sides.values())

    def _readings(self, p: int, mean: bool) -> list[_Reading]:
        if not mean:
            return [_Reading(p, self._probe(p), 1)]
        return [_Reading(p, f"({p}, Some ({size}, {size}))", size) for size in self._each_size(p)]

    def _add_objective(self, j: int, form: str) -> None:
        objective = self.puzzle.question.model.objectives[j]
        for fact in self._amounts(j, objective):
            self.rows.append(f"{form} ({fact})")

    def _amounts(self, j: int, objective: Objective) -> Iterator[str]:
        """The rows and variables that they need are added on the way."""
        rows = self.puzzle.rows[self.puzzle.question.first_row(j) :]
        if objective.type == "misses":
            for rule, p, at in self._misses(j):
                self.rows += [f"AsItIs (Overshot {self._probe(p)} {at} {s})" for s in _sides(rule)]
        if objective.type in ("total", "misses"):
            yield f"Summed {rows[len(objective.rules)].sums[True]}"
            return
        for rule, row in zip(objective.rules, rows):
            yield from (fact for fact, _ in self._rule(rule, row))
        for measure, row in zip(objective.measures, rows):
            parts = self._parts(row)
            readings = [(own, i) for p, i in parts for own in self._readings(p, measure.mean)]
            if row.spread is None:
                yield from (f"Limited {own.probe} {i} true" for own, i in readings)
                continue
            for (p, _, divisor), i in readings:
                self.variables.append(f"({p}, Scaled {i} {divisor})")
                self.rows += [f"AsItIs (Defining {p} {i} {divisor} {s})" for s in ("true", "false")]
            for (high, i), (low, _) in permutations(readings, 2):
                if high.part != low.part:
                    yield f"Apart {i} {high.probe} {low.probe}"


def by_cases(puzzle: PuzzleTerms, proof: Json) -> str:
    """A `refuter`."""
    theorem, question, layout = puzzle.theorem, puzzle.question, _Layout(puzzle, proof["leaders"])
    theorem.needs.append("ModelTrees")
    number = {element: e for e, element in enumerate(question.model.elements)}
    ranked = (
        f"AsItIs (Ranked {integer(p)} {integers(map(number.__getitem__, names))})"
        for p, names in proof["ranks"]
    )
    top = puzzle.caps[-1] - floor(question.base / question.unit) if puzzle.caps else 0
    fields = (
        f"{integers(proof['leaders'])} {quick_integer(top)}",
        theorem.hint_list("Z * feature", layout.variables),
        theorem.hint_list("stated", [*layout.rows, *ranked]),
    )
    program = theorem.hint("layout", f"Layout {' '.join(fields)}")
    return f"(Refuter _ (fun P F => by_cases P F {program} {refutation(theorem, proof)}))"
