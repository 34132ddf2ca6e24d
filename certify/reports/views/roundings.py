"""A rounding: its errors inside a band, what was chosen, and the rounds."""

from __future__ import annotations

from collections.abc import Iterator

from gmpy2 import mpq

from certify.certificate import Certificate
from certify.display import counted
from certify.numbers import show
from certify.reports.content import Section, Table, Value, brief
from certify.reports.drawing import grid
from certify.reports.drawing.canvas import BLUE, COLOURS, PALE, RED, Picture, colour
from certify.reports.drawing.plots import Curve, Mark, columns, curves
from certify.reports.views.common import graph_of_sets, variable_names
from certify.reports.views.measures import Measure, Rounded

MOST_COLUMNS = 200


def rounding(certificate: Certificate) -> Iterator[Section]:
    rounded, claim = Rounded(certificate), certificate.claim
    band = "what was attained" if claim["method"] == "measured" else "what the theorem allows"
    yield from errors(rounded, mpq(claim["bound"]), band)
    yield from graph_of_sets(
        certificate.instance, "The chosen edges", [("chosen", claim["chosen"])]
    )
    yield from choices(rounded)
    if certificate.proof.get("rounds"):
        yield _rounds(certificate, rounded)


def errors(rounded: Rounded, band: mpq, meaning: str) -> Iterator[Section]:
    """Each row's or prefix's error inside ±band, and a table of the largest."""
    if not (worst := rounded.worst(MOST_COLUMNS)):
        return
    what = "prefix" if rounded.prefix else "machine" if rounded.is_assignment else "row"
    title = f"The error of each {what}"
    text = f"The band is {meaning}: {show(band)}."
    if rounded.x is None:
        text += " The error is the distance from the limits, and 0 within them."
    if rounded.prefix:
        picture = _prefix_curves(title, rounded, worst[0], band)
        if len(rounded.lines) > len(COLOURS):
            text += f" Of {len(rounded.lines):,} curves, the {len(COLOURS)} worst are drawn."
    else:
        shown = sorted(worst)
        values = [(rounded.name(measure), measure.error) for measure in shown]
        picture = columns(title, values, "error", band=band, marked=shown.index(worst[0]))
        if len(shown) < len(rounded.measures):
            text += f" Of {len(rounded.measures):,} errors, the {len(shown)} largest are drawn."
    header = f"{what}, worst first", "load", "limits" if rounded.x is None else "at x", "error"
    rows = ((rounded.name(m), m.load, _target(rounded, m), m.error) for m in worst)
    yield Section("errors", title, text, picture, Table(header, rows, len(rounded.measures), 0))


def _target(rounded: Rounded, measure: Measure) -> Value:
    if rounded.x is not None:
        return measure.target
    line = rounded.lines[measure.line]
    limits = ("≥", line.lower), ("≤", line.upper)
    return ", ".join(f"{sign} {show(limit)}" for sign, limit in limits if limit is not None)


def _position(rounded: Rounded) -> tuple[list[str], list[int]]:
    """The jobs or elements in order, and the place among them of each edge or element."""
    order = rounded.instance["jobs" if rounded.is_assignment else "elements"]
    place = {name: at for at, name in enumerate(order)}
    return order, [place[name] for name in rounded.names]


def _prefix_curves(title: str, rounded: Rounded, worst: Measure, band: mpq) -> Picture:
    _, place = _position(rounded)
    by_line: dict[int, list[Measure]] = {}
    for measure in rounded.measures:
        by_line.setdefault(measure.line, []).append(measure)
    ranked = sorted(by_line, key=lambda at: -max(map(rounded.badness, by_line[at])))

    def point(measure: Measure) -> tuple[mpq, mpq]:
        return mpq(place[measure.last or 0] + 1), measure.error

    def corners(measures: list[Measure]) -> list[tuple[mpq, mpq]]:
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


def choices(rounded: Rounded) -> Iterator[Section]:
    """The matrix of sizes, with the chosen entries filled and the worst row or prefix framed."""
    order, place = _position(rounded)
    if not (order and rounded.measures):
        return
    [worst] = rounded.worst(1)
    edge_at: dict[int, dict[int, int]] = {}

    def cell(row: int, column: int) -> grid.Cell | None:
        entries = rounded.lines[row].entries
        if row not in edge_at:
            edge_at[row] = {place[e]: e for e in entries}
        if (e := edge_at[row].get(column)) is None:
            return None
        tip = f"size {show(entries[e])}" + (f", x = {show(rounded.x[e])}" if rounded.x else "")
        fill = BLUE if rounded.chosen[e] else PALE
        return grid.Cell(brief(entries[e]), fill, rounded.chosen[e], tip)

    last = worst.last
    if last is None:
        last = max(rounded.lines[worst.line].entries, key=place.__getitem__, default=0)
    title = "The assignment" if rounded.is_assignment else "The chosen elements"
    legend = [("chosen", BLUE), ("not chosen", PALE), ("the largest error", RED)]
    names = [line.name for line in rounded.lines]
    picture = grid.matrix(title, names, order, cell, legend, (worst.line, place[last]))
    text = (
        f"Each cell gives a size. The largest error is {show(worst.error)}: {rounded.name(worst)}."
    )
    yield Section("matrix", title, text, picture)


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
    return Section("rounds", "The rounds", text, picture, Table(header, rows, len(rounds)))
