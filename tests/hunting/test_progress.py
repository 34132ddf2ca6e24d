"""Limits, saved progress, and outcomes that must not count."""

import json
from pathlib import Path

import pytest
from gmpy2 import mpq

import certify
import checkers
from certify.hunting.hunts.gabow_hunt import GabowHunt, settle_matroid
from certify.hunting.hunts.ratio_hunt import RatioHunt
from certify.hunting.trials.one_trial import run_trial
from certify.values.budget import Budget
from tests.support import CERTIFICATES, EXAMPLES, ROOT
from tests.support.hunts import quick_certify, saved_trials, wait_for
from tools.corpus import altered

COSTLY = json.loads((CERTIFICATES / "discrepancy-flow.json").read_text())  # Goemans, at 16/15


def goemans(trials, **options):
    return certify.hunt("goemans", seed=2, trials=trials, workers=1, **options)


def test_the_time_limit_gives_exit_0_and_a_certificate(cli, monkeypatch):
    def last(trial):
        monkeypatch.setattr(Budget, "expired", lambda budget: budget.time_limit == 99)
        return run_trial(trial)

    monkeypatch.setattr(RatioHunt, "work", staticmethod(last))
    outcome = cli("hunt", "carpool", "--time-limit", 99, "--workers", 1, "-o", "best.json")
    assert outcome.code == 0 and "1 trial; the time limit of 99 s was reached" in outcome.out
    assert checkers.check_file("best.json").kind == "discrepancy"


def test_a_hunt_that_ran_no_trial_is_undecided_unless_none_was_needed(cli):
    outcome = cli("hunt", "carpool", "--time-limit", 0, "--workers", 1, "-o", "best.json")
    assert outcome.code == 4 and "no trial ran; the time limit of 0 s" in outcome.out
    assert checkers.check_file("best.json").kind == "discrepancy"
    assert cli("hunt", "carpool", "--trials", 0).code == 0
    assert cli("hunt", "goemans", "--from", EXAMPLES / "costly-flow.json", "--until", 1).code == 0


def test_progress_that_was_saved_before_there_were_gadgets_is_taken_up(tmp_path):
    state = tmp_path / "state"
    state.write_bytes((ROOT / "tests" / "hunting" / "whole-instances.progress").read_bytes())
    claims = [line["outcome"]["certificate"]["claim"] for line in saved_trials(state)]
    result = certify.hunt("carpool", trials=3, state=state, workers=1)
    assert (result.resumed, result.trials) == (2, 3)
    assert result.ratio >= max(mpq(claim["ratio"]) for claim in claims)


def test_ctrl_c_keeps_the_best_so_far(monkeypatch):
    def interrupted(trial):
        if trial.number == 2:
            raise KeyboardInterrupt
        return run_trial(trial)

    expected = goemans(2).ratio
    monkeypatch.setattr(RatioHunt, "work", staticmethod(interrupted))
    result = goemans(5)
    assert (result.trials, result.stopped, result.ratio) == (2, "interrupted", expected)


def test_ctrl_c_during_a_proof_ends_the_hunt(monkeypatch):
    def pressed(*_):
        raise KeyboardInterrupt

    def proving(trial):
        monkeypatch.setattr("certify.engines.exact.search._take_turns", pressed)
        return run_trial(trial)

    monkeypatch.setattr(RatioHunt, "work", staticmethod(proving))
    result = goemans(5)
    assert (result.trials, result.stopped) == (0, "interrupted") and result.verdict.ok


def test_a_killed_run_loses_nothing_and_resumes_to_the_same_certificate(spawn, tmp_path):
    best, state = tmp_path / "best.json", tmp_path / "best.json.progress"
    arguments = "hunt", "goemans", "--seed", 2, "--trials", 10**6, "--workers", 1, "-o", best
    process = spawn(*quick_certify(), *arguments, cwd=ROOT)
    wait_for(lambda: len(saved_trials(state)) >= 8)
    process.kill()
    process.wait()
    assert checkers.check_file(best)
    saved = len(saved_trials(state))
    with state.open("a") as stream:
        stream.write('{"hunt":"a line that the kill tore')
    resumed = goemans(saved + 3, state=state)
    assert (resumed.resumed, resumed.trials) == (saved, saved + 3)
    assert [line["trial"] for line in saved_trials(state)] == list(range(saved + 3))
    assert resumed.certificate.data == goemans(saved + 3).certificate.data


def test_hunts_with_other_settings_share_a_file_and_do_not_mix(tmp_path):
    state = tmp_path / "state"
    goemans(2, state=state)
    assert goemans(2, state=state, size=5).resumed == 0
    assert certify.hunt("goemans", seed=3, trials=1, state=state, workers=1).resumed == 0
    assert goemans(1, state=state).resumed == 1


