"""An order of the variables in which few rows are open, that is, begun and not finished."""

from __future__ import annotations

import heapq
from collections import defaultdict
from itertools import accumulate

from certify.engines.exact.presolve import System
from certify.values.budget import Budget

# A longer row is open nearly throughout in any order, so it says nothing about a good one.
LONG_ROW = 32
# Greedy orders are left out if one pass would take more updates: about half a second.
MOST_UPDATES = 300_000
# From sweeping breadth first, through a mixture, to following the strongest pull alone. Each is
# the best on some shapes, and trying an order costs far less than searching in a poor one.
PATIENCES = 2, 8, 10**6


class _Hypergraph:
    """The distinct supports of the rows."""

    def __init__(self, system: System) -> None:
        self.objective = system.model.objective
        self.choices = [v for v in system.variables if v < self.objective]
        supports = (tuple(sorted(row.terms)) for row in system.rows if len(row.terms) > 1)
        self.edges = list(dict.fromkeys(supports))
        self.short_edges: defaultdict[int, list[int]] = defaultdict(list)
        for number, edge in enumerate(self.edges):
            if len(edge) <= LONG_ROW:
                for variable in edge:
                    self.short_edges[variable].append(number)
        self.inputs = {v: set[int]() for v in system.variables if v > self.objective}
        for edge in self.edges:
            if edge[-1] in self.inputs:
                self.inputs[edge[-1]].update(edge[:-1])

    def with_loads(self, choices: list[int]) -> list[int]:
        """Put each running load right after the variables that determine it."""
        place = {variable: at for at, variable in enumerate(choices)}
        for load, inputs in self.inputs.items():
            place[load] = max((place[v] for v in inputs), default=0)
        return sorted(place, key=lambda v: (place[v], v))

    def widths(self, order: list[int]) -> list[int]:
        place = {variable: at for at, variable in enumerate(order)}
        change = [0] * len(order)
        for edge in self.edges:
            places = [place[v] for v in edge]
            change[min(places)] += 1
            change[max(places)] -= 1
        return list(accumulate(change))

    def grown_from(self, start: int, patience: int, budget: Budget) -> list[int]:
        """Take next the choice that nearly finished rows pull hardest.

        `patience` steps of waiting count as much as finishing a row, so nothing is left behind.
        """
        missing = [len(edge) for edge in self.edges]
        pull = dict.fromkeys(self.choices, 0.0)
        since: dict[int, int] = {}
        heap = [(float("inf"), v) for v in self.choices] + [(-1.0, start)]
        heapq.heapify(heap)
        order: list[int] = []
        while pull:
            variable = heapq.heappop(heap)[1]
            if pull.pop(variable, None) is None:
                continue
            budget.check()
            order.append(variable)
            for number in self.short_edges[variable]:
                edge = self.edges[number]
                before = 1 / missing[number] if missing[number] < len(edge) else 0
                missing[number] -= 1
                for other in edge:
                    if other in pull:
                        pull[other] += 1 / missing[number] - before
                        age = since.setdefault(other, len(order)) / patience
                        heapq.heappush(heap, (age - pull[other], other))
        return order


def narrow_order(system: System, preferred: list[int], budget: Budget) -> list[int]:
    """The best of `preferred`, an order of all choices, and a few greedy orders."""
    graph = _Hypergraph(system)
    remaining = set(graph.choices)
    candidates = [[v for v in preferred if v in remaining]]
    updates = sum(len(edge) ** 2 for edge in graph.edges if len(edge) <= LONG_ROW)
    for patience in PATIENCES if remaining and updates <= MOST_UPDATES else ():
        # Where one pass ends is an end of the problem, and so a better place to start.
        first = graph.grown_from(graph.choices[0], patience, budget)
        candidates += first, graph.grown_from(first[-1], patience, budget)
    orders = map(graph.with_loads, budget.timed(candidates))
    return min(orders, key=lambda order: sum(1 << width for width in graph.widths(order)))
