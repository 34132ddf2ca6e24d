"""Multipliers for a linear program's limits, and the greedy algorithm, bound its optimum."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from gmpy2 import mpq

from checkers.display import shown
from checkers.proofs.bounds.greedy import cheapest
from checkers.proofs.witnesses import dot
from checkers.reading.instances import ZERO, AssignmentInstance, Choices, Limit
from checkers.reading.matroids import Matroid
from checkers.reading.matroids.counting import Laminar
from checkers.reading.nodes import Node
from checkers.refusals import Invalid, Malformed

ONE = mpq(1)
# Each link limits the sum of its own entries and those of the links before it, and has the key
# by which a dual names it. A row of W is a chain of one link.
Chain = dict[int, Limit]
# The change of each entry of a point that moves.
Step = dict[int, mpq]


def row_chains(rows: Mapping[int, Limit]) -> list[Chain]:
    return [{index: row} for index, row in rows.items()]


def _require_within(node: Node, chains: list[Chain], step: Step) -> None:
    """Refuse a step that breaks a limit. Elements that it does not list stay where they are."""
    for chain in chains:
        total = ZERO
        for key, link in chain.items():
            total += sum(w * step[e] for e, w in link.entries.items() if e in step)
            if excess := link.excess(total):
                raise Invalid("round-limit", node, f"misses limit {key} by {shown(excess)}")


class Relaxation:
    """Fractional solutions: points of the base polytope of `matroid`, or else of the unit cube.

    An assignment's bases give each job one edge. `rows` are those of W, without their zeros; if
    the instance has an x, both limits of a row are its value there.
    """

    def __init__(self, instance: Choices) -> None:
        self.instance, self.size, self.x = instance, instance.size, instance.x
        self.costs = instance.costs or [ZERO] * self.size
        self.matroid: Matroid | None = instance.matroid
        if isinstance(instance, AssignmentInstance):
            jobs = [edges for edges, _ in instance.equations]
            if not all(jobs):
                message = "a job has no machine to go to"
                raise Malformed("job-without-edge", "instance.jobs", message)
            self.matroid = Laminar(self.size, jobs, [1] * len(jobs))
        rows = instance.rows
        if rows is None and instance.weights is not None:
            rows = [Limit(dict(enumerate(instance.weights)), None, None)]
        self.rows = list(map(self._row, rows or ()))

    def _row(self, row: Limit) -> Limit:
        entries = {e: w for e, w in row.entries.items() if w}
        lower, upper = (row.lower, row.upper) if self.x is None else (dot(entries, self.x),) * 2
        return Limit(entries, lower, upper)

    def cost(self, point: Sequence[mpq]) -> mpq:
        return sum((cost * value for cost, value in zip(self.costs, point) if value), ZERO)

    def _cheapest(self, costs: Mapping[int, mpq]) -> Iterable[int]:
        """The cheapest way to complete the matroid's stack from the keys of `costs`."""
        if self.matroid is None:
            return [e for e, cost in costs.items() if cost < 0]
        if not isinstance(self.instance, AssignmentInstance):
            return cheapest(self.matroid, costs, costs.__getitem__)
        best: dict[int, int] = {}  # of a job's edges, greedy can take only the cheapest
        for e, cost in costs.items():
            job = self.instance.pairs[e][1]
            if job not in best or cost < costs[best[job]]:
                best[job] = e
        return self.matroid.greedy(best.values())

    def dual_bound(
        self, node: Node, chains: list[Chain], costs: Mapping[int, mpq], point: list[mpq]
    ) -> mpq:
        """The least cost of a step from `point` that keeps the limits and ends in the polytope.

        The keys of `costs` are the elements that may move; those fixed at 1 are on the stack.
        """
        given = node.numbered("dual", max(self.size, len(self.rows)))
        reduced = dict(costs)
        bound, budget = ZERO, node.budget
        for chain in chains:
            price = ZERO
            for key, link in reversed(chain.items()):
                if key in given:
                    multiplier = given.pop(key).rational()
                    limit = link.lower if multiplier > 0 else link.upper
                    if limit is None:
                        message = f"the sign of multiplier {key} asks for a limit that is not there"
                        raise Invalid("dual-sign", node["dual"], message)
                    bound += multiplier * limit
                    price += multiplier
                    # Sums of fractions with unrelated denominators grow longer and longer.
                    bits = bound.denominator.bit_length() + price.denominator.bit_length()
                    budget.spend(node, (1 + len(link.entries)) * (bits // 256))
                for e, w in link.entries.items():
                    reduced[e] -= price * w
        if given:
            raise Invalid("dual-limit", node["dual"], f"no limit {min(given)} is in force")
        bound += sum(reduced[e] for e in self._cheapest(reduced))
        return bound - sum(cost * point[e] for e, cost in reduced.items())

    def require_optimal_step(
        self, node: Node, chains: list[Chain], free: Iterable[int], point: list[mpq], step: Step
    ) -> None:
        """Refuse a step unless it keeps the limits and costs what its dual proves."""
        _require_within(node, chains, step)
        cost = dot(step, self.costs)
        bound = self.dual_bound(node, chains, {e: self.costs[e] for e in free}, point)
        if cost != bound:
            message = f"the cost changes by {shown(cost)}, but the dual proves {shown(bound)}"
            raise Invalid("dual-gap", node, message)

    def require_optimum(self, node: Node, values: Step) -> None:
        """The point with these values, and 0 elsewhere, keeps the rows, and none is cheaper."""
        chains, origin = row_chains(dict(enumerate(self.rows))), [ZERO] * self.size
        self.require_optimal_step(node, chains, range(self.size), origin, values)


def read_step(node: Node, point: list[mpq], free: set[int]) -> Step:
    """The changes that take some of the free entries of `point` to the listed values."""
    values = [(e, value.rational()) for e, value in node.numbered("moved", len(point)).items()]
    if not all(0 < value < 1 for _, value in values):
        raise Invalid("round-range", node["moved"], "values lie strictly between 0 and 1")
    for key, value in ("zeros", ZERO), ("ones", ONE):
        if key in node:
            values += [(e, value) for e in node[key].indices(len(point))]
    step = {e: value - point[e] for e, value in values}
    if len(step) != len(values) or not free.issuperset(step):
        raise Invalid("round-fixed", node, "changes an element twice, or one that may not move")
    return step
