"""The sections of packings of bases and of intersections."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate, Json
from certify.reports.content import Amount, PageTable, Section, Value
from certify.reports.drawing.bars import MOST_BARS, Bar, stacked_bars
from certify.reports.drawing.canvas import BLUE, GREY, colour
from certify.reports.views.common import graph_of_sets, numbers, set_matrix
from certify.reports.wording import Wording, element_noun
from certify.values.display import counted


def _measure(instance: Json) -> tuple[str, dict[str, mpq]]:
    """The weights, or else the costs, or else a count."""
    for key in "weights", "costs":
        if key in instance:
            return key[:-1], dict(zip(instance["elements"], numbers(instance[key])))
    return "count", dict.fromkeys(instance["elements"], mpq(1))


def _notation(certificate: Certificate) -> tuple[str, Callable[[mpq], Amount]]:
    """The heading of `_measure`'s amounts, and how to write one."""
    words, instance = Wording(certificate), certificate.instance
    if "weights" in instance:
        return "weight", words.amount
    return (words.objective.noun if "costs" in instance else "count"), words.cost


def _elements_table(certificate: Certificate, names: Sequence[str]) -> PageTable:
    (noun, amount), item = _measure(certificate.instance), element_noun(certificate.instance)
    if noun == "count":
        return PageTable([item], ([name] for name in names), len(names))
    heading, written = _notation(certificate)
    return PageTable((item, heading), ((name, written(amount[name])) for name in names), len(names))


def _outside(instance: Json, violated: list[str]) -> list[str]:
    inside = set(violated)
    return [name for name in instance["elements"] if name not in inside]


def packing(certificate: Certificate) -> Iterator[Section]:
    instance, claim, proof = (
        certificate.instance,
        certificate.claim_as(claims.PackingClaim),
        certificate.proof,
    )
    noun, amount = _measure(instance)
    parts = [(f"part {at}", names) for at, names in enumerate(claim["parts"], 1)]
    loads = [sum((amount[name] for name in names), mpq(0)) for _, names in parts]
    heading, written = _notation(certificate)
    if noun != "count" and min(amount.values(), default=0) >= 0:
        bars = [
            Bar(title, [(name, amount[name]) for name in names], colour(at))
            for at, (title, names) in enumerate(parts[:MOST_BARS])
        ]
        mark = "average", sum(loads) / len(loads)
        picture = stacked_bars("The parts", bars, heading, mark, written=written)
    else:
        picture = set_matrix("The parts", instance["elements"], parts)
    columns: dict[str, Sequence[Value]] = {
        "part": [str(at) for at in range(1, len(parts) + 1)],
        heading: list(map(written, loads)),
        f"{element_noun(instance)}s": claim["parts"],
    }
    yield Section("parts", "The parts", "", picture, PageTable.leading(columns))
    yield from graph_of_sets(instance, "The graph, coloured by part", parts)
    if spare := claim["left_over"]:
        yield Section("left-over", "Left over", table=_elements_table(certificate, spare))
    if claim["most"]:
        scarce = _outside(instance, proof["violated_set"])
        text = f"Every part needs some of these {len(scarce):,}, and too few remain for another."
        table = _elements_table(certificate, scarce)
        yield Section("bottleneck", "Why there are no more", text, table=table, folded=True)
    if "cost" in claim:
        minimised = "costs" if "costs" in instance else "weights"
        text = (
            "At these prices each part is a cheapest one, and only elements in use are marked up."
            " Any other choice pays at least as much, and gets no more of the markups back."
        )
        listed = zip(instance["elements"], numbers(instance[minimised]), numbers(proof["prices"]))
        table = PageTable(("element", minimised[:-1], "price"), listed, len(instance["elements"]))
        yield Section("prices", "Why nothing is better", text, table=table, folded=True)


def no_packing(certificate: Certificate) -> Iterator[Section]:
    instance, claim = certificate.instance, certificate.claim_as(claims.NoPackingClaim)
    scarce, k, needed = _outside(instance, claim["violated_set"]), claim["k"], claim["needed"]
    bars = [
        Bar("there are", [("", mpq(len(scarce)))], BLUE),
        Bar(f"{k:,} parts need", [("", mpq(k * needed))], GREY),
    ]
    these = counted(len(scarce), element_noun(instance))
    text = f"It has {these}, and {counted(k, 'part')} would need {k * needed:,} of them."
    picture = stacked_bars("The bottleneck", bars, "count")
    yield Section("obstacle", "The bottleneck", text, picture, _elements_table(certificate, scarce))
    yield from graph_of_sets(instance, "The bottleneck in the graph", [("bottleneck", scarce)])


def intersection(certificate: Certificate) -> Iterator[Section]:
    instance, claim = certificate.instance, certificate.claim_as(claims.IntersectionClaim)
    chosen, elements = claim["chosen"], instance["elements"]
    picture = set_matrix("The chosen set", elements, [("chosen", chosen)])
    table = replace(_elements_table(certificate, chosen), leads=True)
    yield Section("chosen", "What is chosen", "", picture, table)
    for side, name in (instance, "first"), (instance["other"], "second"):
        for graph in graph_of_sets(side, f"The {name} graph", [("chosen", chosen)]):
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
    table = PageTable(("element", "chosen", "first share"), rows, len(elements))
    yield Section("splitting", "Why nothing is better", text, table=table, folded=True)


VIEWS: dict[str, Callable[[Certificate], Iterator[Section]]] = {
    "packing": packing,
    "no-packing": no_packing,
    "intersection": intersection,
}
