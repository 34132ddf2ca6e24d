"""Claims about a polytope: an LP's optimum, unmeetable limits, a point inside or outside."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import nlargest
from itertools import islice

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate
from certify.reports.content import PageTable, Section, brief, folded
from certify.reports.drawing.bars import Bar, stacked_bars
from certify.reports.drawing.canvas import BLUE, GREY
from certify.reports.drawing.grid import MOST_ROWS
from certify.reports.drawing.plots import columns
from certify.reports.views.common import (
    NamedSet,
    graph_of_sets,
    numbers,
    set_matrix,
    variable_names,
)
from certify.reports.views.measures import lines_of
from certify.reports.views.roundings import MOST_COLUMNS
from certify.values.display import counted
from certify.values.numbers import show


def vector(name: str, title: str, text: str, values: Sequence[tuple[str, mpq]]) -> Section:
    """Named values as columns and as a table. Of very many, the largest in size are drawn."""
    shown = sorted(nlargest(MOST_COLUMNS, range(len(values)), key=lambda at: abs(values[at][1])))
    if len(shown) < len(values):
        text += f" Of {len(values):,} entries, the {len(shown)} largest are drawn."
    picture = columns(title, [values[at] for at in shown], name)
    return Section(name, title, text.strip(), picture, PageTable.of(("name", name), values))


def _multipliers(certificate: Certificate, text: str) -> Section:
    lines = lines_of(certificate.instance)
    values = [(lines[row].name, mpq(value)) for row, value in certificate.proof.get("dual", ())]
    text += " A positive one goes with a row's lower limit, and a negative one with its upper."
    return vector("multiplier", "The limits that matter", text, values)


def optimum(certificate: Certificate) -> Iterator[Section]:
    x = zip(
        variable_names(certificate.instance),
        numbers(certificate.claim_as(claims.LpOptimumClaim)["x"]),
    )
    yield vector("x", "The cheapest point", "Zeros are left out.", [pair for pair in x if pair[1]])
    if certificate.proof.get("dual"):
        text = "With these multipliers the greedy algorithm proves the cost."
        yield from folded([_multipliers(certificate, text)])


def infeasible(certificate: Certificate) -> Iterator[Section]:
    margin = show(certificate.claim_as(claims.InfeasibleLimitsClaim)["margin"])
    text = f"Add up the rows with these multipliers: every solution misses by {margin} or more."
    yield _multipliers(certificate, text)


def inside(certificate: Certificate) -> Iterator[Section]:
    from certify.proofs.membership import combination

    instance, names = certificate.instance, variable_names(certificate.instance)
    proof = certificate.proof.get("membership", {})
    if steps := proof.get("bases"):
        drawn = [[names[e] for e in basis] for _, basis in islice(combination(proof), MOST_ROWS)]
        sets: list[NamedSet] = [
            (f"weight {brief(mpq(step['weight']))}", drawn[at] if at < MOST_ROWS else [])
            for at, step in enumerate(steps)
        ]
        title = "x as a mean of bases"
        text = f"x is the weighted mean of {counted(len(steps), 'basis', 'bases')}."
        yield Section("bases", title, text, set_matrix(title, names, sets))
    given = [edge["x"] for edge in instance["edges"]] if "jobs" in instance else instance["x"]
    yield vector("x", "The point", "", list(zip(names, numbers(given))))


def outside(certificate: Certificate) -> Iterator[Section]:
    instance = certificate.instance
    if certificate.kind == claims.OUTSIDE_BLOCKS:
        blocks = certificate.claim_as(claims.OutsideBlocksClaim)
        members, value = blocks["violated_set"], mpq(blocks["value"])
        limit = mpq(blocks["most" if value > mpq(blocks["most"]) else "least"])
    else:
        claim = certificate.claim_as(claims.OutsidePolytopeClaim)
        members = claim["violated_set" if "violated_set" in claim else "short_set"]
        value, limit = mpq(claim["value"]), mpq(claim["limit"])
    x = dict(zip(instance["elements"], numbers(instance["x"])))
    side, title = "at most" if value > limit else "at least", "The set that shows it"
    text = f"On these elements x sums to {show(value)}, where {side} {show(limit)} is possible."
    pieces = [(name, x[name]) for name in members]
    if any(share < 0 for _, share in pieces):
        yield vector("x", title, text, pieces)
    else:
        bars = [Bar("x on the set", pieces, BLUE), Bar(side, [("", limit)], GREY)]
        table = PageTable.of(("element", "x"), pieces)
        yield Section("set", title, text, stacked_bars(title, bars, "sum"), table)
    yield from graph_of_sets(instance, "The set in the graph", [("the set", members)])
