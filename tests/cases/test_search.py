"""The exact search by itself: its options, and how it spends counted work."""

import random

import pytest
from gmpy2 import mpq

from certify.engines.exact import methods
from certify.engines.exact.memory import Memory
from certify.engines.exact.model import Choice, IntegerProgram, Load
from certify.engines.exact.ranks import RankRows
from certify.engines.exact.search import WORK_SPENT, Task, minimise
from certify.inputs import load
from certify.models.matroids import Graphic
from certify.problems.discrepancies.least import discrepancy, pose
from certify.problems.discrepancies.problem import Question
from certify.values.budget import Budget
from tests.support.case_instances import THREE_JOBS, amplified


def halves(sizes):
    model = IntegerProgram([Choice(f"c{c}", 1, mpq(1, 2)) for c in range(len(sizes))])
    load = Load("sum", dict(enumerate(map(mpq, sizes))), mpq(sum(sizes), 2))
    model.add_loads([[load]], prefix=False, one_sided=False)
    return model


def solved(task, **options):
    return minimise(task, Budget(), Memory(2000), **options)


def test_counted_work_ends_a_search_at_the_same_place_every_time():
    rng = random.Random(0)
    model = halves([rng.randrange(10**30) for _ in range(40)])
    less, more, again = (solved(Task(model, [0] * 40), work=n) for n in (0, 100_000, 100_000))
    assert less.stopped == more.stopped == WORK_SPENT
    assert more.lower < more.upper == model.value(more.choices) < less.upper
    assert (more.choices, more.lower) == (again.choices, again.lower)


@pytest.mark.parametrize("ceiling", [0, 2, 3, 100])
def test_without_a_start_it_finds_choices_or_proves_that_there_are_none(any_search, ceiling):
    outcome = solved(Task(halves([5, 7, 18]), None, ceiling=ceiling))
    assert (outcome.found, outcome.stopped) == (ceiling >= 3, None)
    assert outcome.lower == outcome.upper == min(3, ceiling + 1)
    assert outcome.choices in ([[1, 1, 0], [0, 0, 1]] if outcome.found else [[]])


def test_tiny_gains_do_not_keep_it_from_raising_the_lower_bound():
    # Every job on a foreign machine gains a millionth, and the start is 0.44 above the best.
    instance = load(amplified(THREE_JOBS, 24, tiny="0.000001"))
    task = pose(instance, Question(prefix=True), Memory(2000)).task
    outcome = solved(task, work=5_000_000)
    lower, upper = outcome.lower * task.model.unit, outcome.upper * task.model.unit
    assert mpq("1.13") < lower < upper < mpq("1.1368")


@pytest.mark.parametrize("seed", range(6))
def test_widening_agrees_with_the_other_methods_on_longer_prefixes(monkeypatch, seed):
    rng = random.Random(seed)
    names = [f"e{e}" for e in range(30)]
    shares = [mpq(rng.randrange(1, 100), 100) for _ in names[::2]]
    instance = {
        "elements": names,
        "weights": [rng.randrange(500, 1000) for _ in names],
        "x": shares + [1 - share for share in shares],
    }
    least = discrepancy(instance, prefix=True).value
    monkeypatch.setattr(methods.ByBranching, "engine", lambda self, threshold: None)
    monkeypatch.setattr(methods.ByDiagram, "_search", methods.Widening)
    assert discrepancy(instance, prefix=True).value == least


def test_each_component_of_a_matroid_is_known_to_be_filled():
    # A triangle, a bridge, a loop and a double edge.
    edges = ["ab", "bc", "ca", "cd", "dd", "de", "de"]
    ranks = RankRows(Graphic(list(map(tuple, edges))), 1, size_equation=1)
    ranks.seed(Budget())
    filled = {tuple(row.terms): -row.limit for row in ranks.rows if -1 in row.terms.values()}
    assert filled == {(0, 1, 2): 2, (3,): 1, (4,): 0, (5, 6): 1}
