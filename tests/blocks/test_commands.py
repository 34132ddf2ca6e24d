"""The four commands, from files to exit codes."""

import json
from pathlib import Path

import pytest

from tests.support import EXAMPLES

K4, WHEEL = EXAMPLES / "k4-blocks.json", EXAMPLES / "wheel.json"

RUNS = [
    (0, "blocks", ["blocks", WHEEL]),
    (0, "blocks", ["blocks", WHEEL, "--near", "41/2"]),
    (0, "blocks", ["blocks", WHEEL, "--near", "-1", "--all"]),
    (0, "blocks", ["blocks", K4]),
    (0, "separation", ["separation", WHEEL]),
    (0, "exchange", ["exchange", K4, "--above", "5"]),
    (0, "serial-exchange", ["gabow", WHEEL]),
    (3, "no-serial-exchange", ["gabow", K4, "-B", "ab,ac,bd", "--leaving", "ac,ab"]),
]


@pytest.mark.parametrize(("code", "kind", "arguments"), RUNS)
def test_a_command_writes_the_same_checked_certificate_twice(cli, code, kind, arguments):
    outcome = cli(*arguments, "-o", "first.json", "--json")
    certificate = json.loads(Path("first.json").read_text())
    assert (outcome.code, certificate["kind"]) == (code, kind)
    assert json.loads(outcome.out) == certificate["claim"]
    assert cli("check", "first.json", "--instance", arguments[1]).code == 0
    assert "Certificate verified" in cli(*arguments, "-o", "second.json").out
    assert Path("first.json").read_bytes() == Path("second.json").read_bytes()


@pytest.mark.parametrize("command", ["blocks", "separation", "gabow"])
def test_no_time_is_undecided(cli, command):
    assert cli(command, WHEEL, "--time-limit", "0").code == 4


def test_x_outside_the_dual_polytope_can_be_ignored(cli):
    star = json.loads(K4.read_text()) | {"x": [1, 1, 1, 0, 0, 0]}
    Path("star.json").write_text(json.dumps(star))
    outcome = cli("blocks", "star.json")
    assert outcome.code == 3 and "polytope of the dual" in outcome.out
    for flags in ["--ignore-x"], ["--near", "12"]:
        outcome = cli("blocks", "star.json", *flags)
        assert outcome.code == 0 and "x is not used" in outcome.out


def test_names_may_hold_commas(cli):
    matroid = {"type": "uniform", "rank": 2}
    Path("m.json").write_text(json.dumps({"elements": ["1,2", "a", "b", "c"], "matroid": matroid}))
    claim = json.loads(cli("gabow", "m.json", "-B", "1,2", "-B", "a", "-D", "b, c", "--json").out)
    assert (claim["basis"], claim["other"]) == (["1,2", "a"], ["b", "c"])
    unknown = cli("gabow", "m.json", "-B", "a,z")
    assert unknown.code == 2 and "'z'" in unknown.err


def test_a_table_of_items_is_split_into_even_halves(cli):
    Path("items.csv").write_text("name,weight,group\na,1,x\nb,2,x\nc,4,y\nd,8,y\n")

    def weights(*flags):
        return json.loads(cli("blocks", "items.csv", "--all", "--json", *flags).out)["weights"]

    assert weights("-o", "halves.json") == weights("--capacity", "1") == ["5", "6", "9", "10"]
    assert weights("--size", "2") == ["3", "5", "6", "9", "10", "12"]
    assert cli("check", "halves.json", "--instance", "items.csv").code == 0
    Path("odd.csv").write_text("name,weight\na,1\nb,2\nc,4\n")
    odd = cli("blocks", "odd.csv")
    assert odd.code == 2 and "3 items cannot be split" in odd.err
