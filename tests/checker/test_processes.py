"""`python -m checkers` as a process: alone, optimised, short of memory, and when output fails."""

import json
import os
import resource
import runpy
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import gmpy2
import pytest

import certify
import checkers
from checkers.limits import Limits
from checkers.reading.nodes import Node
from tests.checker.pinned import recorded
from tests.checker.stored import stored
from tests.support import CERTIFICATES, ROOT
from tools import hostile

GOOD = CERTIFICATES / "partition-k4.json"
MEMORY_CAP = 512 * 2**20


def start(*arguments, flags=(), **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": ROOT} | options
    command = [sys.executable, *flags, "-m", "checkers", *map(str, arguments)]
    return subprocess.Popen(command, encoding="utf-8", **options)


def finish(process):
    output, errors = process.communicate(timeout=120)
    return process.returncode, output, errors


def test_the_checker_alone_beside_gmpy2_verifies_every_certificate(tmp_path):
    shutil.copytree(ROOT / "checkers", tmp_path / "checkers")
    for installed in Path(gmpy2.__file__).parents[1].glob("gmpy2*"):
        (tmp_path / installed.name).symlink_to(installed)
    paths = [path for path in CERTIFICATES.rglob("*.json") if path.parent.name != "rejected"]
    # -S and -E leave only the standard library and this folder on the path.
    code, output, errors = finish(start(*paths, flags=["-S", "-E"], cwd=tmp_path))
    assert (code, errors, output.count(": VERIFIED ")) == (0, "", len(paths))


def test_optimised_python_gives_the_same_verdicts():
    names = [name for name in recorded() if not name.startswith("edge/")]
    paths = [CERTIFICATES / name for name in names]
    _, output, _ = finish(start(*paths, flags=["-B", "-OO"], stderr=subprocess.STDOUT))
    assert output == "".join(f"{CERTIFICATES / name}: {recorded()[name]}\n" for name in names)


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))


def test_past_each_limit_the_refusal_comes_under_a_memory_cap(tmp_path):
    reasons = {Path("/dev/zero"): "limit-bytes", tmp_path / "huge": "limit-bytes"}
    with (tmp_path / "huge").open("wb") as sparse:
        sparse.truncate(2**32)
    for at, (reason, text) in enumerate(hostile.REFUSED.values()):
        (path := tmp_path / str(at)).write_text(text())
        reasons[path] = reason
    code, _, errors = finish(start(*reasons, preexec_fn=cap_memory))
    assert [line.split()[-1] for line in errors.splitlines()] == [
        f"[{r}]" for r in reasons.values()
    ]
    assert code == 2


def test_the_limit_on_denominators_admits_what_the_specification_says():
    node = Node(None, Limits())
    assert node.common_denominator([gmpy2.mpq(1, 10**600)], 10**6) == 10**600
    fractions = [gmpy2.mpq(1, q) for q in range(1, 10_001)]
    assert node.common_denominator(fractions, 100_000) == gmpy2.lcm(*range(1, 10_001))


@pytest.mark.parametrize(
    "solve",
    [
        lambda instance: certify.partition(instance, k=2),
        lambda instance: certify.schedule(instance, m=2, exact=True),
        lambda instance: certify.round(instance, prefix=True),
        certify.discrepancy,
        certify.blocks,
    ],
)
def test_numbers_of_10000_digits_work(solve):
    instance = stored("inside-polytope")["instance"]
    long = gmpy2.mpz(10) ** 9_999
    instance["weights"][:2] = str(long + 7), f"{long + 1}/{long}"
    content = json.dumps(solve(instance).certificate.data).encode()
    verdict = checkers.check_bytes(content, instance=json.dumps(instance).encode())
    assert verdict.ok and len(str(verdict)) < 2000


def test_a_full_disk_is_one_line():
    with open("/dev/full", "w") as full:
        code, _, errors = finish(start(GOOD, stdout=full))
        assert (code, errors) == (2, "error: cannot write the verdict: No space left on device\n")
        assert finish(start(GOOD, stdout=full, stderr=full))[0] == 2


def test_a_closed_pipe_is_one_line():
    reading, writing = os.pipe()
    os.close(reading)
    code, _, errors = finish(start(GOOD, stdout=writing))
    os.close(writing)
    assert (code, errors) == (2, "error: cannot write the verdict: Broken pipe\n")


def test_ctrl_c_is_one_line(tmp_path):
    os.mkfifo(fifo := tmp_path / "c.json")
    process = start(fifo, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    with fifo.open("w"):  # returns once the checker is reading
        process.send_signal(signal.SIGINT)
    assert finish(process) == (4, "", "error: interrupted\n")


def test_the_module_exits_with_the_code_of_the_verdict(monkeypatch):
    monkeypatch.setattr("gc.disable", lambda: None)
    monkeypatch.setattr(sys, "argv", ["checkers", str(CERTIFICATES / "rejected/wrong-ef1.json")])
    with pytest.raises(SystemExit, match="1"):
        runpy.run_path(str(ROOT / "checkers/__main__.py"), run_name="__main__")
