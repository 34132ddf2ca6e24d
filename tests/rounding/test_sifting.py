"""Solving a wide assignment on a core of its edges gives the optimum of the whole."""

import random

import pytest
from gmpy2 import mpq

import certify
from certify.engines.lp import polytope, sifting


def assignment(seed, room, scale=1):
    rng = random.Random(seed)
    edges = [
        {"machine": i, "job": j, "size": size * scale, "cost": 111 - size + rng.randint(-10, 10)}
        for j in range(40)
        for i in rng.sample(range(12), rng.randint(8, 12))
        for size in [rng.randint(0, 100)]
    ]
    capacities = dict.fromkeys(range(12), room * scale)
    return {"machines": range(12), "jobs": range(40), "edges": edges, "capacities": capacities}


@pytest.fixture
def sifted(monkeypatch):
    """Makes small programs count as wide, and records whether each core sufficed."""
    outcomes, sift = [], sifting.sift

    def recorded(*arguments):
        outcomes.append(sift(*arguments))
        return outcomes[-1]

    def start():
        monkeypatch.setattr(polytope, "WIDE", 1)
        monkeypatch.setattr(sifting, "sift", recorded)
        return outcomes

    return start


@pytest.mark.parametrize("steps", [sifting.STEPS, 3])
def test_the_optimum_is_the_same_however_poor_the_guess(sifted, monkeypatch, steps):
    instances = [assignment(seed, room) for seed in range(4) for room in (60, 130, 250, 5000)]
    whole = [certify.relax(instance).cost for instance in instances]
    outcomes = sifted()
    monkeypatch.setattr(sifting, "STEPS", steps)
    assert [certify.round(instance, improve=False).lower_bound for instance in instances] == whole
    assert len(outcomes) == len(instances) and any(outcomes)


@pytest.mark.parametrize("scale", [10**400, mpq(1, 10**400)], ids=["huge", "tiny"])
def test_sizes_that_no_float_holds(sifted, scale):
    whole, outcomes = certify.relax(assignment(0, 130)).cost, sifted()
    assert certify.relax(assignment(0, 130, scale)).cost == whole and outcomes == [None]


def test_capacities_that_nothing_meets_are_still_proved_so(sifted):
    outcomes = sifted()
    with pytest.raises(certify.Impossible):
        certify.round(assignment(0, 5))
    assert outcomes == [None]
