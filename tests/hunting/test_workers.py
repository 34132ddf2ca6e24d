"""The parallel path: without dask, on local processes, and on a scheduler that the test starts."""

import json
import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import pytest

import certify
from certify.parallel.workers import open_pool
from certify.values.budget import Budget
from tests.support import CERTIFICATES, ROOT
from tests.support.hunts import die_once, quick_certify, saved_trials, wait_for

distributed = pytest.importorskip("distributed")

NO_DASK = "sys.modules['dask'] = sys.modules['distributed'] = None"
LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
SILENT = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


def goemans(trials, **options):
    return certify.hunt("goemans", seed=5, trials=trials, **options)


def test_without_dask_everything_runs_in_one_process():
    def run(*arguments):
        command = [*quick_certify(NO_DASK), *map(str, arguments)]
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)

    hunted = run("hunt", "goemans", "--seed", 5, "--trials", 2, "--workers", 2, "-o", "-")
    assert hunted.stdout == goemans(2, workers=1).certificate.to_text()
    assert "on 1 worker" in hunted.stderr
    refused = run("check", CERTIFICATES / "carpool-4.json", "--scheduler", "unused")
    assert refused.returncode == 2 and "needs dask" in refused.stderr


def test_local_workers_give_the_certificate_of_one_process():
    alone, shared = goemans(16, workers=1), goemans(16, workers=2)
    assert (shared.workers, shared.trials) == (2, 16)
    assert shared.certificate.data == alone.certificate.data


def test_the_task_of_a_local_worker_that_dies_is_run_again(tmp_path):
    tasks = [tmp_path / "first", tmp_path / "second"]
    with open_pool(2) as pool:  # two deaths, so only a replacement can finish
        answers = dict(pool.run(die_once, tasks, Budget()))
    assert set(answers) == set(tasks) and os.getpid() not in answers.values()
    assert all(int(task.read_text()) != answers[task] for task in tasks)


def test_an_address_where_no_scheduler_listens(cli, monkeypatch):
    monkeypatch.setattr("certify.parallel.cluster.CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        outcome = cli("hunt", "goemans", "--scheduler", address)
    assert outcome.code == 2 and f"cannot reach '{address}'" in outcome.err


def test_a_cluster_is_tested_before_it_gets_work(spawn, cli, tmp_path, monkeypatch):
    def without_certify(program, *arguments):
        script = f"import sys; sys.modules['certify'] = None; import {program} as p; p.main()"
        spawn(
            sys.executable, "-c", script, *LOOPBACK, "--scheduler-file", card, *arguments, **SILENT
        )

    def install(folder):
        del sys.modules["certify"]
        sys.path.insert(0, folder)

    card = tmp_path / "scheduler.json"
    without_certify("distributed.cli.dask_scheduler", "--port", 0)
    wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    address = json.loads(card.read_text())["address"]
    commands = ["hunt", "goemans", "--trials", 1], ["check", CERTIFICATES / "carpool-4.json"]

    def both_end_with(code, message):
        for command in commands:
            outcome = cli(*command, "--scheduler", address)
            assert outcome.code == code and message in outcome.out + outcome.err

    both_end_with(2, "the scheduler: lacks the package certify")
    with distributed.Client(address, timeout=180, set_as_default=False) as client:
        client.run_on_scheduler(install, str(ROOT))
        with monkeypatch.context() as impatient:
            impatient.setattr("certify.parallel.cluster.EMPTY_SECONDS", 0)
            both_end_with(4, "the scheduler had no worker")
        without_certify("distributed.cli.dask_worker", "--no-nanny", "--local-directory", tmp_path)
        client.wait_for_workers(1, timeout=180)
        (worker,) = client.nthreads()
        both_end_with(2, f"worker {worker}: lacks the package certify")
        (tmp_path / "older" / "certify").mkdir(parents=True)
        (tmp_path / "older" / "certify" / "__init__.py").touch()
        client.run(install, str(tmp_path / "older"))
        both_end_with(2, f"worker {worker}: has another version of certify")


def test_a_scheduler_with_two_workers_and_then_one_and_then_none(spawn, cli, tmp_path):
    """One test, because a cluster takes seconds to start."""
    card = tmp_path / "scheduler.json"
    dask = [sys.executable, "-m"]
    options = SILENT | {"env": os.environ | {"PYTHONPATH": str(ROOT)}}
    listening = *LOOPBACK, "--scheduler-file", card
    scheduler = spawn(*dask, "distributed.cli.dask_scheduler", *listening, "--port", 0, **options)
    alone = "--no-nanny", "--nthreads", 1, "--local-directory", tmp_path
    workers = [
        spawn(*dask, "distributed.cli.dask_worker", *listening, *alone, **options) for _ in range(2)
    ]
    wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    address = json.loads(card.read_text())["address"]
    with distributed.Client(address, timeout=180, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=180)

    Path("torn.json").write_text("{")
    batch = [*sorted(CERTIFICATES.glob("matroid-*.json")), "torn.json", "absent.json"] * 3
    here, there = certify.check(batch, workers=1), certify.check(batch, scheduler=address)
    assert [(v.status, v.sha256) for v in there] == [(v.status, v.sha256) for v in here]
    outcome = cli("check", *batch[-3:], "--scheduler", address)
    assert outcome.code == 2 and "and the cluster that ran it" in outcome.out

    if find_spec("matroid_database"):
        swept = certify.hunt("gabow", trials=8, scheduler=address)
        assert swept.findings == certify.hunt("gabow", trials=8, workers=1).findings

    def kill_a_worker(certificate):
        """While this runs, the hunt has trials out on both workers."""
        if saved_trials(state):
            workers[0].kill()

    state = tmp_path / "state"
    survived = goemans(16, scheduler=address, state=state, on_best=kill_a_worker)
    assert workers[0].wait(180) < 0 and (survived.workers, survived.refused) == (2, 0)
    assert sorted(line["trial"] for line in saved_trials(state)) == list(range(16))
    assert survived.certificate.data == goemans(16, workers=1).certificate.data

    with ThreadPoolExecutor(1) as thread:
        endless = thread.submit(goemans, 10**6, scheduler=address, state=state)
        try:
            wait_for(lambda: len(saved_trials(state)) > 16)
        finally:
            scheduler.kill()
        cut_off = endless.result()
    assert cut_off.stopped == "the connection to the scheduler was lost"
    assert cut_off.resumed == 16 < cut_off.trials and cut_off.ratio >= survived.ratio
