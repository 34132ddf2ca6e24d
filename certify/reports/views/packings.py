"""The sections of packings of bases and of intersections."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from gmpy2 import mpq

from certify.certificate import Certificate, Json
from certify.display import counted
from certify.reports.content import Section, Table, Value
from certify.reports.drawing.bars import MOST_BARS, Bar, stacked_bars
from certify.reports.drawing.canvas import BLUE, GREY, colour
from certify.reports.views.common import NamedSet, graph_of_sets, numbers, set_matrix


def _measure(instance: Json) -> tuple[str, dict[str, mpq]]:
    """The weights, or else the costs, or else a count."""
    for key in "weights", "costs":
        if key in instance:
            return key[:-1], dict(zip(instance["elements"], numbers(instance[key])))
    return "count", dict.fromkeys(instance["elements"], mpq(1))


def _elements_table(instance: Json, names: Sequence[str]) -> Table:
    noun, amount = _measure(instance)
    if noun == "count":
        return Table(["element"], ([name] for name in names), len(names))
    return Table(("element", noun), ((name, amount[name]) for name in names), len(names))


def _graph(instance: Json, title: str, sets: Sequence[NamedSet]) -> Iterator[Section]:
    """An edge's thickness cannot show a negative weight."""
    if any(weight.startswith("-") for weight in instance.get("weights", ())):
        instance = {key: value for key, value in instance.items() if key != "weights"}
    return graph_of_sets(instance, title, sets)


def _outside(instance: Json, violated: list[str]) -> list[str]:
    inside = set(violated)
    return [name for name in instance["elements"] if name not in inside]


def packing(certificate: Certificate) -> Iterator[Section]:
    instance, claim, proof = certificate.instance, certificate.claim, certificate.proof
    noun, amount = _measure(instance)
    parts = [(f"part {at}", names) for at, names in enumerate(claim["parts"], 1)]
    loads = [sum((amount[name] for name in names), mpq(0)) for _, names in parts]
    rows = ((at, load, names) for at, (load, (_, names)) in enumerate(zip(loads, parts), 1))
    if noun != "count" and min(amount.values(), default=0) >= 0:
        bars = [
            Bar(title, [(name, amount[name]) for name in names], colour(at))
            for at, (title, names) in enumerate(parts[:MOST_BARS])
        ]
        picture = stacked_bars("The parts", bars, noun, ("average", sum(loads) / len(loads)))
    else:
        picture = set_matrix("The parts", instance["elements"], parts)
    text = f"{counted(len(parts), 'part')} of {counted(len(parts[0][1]), 'element')}."
    text += " No further part is possible." * claim["most"]
    minimised = "costs" if "costs" in instance else "weights"
    text += f" No other choice of as many has less total {minimised[:-1]}." * ("cost" in claim)
    table = Table(("part", noun, "elements"), rows, len(parts))
    yield Section("parts", "The parts", text, picture, table)
    yield from _graph(instance, "The graph, coloured by part", parts)
    if spare := claim["left_over"]:
        yield Section("left-over", "Left over", table=_elements_table(instance, spare))
    if claim["most"]:
        scarce = _outside(instance, proof["violated_set"])
        text = f"Every part needs some of these {len(scarce):,}, and too few remain for another."
        table = _elements_table(instance, scarce)
        yield Section("bottleneck", "Why there are no more", text, table=table)
    if "cost" in claim:
        text = (
            "At these prices each part is a cheapest one, and only elements in use are marked up."
            " Any other choice pays at least as much, and gets no more of the markups back."
        )
        listed = zip(instance["elements"], numbers(instance[minimised]), numbers(proof["prices"]))
        table = Table(("element", minimised[:-1], "price"), listed, len(instance["elements"]))
        yield Section("prices", "Why nothing is better", text, table=table)


def no_packing(certificate: Certificate) -> Iterator[Section]:
    instance, claim = certificate.instance, certificate.claim
    scarce, k, needed = _outside(instance, claim["violated_set"]), claim["k"], claim["needed"]
    bars = [
        Bar("there are", [("", mpq(len(scarce)))], BLUE),
        Bar(f"{k:,} parts need", [("", mpq(k * needed))], GREY),
    ]
    text = (
        f"Every part needs at least {needed:,} of these {counted(len(scarce), 'element')}, "
        f"and {k:,} parts need {k * needed:,}."
    )
    picture = stacked_bars("The bottleneck", bars, "count")
    yield Section("obstacle", "The bottleneck", text, picture, _elements_table(instance, scarce))
    yield from _graph(instance, "The bottleneck in the graph", [("bottleneck", scarce)])


def intersection(certificate: Certificate) -> Iterator[Section]:
    instance, claim = certificate.instance, certificate.claim
    chosen, elements = claim["chosen"], instance["elements"]
    text = f"{len(chosen):,} of {counted(len(elements), 'element')} keep both rules."
    text += " No larger set does." * claim["largest"]
    picture = set_matrix("The chosen set", elements, [("chosen", chosen)])
    yield Section("chosen", "The chosen set", text, picture, _elements_table(instance, chosen))
    for side, name in (instance, "first"), (instance["other"], "second"):
        for graph in _graph(side, f"The {name} graph", [("chosen", chosen)]):
            yield replace(graph, name=f"{name}-graph")
    text = (
        "Each element's value is split into two shares. The chosen set is the best that the first"
        " rule allows for the first shares, and the best that the second allows for the rest."
    )
    text += " Each value has a bonus, so that a larger set always wins." * claim["largest"]
    taken, shares = set(chosen), numbers(certificate.proof["splitting"])
    rows: Iterator[Sequence[Value]] = (
        (name, "yes" if name in taken else "no", share) for name, share in zip(elements, shares)
    )
    table = Table(("element", "chosen", "first share"), rows, len(elements))
    yield Section("splitting", "Why nothing is better", text, table=table)


VIEWS: dict[str, Callable[[Certificate], Iterator[Section]]] = {
    "packing": packing,
    "no-packing": no_packing,
    "intersection": intersection,
}
