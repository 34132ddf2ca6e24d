"""A fractional point on its way to a 0/1 one, and the trace of its moves."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.engines.lp.membership import contradiction
from certify.engines.lp.polytope import Face
from certify.engines.lp.program import ZERO, Constraint, Infeasible, Vertex
from certify.problems.rounding.model import RoundingModel
from certify.values.budget import Budget
from certify.values.numbers import text

# A chain of limits on running sums, each under the key that names it in a certificate's dual.
Keyed = Mapping[int, Constraint]

# Nearness to the point is priced in so many steps: enough to guide, and short as exact numbers.
NEARNESS_STEPS = 1000


def dual_to_json(chains: Iterable[Keyed], duals: Sequence[mpq]) -> list[list[int | str]]:
    """The nonzero multipliers, each with the key of its limit."""
    keys = [key for chain in chains for key in chain]
    return [[key, text(dual)] for key, dual in sorted(zip(keys, duals, strict=True)) if dual]


class Walk:
    """An element is fixed once it is 0 or 1. Without x, the first program may move all of them."""

    def __init__(self, model: RoundingModel, budget: Budget) -> None:
        self.model, self.budget = model, budget
        self.point = [ZERO] * model.size if model.x is None else list(model.x)
        self.rounds: list[Json] = []

    @cached_property
    def face(self) -> Face:
        """The part of the polytope that the linear programs may still use."""
        face = Face(self.model.matroid, self.model.size, self.budget)
        if self.model.x is not None:
            face.fix(dict(enumerate(self.point)))
        return face

    def fractional(self, elements: Iterable[int] | None = None) -> list[int]:
        """Those of the elements that are not fixed; by default of all, in prefix order."""
        if elements is None:
            elements = (e for line in self.model.lines for e in line)
        return [e for e in elements if self.point[e].denominator != 1]

    def move(self, values: Iterable[tuple[int, mpq]]) -> Json:
        """Give elements new values, and describe what changed."""
        changes: Json = {}
        for e, value in values:
            if value != self.point[e]:
                self.point[e] = value
                if value.denominator == 1:
                    changes.setdefault("ones" if value else "zeros", []).append(e)
                else:
                    changes.setdefault("moved", []).append([e, text(value)])
        return changes

    def try_program(self, chains: Sequence[Keyed]) -> Json | Infeasible:
        """Move to the cheapest vertex within the chains, and describe the move and its dual."""
        costs: Sequence[mpq] = self.model.costs
        priced = any(costs[e] for e in self.face.free)
        if not priced and (self.rounds or self.model.x is not None):
            # Every vertex is optimal, so take one close to the point.
            costs = [
                mpq(round(NEARNESS_STEPS // 2 - NEARNESS_STEPS * value)) for value in self.point
            ]
        answer = self.face.minimise(costs, [list(chain.values()) for chain in chains])
        if not isinstance(answer, Vertex):
            return answer
        self.face.fix(answer.values)
        record = self.move(answer.values.items())
        if priced and (dual := dual_to_json(chains, answer.duals)):
            record["dual"] = dual
        return record

    def optimise(self, chains: Sequence[Keyed], notes: Json | None = None) -> None:
        """A round: solve a program that the point itself satisfies."""
        self.budget.report(f"round {len(self.rounds) + 1}: {len(self.face.free):,} free elements")
        record = self.try_program(chains)
        if isinstance(record, Infeasible):
            raise contradiction(self.model.matroid, "a program that the point meets is infeasible")
        self.rounds.append({**(notes or {}), **record})
