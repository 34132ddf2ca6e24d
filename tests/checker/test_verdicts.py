"""No verdict changes unnoticed, in its reason, its place or a word of what it says is proved."""

import pytest

import checkers
from tests.checker.edges import CASES
from tests.checker.pinned import groups, recorded


@pytest.mark.parametrize("group", groups())
def test_verdicts_are_the_recorded_ones(group):
    for name, content in groups()[group].items():
        verdict = str(checkers.check_bytes(content))
        assert verdict == recorded().get(name), f"{name}: see tests/checker/pinned.py"


def test_nothing_else_is_recorded():
    assert recorded().keys() == {name for group in groups().values() for name in group}


def test_an_edge_case_is_named_after_its_outcome():
    for name in CASES:
        verdict, outcome = recorded()[f"edge/{name}"], name.split(".")[0]
        assert verdict.startswith("VERIFIED") if outcome == "ok" else f"[{outcome}]" in verdict
