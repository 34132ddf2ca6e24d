"""A least discrepancy: the best rounding with its worst place marked, and the case tree."""

from __future__ import annotations

from collections.abc import Iterator

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate
from certify.reports.content import PageTable, Section, brief, linear
from certify.reports.drawing import grid
from certify.reports.drawing.canvas import BLUE, GREY, RED, short
from certify.reports.drawing.graphs import neighbourhood
from certify.reports.drawing.networks import MOST_ARCS, Arrow, network
from certify.reports.views.common import case_tree, graph_of_sets
from certify.reports.views.gadgets import described, repetition
from certify.reports.views.measures import Rounded
from certify.reports.views.roundings import choices, errors
from certify.values.numbers import show


def discrepancy(certificate: Certificate) -> Iterator[Section]:
    instance, claim = certificate.instance, certificate.claim_as(claims.DiscrepancyClaim)
    if "arcs" in instance:
        yield from _flow(certificate)
    else:
        rounded = Rounded(certificate)
        yield from choices(rounded)
        yield from errors(rounded, mpq(claim["largest"]), "the largest size")
        yield from graph_of_sets(instance, "The chosen edges", [("chosen", claim["chosen"])])
    yield case_tree(certificate)


def _flow(certificate: Certificate) -> Iterator[Section]:
    instance, claim = certificate.instance, certificate.claim_as(claims.DiscrepancyClaim)
    if not (ends := [(arc["from"], arc["to"]) for arc in instance["arcs"]]):
        return
    demands = {terminal: mpq(demand) for terminal, demand in instance["demands"].items()}
    flows, loads = [mpq(arc["flow"]) for arc in instance["arcs"]], [mpq(0)] * len(ends)
    users: list[list[str]] = [[] for _ in ends]
    for terminal, path in claim["chosen"].items():
        for arc in path:
            loads[arc] += demands[terminal]
            users[arc].append(terminal)
    error = [load - flow for load, flow in zip(loads, flows)]
    ranked = sorted(
        range(len(ends)), key=lambda a: -(error[a] if claim["one_sided"] else abs(error[a]))
    )
    worst = ranked[0]

    def name(arc: int) -> str:
        return " → ".join(short(end, 60) for end in ends[arc])

    def arrow(arc: int) -> Arrow:
        stroke, width = (RED, 4.0) if arc == worst else (BLUE, 2.2) if users[arc] else (GREY, 0.8)
        label = f"{brief(loads[arc])} ({brief(flows[arc])})"
        tip = f"{name(arc)} carries {show(loads[arc])}; its fractional flow is {show(flows[arc])}"
        return Arrow(*ends[arc], label, stroke, width, tip, "mark" if arc == worst else "arc")

    arcs = [(*ends[a], (flows[a], demands.get(ends[a][1]))) for a in range(len(ends))]
    gadget = repetition(arcs, worst)
    pool = gadget.shown if gadget else range(len(ends))
    near = neighbourhood([ends[a] for a in pool], [pool.index(worst)], MOST_ARCS)
    shown = [pool[at] for at in near]
    text = described(gadget, list(map(str, gadget.hubs))) + " " if gadget else ""
    text += (
        f"The worst arc is {name(worst)}, off by {show(error[worst])}. An arc gives its"
        " load, with the fractional flow in brackets; terminals give their demand."
    )
    if len(shown) < len(pool):
        text += f" Of {len(pool):,} arcs, the {len(shown)} nearest to the worst are drawn."
    among = " of no greater cost" * claim["keep_cost"]
    title = f"The best rounding{among}" + " found" * ("value" not in claim)
    title = "One gadget and the hub" if gadget else title
    legend = [("used", BLUE), ("unused", GREY), ("the worst arc", RED)]
    terminals = {terminal: brief(demand) for terminal, demand in demands.items()}
    picture = network(title, list(map(arrow, shown)), terminals, legend)
    rows = ((name(a), loads[a], flows[a], error[a], users[a]) for a in ranked)
    header = "arc, worst first", "load", "fractional flow", "error", "terminals that use it"
    yield Section("network", title, text, picture, PageTable(header, rows, len(ends), 0))


def family(certificate: Certificate) -> Iterator[Section]:
    instance, title = certificate.instance, "One gadget and the hub"
    amounts = {tuple(edge.split(">")): linear(terms) for edge, terms in instance["amounts"].items()}
    sizes = {item: linear(terms) for item, terms in instance["sizes"].items()}
    if instance["family"] == "carpool":
        jobs, machines = list(sizes), sorted({machine for _, machine in amounts})

        def cell(row: int, column: int) -> grid.GridCell | None:
            amount = amounts.get((jobs[column], machines[row]))
            return grid.GridCell(amount, tip=f"of size {sizes[jobs[column]]}") if amount else None

        text = "Each cell gives a job's size times its share. All gadgets share the machine hub."
        picture = grid.matrix(title, machines, jobs, cell, [])
    else:
        arrows = [Arrow(u, v, flow, BLUE, 1.6, f"{u} → {v}") for (u, v), flow in amounts.items()]
        text = (
            "Arcs give their flow, and terminals give their demand. All gadgets"
            " share s and the hub, which passes its flow on to k + 1 terminals of the given demand."
        )
        picture = network(title, arrows, sizes, [])
    yield Section("gadget", title, text, picture)
    yield case_tree(certificate)
