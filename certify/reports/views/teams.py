"""The sections of tables with named columns: teams, and rounded numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from gmpy2 import mpq

from certify.certificate import Certificate
from certify.numbers import show
from certify.reports.content import Section, Table
from certify.reports.drawing.plots import columns

MOST_COLUMNS = 200


def rounded_numbers(certificate: Certificate) -> Iterator[Section]:
    instance, claim = certificate.instance, certificate.claim
    names, scores = instance["elements"], instance["scores"]
    header, changes = ["row"], []
    cells: list[list[mpq]] = []
    for score, written in zip(scores, claim["rounded"]):
        exact, rounded = list(map(mpq, score["weights"])), list(map(mpq, written))
        header += score["name"], "rounded"
        cells += [*exact, sum(exact, mpq(0))], [*rounded, sum(rounded, mpq(0))]
        suffix = f", {score['name']}" if len(scores) > 1 else ""
        changes += [(name + suffix, y - x) for name, x, y in zip(names, exact, rounded)]
    text = f"The total is {show(claim['total'])}; the changes add up to {show(claim['distance'])}."
    table = Table(header, zip([*names, "total"], *cells), len(names) + 1)
    yield Section("rounded", "The rounded numbers", text, table=table)
    if changes:
        title, text = "The change of each number", f"The band is one step: {show(claim['step'])}."
        text += f" The first {MOST_COLUMNS} are drawn." if len(changes) > MOST_COLUMNS else ""
        picture = columns(title, changes[:MOST_COLUMNS], "change", band=mpq(claim["step"]))
        yield Section("changes", title, text, picture)


VIEWS: dict[str, Callable[[Certificate], Iterator[Section]]] = {"rounded-numbers": rounded_numbers}
