"""A rounding: its errors inside a band, what was chosen, and the rounds."""

from __future__ import annotations

from collections.abc import Iterator

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate
from certify.reports.content import PageTable, Section, Value, brief, folded
from certify.reports.drawing import grid
from certify.reports.drawing.canvas import BLUE, COLOURS, PALE, RED, Picture, colour
from certify.reports.drawing.plots import Curve, Mark, columns, curves
from certify.reports.views.common import graph_of_sets, variable_names
from certify.reports.views.gadgets import Repetition, described, repetition
from certify.reports.views.measures import MeasuredLoad, Rounded
from certify.reports.views.solutions import limits, solution
from certify.values.display import counted
from certify.values.numbers import show

MOST_COLUMNS = 200


def rounding(certificate: Certificate) -> Iterator[Section]:
    rounded, claim = Rounded(certificate), certificate.claim_as(claims.RoundingClaim)
    band = "what was attained" if claim["method"] == "measured" else "the method's bound"
    yield from solution(certificate)
    chosen = [("chosen", claim["chosen"])]
    yield from graph_of_sets(certificate.instance, "The chosen edges", chosen)
    # Against limits, the table of the solution has shown the errors already.
    measured = errors(rounded, mpq(claim["bound"]), band)
    yield from folded(measured) if rounded.x is None else measured
    yield from folded(choices(rounded))
    if certificate.proof.get("rounds"):
        yield _rounds(certificate, rounded)


def errors(rounded: Rounded, band: mpq, meaning: str) -> Iterator[Section]:
    """Each row's or prefix's error inside ±band, and a table of the largest."""
    if not (worst := rounded.worst(MOST_COLUMNS)):
        return
    what = "prefix" if rounded.prefix else "machine" if rounded.is_assignment else "row"
    title = f"The error of each {what}"
    amount = rounded.words.amount
    text = f"The band is {meaning}: {amount(band)}."
    if rounded.x is None:
        text += " The error is the distance from the limits, and 0 within them."
    if rounded.prefix:
        lines = set(range(len(rounded.lines)))
        if gadget := _gadget(rounded, worst[0].last or 0)[0]:
            edges = set(gadget.shown)
            lines = {at for at in lines if not edges.isdisjoint(rounded.lines[at].entries)}
            text += " The curves are those of one gadget and the hub."
        picture = _prefix_curves(title, rounded, lines, worst[0], band)
        if len(lines) > len(COLOURS):
            text += f" Of {len(lines):,} curves, the {len(COLOURS)} worst are drawn."
    else:
        shown = sorted(worst)
        values = [(rounded.name(measure), measure.error) for measure in shown]
        picture = columns(title, values, "error", band=band, marked=shown.index(worst[0]))
        if len(shown) < len(rounded.measures):
            text += f" Of {len(rounded.measures):,} errors, the {len(shown)} largest are drawn."
    header = f"{what}, worst first", "load", "limits" if rounded.x is None else "at x", "error"
    rows = ((rounded.name(m), amount(m.load), _target(rounded, m), amount(m.error)) for m in worst)
    yield Section("errors", title, text, picture, PageTable(header, rows, len(rounded.measures), 0))


def _target(rounded: Rounded, measure: MeasuredLoad) -> Value:
    if rounded.x is not None:
        return rounded.words.amount(measure.target)
    return limits(rounded.lines[measure.line], rounded.words)


def _position(rounded: Rounded) -> tuple[list[str], list[int]]:
    """The jobs or elements in order, and the place among them of each edge or element."""
    order = rounded.instance["jobs" if rounded.is_assignment else "elements"]
    place = {name: at for at, name in enumerate(order)}
    return order, [place[name] for name in rounded.names]


def _prefix_curves(
    title: str, rounded: Rounded, shown: set[int], worst: MeasuredLoad, band: mpq
) -> Picture:
    _, place = _position(rounded)
    by_line: dict[int, list[MeasuredLoad]] = {}
    for measure in rounded.measures:
        if measure.line in shown:
            by_line.setdefault(measure.line, []).append(measure)
    ranked = sorted(by_line, key=lambda at: -max(map(rounded.badness, by_line[at])))

    def point(measure: MeasuredLoad) -> tuple[mpq, mpq]:
        return mpq(place[measure.last or 0] + 1), measure.error

    def corners(measures: list[MeasuredLoad]) -> list[tuple[mpq, mpq]]:
        """The error stays as it is over the jobs that a machine cannot take."""
        points = [(mpq(0), mpq(0))]
        for at, error in map(point, measures):
            if points[-1][0] < at - 1:
                points.append((at - 1, points[-1][1]))
            points.append((at, error))
        return points

    lines = [
        Curve(rounded.lines[at].name, corners(by_line[at]), colour(n))
        for n, at in enumerate(sorted(ranked[: len(COLOURS)]))
    ]
    mark = Mark(*point(worst), f"{rounded.name(worst)}: {show(worst.error)}")
    axes = f"{'jobs' if rounded.is_assignment else 'elements'} so far", "error"
    return curves(title, lines, axes, marks=[mark], marked="the worst prefix", band=band)


