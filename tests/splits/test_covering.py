"""List and cover, with every other search switched off, against brute force."""

import os
import pickle
from collections import Counter
from contextlib import nullcontext
from functools import cache
from itertools import combinations, count, islice, pairwise, takewhile
from random import Random

import pytest

import certify
from certify.engines import closing, solver
from certify.engines.covering import (
    branching,
    checking,
    climbing,
    knapsacks,
    search,
    sources,
    trees,
)
from certify.engines.exact import memory
from certify.engines.work import SECOND
from certify.problems.splits import api
from tests.splits import test_mixtures as mixtures

ROUNDS = int(os.environ.get("CERTIFY_TEST_EFFORT", 1))
FIRST = int(os.environ.get("CERTIFY_TEST_SEED", 0))

# Small cases take the ways that large ones do.
WAYS = {
    "as it is": [],
    "prices in a list": [(branching, "PLAIN_NODES", 0), (sources, "SHORT_LIST", 0)],
    "lists anew": [(branching, "PLAIN_NODES", 2), (branching, "LONG_LIST", 0)],
    "without a list": [(branching, "HANDY_LIST", 0)],
    "coarse tables": [(knapsacks, "MOST_CELLS", 40)],
}


def seeds(count):
    return range(FIRST, FIRST + count * ROUNDS)


