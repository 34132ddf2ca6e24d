"""Partitions, schedules, and the proof that there is none."""

from __future__ import annotations

from collections.abc import Iterator

from gmpy2 import mpq

from certify.certificate import Certificate
from certify.display import counted
from certify.reports.content import Section, Table
from certify.reports.drawing.bars import MOST_BARS, Bar, stacked_bars
from certify.reports.drawing.canvas import BLUE, GREY, colour
from certify.reports.views.common import case_tree, graph_of_sets, numbers
from certify.reports.views.exchange_sequence import exchange_sequence


def partition(certificate: Certificate) -> Iterator[Section]:
    instance, claim = certificate.instance, certificate.claim
    noun = "machine" if "m" in claim else "part"
    parts = [(f"{noun} {at}", names) for at, names in enumerate(claim["parts"], 1)]
    weight = dict(zip(instance["elements"], numbers(instance["weights"])))
    loads = numbers(claim["loads"])
    shown, text = list(range(len(parts))), "Each piece of a bar is one element."
    if len(parts) > MOST_BARS:
        shown.sort(key=loads.__getitem__, reverse=True)
        del shown[MOST_BARS // 2 : -MOST_BARS // 2]
        text += f" Of {len(parts):,}, the {MOST_BARS // 2} heaviest and lightest are drawn."
    bars = [Bar(parts[i][0], [(e, weight[e]) for e in parts[i][1]], colour(i)) for i in shown]
    mark = ("average", sum(loads) / len(loads))
    if "lower_bound" in claim:
        mark = ("lower bound", mpq(claim["lower_bound"]))
    rows = ((i + 1, loads[i], len(names), names) for i, (_, names) in enumerate(parts))
    table = Table((noun, "load", "size", "elements"), rows, len(parts))
    yield Section("loads", "Loads", text, stacked_bars("Loads", bars, "weight", mark), table)
    yield from graph_of_sets(instance, f"The graph, coloured by {noun}", parts)
    if "start" in certificate.proof:
        yield from exchange_sequence(certificate, noun)
    if certificate.kind == "exact-schedule":
        yield case_tree(certificate)


def no_partition(certificate: Certificate) -> Iterator[Section]:
    instance, claim = certificate.instance, certificate.claim
    members: list[str] = claim.get("violated_set") or instance["elements"]
    k, rank = claim["k"], claim["rank"]
    room = [(f"part {at + 1}", mpq(rank)) for at in range(k)] if k <= 60 else [("", mpq(k * rank))]
    bars = [Bar("elements", [(e, mpq(1)) for e in members], BLUE), Bar("places", room, GREY)]
    text = f"{counted(len(members), 'element')} meet {k:,} × {rank:,} = {k * rank:,} places."
    title = "The obstacle"
    table = Table(["element"], ([name] for name in members), len(members))
    yield Section("obstacle", title, text, stacked_bars(title, bars, "count"), table)
    yield from graph_of_sets(instance, "The set in the graph", [("the set", members)])
