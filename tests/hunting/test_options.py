"""`certify hunt` as a command, and what it refuses."""

import json
import os
from pathlib import Path

import pytest

import certify
import checkers
from tests.support import CERTIFICATES, EXAMPLES

FLOW, TREE = EXAMPLES / "costly-flow.json", EXAMPLES / "half-tree.json"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["goeman"], "goemans"),
        (["riemann"], "there are goemans, morell-skutella"),
        (["goemans", "--uniform"], "uniform: does not apply to goemans"),
        (["carpool", "-k", 3], "k: does not apply to carpool"),
        (["gabow", "--from", FLOW], "from: does not apply to gabow"),
        (["gabow", "--until", 1], "until: does not apply to gabow"),
        (["multi-row", "-k", 1], "k: "),
        (["multi-row", "--sparsity", 0], "sparsity: "),
        (["multi-row", "-k", 5, "--size", 4], "size: "),
        (["goemans", "--size", 3], "size: "),
        (["goemans", "--trials", -1], "trials: "),
        (["goemans", "--seed", -1], "seed: "),
        (["goemans", "--until", "high"], "until: "),
        (["goemans", "--time-limit", -1], "time_limit: "),
        (["goemans", "--workers", 0], "workers: "),
        (["goemans", "--scheduler", " "], "scheduler: expected an address"),
        (["goemans", "--workers", 2, "--scheduler", "unused"], "workers: cannot be chosen"),
        (["goemans", "--state", "."], "is not a file"),
        (["goemans", "--state", "absent/state"], "cannot be written"),
        (["goemans", "--state", "a.json", "-o", "a.json"], "is named twice"),
        (["goemans", "--from", "a.json", "-o", "a.json"], "is named twice"),
        (["goemans", "--from", "absent.json"], "absent.json"),
        (["goemans", "--totals", "drop"], "--from: is missing"),
        (["goemans", "--from", TREE], "this conjecture is about flows"),
        (["carpool", "--from", EXAMPLES / "shares.csv"], "has different sizes"),
        (["prefix-bases", "--from", EXAMPLES / "k4.json"], "from: x: missing"),
        (["prefix-bases", "--uniform", "--from", TREE], "must be uniform"),
        (["multi-row", "--from", TREE], "no entry is positive"),
        (["multi-row", "--from", EXAMPLES / "network.json", "-k", 3], "no partition into k = 3"),
        (["carpool", "--from", CERTIFICATES / "carpool-4.json", "--size", 9], "has 24 jobs"),
    ],
)
def test_bad_options_are_exit_2_and_write_nothing(cli, arguments, message):
    outcome = cli("hunt", *arguments)
    assert (outcome.code, outcome.out, os.listdir()) == (2, "", [])
    assert message in outcome.err and outcome.err.count("\n") == 1


def test_a_second_run_takes_up_the_first(cli):
    arguments = "hunt", "carpool", "--workers", 1, "-o", "best.json", "--trials"
    assert "Progress is in best.json.progress" in cli(*arguments, 2).err
    assert "3 trials, 2 of them from saved progress." in cli(*arguments, 3).out


def test_standard_output_holds_only_the_certificate(cli):
    outcome = cli("hunt", "carpool", "--trials", 1, "--workers", 1, "-o", "-")
    assert checkers.check(json.loads(outcome.out)) and os.listdir() == []


def test_from_a_table_with_options_for_reading_it(cli):
    Path("day.csv").write_text("red,mon,1/2,6\nblue,mon,1/2,6\n")
    arguments = "--from", "day.csv", "--header", "machine,job,x,size", "--trials", 0
    assert "Best ratio for carpool: 1/2" in cli("hunt", "carpool", *arguments).out


def test_how_the_start_was_read_is_said(cli):
    Path("flow.csv").write_text((EXAMPLES / "deliveries.csv").read_text().replace(",", ";"))
    notes = "\n".join(certify.read("flow.csv").notes)
    arguments = "hunt", "goemans", "--from", "flow.csv", "--trials", 0
    assert notes and cli(*arguments).out.startswith(notes)
    assert notes in cli(*arguments, "--json").err