@pytest.fixture
def forced(monkeypatch, seed):
    """A case tree only steps in where list and cover gives up; the list has those questions."""
    given_up = []

    def prove(self, j, work):
        question = self.standing.question(j)
        if covering := self._covering(question):
            if seed % 3 == 0:
                covering.prove(self.effort, SECOND // 20, None)
            covering.climbing.climb(self.effort, self.manner.pool)
        if self._is_open(question):
            given_up.append(question)
            self._by_cases(question, None)

    monkeypatch.setattr(solver.Solver, "_settle", solver.Solver._bound)
    monkeypatch.setattr(solver.Solver, "_prove", prove)
    for change in list(WAYS.values())[seed % len(WAYS)]:
        monkeypatch.setattr(*change)
    return given_up


@pytest.mark.parametrize("seed", seeds(10))
def test_flags(seed, forced):
    mixtures.test_flags_against_brute_force(seed)


@pytest.mark.parametrize("seed", seeds(5))
def test_forests(seed, forced):
    mixtures.test_forests_under_rules_against_brute_force(seed)


@pytest.mark.parametrize("seed", seeds(20))
def test_models(seed, forced):
    mixtures.test_models_against_brute_force(seed)


def roster(size, seed=0):
    random = Random(seed)
    scores = ({key: random.randint(100, 999) for key in "ab"} for _ in range(size))
    return [{"name": f"p{e}", "g": random.choice("FM"), **own} for e, own in enumerate(scores)]


def teams(rows, k, **options):
    return certify.partition(rows, k=k, weight_column=["a", "b"], group_column="g", **options)


def even_splits(rows, size):
    for others in combinations(rows[1:], size - 1) if rows else ():
        rest = [row for row in rows[1:] if row not in others]
        yield from ([[rows[0], *others], *parts] for parts in even_splits(rest, size))
    if not rows:
        yield []


@pytest.mark.parametrize("seed", seeds(5))
def test_teams(seed, forced):
    rows, k = roster(9 + seed % 2, seed), 3 + seed % 2 * 2
    asked = {"k": k, "weight_column": ["a", "b"], "group_column": "g"}
    truth = mixtures.Truth([row | {"group": row["g"]} for row in rows], "partition", asked)
    best, _ = min(map(truth.value, even_splits(truth.rows, len(rows) // k)))
    result = teams(rows, k, exact=True)
    assert result.spread == result.lower_bound == best[-1] and not forced


@pytest.mark.parametrize("seed", seeds(10))
def test_stock(seed, forced):
    random = Random(seed)
    lengths, copies = [random.randint(9, 30) for _ in range(5)], random.choices([1, 2, 3], k=5)
    stock = {"long": (random.randint(50, 70), 7), "short": (random.randint(30, 45), 5)}
    stock = dict(list(stock.items())[: 1 + seed % 2])
    apart, most = random.sample(range(5), 2 * (seed % 4 == 0)), random.choice([2, 3, 9])

    @cache
    def cheapest(left):
        bars = (own for size in range(1, min(most, 7) + 1) for own in combinations(left, size))
        costs = (
            cost + cheapest(tuple(sorted((Counter(left) - Counter(bar)).elements())))
            for bar in {own for own in bars if own[0] == left[0]}
            for length, cost in stock.values()
            if sum(lengths[e] for e in bar) <= length and sum(map(bar.count, apart)) <= 1
        )
        return min(costs, default=0)

    names = [f"e{e}" for e in range(5)]
    model = certify.Model(names, dict.fromkeys(stock, 15), copies=copies, optional_parts=True)
    for kind, (length, _) in stock.items():
        model.row(lengths, most=length, parts=kind)
    if apart:
        model.count([names[e] for e in apart], most=1)
    model.sizes(most=most).minimise_parts({kind: cost for kind, (_, cost) in stock.items()})
    result = model.solve(exact=True)
    pieces = tuple(e for e, times in enumerate(copies) for _ in range(times))
    assert result.value == result.lower_bound == cheapest(pieces) and not forced


def cut_list(copies):
    random = Random(1)
    lengths = random.sample(range(200, 2800), 8)
    return [{"length": own, "quantity": copies + random.randrange(copies)} for own in lengths]


@pytest.mark.parametrize("asked", [{"max_load": 6000, "kerf": 3}, {"m": 7}, {"m": 10**6}])
def test_copies_cost_nothing(asked):
    result = certify.schedule(cut_list(10**6), count_column="quantity", **asked)
    assert result.optimal and len(result.certificate.claim["parts"]) < 40


@pytest.mark.parametrize("seed", seeds(2))
def test_greedy_parts_and_a_dive_find_a_planted_schedule(seed, monkeypatch):
    random = Random(seed)
    cuts = (sorted(random.sample(range(1, 900), 3)) for _ in range(100))
    sizes = [b - a for own in cuts for a, b in pairwise([0, *own, 900])]
    monkeypatch.setattr(closing.Gap, "_by_default", lambda *_: None)
    monkeypatch.setattr(
        search.Covering, "prove", lambda self, effort, *_: self.dive_after_greedy(effort)
    )
    assert certify.schedule(sizes, m=100, exact=True, time_limit=60).makespan == 900


def test_a_class_is_proved_by_default_and_always_alike(monkeypatch):
    monkeypatch.setattr(solver, "WORK", SECOND // 4)
    first, second = (teams(roster(30), 6) for _ in range(2))
    assert first.optimal and first.certificate.to_text() == second.certificate.to_text()
    assert "list" in str(first.certificate.proof)


@pytest.fixture
def unaided(monkeypatch):
    """Only list and cover, without mending."""
    for name in "_by_cases", "_by_arranging":
        monkeypatch.setattr(solver.Solver, name, lambda *_: None)
    monkeypatch.setattr(search, "MOST_MENDED", 0)


@pytest.mark.parametrize("limit", ["parts", "steps", "checking"])
def test_past_a_limit_the_bound_is_weaker_and_true(limit, unaided, monkeypatch):
    best = teams(roster(24), 6)
    monkeypatch.setattr(solver, "COVERING_WORK", SECOND // 10)
    if limit == "checking":
        monkeypatch.setattr(checking, "FIRST_SHARE", 60_000)
    elif limit == "parts":
        monkeypatch.setattr(trees, "BYTES_PER_PART", 2**20 // 60)
        monkeypatch.setattr(branching, "STEPS_PER_PART", 10**6)
    else:
        monkeypatch.setattr(memory, "BYTES_PER_STEP", 2**20 // 10)
    result = teams(roster(24), 6, memory_limit=1)
    assert best.optimal and best.spread / 10 < result.lower_bound < best.spread <= result.spread


def test_ctrl_c_keeps_the_last_bound(unaided, monkeypatch):
    best, expand, bounds = teams(roster(24), 6), branching.Brancher.expand, []
    for last in 6, 12:
        calls = count()

        def interrupted(*arguments, calls=calls, last=last):
            if next(calls) == last:
                raise KeyboardInterrupt
            return expand(*arguments)

        monkeypatch.setattr(branching.Brancher, "expand", interrupted)
        result = teams(roster(24), 6, exact=True)
        assert result.undecided
        bounds.append(result.lower_bound)
    assert bounds[0] < bounds[1] < best.spread


class Forgetful:
    """A pool whose tasks travel as bytes and come back in any order; it may end with some lost."""

    size = 3

    def __init__(self):
        self.random, self.done, self.lost = Random(0), 0, 0

    def run(self, work, tasks, budget):
        away, tasks = [], iter(tasks)
        while away := away + list(takewhile(bool, islice(tasks, self.size - len(away)))):
            if self.random.random() < 0.1:
                self.lost += len(away)
                return
            task = away.pop(self.random.randrange(len(away)))
            self.done += 1
            yield task, pickle.loads(pickle.dumps(work(pickle.loads(pickle.dumps(task)))))


@pytest.fixture
def small_tasks(monkeypatch):
    monkeypatch.setattr(solver, "COVERING_WORK", 0)
    monkeypatch.setattr(climbing, "UNSHARED_WORK", 0)
    monkeypatch.setattr(trees, "TASK_WORK", 8000)


def test_lost_tasks_lose_nothing(unaided, request, monkeypatch):
    best, pool = teams(roster(24), 6), Forgetful()
    request.getfixturevalue("small_tasks")
    monkeypatch.setattr(branching, "PLAIN_NODES", 30)
    monkeypatch.setattr(api, "open_pool", lambda *_: nullcontext(pool))
    result = teams(roster(24), 6, exact=True, workers=3)
    assert result.optimal and result.spread == best.spread and pool.done > 10 and pool.lost


@pytest.mark.skipif(ROUNDS == 1, reason="starting workers takes seconds")
def test_local_workers(unaided, small_tasks):
    pytest.importorskip("distributed")
    assert teams(roster(24), 6, exact=True, workers=2).optimal


@pytest.mark.parametrize(
    ("options", "message"),
    [({"workers": 2}, "workers: only the search of"), ({"workers": 0, "exact": True}, "at least")],
)
def test_workers_are_for_exact(options, message):
    with pytest.raises(certify.InputError, match=message):
        teams(roster(6), 2, **options)


def test_mending_improves_a_large_roster(monkeypatch):
    monkeypatch.setattr(solver, "WORK", SECOND // 4)
    monkeypatch.setattr(solver, "COVERING_WORK", 0)
    monkeypatch.setattr(solver.Solver, "_by_arranging", lambda *_: None)
    mended = teams(roster(60), 15)
    monkeypatch.setattr(search, "MOST_MENDED", 0)
    assert mended.spread < teams(roster(60), 15).spread * 3 / 4
