"""Each hunt's ratio is what the checker proves, and what trying every rounding gives."""

import json
from itertools import permutations
from random import Random

import pytest
from gmpy2 import mpq

import certify
import checkers
from certify.hunting.conjectures import CONJECTURES
from certify.hunting.floats.ascent import IN_FULL
from certify.hunting.floats.load_model import TooLarge
from certify.hunting.floats.screening import screen
from certify.hunting.trials.annealing import Annealer, Scored
from certify.hunting.trials.simplify import precise
from certify.hunting.trials.space import Space, score
from certify.inputs import from_json
from certify.values.budget import Budget
from tests.support import CERTIFICATES, EXAMPLES
from tests.support.matroids import all_bases
from tests.support.roundings import least_discrepancy

QUESTIONS = {
    "goemans": {"one_sided": True, "keep_cost": True},
    "morell-skutella": {},
    "carpool": {"prefix": True},
    "prefix-gap": {"prefix": True},
    "prefix-bases": {"prefix": True},
    "prefix-bases-cost": {"prefix": True, "keep_cost": True},
}


def sizes_of(instance):
    if "demands" in instance:
        return list(instance["demands"].values())
    return instance.get("weights") or [edge["size"] for edge in instance["edges"]]


def least_over_partitions(instance, k):
    elements = instance["elements"]
    rows = [{e: mpq(w) for e, w in row["entries"].items()} for row in instance["rows"]]
    partitions = [
        parts
        for parts in permutations(all_bases(elements, instance["matroid"]), k)
        if sorted(e for part in parts for e in part) == sorted(elements)
    ]

    def off(row, part):
        return abs(sum(row.get(e, 0) for e in part) - sum(row.values()) / k)

    least = min(max(off(row, part) for row in rows for part in parts) for parts in partitions)
    return least / max(w for row in rows for w in row.values())


@pytest.mark.parametrize("name", QUESTIONS)
def test_the_ratio_is_that_of_brute_force(name):
    result = certify.hunt(name, seed=3, trials=3, size=6, workers=1)
    assert checkers.check(result.certificate.data).kind == "discrepancy"
    assert result.instance == result.certificate.instance
    least = least_discrepancy(result.instance, **QUESTIONS[name])
    assert result.ratio == least / max(map(mpq, sizes_of(result.instance))) > mpq(2, 3)
    assert (result.trials, result.refused, result.stopped) == (3, 0, "")


@pytest.mark.parametrize(("k", "sparsity"), [(2, 1), (2, 2), (3, 2)])
def test_the_ratio_of_many_rows_is_that_of_brute_force(k, sparsity):
    result = certify.hunt("multi-row", k=k, sparsity=sparsity, trials=2, size=6, workers=1)
    assert checkers.check(result.certificate.data)
    assert result.ratio == least_over_partitions(result.instance, k) >= mpq(1, 2)
    for element in result.instance["elements"]:
        assert sum(element in row["entries"] for row in result.instance["rows"]) <= sparsity


def test_many_rows_get_past_the_plateau_at_1():
    assert certify.hunt("multi-row", until="7/5", trials=200, size=8, workers=1).ratio > mpq(7, 5)


@pytest.mark.parametrize("seed", [1, 2, 3, 4, 5])
def test_goemans_is_refuted_from_random_starts(seed):
    result = certify.hunt("goemans", seed=seed, until=1, trials=200, workers=1)
    assert result.ratio > 1 and result.certificate.claim["refutes"] == ["goemans"]
    assert result.trials < 200


def test_a_carpool_job_has_one_size():
    edges = certify.hunt("carpool", trials=2, copies=5, workers=1).instance["edges"]
    assert len({(edge["job"], edge["size"]) for edge in edges}) == len({e["job"] for e in edges})


def test_uniform_matroids_only():
    result = certify.hunt("prefix-bases-cost", uniform=True, trials=3, workers=1)
    assert result.instance["matroid"]["type"] == "uniform"


