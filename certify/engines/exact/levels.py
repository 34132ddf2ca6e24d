"""A system cut into levels, one for each variable, as the decision diagram walks it."""

from __future__ import annotations

from dataclasses import dataclass, field

from certify.engines.exact.presolve import System
from certify.engines.exact.proof import Fact, Sum, Total, Variable
from certify.values.budget import Budget


@dataclass(slots=True)
class Link:
    """A variable's place in a row: `fact` bounds coefficient × variable + `after` by `before`.

    `before` and `after` are the row's rests with and without the variable. At the row's start
    there is no `before`, and `fact` bounds the sum by the row's limit. With the room `most_before`
    or `most_after`, that rest can no longer fail.
    """

    row: int
    coefficient: int
    before: Total | None
    after: Total | None
    least_after: int
    fact: Fact
    most_before: int
    most_after: int
    # Only to guess values: in multiples of `scale`, the coefficient, and the fractional
    # solution's use of the row up to and including this variable.
    scale: int = 1
    slope: float = 0
    ideal: float = 0


@dataclass(slots=True)
class Level:
    """A variable, and its place in each of its rows."""

    variable: int
    links: list[Link] = field(default_factory=list)


def open_pairs(system: System, order: list[int]) -> int:
    """How many (level, open row) pairs there are in this order."""
    place = {variable: at for at, variable in enumerate(order)}
    spans = ([place[v] for v in row.terms] for row in system.rows if row.terms)
    return sum(max(places) - min(places) + 1 for places in spans)


def cut_into_levels(system: System, order: list[int], budget: Budget) -> list[Level]:
    model = system.model
    levels = [Level(variable) for variable in order]
    place = {variable: at for at, variable in enumerate(order)}
    shares = model.fractional()
    step = max((abs(a) for row in model.rows for a in row.terms.values()), default=1)
    for number, row in enumerate(system.rows):
        budget.check()
        places = sorted(place[v] for v in row.terms)
        links = _link_row(system, number, levels, places)
        # A running load moves by whole sizes, a choice by one.
        moves = (abs(a) * (step if v > model.objective else 1) for v, a in row.terms.items())
        scale, used = max(moves, default=1), 0
        for at, link in zip(places, links):
            used += link.coefficient * shares[order[at]]
            link.scale, link.slope = scale, link.coefficient / scale
            link.ideal = float(used / scale)
            levels[at].links.append(link)
    return levels


def _link_row(system: System, number: int, levels: list[Level], places: list[int]) -> list[Link]:
    row, model = system.rows[number], system.model
    after: Total | None = None
    least = most = 0
    rests: list[tuple[Fact, int]] = []
    links = []
    for at in reversed(range(len(places))):
        variable = levels[places[at]].variable
        coefficient = row.terms[variable]
        if at == 0:
            whole = Sum([(row.fact, 1), *rests])
            links.append(Link(number, coefficient, None, after, least, whole, 0, most))
            break
        terms: list[tuple[Variable, int]] = [(variable, coefficient)]
        before = Total([*terms, (after, 1)] if after else terms)
        ends = coefficient * model.low[variable], coefficient * model.high[variable]
        links.append(
            Link(number, coefficient, before, after, least, before, most + max(ends), most)
        )
        after, least, most = before, least + min(ends), most + max(ends)
        rests.append((before, -1))
    return links[::-1]
