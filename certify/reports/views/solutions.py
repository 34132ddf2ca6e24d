"""What was chosen: each machine's jobs against its capacity, or the items against their limits."""

from __future__ import annotations

from collections.abc import Iterator

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate
from certify.reports.content import Amount, PageTable, Section, Value
from certify.reports.drawing.bars import MOST_BARS, Bar, stacked_bars
from certify.reports.drawing.canvas import BLUE, RED
from certify.reports.views.measures import Line, lines_of
from certify.reports.wording import Wording, element_noun

# A row for each of more chosen items than this would push all else off the screen.
MOST_LISTED = 30


def limits(line: Line, words: Wording) -> Amount:
    if line.lower is not None and line.upper is not None:
        return Amount(f"{words.amount(line.lower)} to {words.amount(line.upper)}")
    if line.lower is not None:
        return Amount(f"at least {words.amount(line.lower)}")
    return Amount("any" if line.upper is None else f"at most {words.amount(line.upper)}")


def solution(certificate: Certificate) -> Iterator[Section]:
    if "jobs" in certificate.instance:
        yield _machines(certificate)
        return
    yield _chosen(certificate)
    if any("lower" in row or "upper" in row for row in certificate.instance.get("rows", ())):
        yield _limited_rows(certificate)


def _bars(lines: list[Line], names: list[str], taken: list[bool]) -> list[Bar]:
    bars = []
    for line in lines:
        pieces = [(names[e], size) for e, size in line.entries.items() if taken[e]]
        bar = Bar(line.name, pieces, BLUE, line.upper)
        bars.append(bar._replace(fill=RED) if _miss(line, bar.total) else bar)
    return bars


def _miss(line: Line, load: mpq) -> mpq:
    """How far a load is above its limits; negative if it is below them."""
    if line.upper is not None and load > line.upper:
        return load - line.upper
    return load - line.lower if line.lower is not None and load < line.lower else mpq(0)


def _fullest(bars: list[Bar]) -> tuple[list[Bar], str]:
    """The bars that fit a picture, and a sentence if those are not all."""
    if len(bars) <= MOST_BARS:
        return bars, ""
    ranked = sorted(bars, key=lambda bar: (bar.limit or 0) - bar.total)
    return ranked[:MOST_BARS], f"Of {len(bars):,}, the {MOST_BARS} fullest are drawn."


def _machines(certificate: Certificate) -> Section:
    instance, chosen, words = (
        certificate.instance,
        certificate.claim_as(claims.ChosenFields)["chosen"],
        Wording(certificate),
    )
    edges, lines = instance["edges"], lines_of(instance)
    taken = [chosen[edge["job"]] == edge["machine"] for edge in edges]
    bars = _bars(lines, [edge["job"] for edge in edges], taken)
    columns: dict[str, list[Value]] = {
        "machine": [bar.name for bar in bars],
        "load": [words.amount(bar.total) for bar in bars],
    }
    if instance.get("capacities"):
        columns["capacity"] = [words.amount(bar.limit) for bar in bars]
        if any(over := [_miss(line, bar.total) for line, bar in zip(lines, bars)]):
            columns["over by"] = [words.amount(miss) if miss else "" for miss in over]
    if any("cost" in edge for edge in edges):
        costs = ([mpq(edges[e].get("cost", 0)) for e in on.entries if taken[e]] for on in lines)
        columns[words.objective.noun] = [words.cost(sum(own, mpq(0))) for own in costs]
    columns["jobs"] = [[job for job, _ in bar.pieces] for bar in bars]
    (shown, text), title = _fullest(bars), "Each machine's jobs"
    picture = stacked_bars(title, shown, "load", written=words.amount, limit="capacity")
    return Section("loads", title, text, picture, PageTable.leading(columns))


def _chosen(certificate: Certificate) -> Section:
    instance, words = certificate.instance, Wording(certificate)
    taken, noun = set(certificate.claim_as(claims.ChosenFields)["chosen"]), element_noun(instance)
    chosen = [e for e, name in enumerate(instance["elements"]) if name in taken]
    columns: dict[str, list[Value]] = {noun: [instance["elements"][e] for e in chosen]}
    if len(chosen) > MOST_LISTED:
        table = PageTable.leading(
            {
                "count": [len(chosen)],
                f"{noun}s": [certificate.claim_as(claims.ChosenFields)["chosen"]],
            }
        )
        return Section("chosen", "What is chosen", table=table)
    if "weights" in instance:
        columns["weight"] = [words.amount(instance["weights"][e]) for e in chosen]
    if "costs" in instance:
        columns[words.objective.noun] = [words.cost(instance["costs"][e]) for e in chosen]
    return Section("chosen", "What is chosen", table=PageTable.leading(columns))


def _limited_rows(certificate: Certificate) -> Section:
    instance, words = certificate.instance, Wording(certificate)
    names, taken, lines = (
        instance["elements"],
        set(certificate.claim_as(claims.ChosenFields)["chosen"]),
        lines_of(instance),
    )
    bars = _bars(lines, names, [name in taken for name in names])
    columns: dict[str, list[Value]] = {
        "limit on": [line.name for line in lines],
        "total": [words.amount(bar.total) for bar in bars],
        "allowed": [limits(line, words) for line in lines],
    }
    if any(misses := [_miss(line, bar.total) for line, bar in zip(lines, bars)]):
        columns["missed by"] = [words.amount(abs(miss)) if miss else "" for miss in misses]
    (shown, text), title = _fullest(bars), "The totals against their limits"
    picture = stacked_bars(title, shown, "total", written=words.amount)
    return Section("limits", title, text, picture, PageTable.leading(columns))
