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

# Clusters, a browser, and the longest sweeps. `make slow-tests` runs these.
SLOW = (
    "tests/hunting/test_workers.py",
    "tests/hunting/test_progress.py",
    "tests/hunting/test_conjectures.py",
    "tests/reports/test_browser.py",
    "tests/checker/test_forging.py",
    "tests/cases/test_brute_force.py",
    "tests/test_corpus.py::test_one_command",
)


def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(SLOW):
            item.add_marker("slow")
            continue
        if item.nodeid.startswith(("tests/checker/", "tests/test_corpus.py")):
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
