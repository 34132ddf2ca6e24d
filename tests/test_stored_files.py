"""Files that a release wrote keep opening. Those in tests/stored/ are never rebuilt or edited."""

import json

import pytest

import certify
import checkers
from certify.answers.certificate import FORMAT
from certify.inputs import from_json
from certify.models.rosters import Roster
from certify.models.splits.equivalence import same_question
from certify.models.splits.written import model_from, model_json
from checkers.kernel import KINDS
from tests.support import ROOT

STORED = ROOT / "tests" / "stored"
CERTIFICATES = sorted(STORED.glob("*/certificates/*.json"))
INSTANCES = sorted(STORED.glob("*/instances/*.json"))


def test_the_present_format_has_samples():
    stored = [json.loads(path.read_text()) for path in CERTIFICATES]
    assert {data["kind"] for data in stored if data["format"] == FORMAT} == set(KINDS)
    assert INSTANCES


@pytest.mark.parametrize("path", CERTIFICATES, ids=lambda path: path.stem)
def test_a_certificate_is_verified_and_its_instance_read_whole(path):
    verdict = checkers.check_file(path)
    assert verdict.ok, str(verdict)
    instance = json.loads(path.read_text())["instance"]
    if verdict.kind == "intersection":  # it holds two inputs
        for half in instance.pop("other"), instance:
            assert from_json(half).to_json() == half
    elif "kinds" in instance:
        matroid = (
            instance.get("matroid")
            and from_json({key: instance[key] for key in ("elements", "matroid")}).matroid
        )
        model = model_from(instance, matroid)
        assert (
            same_question(model, model_from(model_json(model)))
            and list(model.elements) == instance["elements"]
        )
        assert len(model.rules) == len(instance["rules"])
    elif "scores" in instance:
        assert Roster.of(certify.read(path)).to_json() == instance
    elif "family" not in instance:  # a family's numbers depend on k, so no solver takes it
        assert certify.read(path).to_json() == instance


@pytest.mark.parametrize("path", INSTANCES, ids=lambda path: path.stem)
def test_an_instance_is_read_whole(path):
    assert certify.read(path).to_json() == json.loads(path.read_text())
