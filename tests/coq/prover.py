"""Running Coq: on one exported file, or on many theorems against a library that is built once."""

import fcntl
import hashlib
import os
import re
import shutil
import subprocess
from collections import defaultdict
from functools import cache

import pytest

import certify
from certify.exports.coq import document, library, theorem_of
from tests.support import ROOT

SOURCES = ROOT / "checkers" / "coq"
BUILT = ROOT / "build" / "coq"
CLOSED = "Closed under the global context\n"

# `make proofs` sets this, and then a missing Coq is a failure.
THOROUGH = os.environ.get("CERTIFY_PROOFS") == "all"
needs_coq = pytest.mark.skipif(
    not THOROUGH and shutil.which("coqc") is None,
    reason="coqc is not on PATH (apt-get install coq)",
)
long_proof = pytest.mark.skipif(not THOROUGH, reason="a long proof, which `make proofs` runs")


def is_due(data):
    """The model of a split has the longest proofs, so only `make proofs` builds them."""
    kinds = "split", "no-split", "teams", "no-teams"
    return THOROUGH or not (data["kind"] in kinds or "'refutation'" in str(data["proof"]))


def covered(certificates):
    """The theorem of each certificate that has one."""
    theorems = {}
    for key, data in certificates.items():
        try:
            if is_due(data):
                theorems[key] = theorem_of(data)
        except certify.InputError:
            continue
    return theorems


def coqc(path, *options):
    command = ["coqc", "-q", "-noglob", *options, path.name]
    return subprocess.run(command, cwd=path.parent, capture_output=True, encoding="utf-8")


@cache
def _version():
    return subprocess.run(["coqc", "--version"], capture_output=True, check=True).stdout


def imports(names, but=None):
    """These files and what they need, so that a name means what it does in an export.

    Coq's own `Export` would bring the standard library's names back after each file, over ours.
    """
    lines = []
    for words in True, False:
        files = [n for n in library.in_order(names) if library.is_specification(n) == words]
        lines.append(library.standard_imports(files).replace("Export", "Import"))
        if ours := [name for name in files if name != but]:
            lines.append(f"From Certify Require Import {' '.join(ours)}.")
    return " ".join(" ".join(lines).split())


def built(names):
    """The folder in which these sources are compiled, each anew if it or one below has changed."""
    BUILT.mkdir(parents=True, exist_ok=True)
    for name in library.in_order(names):
        text = f"{imports([name], but=name)}\n{library.body(name)}"
        sources = "".join([*map(library.source, library.in_order([name])), text])
        digest = hashlib.sha256(_version() + sources.encode()).hexdigest()
        with open(BUILT / f"{name}.stamp", "a+") as stamp:
            fcntl.flock(stamp, fcntl.LOCK_EX)
            stamp.seek(0)
            if stamp.read() != digest:
                stamp.truncate(0)
                (BUILT / f"{name}.v").write_text(text, encoding="utf-8")
                run = coqc(BUILT / f"{name}.v", "-Q", ".", "Certify")
                assert (run.returncode, run.stderr) == (0, ""), f"{name}: {run.stdout}{run.stderr}"
                stamp.write(digest)
    return BUILT


def _attempt(number, theorem):
    return [
        "Definition start := tt.",
        document.statement(theorem),
        document.evidence(theorem),
        "Abort All.",
        f'Goal True. pose proof (claim_holds : claim); idtac "proved {number}". Abort.',
        "Reset start.",
    ]


def proved(theorems):
    """The keys of those theorems that Coq's kernel accepts. coqtop goes on after a refusal."""
    by_needs = defaultdict(list)
    for number, theorem in enumerate(theorems.values()):
        by_needs[tuple(theorem.needs)] += _attempt(number, theorem)
    everything = library.in_order(name for needs in by_needs for name in needs)
    script = [f"From Certify Require {name}." for name in everything]
    for needs, attempts in by_needs.items():
        script += ["Definition bare := tt.", imports(needs), *attempts, "Reset bare."]
    run = subprocess.run(
        ["coqtop", "-q", "-Q", built(everything), "Certify"],
        input="\n".join([*script, ""]),
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    # Otherwise a fault of the exporter or of this script would pass for a refusal.
    assert not re.search(r"Syntax [Ee]rror|already exists|Anomaly|Stack overflow", run.stderr)
    accepted = set(map(int, re.findall(r"^proved (\d+)$", run.stdout, re.M)))
    return {key for number, key in enumerate(theorems) if number in accepted}
