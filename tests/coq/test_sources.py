"""The Coq sources: the specification is short, nothing is assumed, and each file builds alone."""

import re
import shutil

from tests.coq.prover import CLOSED, NAMES, SOURCES, coqc, long_proof

# Words that assume something, or switch a check of the kernel off.
FORBIDDEN = re.compile(
    r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture [a-z]\w* :|Abort|native_\w+|Declare"
    r"|Guard|Positivity|Universe|bypass_check)\b"
)


def test_the_specification_is_short_and_stands_alone():
    text = (SOURCES / "Specification.v").read_text()
    assert len(text.splitlines()) <= 200
    assert not re.search(r"From Certify|Lemma|Proof\.", text)


def test_nothing_is_assumed():
    for name in NAMES:
        assert not FORBIDDEN.findall((SOURCES / f"{name}.v").read_text()), name


def test_lines_are_short():
    lines = ((name, line) for name in NAMES for line in (SOURCES / f"{name}.v").open())
    assert [name for name, line in lines if len(line.rstrip()) > 100] == []


@long_proof
def test_each_file_builds_and_no_theorem_has_an_axiom(tmp_path):
    theorems = []
    for name in NAMES:
        path = tmp_path / f"{name}.v"
        shutil.copy(SOURCES / path.name, path)
        run = coqc(path, "-Q", ".", "Certify")
        assert (run.returncode, run.stderr) == (0, ""), name
        theorems += re.findall(r"^(?:Theorem|Corollary) (\w+)", path.read_text(), re.M)
    (tmp_path / "All.v").write_text(
        f"From Certify Require Import {' '.join(NAMES)}.\n"
        f"Definition everything := ({', '.join('@' + theorem for theorem in theorems)}).\n"
        "Print Assumptions everything.\n"
    )
    assert coqc(tmp_path / "All.v", "-Q", ".", "Certify").stdout == CLOSED
