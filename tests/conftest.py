import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from certify.cli.main import run
from tests.support import ROOT

settings.register_profile(
    "quick", deadline=None, derandomize=True, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=2000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def pytest_collection_modifyitems(items):
    for item in items:
        is_checkers = item.nodeid.startswith(("tests/checker/", "tests/test_corpus.py"))
        if is_checkers and not any(slow in item.nodeid for slow in ("test_forging", "one_command")):
            item.add_marker("covering")


@pytest.fixture
def shared_case():
    """Finds a published instance that is kept beside the project; skips when it is absent."""

    def find(name) -> Path:
        path = ROOT.parent / "shared" / "cases" / name
        if not path.exists():
            pytest.skip(f"the published instance {name} is not beside the checkout")
        return path

    return find


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs `certify` in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments) -> Outcome:
        capsys.readouterr()
        code = run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return invoke
