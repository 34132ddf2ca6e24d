import subprocess

import pytest

from tests.support.hunts import QUICK_EFFORT


@pytest.fixture(autouse=True)
def short_trials(monkeypatch):
    """The effort travels with each trial, so this holds on workers too."""
    monkeypatch.setattr("certify.hunting.hunts.ratio_hunt.EFFORT", QUICK_EFFORT)


@pytest.fixture
def spawn():
    """Starts processes that do not outlive the test."""
    processes = []

    def start(*command, **options):
        processes.append(subprocess.Popen([str(part) for part in command], **options))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.communicate()
