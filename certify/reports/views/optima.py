"""Cheapest assignments and choices, and the proof that nothing keeps the limits."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate
from certify.reports.content import PageTable, Section, Value
from certify.reports.drawing.bars import MOST_BARS, Bar, stacked_bars
from certify.reports.drawing.canvas import BLUE, GREY
from certify.reports.views.common import case_tree, graph_of_sets
from certify.reports.views.measures import lines_of
from certify.reports.views.solutions import limits, solution
from certify.reports.wording import Wording


def optimum(certificate: Certificate) -> Iterator[Section]:
    yield from solution(certificate)
    chosen = [("chosen", certificate.claim_as(claims.OptimumClaim)["chosen"])]
    yield from graph_of_sets(certificate.instance, "The chosen edges", chosen)
    yield case_tree(certificate)


def no_solution(certificate: Certificate) -> Iterator[Section]:
    instance, words = certificate.instance, Wording(certificate)
    lines, title = lines_of(instance), "The limits that cannot all be kept"
    if "jobs" in instance:
        noun, text = "machine", "Each bar is all the work that a machine could be given."
        names = [edge["job"] for edge in instance["edges"]]
    else:
        noun, text = "limit on", "Each bar is all that counts towards a limit."
        names, lines = instance["elements"], lines if "rows" in instance else []
    bars = []
    for line in lines[:MOST_BARS]:
        pieces = [(names[e], size) for e, size in line.entries.items()]
        bars.append(Bar(line.name, pieces, GREY if line.upper is None else BLUE, line.upper))
    rows: Iterator[tuple[Value, ...]] = (
        (line.name, limits(line, words), words.amount(sum(line.entries.values(), mpq(0))))
        for line in lines
    )
    table = PageTable((noun, "allowed", "on offer"), rows, len(lines), leads=True)
    picture = stacked_bars(title, bars, "size", written=words.amount)
    yield Section("limits", title, text, picture, table)
    yield case_tree(certificate, "Why nothing keeps them")


VIEWS: dict[str, Callable[[Certificate], Iterator[Section]]] = {
    "optimum": optimum,
    "no-solution": no_solution,
}
