"""Flows: a network of links from the source, and exits from its nodes to the terminals."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from graphlib import TopologicalSorter
from typing import NamedTuple, Self

import numpy as np
from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.hunting.constructions.gadget_copies import is_hub
from certify.hunting.floats.load_model import (
    LoadModel,
    Point,
    TooLarge,
    blank_tensor,
    both_sides,
    with_costs,
)
from certify.hunting.shapes.base import Exact, Hub, Hypotheses, WholeShape, point_of, relative
from certify.inputs import Loaded
from certify.models.instances import Arc, FlowInstance
from certify.values.errors import InputError
from certify.values.numbers import show

_MOST_PATHS = 2000  # to one node: each is an option, and they can be exponentially many
_LEAST_WEIGHT = 1e-12  # links that all weigh 0 share their head's flow equally


class InnerArc(NamedTuple):
    """An arc between nodes, with tail < head. `weight` is its part of the flow into its head."""

    tail: int
    head: int
    weight: float = 1.0


class Exit(NamedTuple):
    """An arc from a node to a terminal. `cost` is that of the whole demand."""

    node: int
    share: float
    cost: float


class Terminal(NamedTuple):
    demand: float
    exits: tuple[Exit, ...]


class Path(NamedTuple):
    terminal: int
    exit: int  # counted over all terminals
    links: tuple[int, ...]
    share: float


@dataclass(frozen=True)
class Network(WholeShape):
    """A flow without its moves. Node 0 is the source; every other node is the head of a link."""

    rules: Hypotheses
    links: tuple[InnerArc, ...]
    terminals: tuple[Terminal, ...]

    @classmethod
    def require_fit(cls, rules: Hypotheses, instance: Loaded) -> None:
        if not isinstance(instance, FlowInstance):
            raise InputError("", "this conjecture is about flows, and the instance is none")
        if not any(instance.demands.values()):
            raise InputError("demands", "none is positive, so there is no ratio")
        for at, arc in enumerate(instance.arcs):
            if rules.keep_cost and (arc.cost or 0) < 0:
                cause = f"the conjecture allows no negative cost, found {show(arc.cost)}"
                raise InputError(f"arcs[{at}].cost", cause)

    @classmethod
    def of(cls, rules: Hypotheses, instance: Loaded) -> Self:
        """Costs move to the exits along each node's heaviest way in: exactly so in a tree."""
        assert isinstance(instance, FlowInstance)
        entering: dict[str, list[Arc]] = {vertex: [] for vertex in instance.vertices}
        for arc in instance.arcs:
            entering[arc.head].append(arc)
        tails = {arc.tail for arc in instance.arcs}
        before = {vertex: [arc.tail for arc in arcs] for vertex, arcs in entering.items()}
        node, toll = {instance.source: 0}, {instance.source: mpq(0)}
        links: list[InnerArc] = []
        order = list(TopologicalSorter(before).static_order())
        hubs = {v for v in order if is_hub(v) and before[v] == [instance.source]}
        for vertex in sorted(order, key=lambda vertex: vertex not in hubs):
            arcs = entering[vertex] = [arc for arc in entering[vertex] if arc.tail in node]
            if arcs and vertex in tails:
                node[vertex] = len(node)
                weights = relative([arc.flow for arc in arcs])
                links += [InnerArc(node[a.tail], node[vertex], w) for a, w in zip(arcs, weights)]
                heaviest = max(arcs, key=lambda arc: arc.flow)
                toll[vertex] = toll[heaviest.tail] + (heaviest.cost or 0)
        demands = {name: demand for name, demand in instance.demands.items() if demand}
        ways = [
            [Arc(name, name, demand)] if name in node else entering[name]
            for name, demand in demands.items()
        ]
        costs = []
        for demand, arcs in zip(demands.values(), ways):
            prices = [toll[arc.tail] + (arc.cost or 0) for arc in arcs]
            costs += [demand * (price - min(prices)) for price in prices]
        cost = iter(relative(costs))
        terminals = [
            Terminal(size, tuple(Exit(node[a.tail], float(a.flow / d), next(cost)) for a in arcs))
            for size, d, arcs in zip(relative([*demands.values()]), demands.values(), ways)
        ]
        return cls(rules, tuple(links), tuple(terminals))

    @property
    def size(self) -> int:
        return len(self.terminals)

    @cached_property
    def nodes(self) -> int:
        return 1 + max((link.head for link in self.links), default=0)

    @cached_property
    def exits(self) -> list[Exit]:
        return [way for terminal in self.terminals for way in terminal.exits]

    @cached_property
    def paths(self) -> list[Path]:
        """The options. Arc flows fix every load, so any way of splitting them into paths does."""
        inflow: defaultdict[int, float] = defaultdict(float)
        for link in self.links:
            inflow[link.head] += link.weight + _LEAST_WEIGHT
        to: list[list[tuple[tuple[int, ...], float]]] = [[] for _ in range(self.nodes)]
        to[0].append(((), 1.0))
        for at, link in sorted(enumerate(self.links), key=lambda pair: pair[1].head):
            part = (link.weight + _LEAST_WEIGHT) / inflow[link.head]
            to[link.head] += [((*links, at), share * part) for links, share in to[link.tail]]
            if len(to[link.head]) > _MOST_PATHS:
                raise TooLarge
        owners = [t for t, terminal in enumerate(self.terminals) for _ in terminal.exits]
        return [
            Path(owners[e], e, links, share * way.share)
            for e, way in enumerate(self.exits)
            for links, share in to[way.node]
        ]

    @cached_property
    def _demand_of(self) -> list[int]:
        """Twins share one number: screening can then count them instead of naming them."""
        kinds: dict[object, int] = {}
        keys = ((t.demand, tuple(way.node for way in t.exits)) for t in self.terminals)
        return [kinds.setdefault(key, len(kinds)) for key in keys]

    def amounts_are_whole(self) -> Sequence[int]:
        return self._demand_of

    def possible_hubs(self) -> list[Hub]:
        """The nodes that only the source feeds, by one link."""
        heads = Counter(link.head for link in self.links)
        roots = sorted((link.head, at) for at, link in enumerate(self.links) if not link.tail)
        return [Hub(f"v{node}", [at]) for node, at in roots if heads[node] == 1]

    def modelled(self) -> tuple[LoadModel, Point]:
        paths, links = self.paths, len(self.links)
        demands = {number: t.demand for number, t in zip(self._demand_of, self.terminals)}
        tensor = blank_tensor(len(paths), links + len(self.exits), len(demands))
        for option, path in enumerate(paths):
            tensor[option, [*path.links, links + path.exit], self._demand_of[path.terminal]] = 1
        if not self.rules.one_sided:
            tensor = both_sides(tensor)
        numbers = list(demands.values())
        if self.rules.keep_cost:
            tensor = with_costs(tensor, np.eye(len(self.exits))[[path.exit for path in paths]])
            numbers += [way.cost for way in self.exits]
        counts = list(Counter(path.terminal for path in paths).values())
        return LoadModel(tensor, counts, len(demands)), point_of(numbers, [p.share for p in paths])

    def at(self, point: Point) -> Self:
        numbers = point.numbers.tolist()
        flows, shares = [0.0] * len(self.links), [0.0] * len(self.exits)
        for path, share in zip(self.paths, point.shares.tolist()):
            shares[path.exit] += share
            for link in path.links:
                flows[link] += share * numbers[self._demand_of[path.terminal]]
        costs = numbers[-len(self.exits) :] if self.rules.keep_cost else [0.0] * len(self.exits)
        new = iter(zip(shares, costs))
        terminals = tuple(
            Terminal(numbers[number], tuple(Exit(way.node, *next(new)) for way in terminal.exits))
            for number, terminal in zip(self._demand_of, self.terminals)
        )
        links = tuple(link._replace(weight=flow) for link, flow in zip(self.links, flows))
        return replace(self, links=links, terminals=terminals)

    def instance(self, exact: Exact) -> Json:
        demands = [exact.numbers[number] for number in self._demand_of]
        costs = exact.numbers[-len(self.exits) :]
        on_link: defaultdict[int, mpq] = defaultdict(mpq)
        on_exit: defaultdict[tuple[int, int], mpq] = defaultdict(mpq)
        for path, share in zip(self.paths, exact.shares):
            if demand := demands[path.terminal]:
                on_exit[path.terminal, path.exit] += share * demand
                for link in path.links:
                    on_link[link] += share * demand
        name = ["s", *(f"v{node}" for node in range(1, self.nodes))]
        free = mpq(0) if self.rules.keep_cost else None
        arcs = [
            Arc(name[link.tail], name[link.head], on_link[at], free)
            for at, link in enumerate(self.links)
            if at in on_link
        ]
        for (t, e), flow in on_exit.items():
            cost = costs[e] / demands[t] if self.rules.keep_cost else None
            arcs.append(Arc(name[self.exits[e].node], f"t{t + 1}", flow, cost))
        wanted = {f"t{t}": demand for t, demand in enumerate(demands, 1) if demand}
        return FlowInstance("s", arcs, wanted).to_json()