def _gadget(rounded: Rounded, focus: int) -> tuple[Repetition | None, str]:
    """The repeated piece of an assignment, with its edges by their own numbers, and in words."""
    if not rounded.is_assignment:
        return None, ""
    edges, place = rounded.instance["edges"], _position(rounded)[1]
    order = sorted(range(len(edges)), key=place.__getitem__)
    # A job is known by its place, since a machine may have the same name.
    listed = [(edges[e]["machine"], place[e], (edges[e]["size"], edges[e].get("x"))) for e in order]
    found = repetition(listed, order.index(focus))
    if not found or not all(isinstance(hub, str) for hub in found.hubs):
        return None, ""
    words = described(found, list(map(str, found.hubs)))
    return found._replace(shown=[order[at] for at in found.shown]), words + " "


def choices(rounded: Rounded) -> Iterator[Section]:
    """The matrix of sizes, with the chosen entries filled and the worst row or prefix framed."""
    order, place = _position(rounded)
    if not (place and rounded.measures):
        return
    [worst] = rounded.worst(1)
    last = worst.last
    if last is None:
        last = max(rounded.lines[worst.line].entries, key=place.__getitem__, default=0)
    gadget, text = _gadget(rounded, last)
    shown = set(gadget.shown if gadget else range(len(place)))
    across = sorted({place[e] for e in shown})
    near = grid.window(len(across), grid.MOST_COLUMNS, across.index(place[last]))
    in_sight = set(across[near.start : near.stop])
    edge_at = [
        {place[e]: e for e in line.entries if e in shown and place[e] in in_sight}
        for line in rounded.lines
    ]
    down = [at for at, edges in enumerate(edge_at) if edges or at == worst.line]
    with_shares = rounded.x and len(across) <= grid.MOST_COLUMNS and rounded.is_assignment

    def cell(row: int, column: int) -> grid.GridCell | None:
        if (e := edge_at[down[row]].get(across[column])) is None:
            return None
        size, fill = rounded.lines[down[row]].entries[e], BLUE if rounded.chosen[e] else PALE
        tip = f"size {show(size)}" + (f", x = {show(rounded.x[e])}" if rounded.x else "")
        share = f" ({brief(size * rounded.x[e])})" if rounded.x and with_shares else ""
        return grid.GridCell(brief(size) + share, fill, rounded.chosen[e], tip)

    title = "The assignment" if rounded.is_assignment else "The chosen elements"
    title = "One gadget and the hub" if gadget else title
    legend = [("chosen", BLUE), ("not chosen", PALE), ("the largest error", RED)]
    names = [rounded.lines[at].name for at in down], [order[at] for at in across]
    marked = down.index(worst.line), across.index(place[last])
    text += "Each cell gives a size" + ", and in brackets its fractional share" * bool(with_shares)
    text += f". The largest error is {rounded.words.amount(worst.error)}: {rounded.name(worst)}."
    yield Section("matrix", title, text, grid.matrix(title, *names, cell, legend, marked))


def _rounds(certificate: Certificate, rounded: Rounded) -> Section:
    rounds, relaxation = certificate.proof["rounds"], certificate.proof.get("relaxation", {})
    fractional = sum(value.denominator > 1 for value in rounded.x or ())
    free = [fractional + len(relaxation.get("moved", ()))]
    for step in rounds:
        free.append(free[-1] - len(step.get("ones", ())) - len(step.get("zeros", ())))
    names = variable_names(certificate.instance)
    rows = (
        (
            at,
            [rounded.lines[row].name for row, _ in step.get("dropped", ())],
            [names[e] for e in step.get("ones", ())],
            [names[e] for e in step.get("zeros", ())],
            len(step.get("moved", ())),
            free[at],
        )
        for at, step in enumerate(rounds, 1)
    )
    header = "round", "rows dropped", "fixed at 1", "fixed at 0", "others moved", "still fractional"
    curve = Curve("", [(mpq(at), mpq(count)) for at, count in enumerate(free)], BLUE)
    picture = curves("The rounds", [curve], ("round", "fractional entries"), whole=(True, True))
    start = "the optimum of the LP" if rounded.x is None else "x"
    text = f"The checker replayed {counted(len(rounds), 'round')}, starting from {start}."
    if better := certificate.proof.get("improvement"):
        changes = len(better.get("ones", ())) + len(better.get("zeros", ()))
        text += f" A search then changed {counted(changes, 'choice')}."
    table = PageTable(header, rows, len(rounds))
    return Section("rounds", "The rounds", text, picture, table, folded=True)
