"""A case tree shows that a program has no integer solution."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from checkers.proofs.trees.polynomials import written
from checkers.proofs.trees.program import Number, Program, room_for
from checkers.reading.budget import Budget
from checkers.reading.nodes import Node
from checkers.refusals import Invalid

FIELDS = "ranks", "totals", "sums", "lemmas", "cases"

# A rule that closes a case: it reads its argument, and returns only if the case has no solution.
Leaf = Callable[[Node], None]


class Condition(NamedTuple):
    """`variable` ≤ `bound`, or ≥. Cases are exhaustive because bounds and totals are whole."""

    variable: int
    at_most: bool
    bound: Number

    def opposite(self) -> Condition:
        return Condition(self.variable, not self.at_most, self.bound + (1 if self.at_most else -1))


def factor(node: Node) -> int:
    if (number := node.whole()) <= 0:
        raise Invalid("factor-sign", node, f"must be positive, found {written(number)}")
    return number


def require_excess(node: Node, least: Number, limit: Number) -> None:
    """A row closes a case if its least value there is above its limit."""
    if not least + -limit > 0:
        message = f"this row can be {written(least)} here, within its limit {written(limit)}"
        raise Invalid("row-holds", node, message)


def refute(program: Program, proof: Node, leaves: Mapping[str, Leaf] | None = None) -> None:
    """Follow a proof, after its rank rows. It returns only if the program has no solution.

    `leaves` are the rules that a kind has beyond `row` and `lemma`.
    """
    budget = proof.budget
    for total in proof["totals"].items():
        pairs = (term.items(2) for term in total.items())
        terms = {v.index(len(program.low)): a.whole() for v, a in pairs}
        budget.spend(total, 2 * program.long_products(terms))
        variable = program.add_total(terms)
        budget.hold(total, room_for(program.low[variable], program.high[variable]))
    for summands in proof["sums"].items():
        _add_sum(program, summands, budget)
    walk = _Walk(program, leaves or {}, budget)
    for lemma in proof["lemmas"].items():
        given = list(map(walk.condition, lemma.only("given", "cases")["given"].items()))
        before = list(map(walk.assume, given))
        walk.close(lemma["cases"])
        for condition in reversed(before):
            walk.assume(condition)
        walk.lemmas.append((given, 2 * room_for(*(condition.bound for condition in given))))
    walk.close(proof["cases"])


def _add_sum(program: Program, summands: Node, budget: Budget) -> None:
    pairs = (summand.items(2) for summand in summands.items())
    parts = [(row.index(len(program.rows)), factor(f)) for row, f in pairs]
    budget.spend(summands, 2 * sum(program.cells(row) * room_for(f) for row, f in parts))
    # A long factor makes every coefficient long, so that one sum could fill the memory.
    growth = (len(program.rows[row].terms) * (room_for(f) - 1) for row, f in parts if f >> 127)
    budget.require_room(summands, max(growth, default=0))
    program.add_sum(parts)
    budget.hold(summands, program.cells(len(program.rows) - 1))


class _Walk:
    """The program's bounds are those of the current case."""

    def __init__(self, program: Program, leaves: Mapping[str, Leaf], budget: Budget) -> None:
        self.program, self._budget = program, budget
        self.leaves = {"row": self._row_fails, "lemma": self._lemma_applies, **leaves}
        self.lemmas: list[tuple[list[Condition], int]] = []  # each with the steps of one use

    def condition(self, node: Node) -> Condition:
        variable, sense, bound = node.items(3)
        at_most = sense.choice("<=", ">=") == "<="
        condition = Condition(variable.index(len(self.program.low)), at_most, bound.whole())
        self.program.note_bound(condition.variable, condition.bound)
        return condition

    def assume(self, condition: Condition) -> Condition:
        """Replace a bound, and return the condition that brings the old one back."""
        variable, at_most, bound = condition
        ends = self.program.high if at_most else self.program.low
        before, ends[variable] = ends[variable], bound
        return Condition(variable, at_most, before)

    def close(self, cases: Node) -> None:
        """Walk a tree in preorder. Each `if` owes two subtrees: its own, then its opposite's."""
        owed: list[tuple[Condition, Condition | None]] = []
        steps = iter(cases.items())
        for step in steps:
            rule, argument = step.items(2)
            if rule.choice("if", *self.leaves) == "if":
                condition = self.condition(argument)
                owed.append((self.assume(condition), condition.opposite()))
                continue
            self.leaves[rule.value](argument)
            while owed:
                before, opposite = owed.pop()
                self.assume(before)
                if opposite is not None:
                    owed.append((self.assume(opposite), None))
                    break
            else:
                for extra in steps:
                    raise Invalid("extra-step", extra, "every case is closed before this step")
                return
        raise Invalid("missing-case", cases, "the steps end while a case is still open")

    def _row_fails(self, node: Node) -> None:
        terms, limit = self.program.rows[row := node.index(len(self.program.rows))]
        self._budget.spend(node, self.program.steps(row))
        require_excess(node, self.program.least(terms), limit)

    def _lemma_applies(self, node: Node) -> None:
        given, steps = self.lemmas[node.index(len(self.lemmas))]
        self._budget.spend(node, steps)
        for variable, at_most, bound in given:
            known = (self.program.high if at_most else self.program.low)[variable]
            if (known + -bound if at_most else bound + -known) > 0:
                needed = f"variable {variable} at {'most' if at_most else 'least'} {written(bound)}"
                message = f"the lemma needs {needed}, but here it can be {written(known)}"
                raise Invalid("lemma-not-met", node, message)
