"""After a theorem has run: a search for a lower discrepancy, at no more cost."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from certify.engines import tariffs
from certify.engines.arrays import Floats, Indices
from certify.engines.improving.descent import descend
from certify.engines.improving.levelling import Levelling
from certify.engines.improving.rebuilding import Rebuilding
from certify.engines.lp.program import ONE, ZERO, reduced_costs
from certify.engines.work import SECOND, Effort
from certify.models.instances import AssignmentInstance
from certify.problems.rounding.encoding import BetterRounding, Encoding, JobEncoding, groups_of
from certify.problems.rounding.free_rows import clipped
from certify.problems.rounding.model import RoundingModel
from certify.values.budget import Budget

# The work of a search: a compromise between waiting and a lower discrepancy.
FULL_WORK = 12 * SECOND // 5
# On a large problem the theorem alone takes seconds, and the first steps of a search gain most.
# So it gets little work, unless a time limit says that there is time. Circuits are slow to find.
BRIEF_WORK, LARGE, LARGE_FOR_CIRCUITS = SECOND // 30, 10_000, 600
# The work without a better answer after which a search gives up, for each pair of free elements
# and at most. Whole beams give up after so many failures in a row.
PATIENCE, MOST_PATIENCE, MOST_FAILURES = 400, 2 * SECOND, 2
# A matroid on up to this many free elements has all of their subsets tried.
FEW_ELEMENTS = 14
# The most entries of a matrix of rows by free elements: 8 bytes each, in a few copies.
MOST_ENTRIES = 4_000_000
# From the limits of a large problem, only this many elements are free for each that is chosen.
CORE = 2
# The LP's price counts as usual for a change if one in this many chosen elements has a cheaper.
TYPICAL = 4
# No option is quite ruled out, though its odds may be too small for a float.
LEAST_ODDS = 1e-6
# Prices count up to so many times the usual one, which keeps their exponentials finite.
MOST_PRICE = 30


def lower_discrepancy(
    model: RoundingModel,
    prefix: bool,
    x: list[mpq],
    duals: Sequence[mpq],
    y: list[mpq],
    budget: Budget,
) -> list[mpq]:
    """y, or a solution of lower discrepancy that costs no more than the dearer of x and y.

    x is the model's point, whose whole entries stay, or else the LP's, with its rows' `duals`.
    """
    fractional = [e for e, value in enumerate(x) if value.denominator != 1]
    if not fractional:
        return y
    movable = range(model.size) if model.x is None else fractional
    groups = groups_of(model.matroid, movable)
    by_circuits = model.matroid is not None and groups is None
    large = len(movable) > (LARGE_FOR_CIRCUITS if by_circuits else LARGE)
    work = BRIEF_WORK if large and budget.time_limit is None else FULL_WORK
    if prefix and not by_circuits and len(movable) * tariffs.BEAM_ITEM() > work * len(model.lines):
        return y
    if not (discrepancy := _discrepancy(model, y, prefix)):
        return y
    if model.x is None:
        free, odds = _likely_elements(model, groups, duals, y, only_core=large)
    else:
        free, odds = fractional, np.array([float(x[e]) for e in fractional])
    rows = len(free) if prefix and by_circuits else len(model.lines if prefix else model.rows)
    rows += 0 if groups is None or model.is_assignment else len(np.unique(groups))
    if rows * len(free) > MOST_ENTRIES:
        return y
    limit, odds = max(model.cost(x), model.cost(y)), odds.clip(LEAST_ODDS, 1 - LEAST_ODDS)
    question = BetterRounding(model, prefix, y, discrepancy, limit, free, odds)
    instance = model.instance
    encoding = (
        JobEncoding(question, instance)
        if isinstance(instance, AssignmentInstance)
        else Encoding(question)
    )
    budget.report("lowering the discrepancy")
    found = list(y)
    for e, value in zip(free, _search(encoding, Effort(work, budget)).tolist()):
        found[e] = ONE if value else ZERO
    # Floats may have misjudged very long numbers.
    if found == y or model.cost(found) > limit or _discrepancy(model, found, prefix) >= discrepancy:
        return y
    return found


def _discrepancy(model: RoundingModel, y: Sequence[mpq], prefix: bool) -> mpq:
    return max(map(abs, model.errors(y, prefix)), default=ZERO)


def _likely_elements(
    model: RoundingModel,
    groups: Indices | None,
    duals: Sequence[mpq],
    y: list[mpq],
    only_core: bool,
) -> tuple[list[int], Floats]:
    """The elements that may change, and their odds: these fall with the LP's price for a change."""
    slopes = reduced_costs(model.costs, model.rows, duals)
    try:
        prices = np.array(slopes, dtype=float)
    except OverflowError:
        prices = np.array(list(map(clipped, slopes)))
    inside = np.fromiter(map(bool, y), dtype=bool)
    if groups is not None:
        dearest = np.full(groups.max() + 1, -np.inf)
        np.maximum.at(dearest, groups[inside], prices[inside])
        prices -= np.where(np.isfinite(dearest), dearest, 0)[groups]
    elif model.matroid is not None:
        return list(range(model.size)), np.full(model.size, 0.5)
    ranked = np.sort(np.abs(prices[~inside]))
    typical = ranked[min(len(ranked) - 1, inside.sum() // TYPICAL)] if len(ranked) else 0
    odds = 1 / (1 + np.exp((prices / (typical or 1)).clip(-MOST_PRICE, MOST_PRICE)))
    free = np.arange(model.size)
    if only_core:
        free = np.sort(np.lexsort((np.abs(prices), ~inside))[: (1 + CORE) * inside.sum()])
    return free.tolist(), odds[free]


def _search(encoding: Encoding, effort: Effort) -> Indices:
    """0 or 1 for each free element."""
    if encoding.running is not None or len(encoding.start) <= FEW_ELEMENTS:
        return _rebuilt(encoding, effort)
    search = Levelling(encoding.layout(), encoding.goal)
    patience = min(MOST_PATIENCE, PATIENCE * len(encoding.start) ** 2)
    if encoding.matroid is not None or (effort.left or 0) <= BRIEF_WORK:
        search.run(effort, patience)
        return encoding.chosen_in(search.best.state)
    rebuilding = Rebuilding(encoding.options(), encoding.goal)

    def rebuild(effort: Effort) -> bool:
        if rebuilding.expected_work > min(effort.left or 0, effort.spent):
            return False
        if found := rebuilding.better_than(search.best.merit[1], effort):
            search.layout.reset(encoding.state_of(encoding.chosen_by(found[0])))
            search.record(effort)
        search.exhaustive = rebuilding.complete
        return found is not None

    search.run(effort, patience, [rebuild])
    return encoding.chosen_in(search.best.state)


def _rebuilt(encoding: Encoding, effort: Effort) -> Indices:
    """By whole beams alone, which suit prefixes, and settle few elements at once."""
    matroid, free, kept = encoding.matroid, np.array(encoding.question.free), encoding.kept()

    def is_basis(choices: Indices) -> bool:
        return matroid is None or matroid.is_independent([*kept, *free[choices > 0].tolist()])

    admits = is_basis if matroid else None
    rebuilding = Rebuilding(encoding.options(), encoding.goal, encoding.running, admits)
    best, worst, failures = encoding.start, 1.0, 0

    def rebuild(effort: Effort) -> bool:
        nonlocal best, worst, failures
        failures += 1
        if found := rebuilding.better_than(worst, effort):
            best, worst, failures = encoding.chosen_by(found[0]), found[1], 0
        return failures < MOST_FAILURES and rebuilding.expected_work <= (effort.left or 0)

    descend([rebuild], effort, lambda: rebuilding.complete or encoding.goal.is_met((0, worst)))
    return best