@pytest.mark.parametrize("name", CONJECTURES)
def test_the_smallest_size_is_kept(name):
    for seed in range(3):
        instance = certify.hunt(name, seed=seed, trials=seed, size=4, workers=1).instance
        assert len(instance.get("demands") or instance.get("jobs") or instance["elements"]) <= 4


@pytest.mark.parametrize("name", CONJECTURES)
def test_every_move_keeps_the_hypotheses_and_floats_agree_with_the_proof(name):
    conjecture, rng, compared = CONJECTURES[name], Random(name), 0
    for _ in range(8):
        shape = conjecture.shape.drawn(conjecture.rules, rng, 3, 6)
        try:
            for _ in range(4):
                shape = shape.mutated(rng)
            model, point = shape.modelled()
        except TooLarge:
            continue
        instance = from_json(precise(shape))
        conjecture.shape.require_fit(conjecture.rules, instance)
        if shape.size <= 8:
            proved = conjecture.admit(conjecture.prove(instance, Budget()).data).ratio
            score = max(0, screen(model, model.normalised(point), IN_FULL).value)
            assert float(proved) == pytest.approx(score, abs=1e-5)
            compared += 1
    assert compared >= 3


def test_a_seed_and_a_count_give_one_certificate():
    def run(seed):
        result = certify.hunt("prefix-gap", seed=seed, trials=8, copies=3, gadget_size=4, workers=1)
        return result.certificate.to_text()

    assert run(7) == run(7) != run(8)


@pytest.mark.parametrize(
    ("name", "ratio"), [("morell-skutella", mpq(33, 32)), ("carpool", mpq(44, 43))]
)
def test_from_a_counterexample_of_the_paper(name, ratio):
    result = certify.hunt(name, start=CERTIFICATES / f"{name}-4.json", trials=1, workers=1)
    assert result.ratio >= ratio and f"given instance, whose ratio is {ratio}" in result.summary()


def test_the_numbers_of_a_known_instance_are_improved():
    result = certify.hunt("goemans", start=EXAMPLES / "costly-flow.json", trials=3, workers=1)
    assert result.ratio > mpq(16, 15) and "This improves on the given" in result.summary()


def test_many_rows_start_from_their_own_certificate():
    first = certify.hunt("multi-row", k=3, trials=1, size=6, workers=1)
    again = certify.hunt("multi-row", start=json.loads(first.certificate.to_text()), trials=0)
    assert (again.ratio, again.instance) == (first.ratio, first.instance)
    assert "There are 3 parts" in again.summary() and "No improvement" in again.summary()


def test_an_instance_too_large_to_vary_is_said_to_be():
    names = [f"e{e}" for e in range(14)]
    instance = {"elements": names, "matroid": {"type": "uniform", "rank": 7}}
    instance |= {"weights": [1] * 14, "x": ["1/2"] * 14}
    result = certify.hunt("prefix-bases", start=instance, trials=1, workers=1)
    assert "too many roundings to be varied" in result.summary() and result.trials == 1


def test_the_gabow_hunt_checks_every_pair_of_its_matroids():
    pytest.importorskip("matroid_database")
    # U(1,2) has one pair; of rank 2, U(2,4) has three, and the two others have two each.
    first = certify.hunt("gabow", trials=4, workers=1)
    assert "in 4 of the 751 block" in first.summary() and "for 8 pairs" in first.summary()
    result = certify.hunt("gabow", trials=5, workers=1)
    assert result.ratio is None and len(result.instance["elements"]) == 6
    assert checkers.check(result.certificate.data).kind == "serial-exchange"


def test_a_start_whose_roundings_are_dearer_by_a_hair_is_not_lost():
    shape = Space(CONJECTURES["goemans"], 16).shape_of(
        certify.read(EXAMPLES / "hunted/goemans.json")
    )
    walk = Annealer(Random(0), Budget(), 16)
    shape = walk.polished(Scored(shape, 0.0)).shape
    assert walk.explore(shape, 0.0, 1).score > score(shape) - 0.001 > 1.2
