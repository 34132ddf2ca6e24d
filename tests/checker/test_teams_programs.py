"""Case trees over the teams' own program, which only earlier releases write."""

import json

import pytest
from gmpy2 import mpq

import checkers
from tests.support import ROOT

STORED = ROOT / "tests" / "stored" / "certify-1" / "certificates"


def stored(name):
    data = json.loads((STORED / f"{name}.json").read_text("utf-8"))
    assert "refutation" not in json.dumps(data["proof"]) and checkers.check(data).ok
    return data


@pytest.mark.parametrize("name", ["teams", "teams-three-categories"])
def test_a_tree_proves_no_more_than_it_did(name):
    data = stored(name)
    data["claim"]["lower_bound"] = str(mpq(data["claim"]["spread"]) + 1000)
    assert checkers.check(data).status == "invalid"


def test_a_tree_does_not_rule_out_more_teams():
    data = stored("no-teams-some")
    data["claim"]["k"] += 1
    assert checkers.check(data).status == "invalid"
