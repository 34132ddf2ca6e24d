"""Unsplittable flows as integers: how many terminals of each demand use each arc.

In an acyclic network such counts split into paths, and equal demands cause no symmetry.
"""

from __future__ import annotations

from collections import defaultdict
from graphlib import TopologicalSorter

from gmpy2 import mpq

from certify.cases.problem import Problem, Question, dot
from certify.errors import InputError
from certify.exact.memory import Memory
from certify.exact.model import Choice, Load, Model, Terms
from certify.exact.search import Task
from certify.instances import FlowInstance
from certify.numbers import approximate, text


class FlowModel:
    """`choice[demand, arc]` numbers the counts; `balance[demand, vertex]` their equations."""

    def __init__(self, instance: FlowInstance, question: Question, memory: Memory) -> None:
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
        self.vertices = list(TopologicalSorter(tails).static_order())
        self.choice: dict[tuple[mpq, int], int] = {}
        self.balance: dict[tuple[mpq, str], int] = {}
        self.model = Model(self._choices(memory))
        self._add_rows()

    def _choices(self, memory: Memory) -> list[Choice]:
        arcs, demands = self.instance.arcs, self.instance.demands
        beyond = defaultdict(int, {terminal: 1 << bit for bit, terminal in enumerate(demands)})
        groups: defaultdict[mpq, int] = defaultdict(int)
        for terminal, demand in demands.items():
            groups[demand] |= beyond[terminal]
        for vertex in reversed(self.vertices):
            for number in self.entering[vertex]:
                beyond[arcs[number].tail] |= beyond[vertex]
        choices: list[Choice] = []
        for demand, terminals in sorted(groups.items()):
            served = {a: (beyond[arc.head] & terminals).bit_count() for a, arc in enumerate(arcs)}
            memory.reserve(3 * sum(map(bool, served.values())))
            shares = self._shares(demand)
            label = text(demand) if len(text(demand)) < 12 else self._describe(demand)
            for number, most in served.items():
                if most:
                    self.choice[demand, number] = len(choices)
                    name = f"paths of demand {label} on {self._arc_name(number)}"
                    choices.append(Choice(name, most, shares[number]))
        return choices

    def _describe(self, demand: mpq) -> str:
        """Long demands may agree in many digits, so a terminal tells them apart."""
        terminal = next(t for t, other in self.instance.demands.items() if other == demand)
        return f"{approximate(demand)} (as at {terminal})"

    def _arc_name(self, number: int) -> str:
        arc = self.instance.arcs[number]
        return f"arc {number} ({arc.tail} → {arc.head})"

    def _shares(self, demand: mpq) -> defaultdict[int, mpq]:
        """Roughly how many such terminals use each arc, if flow mixes at every vertex."""
        arcs, precision = self.instance.arcs, 1 << 20
        passing = defaultdict(mpq, {t: mpq(d == demand) for t, d in self.instance.demands.items()})
        shares: defaultdict[int, mpq] = defaultdict(mpq)
        for vertex in reversed(self.vertices):
            inflow = sum(arcs[number].flow for number in self.entering[vertex])
            if passing[vertex] and inflow:
                for number in self.entering[vertex]:
                    exact = passing[vertex] * arcs[number].flow / inflow
                    shares[number] = mpq(exact * precision // 1, precision)
                    passing[arcs[number].tail] += shares[number]
        return shares

    def _add_rows(self) -> None:
        instance, model = self.instance, self.model
        kept: defaultdict[tuple[mpq, str], Terms] = defaultdict(dict)
        loads = [Load(self._arc_name(a), {}, arc.flow) for a, arc in enumerate(instance.arcs)]
        for (demand, number), choice in self.choice.items():
            kept[demand, instance.arcs[number].tail][choice] = -1
            kept[demand, instance.arcs[number].head][choice] = 1
            loads[number].sizes[choice] = demand
        for (demand, vertex), terms in kept.items():
            needed = int(instance.demands.get(vertex) == demand)
            if vertex == instance.source:
                needed = -list(instance.demands.values()).count(demand)
            self.balance[demand, vertex] = len(model.rows)
            model.add_equation(terms, needed, f"paths are conserved at {vertex}")
        if self.question.keep_cost:
            limit = dot(self.costs, [arc.flow for arc in instance.arcs])
            model.add_cost_limit([demand * self.costs[a] for demand, a in self.choice], limit)
        model.add_loads([[load] for load in loads], prefix=False, one_sided=self.question.one_sided)

    def counts(self, paths: dict[str, list[int]]) -> list[int]:
        choices = [0] * len(self.choice)
        for terminal, path in paths.items():
            for number in path:
                choices[self.choice[self.instance.demands[terminal], number]] += 1
        return choices

    def paths(self, choices: list[int]) -> dict[str, list[int]]:
        """Each terminal's arcs, from the source on."""
        left = {key: choices[choice] for key, choice in self.choice.items()}
        paths = {}
        for terminal, demand in self.instance.demands.items():
            path, vertex = [], terminal
            while vertex != self.instance.source:
                number = next(a for a in self.entering[vertex] if left[demand, a])
                left[demand, number] -= 1
                path.append(number)
                vertex = self.instance.arcs[number].tail
            paths[terminal] = path[::-1]
        return paths

    def _first_paths(self) -> dict[str, list[int]]:
        """Cheapest paths if cost counts; otherwise each takes the arcs with most flow left."""
        arcs, source = self.instance.arcs, self.instance.source
        usable = {v: [a for a in self.entering[v] if arcs[a].flow] for v in self.vertices}
        if self.question.keep_cost:
            distance = {source: mpq(0)}
            for vertex in self.vertices:
                through = {a: distance[arcs[a].tail] + self.costs[a] for a in usable[vertex]}
                if through:
                    distance[vertex] = min(through.values())
                    usable[vertex] = [a for a in through if through[a] == distance[vertex]]
        left = [arc.flow for arc in arcs]
        paths: dict[str, list[int]] = {}
        for terminal, demand in sorted(self.instance.demands.items(), key=lambda pair: -pair[1]):
            paths[terminal], vertex = [], terminal
            while vertex != source:
                number = max(usable[vertex], key=left.__getitem__)
                left[number] -= demand
                paths[terminal].append(number)
                vertex = arcs[number].tail
        return paths

    def problem(self) -> Problem:
        conjectures = ["morell-skutella"]
        if self.question.keep_cost:
            promised = self.question.one_sided and all(cost >= 0 for cost in self.costs)
            conjectures = ["goemans"] if promised else []
        place = {vertex: at for at, vertex in enumerate(self.vertices)}
        by_head = sorted(self.choice, key=lambda key: place[self.instance.arcs[key[1]].head])
        order = [self.choice[key] for key in by_head]
        task = Task(self.model, self.counts(self._first_paths()), order)
        largest = max(self.instance.demands.values(), default=mpq(0))
        return Problem(task, self.paths, self.counts, largest, conjectures)
