"""Unsplittable flows as integers: how many terminals of each demand use each arc.

In an acyclic network such counts split into paths, and equal demands cause no symmetry. A demand
has counts only on the arcs that lead to its terminals, and no step looks at any others.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from graphlib import TopologicalSorter

from gmpy2 import mpq

from certify.engines.exact.memory import Memory
from certify.engines.exact.model import Choice, IntegerProgram, Load, Terms
from certify.engines.exact.search import Task
from certify.models.instances import FlowInstance
from certify.problems.discrepancies.problem import (
    Opening,
    Problem,
    Question,
    Subject,
    dot,
    worst_error,
)
from certify.values.budget import Budget
from certify.values.errors import InputError
from certify.values.numbers import approximate, text

Paths = dict[str, list[int]]

# First paths of this many arcs in all take a tenth of a second, and are found whatever the limit.
FREE_ARCS = 100_000
# Shares only guide the search, so they are rounded to this many parts to keep them short.
SHARE_PARTS = 1 << 20
# A demand with this many characters is named by an approximation.
LONG_DEMAND = 12
# A count stands in the equations of its arc's two ends, and in its arc's load.
ENTRIES_PER_COUNT = 3


class Flow(Subject):
    """`entering` lists each vertex's arcs, and `place` numbers the vertices from the source on."""

    def __init__(self, instance: FlowInstance, question: Question, budget: Budget) -> None:
        if question.prefix:
            raise InputError("prefix", "a flow has no prefixes; every arc is measured")
        if question.keep_cost and instance.arcs and all(a.cost is None for a in instance.arcs):
            raise InputError("keep_cost", "no arc has a cost")
        self.instance, self.question = instance, question
        self.costs = [arc.cost or mpq(0) for arc in instance.arcs]
        self.entering: defaultdict[str, list[int]] = defaultdict(list)
        for number, arc in enumerate(instance.arcs):
            self.entering[arc.head].append(number)
        tails = {v: [instance.arcs[a].tail for a in self.entering[v]] for v in instance.vertices}
        self.place = {v: at for at, v in enumerate(TopologicalSorter(tails).static_order())}
        paths, errors = self._first_paths(budget)
        largest = max(instance.demands.values(), default=mpq(0))
        self.opening = Opening(paths, worst_error(errors, question), largest, self._conjectures())

    def _conjectures(self) -> list[str]:
        if not self.question.keep_cost:
            return ["morell-skutella"]
        promised = self.question.one_sided and all(cost >= 0 for cost in self.costs)
        return ["goemans"] if promised else []

    def _usable(self) -> dict[str, list[int]]:
        """Each vertex's entering arcs that have flow; if cost counts, those of cheapest paths."""
        arcs = self.instance.arcs
        usable = {v: [a for a in self.entering[v] if arcs[a].flow] for v in self.place}
        if self.question.keep_cost:
            distance = {self.instance.source: mpq(0)}
            for vertex in self.place:
                through = {a: distance[arcs[a].tail] + self.costs[a] for a in usable[vertex]}
                if through:
                    distance[vertex] = min(through.values())
                    usable[vertex] = [a for a in through if through[a] == distance[vertex]]
        return usable

    def _first_paths(self, budget: Budget) -> tuple[Paths, list[mpq]]:
        """Paths and their errors. Largest first, terminals take the arcs with most flow left."""
        arcs, demands = self.instance.arcs, self.instance.demands
        errors = [-arc.flow for arc in arcs]
        heaps = {v: sorted((errors[a], a) for a in own) for v, own in self._usable().items()}
        paths: Paths = {terminal: [] for terminal in demands}
        walked = 0
        for terminal, demand in sorted(demands.items(), key=lambda pair: -pair[1]):
            if walked > FREE_ARCS:
                budget.check()
            path, vertex = paths[terminal], terminal
            while vertex != self.instance.source:
                number = heaps[vertex][0][1]
                errors[number] += demand
                heapq.heapreplace(heaps[vertex], (errors[number], number))
                path.append(number)
                vertex = arcs[number].tail
            path.reverse()
            walked += len(path)
        return paths, errors

    def upstream(self, terminals: list[str]) -> list[str]:
        """The vertices that reach any of these terminals, each before its predecessors."""
        reached, seen = list(terminals), set(terminals)
        for vertex in reached:
            for number in self.entering[vertex]:
                if (tail := self.instance.arcs[number].tail) not in seen:
                    seen.add(tail)
                    reached.append(tail)
        return sorted(reached, key=self.place.__getitem__, reverse=True)

    def problem(self, memory: Memory, budget: Budget) -> Problem:
        return FlowModel(self, memory, budget).problem()


