"""`certify check` on one certificate or many, and against the user's own instance."""

import io
import json
from pathlib import Path

import pytest

import certify
from tests.support import CERTIFICATES, EXAMPLES
from tools.corpus import altered

GOOD = CERTIFICATES / "discrepancy-flow.json"
FLOW, PEOPLE = EXAMPLES / "costly-flow.json", EXAMPLES / "people.csv"
READING = "certify's reading of the given instance"


def test_a_batch_gives_the_worst_exit_code_and_goes_on_after_a_refusal(cli):
    Path("false.json").write_text(
        json.dumps(altered(json.loads(GOOD.read_text()), "claim.value", "9"))
    )
    Path("torn.json").write_text("{")
    assert [cli("check", path).code for path in (GOOD, "false.json", "torn.json")] == [0, 1, 2]
    assert cli("check", "false.json", GOOD).code == 1
    outcome = cli("check", "torn.json", "absent.json", "false.json", GOOD)
    assert outcome.code == 2 and outcome.out.count("VERIFIED") == 1
    named = [line.split(":")[0] for line in outcome.err.splitlines()]
    assert named == ["torn.json", "absent.json", "false.json"]


def test_python_takes_every_form_of_a_certificate():
    certificate = certify.discrepancy(FLOW).certificate
    forms = [certificate, certificate.data, GOOD.read_bytes(), GOOD, str(GOOD)]
    assert all(certify.check(form).ok for form in forms) and certify.check(iter(forms))
    mixed = certify.check([GOOD, b"{"])
    assert (bool(mixed), mixed.exit_code, [v.ok for v in mixed]) == (False, 2, [True, False])


@pytest.mark.parametrize("given", [[], 7, [GOOD, None], "a\0b"])
def test_python_refuses_what_is_no_certificate(given):
    with pytest.raises(certify.InputError):
        certify.check(given)


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(GOOD.read_bytes())))
    assert cli("check", "-").out.startswith("-: VERIFIED discrepancy")


def test_a_json_instance(cli):
    assert cli("check", GOOD, "--instance", FLOW).code == 0
    own = json.loads(GOOD.read_text())["instance"]
    Path("same.json").write_text(json.dumps(own))
    same = cli("check", GOOD, "--instance", "same.json")
    assert same.code == 0 and READING not in same.out
    Path("other.json").write_text(json.dumps(altered(own, "arcs.0.cost", "77")))
    other = cli("check", GOOD, "--instance", "other.json")
    assert other.code == 1 and "[other-instance]" in other.err


def test_a_table_of_items(cli):
    cli("partition", PEOPLE, "-k", 4, "-o", "teams.json")
    outcome = cli("check", "teams.json", "--instance", PEOPLE)
    assert outcome.code == 0 and READING in outcome.out
    Path("other.csv").write_text(PEOPLE.read_text().replace("design-01,45", "design-01,46"))
    assert cli("check", "teams.json", "--instance", "other.csv").code == 1
    assert cli("check", GOOD, "--instance", PEOPLE).code == 1


def test_the_limits_that_a_table_was_solved_with_must_be_given(cli):
    cli("schedule", EXAMPLES / "jobs.csv", "-m", 2, "--size", 2, "-o", "plan.json")
    arguments = "check", "plan.json", "--instance", EXAMPLES / "jobs.csv"
    assert cli(*arguments, "--size", 2).code == 0
    assert cli(*arguments).code == cli(*arguments, "--size", 3).code == 1


def test_a_table_with_options_for_reading_it(cli):
    table = EXAMPLES / "packing.csv"
    cli("partition", table, "-k", 2, "--totals", "drop", "-o", "bags.json")
    arguments = "check", "bags.json", "--instance", table
    codes = [
        cli(*arguments, *more).code for more in (["--totals", "drop"], ["--totals", "keep"], [])
    ]
    assert codes == [0, 1, 2]


@pytest.mark.parametrize(
    ("command", "table"),
    [
        (["schedule", "-m", 2], "links.csv"),
        (["round"], "shares.csv"),
        (["discrepancy"], "deliveries.csv"),
    ],
)
def test_a_table_of_a_graph_an_assignment_or_a_flow(cli, command, table):
    cli(*command, EXAMPLES / table, "-o", "c.json")
    assert cli("check", "c.json", "--instance", EXAMPLES / table).code == 0
    assert cli("check", GOOD, "--instance", EXAMPLES / table).code == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-", "-"], "only once"),
        (["-", "--instance", "-"], "only once"),
        ([GOOD, "--size", 2], "no instance is given"),
        ([GOOD, "--instance", FLOW, "--capacity", 2], "only when the instance is a list"),
        ([GOOD, "--totals", "drop"], "--instance: is missing"),
        ([GOOD, "--instance", "absent.csv"], "absent.csv"),
        ([GOOD, "--workers", 0], "workers: "),
    ],
)
def test_bad_options(cli, arguments, message):
    outcome = cli("check", *arguments)
    assert (outcome.code, outcome.out) == (2, "") and message in outcome.err


def test_how_the_instance_was_read_is_said_once(cli):
    Path("jobs.csv").write_text((EXAMPLES / "jobs.csv").read_text().replace(",", ";"))
    notes = "\n".join(certify.read("jobs.csv").notes)
    cli("schedule", "jobs.csv", "-m", 2, "-o", "plan.json")
    printed = cli("check", "plan.json", "plan.json", "--instance", "jobs.csv").out
    assert notes and printed.startswith(notes) and printed.count(notes) == 1


def test_a_closed_standard_input(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", None)
    assert cli("check", "-") == (2, "", "certify: error: standard input: is closed\n")


def test_a_result_stands_for_its_certificate():
    result = certify.partition(certify.Uniform("ab", 1), weights=[1, 2], k=2)
    assert certify.check(result) == result.verdict == certify.check([result])[0]
