"""`certify partition` and `certify schedule` as a user runs them."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.equitable import item_list
from tests.support import EXAMPLES, ROOT

UNIFORM = {"elements": list("abcd"), "matroid": {"type": "uniform", "rank": 2}}
GOOD = UNIFORM | {"weights": [1, 2, 3, 4]}


def matroid(**fields):
    return GOOD | {"matroid": fields}


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (UNIFORM | {"weights": [1, 2, "heavy", 4]}, ["weights[2]", "'heavy'"]),
        (UNIFORM | {"weights": [1, 2, True, 4]}, ["weights[2]", "True"]),
        (UNIFORM | {"weights": [1, 2, 3]}, ["weights", "3 entries for 4 elements"]),
        (UNIFORM, ["weights", "missing"]),
        (GOOD | {"elements": list("abca")}, ["elements[3]", "duplicate name 'a'"]),
        (
            matroid(type="bases", bases=[["a", "b"], ["c", "d"]]),
            ["matroid.bases", "{c, d}", "replace"],
        ),
        (matroid(type="circuits", circuits=[["a", "b"], ["b", "c"]]), ["circuits[1]", "share b"]),
        (matroid(type="graphic", edges=[["u", "v"]]), ["matroid.edges", "1 entries for 4"]),
        (matroid(type="linear", field=6, columns=[[1]] * 4), ["matroid.field", "6"]),
        (matroid(type="uniform", rank=-1), ["matroid.rank", "-1"]),
        (
            matroid(type="partition", groups=[{"elements": ["a", "z"], "capacity": 1}]),
            ["matroid.groups[0].elements[1]", "'z'"],
        ),
    ],
)
def test_bad_input_names_the_place_and_leaves_files_alone(cli, instance, words):
    Path("in.json").write_text(json.dumps(instance))
    Path("out.json").write_text("earlier")
    outcome = cli("partition", "in.json", "-k", 2, "-o", "out.json", "--csv", "out.csv")
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert [word for word in words if word not in outcome.err] == []
    assert sorted(os.listdir()) == ["in.json", "out.json"]
    assert Path("out.json").read_text() == "earlier"


@pytest.mark.parametrize(("command", "flag"), [("partition", "k"), ("schedule", "m")])
@pytest.mark.parametrize("count", [0, -3, 10**12])
def test_a_bad_number_of_parts(cli, command, flag, count):
    outcome = cli(command, EXAMPLES / "jobs.csv", f"-{flag}", count)
    assert outcome.code == 2 and f"{flag}: must be" in outcome.err and str(count) in outcome.err


def test_the_summary_shows_parts_loads_spread_and_guarantee(cli):
    lines = cli("partition", EXAMPLES / "jobs.csv", "-k", 2).out.splitlines()
    assert sorted(line.split()[1] for line in lines if line[0].isdigit()) == ["34", "40"]
    assert "Spread 6; guaranteed at most the largest weight, 22." in lines


def test_the_summary_stays_short(cli):
    outcome = cli("partition", item_list(Path("items.csv"), 2000, 3), "-k", 100)
    assert len(outcome.out.splitlines()) < 25 and len(outcome.out) < 2000


def test_csv_has_the_part_of_each_item_and_no_formula(cli):
    instance = UNIFORM | {"elements": ["=1+1", "é", "c", "d"], "weights": [0.25, "1/3", 3, 3]}
    Path("in.json").write_text(json.dumps(instance))
    claim = json.loads(cli("partition", "in.json", "-k", 2, "--csv", "out.csv", "--json").out)
    with open("out.csv", encoding="utf-8-sig", newline="") as table:
        header, *rows = csv.reader(table)
    assert header == ["name", "weight", "part"]
    assert [row[:2] for row in rows] == [["'=1+1", "0.25"], ["é", "'1/3"], ["c", "3"], ["d", "3"]]
    assert all(
        name in claim["parts"][int(row[2]) - 1] for name, row in zip(instance["elements"], rows)
    )


def test_no_trace_is_reported(cli):
    assert cli("partition", EXAMPLES / "k4.json", "-k", 2, "--no-trace", "-o", "c.json").code == 0
    assert json.loads(Path("c.json").read_text())["proof"].keys() == {"bound"}
    assert "has no trace" in cli("check", "c.json").out


def test_control_characters_never_reach_the_terminal(cli):
    Path("in.json").write_text(
        json.dumps(GOOD | {"elements": ["\x1b[2J", "[red]b", "c\n", "\ud800"]})
    )
    for k in 1, 2:
        out = cli("partition", "in.json", "-k", k).out
        assert "\x1b" not in out and "\\x1b[2J" in out and "[red]b" in out


def test_the_input_is_never_overwritten(cli):
    Path("in.json").write_text(json.dumps(GOOD))
    outcome = cli("partition", "in.json", "-k", 2, "-o", "./in.json")
    assert outcome.code == 2 and json.loads(Path("in.json").read_text()) == GOOD


def test_a_time_limit_before_any_result_is_exit_4(cli):
    outcome = cli("partition", EXAMPLES / "k4.json", "-k", 2, "--time-limit", 0, "-o", "c.json")
    assert (outcome.code, os.listdir()) == (4, [])


def test_the_same_input_gives_the_same_bytes():
    def certificate(seed):
        command = [sys.executable, "-m", "certify", "partition", "-", "-k", "5", "-o", "-"]
        table, environment = (
            (EXAMPLES / "people.csv").read_bytes(),
            os.environ | {"PYTHONHASHSEED": seed},
        )
        return subprocess.check_output(command, input=table, cwd=ROOT, env=environment)

    assert certificate("1") == certificate("2") != b""


def test_a_proof_that_items_have_no_bases_is_about_their_table(cli):
    table = EXAMPLES / "jobs.csv"
    assert cli("partition", table, "-k", 3, "--bases", "-o", "c.json").code == 3
    assert cli("check", "c.json", "--instance", table).code == 0
