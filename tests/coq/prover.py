"""Running Coq: on one exported file, or on many theorems against a library that is built once."""

import fcntl
import hashlib
import os
import re
import shutil
import subprocess

import pytest

from certify.exports.coq import document, library
from tests.support import ROOT

SOURCES = ROOT / "checkers" / "coq"
NAMES = library.in_order(sorted(path.stem for path in SOURCES.glob("*.v")))
CLOSED = "Closed under the global context\n"

# `make proofs` sets this, and then a missing Coq is a failure.
THOROUGH = os.environ.get("CERTIFY_PROOFS") == "all"
needs_coq = pytest.mark.skipif(
    not THOROUGH and shutil.which("coqc") is None,
    reason="coqc is not on PATH (apt-get install coq)",
)
long_proof = pytest.mark.skipif(not THOROUGH, reason="a long proof, which `make proofs` runs")


def coqc(path, *options):
    command = ["coqc", "-q", "-noglob", *options, path.name]
    return subprocess.run(command, cwd=path.parent, capture_output=True, encoding="utf-8")


def _built_library():
    """The folder of Library.vo, which holds every source. It is kept until one of them changes."""
    imports, proofs = library.inlined(NAMES[1:])
    text = library.whole(library.SPECIFICATION) + imports + proofs
    version = subprocess.run(["coqc", "--version"], capture_output=True, check=True).stdout
    folder = ROOT / "build" / "coq" / hashlib.sha256(version + text.encode()).hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "Library.vo").exists():
            (folder / "Library.v").write_text(text)
            built = coqc(folder / "Library.v", "-Q", ".", "Certify")
            assert built.returncode == 0, built.stderr
    return folder


def proved(theorems):
    """The keys of those theorems that Coq's kernel accepts. coqtop goes on after a refusal."""
    script = ["From Certify Require Import Library."]
    for number, theorem in enumerate(theorems.values()):
        script += [
            "Definition start := tt.",
            document.statement(theorem),
            document.evidence(theorem),
            "Abort All.",
            f'Goal True. pose proof (claim_holds : claim); idtac "proved {number}". Abort.',
            "Reset start.",
        ]
    run = subprocess.run(
        ["coqtop", "-q", "-Q", _built_library(), "Certify"],
        input="\n".join([*script, ""]),
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    # Otherwise a fault of the exporter or of this script would pass for a refusal.
    assert not re.search(r"Syntax [Ee]rror|already exists|Anomaly|Stack overflow", run.stderr)
    accepted = set(map(int, re.findall(r"^proved (\d+)$", run.stdout, re.M)))
    return {key for number, key in enumerate(theorems) if number in accepted}
