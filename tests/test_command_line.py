"""What holds for every command: help, progress, and one clear line when the world goes wrong."""

import inspect
import json
import os
import pty
import resource
import signal
import subprocess
import sys
from pathlib import Path
from typing import get_args, get_type_hints

import pytest
import typer

import certify
from certify.api import checking
from certify.cli.app import with_commands
from certify.values.files import write_atomically
from tests.support import CERTIFICATES, EXAMPLES, ROOT

COMMANDS = typer.main.get_command(with_commands()).commands
PARTITION = ["partition", str(EXAMPLES / "people.csv"), "-k", "4"]


def start(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.Popen([sys.executable, *map(str, arguments)], cwd=ROOT, **options)


def finish(process):
    _, errors = process.communicate(timeout=120)
    return process.returncode, errors


def test_version(cli):
    assert cli("--version") == (0, f"certify {certify.__version__}\n", "")


@pytest.mark.parametrize("arguments", [["nonsense"], ["partition"], [*PARTITION, "--nonsense"]])
def test_bad_usage_is_exit_2(cli, arguments):
    assert cli(*arguments).code == 2


@pytest.mark.parametrize("name", ["blocks", "partition"])
def test_help_shows_a_commands_own_options_first(cli, name):
    shown = cli(name, "--help").out
    places = [shown.index(f" {flag} ") for flag in ("--size", "--json", "--encoding")]
    panels = [shown.index(f"─ {title} ") for title in ("Options", "Output", "Reading")]
    assert panels[0] < places[0] < panels[1] < places[1] < panels[2] < places[2]


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_is_a_python_function_with_the_same_options(name):
    from certify.cli.source import RuledReading

    elsewhere = {
        "file",
        "other_file",
        "certificates",
        "output",
        "json",
        "csv",
        "full",
        "report",
        *inspect.signature(RuledReading).parameters,
    }
    # These change what is returned, so Python has `family_instance` and `carpool_to_flow` for them.
    elsewhere |= {"instance_only", "as_flow"}
    options = {p.name.removeprefix("no_") for p in COMMANDS[name].params if p.name not in elsewhere}
    function = getattr(certify, name)
    parameters = set(inspect.signature(function).parameters)
    if name == "check":
        parameters |= checking.RULE_OPTIONS
    elif name in ("partition", "schedule", "optimise", "optimize", "audit"):
        parameters |= get_type_hints(get_args(get_type_hints(function)["rules"])[0]).keys()
    assert options - parameters == set()


def test_a_full_disk_leaves_the_earlier_file_whole(tmp_path):
    target = tmp_path / "teams.json"
    target.write_text("earlier")

    def shrink_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    process = start("-B", "-m", "certify", *PARTITION, "-o", target, preexec_fn=shrink_disk)
    assert finish(process) == (2, f"certify: error: {target}: cannot be written: File too large\n")
    assert (os.listdir(tmp_path), target.read_text()) == (["teams.json"], "earlier")


def test_a_full_standard_output_is_one_line():
    with open("/dev/full", "w") as full:
        code, errors = finish(start("-m", "certify", *PARTITION, stdout=full))
    assert (code, errors) == (2, "certify: error: standard output: No space left on device\n")


@pytest.mark.parametrize("arguments", [PARTITION, [*PARTITION, "-o", "-"]])
def test_a_closed_pipe_is_one_line(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    code, errors = finish(start("-m", "certify", *arguments, stdout=writing))
    os.close(writing)
    assert (code, errors) == (2, "certify: error: standard output: the pipe was closed\n")


def test_ctrl_c_is_one_line_and_leaves_the_earlier_file(tmp_path):
    fifo, target = tmp_path / "items.csv", tmp_path / "teams.json"
    os.mkfifo(fifo)
    target.write_text("earlier")
    process = start(
        *("-m", "certify", "partition", fifo, "-k", 2, "-o", target),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with fifo.open("w"):  # returns once the command is reading
        process.send_signal(signal.SIGINT)
    assert finish(process) == (4, "certify: undecided: interrupted\n")
    assert target.read_text() == "earlier"


def test_ctrl_c_while_writing_leaves_no_draft(tmp_path, monkeypatch):
    def interrupt(descriptor):
        raise KeyboardInterrupt

    (tmp_path / "c.json").write_text("earlier")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_atomically(tmp_path / "c.json", "later")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_writing_keeps_a_link_and_the_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("earlier")
    real.chmod(0o600)
    link.symlink_to(real)
    write_atomically(link, "later")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "later",
        0o600,
    )


def test_a_missing_folder_is_reported_before_any_work(cli):
    outcome = cli("partition", "absent.csv", "-k", 2, "-o", "nowhere/c.json")
    assert outcome.code == 2 and "nowhere/c.json" in outcome.err


def test_progress_shows_on_a_terminal_and_not_in_a_pipe():
    arguments = "-m", "certify", "partition", "-", "-k", 2
    table = (EXAMPLES / "jobs.csv").read_text()
    screen, terminal = pty.openpty()
    piped = start(*arguments, stdin=subprocess.PIPE)
    watched = start(*arguments, stdin=subprocess.PIPE, stderr=terminal)
    os.close(terminal)
    assert b" s  " in os.read(screen, 200)  # both wait for their input meanwhile
    assert "Spread 6" in watched.communicate(table)[0]
    assert piped.communicate(table)[1] == ""
    os.close(screen)


def test_a_fault_is_exit_70_without_a_traceback(cli, monkeypatch):
    monkeypatch.setattr(
        "certify.problems.block_matroids.serial.SerialSearch.find", lambda search: []
    )
    outcome = cli("gabow", EXAMPLES / "wheel.json", "-o", "c.json")
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (70, "", 1)
    assert "the checker refused" in outcome.err and not Path("c.json").exists()


def test_checking_a_file_imports_no_heavy_library():
    process = start(
        "-X", "importtime", "-m", "certify", "check", CERTIFICATES / "partition-k4.json"
    )
    code, log = finish(process)
    imported = {line.split("|")[-1].strip() for line in log.splitlines()}
    heavy = {"networkx", "numpy", "sympy", "highspy", "dask", "jinja2", "openpyxl", "rich", "typer"}
    assert code == 0 and "checkers" in imported and not imported & heavy


LINKS = "source;target;weight;x\na;b;1,5;0,5\na;b;2,5;0,5\n"


@pytest.mark.parametrize(
    "arguments",
    [
        "partition -k 2",
        "partition -k 1",
        "schedule -m 2",
        "round",
        "relax",
        "membership",
        "discrepancy",
        "blocks",
        "separation",
        "exchange --above 2",
        "gabow",
    ],
)
def test_every_outcome_says_how_the_file_was_read(cli, arguments):
    Path("links.csv").write_text(LINKS)
    notes = "\n".join(certify.read("links.csv").notes)
    assert "semicolon" in notes and cli(*arguments.split(), "links.csv").out.count(notes) == 1
    for flags in ["--json"], ["-o", "-"]:
        outcome = cli(*arguments.split(), "links.csv", *flags)
        assert json.loads(outcome.out) and outcome.err == notes + "\n"


def test_a_table_on_standard_output_is_alone_there_and_can_be_appended(tmp_path):
    (target := tmp_path / "all.csv").write_text("earlier\n")
    with target.open("a") as stream:
        code, errors = finish(start("-m", "certify", *PARTITION, "--csv", "-", stdout=stream))
    lines = target.read_text().splitlines()
    assert (code, lines[:2], len(lines)) == (0, ["earlier", "name,weight,group,part"], 26)
    assert "Spread 1" in errors
