"""The parts that fit a case: out of its list, or else found anew."""

from __future__ import annotations

from gmpy2 import mpz

from checkers.proofs.bounds.prices import Range
from checkers.proofs.splits.parts.cases import Case, Stock
from checkers.proofs.splits.parts.halves import selections
from checkers.proofs.splits.parts.lists import Part, PartList
from checkers.proofs.splits.parts.packed import Line
from checkers.proofs.splits.parts.rows import Band, Ends, MeasureRow, Members, total_of


def fitting(stock: Stock, case: Case, holding: int | None = None) -> list[tuple[int, Part]]:
    """In the order of options, each with its place in the list, if there is one."""
    if case.crossed:
        return []
    if (listed := case.listed) is not None:
        among = case.alive if holding is None else case.alive & listed.holding.get(holding, 0)
        return _from_list(stock, case, listed, among) if among else []
    if min(case.gaps, default=0) < 0:
        return []
    live = (own for own, count in enumerate(case.counts) if count)
    return list(enumerate(part for own in live for part in _found(stock, case, own, holding)))


def _from_list(stock: Stock, case: Case, listed: PartList, among: mpz) -> list[tuple[int, Part]]:
    """The ladders leave few parts that do not fit, and those are then tested one by one."""
    windows: list[tuple[int, int | None, int | None]] = []
    for at, ((a, b), row) in enumerate(zip(case.ranges, stock.rows.spreads)):
        high = None if b is None else b + row.cap
        if a is not None:
            among &= listed.by_value[at].at_least(a)
        if high is not None:
            among &= listed.by_value[at].at_most(high)
        if not among:
            return []
        windows.append((at, a, high))
    for ladder, gap in zip(listed.by_excess, case.gaps):
        among &= ladder.at_most(gap)
    found, parts, copies = [], listed.parts, 0
    place = among.bit_scan1()
    while place is not None:
        part = parts[place]
        copies += len(part.members) + 4
        for at, low, high in windows:
            if (value := part.values[at]) is not None and (
                (low is not None and value < low) or (high is not None and value > high)
            ):
                break
        else:
            found.append((place, part))
        place = among.bit_scan1(place + 1)
    stock.budget.spend(stock.node, copies * (1 + len(windows) * stock.length))
    for own, gap in zip(case.filters, case.gaps):
        stock.budget.spend(stock.node, copies * own.length)
        found = [pair for pair in found if own.excess[pair[1].own].of(pair[1]) <= gap]
    stock.budget.hold(stock.node, len(found))
    return found


def _found(stock: Stock, case: Case, own: int, holding: int | None) -> list[Part]:
    """Those of one class. With `holding`, a copy of that is set aside, and the rest is selected."""
    bounds, (least, most) = stock.bounds(own), stock.question.sizes[own]
    aside: Members = ()
    if holding is not None:
        if holding not in bounds:
            return []
        aside, bounds[holding] = (holding,), bounds[holding] - 1
    lines, knapsack = _lines(stock, case, own, bounds, aside)
    sizes = Range(least - len(aside), most - len(aside))
    found = selections(stock.node, bounds, sizes, lines, knapsack)
    if aside:
        found = [tuple(sorted(members + aside)) for members in found]
    return _parts(stock, case, own, sorted(found))


def _lines(
    stock: Stock, case: Case, own: int, bounds: dict[int, int], aside: Members
) -> tuple[list[Line], tuple[Line, Line] | None]:
    """The linear limits of the rows and the filters; and a filter's knapsack, with its charge."""

    def line(values: dict[int, int], least: int | None, most: int | None) -> Line:
        held = sum(values.get(e, 0) for e in aside)
        stock.budget.hold(stock.node, (1 + len(values)) * stock.length)
        least, most = (end if end is None else end - held for end in (least, most))
        return Line({e: value for e, value in values.items() if value}, least, most)

    def of_band(band: Band) -> Line:
        entries = band.column.entries
        stock.budget.spend(stock.node, 10 + 3 * min(len(entries), len(bounds)))
        held = bounds if band.offset else entries.keys() & bounds.keys()
        values = {e: band.scale * entries.get(e, 0) + band.offset for e in held}
        return line(values, band.least, band.most)

    of_rows = {
        row: list(map(of_band, row.bands(own, case.ranges))) for row in stock.rows.of_class[own]
    }
    lines, knapsack = [line for lines in of_rows.values() for line in lines], None
    for sieve, gap in zip(case.filters, case.gaps):
        charge = sieve.excess[own]
        lines.append(line({e: charge.each[e] for e in bounds}, None, gap - charge.constant))
        for load in of_rows[sieve.knapsacks[own]] if own in sieve.knapsacks else ():
            if load.most is not None:
                knapsack = load, lines[-1]
    return lines, knapsack


def _parts(stock: Stock, case: Case, own: int, found: list[Members]) -> list[Part]:
    """Those that also keep what is not linear: values, `or_zero` and the matroid."""
    rows, matroid = stock.rows, stock.model.matroid
    measures = [row for row in rows.of_class[own] if isinstance(row, MeasureRow)]
    copies = sum(map(len, found))
    tests = 1 + len(measures) + len(rows.spreads) + 2 * len(rows.or_zero[own])
    stock.budget.spend(stock.node, tests * (10 * len(found) + copies) * stock.length)
    stock.budget.hold(stock.node, len(found) * stock.cells_per_part + copies // 8)
    for rule in rows.or_zero[own]:
        found = [m for m in found if not rule.miss(rule.column.unit * total_of(rule.column, m))]
    for row in measures:
        # The bands of any other row say all that its window does.
        if row.mean or not row.classes[own].column.entries:
            window = row.window(case.ranges)
            found = [members for members in found if _within(row.value(own, members), window)]
    if matroid:
        found = list(filter(matroid.independent, found))
    return [Part(own, m, tuple([row.value(own, m) for row in rows.spreads])) for m in found]


def _within(value: int | None, window: Ends) -> bool:
    low, high = window
    return value is None or ((low is None or low <= value) and (high is None or value <= high))