def test_a_trial_cut_short_is_run_again(tmp_path):
    state = tmp_path / "state"
    whole = goemans(2, state=state)
    state.write_text(state.read_text().replace('"finished":true', '"finished":false', 1))
    again = goemans(2, state=state)
    assert (again.resumed, again.trials) == (1, 2)
    assert again.certificate.data == whole.certificate.data


def test_saved_certificates_are_checked_again(tmp_path):
    state = tmp_path / "state"
    honest = goemans(1, state=state)
    (line,) = saved_trials(state)
    line["outcome"]["certificate"] = altered(COSTLY, "claim.lower_bound", "30")
    state.write_text(f"{state.read_text().splitlines()[0]}\n{json.dumps(line)}\n")
    again = goemans(1, state=state)
    assert (again.resumed, again.ratio) == (0, honest.ratio)


def negative_cost():
    """A true certificate with the right flags, of an instance outside the conjecture."""
    instance = json.loads((EXAMPLES / "costly-flow.json").read_text())
    instance["arcs"][0]["cost"] = -1
    return certify.discrepancy(instance, one_sided=True, keep_cost=True).certificate.data


def genuine(name):
    return json.loads((CERTIFICATES / f"{name}.json").read_text())


FORGERIES = {
    "a false bound": lambda o: o | {"certificate": altered(COSTLY, "claim.lower_bound", "30")},
    "another question": lambda o: o | {"certificate": genuine("morell-skutella-4")},
    "another kind": lambda o: o | {"certificate": genuine("partition-k4")},
    "other hypotheses": lambda o: o | {"certificate": negative_cost()},
    "no certificate at all": lambda o: o | {"certificate": "trust me"},
    "no number": lambda o: o | {"score": float("nan")},
    "unfinished with time left": lambda o: o | {"finished": False},
    "no outcome": lambda o: None,
}


@pytest.mark.parametrize("forge", FORGERIES.values(), ids=FORGERIES)
def test_a_forged_outcome_does_not_count(forge, monkeypatch, tmp_path):
    outcome = {"score": 2.0, "size": 3, "instance": None, "finished": True, "cpu": 0.0}
    monkeypatch.setattr(RatioHunt, "work", staticmethod(lambda trial: forge(outcome)))
    result = goemans(9, state=tmp_path / "state")
    assert (result.trials, result.refused, result.ratio) == (0, 9, goemans(0).ratio)
    assert "9 results failed the check" in result.summary() and result.undecided
    assert saved_trials(tmp_path / "state") == []


@pytest.mark.parametrize("certificate", [None, COSTLY])
def test_a_workers_own_score_is_never_reported(certificate, monkeypatch):
    def boastful(trial):
        outcome = run_trial(trial) if trial.parent else {"finished": True, "cpu": 0.0}
        boast = {"score": 2.0, "size": 3, "instance": {"arcs": 1}, "certificate": certificate}
        return outcome | boast

    monkeypatch.setattr(RatioHunt, "work", staticmethod(boastful))
    assert goemans(10).ratio == (mpq(16, 15) if certificate else goemans(0).ratio)


@pytest.mark.parametrize(
    "forge",
    [
        lambda certificates: certificates[:-1],
        lambda certificates: certificates[:1] * len(certificates),
        lambda certificates: [c | {"kind": "no-serial-exchange"} for c in certificates],
    ],
    ids=["a pair left out", "one pair for all", "a false counterexample"],
)
def test_a_forged_gabow_trial_does_not_count(forge, monkeypatch):
    pytest.importorskip("matroid_database")

    def forged(task):
        outcome = settle_matroid(task)
        return (
            outcome | {"certificates": forge(outcome["certificates"])} if task.number else outcome
        )

    monkeypatch.setattr(GabowHunt, "work", staticmethod(forged))
    result = certify.hunt("gabow", trials=4, workers=1)
    assert (result.trials, result.refused) == (1, 3) and "No counterexample" in result.summary()


def test_a_gabow_hunt_resumes(tmp_path):
    pytest.importorskip("matroid_database")
    certify.hunt("gabow", trials=3, state=tmp_path / "state", workers=1)
    again = certify.hunt("gabow", trials=6, state=tmp_path / "state", workers=1)
    fresh = certify.hunt("gabow", trials=6, workers=1)
    assert (again.resumed, again.findings) == (3, fresh.findings)
    assert again.certificate.data == fresh.certificate.data


def test_a_file_that_is_no_progress_is_left_alone(cli):
    Path("notes.txt").write_text("mine")
    outcome = cli("hunt", "goemans", "--trials", 1, "--state", "notes.txt")
    assert outcome.code == 2 and "is not a hunt's progress" in outcome.err
    assert Path("notes.txt").read_text() == "mine"
