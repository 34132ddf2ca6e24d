"""Files that a release wrote keep opening. Those in tests/stored/ are never rebuilt or edited."""

import json

import pytest

import certify
import checkers
from certify.ground.certificate import FORMAT
from tests.support import ROOT

STORED = ROOT / "tests" / "stored"
CERTIFICATES = sorted(STORED.glob("*/certificates/*.json"))
INSTANCES = sorted(STORED.glob("*/instances/*.json"))


def test_the_present_format_has_samples():
    assert FORMAT in {json.loads(path.read_text())["format"] for path in CERTIFICATES}
    assert INSTANCES


@pytest.mark.parametrize("path", CERTIFICATES, ids=lambda path: path.stem)
def test_a_certificate_is_verified_and_its_instance_read_whole(path):
    verdict = checkers.check_file(path)
    assert verdict.ok, str(verdict)
    if verdict.kind != "family":  # its instance is a gadget in k, which no solver takes
        assert certify.read(path).to_json() == json.loads(path.read_text())["instance"]


@pytest.mark.parametrize("path", INSTANCES, ids=lambda path: path.stem)
def test_an_instance_is_read_whole(path):
    assert certify.read(path).to_json() == json.loads(path.read_text())
