"""Coq follows every refutation of the model of a split that Python does, and no other.

CERTIFY_TEST_EFFORT=30 runs thirty times as many models.
"""

import json
from contextlib import suppress
from random import Random

import pytest
from gmpy2 import mpq

import certify
import checkers
from certify.exports.coq import theorem_of
from tests.checker.edges.building import certificate
from tests.checker.naive.models import random_instance, written
from tests.checker.naive.questions import Question, floor_of
from tests.checker.stored import stored
from tests.checker.test_refutations import EFFORT, by_cases, by_parts, claims
from tests.checker.test_teams_programs import stored as released
from tests.checker.truth import splits as truth
from tests.coq.prover import covered, long_proof, proved
from tests.coq.test_exported_files import HOSTILE, assert_closed
from tests.splits.test_mixtures import draw

pytestmark = long_proof


def refuted(certificates):
    """The theorems that rest on a refutation."""
    theorems = covered(dict(enumerate(certificates)))
    return {key: own for key, own in theorems.items() if "Disproofs" in own.needs}


def attempts(prove, seed):
    """Certificates of true and of false claims, with proofs as far as they go."""
    random = Random(f"{prove.__name__} {seed}")
    for asked, _, finished in claims(random_instance(random), random):
        merge = random.random() < 0.3
        proof, _ = prove(Question(*asked, merge), asked, merge, random)
        yield finished(proof | {"merged": merge})


@pytest.mark.parametrize("prove", [by_parts, by_cases])
def test_a_random_refutation_is_proved_exactly_if_python_accepts_it(prove):
    found = [data for seed in range(20 * EFFORT) for data in attempts(prove, seed)]
    theorems = refuted(found)
    accepted = {key for key in theorems if checkers.check(found[key])}
    assert 8 < len(accepted) < len(theorems) - 8
    assert proved(theorems) == accepted


def judged(random):
    """Any parts at all, with the values and faults that brute force finds."""
    instance = random_instance(random)
    size, kinds = len(instance["elements"]), len(instance["kinds"])
    parts = [
        (random.randrange(kinds), tuple(random.choices([0, 0, 0, 1, 1, 2], k=size)), repeats)
        for repeats in random.choices([1, 1, 1, 2], k=random.randint(0, 3))
    ]
    values = list(map(str, truth.values(instance, parts)))
    given = written(instance, parts) | {"values": values, "faults": truth.faults(instance, parts)}
    floor = str(floor_of(instance, instance["objectives"][0]))
    claim = {"given": given, "objective": 0, "value": values[0], "lower_bound": floor}
    return certificate("split", instance, claim)


def test_the_specification_gives_any_answer_its_values_and_faults():
    theorems = {seed: theorem_of(judged(Random(seed))) for seed in range(15 * EFFORT)}
    assert proved(theorems) == set(theorems)


def solved(seed):
    rows, command, asked = draw(Random(seed))
    with suppress(certify.InputError):
        try:
            yield getattr(certify, command)(rows, exact=True, **asked).certificate.data
        except certify.Impossible as obstacle:
            yield obstacle.certificate.data


def test_what_the_solver_writes_for_mixtures_of_rules_is_proved():
    theorems = refuted(data for seed in range(40 * EFFORT) for data in solved(seed))
    assert {"Covers", "ModelTrees"} <= {name for own in theorems.values() for name in own.needs}
    assert proved(theorems) == set(theorems)


def as_refutation(data):
    """The released kinds' own bounds are refutations of their model, with one more field."""
    weights, proof = data["instance"]["weights"], data["proof"]
    bound = proof.get("bound", proof)
    leaders = sorted(range(len(weights)), key=lambda e: -mpq(weights[e]))
    refutation = bound | ({"measure": 0} if "windows" in bound else {"leaders": leaders})
    new = {"refutation": refutation}
    return data | {"proof": proof | {"bound": new} if "bound" in proof else new}


def test_the_released_kinds_have_the_same_model_in_coq():
    names = "bin-packing exact-schedule-minimums partition-by-cases partition-by-prices-even"
    found = [as_refutation(stored(name)) for name in [*names.split(), "schedule-by-prices"]]
    assert all(map(checkers.check, found))
    assert len(proved(refuted(found))) == len(found)


def test_coqc_accepts_a_class_of_thirty_alone(tmp_path):
    random = Random(1)
    names = [*HOSTILE[:3], *map(str, range(27))]
    rows = [{"name": e, "a": random.randint(1, 99), "b": random.randint(1, 99)} for e in names]
    result = certify.partition(rows, k=6, name_column="name", weight_column=["a", "b"], exact=True)
    data = result.certificate.data
    assert data["claim"]["lower_bound"] == data["claim"]["spread"]
    assert ["list"] in data["proof"]["spread"]["refutation"]["steps"]
    assert_closed(tmp_path, certify.export(result, coq=True))


def test_names_stay_in_their_comments():
    text = json.dumps(stored("split-given-broken"))
    data = json.loads(text.replace('"name": "', '"name": "*) Axiom no : False. (* \\"'))
    assert "Axiom" in str(data) and proved({0: theorem_of(data)}) == {0}


def test_an_answer_with_too_many_copies_is_refused():
    instance = {"elements": ["a"], "copies": [[10**9] * 3], "kinds": [{"name": "", "count": 1}]}
    data = stored("split-without-objective") | {
        "instance": instance | {"columns": [], "rules": [], "objectives": []},
        "claim": {"parts": [["a"]], "kinds": [0], "copies": [[10**9]]}
        | {"values": [], "lower_bounds": []},
    }
    with pytest.raises(certify.InputError, match="at most 100000 parts and copies"):
        certify.export(certify.Certificate.of(data), coq=True)


def test_a_teams_tree_that_cannot_be_replaced_is_refused():
    data = released("teams")
    bolder = data | {"claim": data["claim"] | {"lower_bound": "1000"}}
    with pytest.raises(certify.InputError, match="none was found in place of this case tree"):
        theorem_of(bolder)