class FlowModel:
    """`choice[demand, arc]` numbers the counts; `balance[demand, vertex]` their equations."""

    def __init__(self, flow: Flow, memory: Memory, budget: Budget) -> None:
        self.flow, self.instance = flow, flow.instance
        self.terminals: defaultdict[mpq, list[str]] = defaultdict(list)
        for terminal, demand in self.instance.demands.items():
            self.terminals[demand].append(terminal)
        self.choice: dict[tuple[mpq, int], int] = {}
        self.balance: dict[tuple[mpq, str], int] = {}
        self.model = IntegerProgram(self._choices(memory, budget))
        self._add_rows(budget)

    def _choices(self, memory: Memory, budget: Budget) -> list[Choice]:
        choices: list[Choice] = []
        for demand, terminals in budget.timed(sorted(self.terminals.items())):
            counts = self._counts_of(terminals, budget)
            memory.reserve(ENTRIES_PER_COUNT * len(counts))
            label = text(demand)
            if len(label) >= LONG_DEMAND:
                # Long demands may agree in many digits, so a terminal tells them apart.
                label = f"{approximate(demand)} (as at {terminals[0]})"
            for number, (most, share) in sorted(counts.items()):
                self.choice[demand, number] = len(choices)
                name = f"paths of demand {label} on {self._arc_name(number)}"
                choices.append(Choice(name, most, share))
        return choices

    def _counts_of(self, terminals: list[str], budget: Budget) -> dict[int, tuple[int, mpq]]:
        """How many of these terminals can use each arc, and about how many do if flow mixes."""
        arcs, entering = self.instance.arcs, self.flow.entering
        bits = {terminal: bit for bit, terminal in enumerate(terminals)}
        beyond: defaultdict[str, int] = defaultdict(int)
        passing = defaultdict(mpq, dict.fromkeys(terminals, mpq(1)))
        counts = {}
        for vertex in budget.timed(self.flow.upstream(terminals)):
            served = beyond.pop(vertex, 0) | (1 << bits[vertex] if vertex in bits else 0)
            most, inflow = served.bit_count(), sum(arcs[a].flow for a in entering[vertex])
            for number in entering[vertex]:
                parts = passing[vertex] * arcs[number].flow * SHARE_PARTS // (inflow or 1)
                counts[number] = most, mpq(parts, SHARE_PARTS)
                passing[arcs[number].tail] += counts[number][1]
                beyond[arcs[number].tail] |= served
        return counts

    def _arc_name(self, number: int) -> str:
        arc = self.instance.arcs[number]
        return f"arc {number} ({arc.tail} → {arc.head})"

    def _add_rows(self, budget: Budget) -> None:
        instance, model, question = self.instance, self.model, self.flow.question
        kept: defaultdict[tuple[mpq, str], Terms] = defaultdict(dict)
        loads = [Load(self._arc_name(a), {}, arc.flow) for a, arc in enumerate(instance.arcs)]
        for (demand, number), choice in budget.timed(self.choice.items()):
            kept[demand, instance.arcs[number].tail][choice] = -1
            kept[demand, instance.arcs[number].head][choice] = 1
            loads[number].sizes[choice] = demand
        for (demand, vertex), terms in budget.timed(kept.items()):
            needed = int(instance.demands.get(vertex) == demand)
            if vertex == instance.source:
                needed = -len(self.terminals[demand])
            self.balance[demand, vertex] = len(model.rows)
            model.add_equation(terms, needed, f"paths are conserved at {vertex}")
        if question.keep_cost:
            costs = self.flow.costs
            limit = dot(costs, [arc.flow for arc in instance.arcs])
            model.add_cost_limit([demand * costs[a] for demand, a in self.choice], limit)
        model.add_loads([[load] for load in loads], prefix=False, one_sided=question.one_sided)

    def counts(self, paths: Paths) -> list[int]:
        choices = [0] * len(self.choice)
        for terminal, path in paths.items():
            for number in path:
                choices[self.choice[self.instance.demands[terminal], number]] += 1
        return choices

    def paths(self, choices: list[int]) -> Paths:
        """Each terminal's arcs, from the source on."""
        arcs = self.instance.arcs
        left: defaultdict[tuple[mpq, str], list[int]] = defaultdict(list)
        for (demand, number), choice in reversed(self.choice.items()):
            if choices[choice]:
                left[demand, arcs[number].head] += [number] * choices[choice]
        paths = {}
        for terminal, demand in self.instance.demands.items():
            path, vertex = [], terminal
            while vertex != self.instance.source:
                path.append(left[demand, vertex].pop())
                vertex = arcs[path[-1]].tail
            paths[terminal] = path[::-1]
        return paths

    def problem(self) -> Problem:
        place, arcs = self.flow.place, self.instance.arcs
        by_head = sorted(self.choice, key=lambda key: place[arcs[key[1]].head])
        order = [self.choice[key] for key in by_head]
        task = Task(self.model, self.counts(self.flow.opening.chosen), order)
        return Problem(task, self.paths, self.counts)
