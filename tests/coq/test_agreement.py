"""Coq proves what the Python checker accepts, and refuses what is false.

These tests give Coq the certificates directly, without the check that `export` runs first.
"""

import json
from random import Random

import pytest

import certify
from certify.coq import theorem_of
from certify.reports import Refused
from tests.checker.forger import copied, mutant
from tests.checker.genuine import solved
from tests.coq.prover import THOROUGH, needs_coq, proved
from tests.support import CERTIFICATES, ROOT

# Bytes of a stored certificate, seeds of fresh ones, and mutants of each fresh one.
LARGEST, SEEDS, MUTANTS = (float("inf"), 12, 25) if THOROUGH else (3000, 2, 6)

# Forgeries whose theorem is true, since the fault is in something that the theorem does not state.
TRUE_THEOREMS = {"hub-satisfied", "other-member", "value-not-proved", "wrong-length"}


def covered(certificates):
    """The theorem of each certificate that has one."""
    theorems = {}
    for key, data in certificates.items():
        try:
            theorems[key] = theorem_of(data)
        except certify.InputError:
            continue
    return theorems


def forgeries():
    """The theorem of each forgery that is well enough formed to have one."""
    found = {}
    for path in sorted((CERTIFICATES / "rejected").glob("*.json")):
        # Those past a limit of the Python checker are not false.
        if not path.name.startswith("limit-"):
            try:
                found[path] = theorem_of(json.loads(path.read_text()))
            except (ValueError, LookupError, TypeError):
                continue
    return found


@needs_coq
def test_every_stored_certificate_is_proved():
    paths = [*CERTIFICATES.glob("*.json"), *ROOT.glob("tests/stored/*/certificates/*.json")]
    texts = {path.read_text(): path for path in paths if path.stat().st_size < LARGEST}
    theorems = covered({path: json.loads(text) for text, path in texts.items()})
    assert len(theorems) >= 5
    assert proved(theorems) == set(theorems)


def test_no_forgery_is_exported():
    for path in forgeries():
        with pytest.raises(Refused):
            certify.export(path, coq=True)


@needs_coq
def test_no_false_forgery_is_proved():
    theorems = {path.stem: theorem for path, theorem in forgeries().items()}
    assert len(theorems) > 20
    assert {name.split(".")[0] for name in proved(theorems)} <= TRUE_THEOREMS


@needs_coq
def test_whatever_python_accepts_coq_proves():
    fresh = [copied(data) for seed in range(SEEDS) for data in solved(Random(seed))]
    genuine = [fresh[i] for i in covered(dict(enumerate(fresh)))]
    random = Random(0)
    mutants = (mutant(data, random) for data in genuine for _ in range(MUTANTS))
    accepted = {json.dumps(data): data for data, verdict in mutants if verdict}
    theorems = covered(accepted | {json.dumps(data): data for data in genuine})
    assert len(theorems) > 1.2 * len(genuine)
    assert proved(theorems) == set(theorems)
