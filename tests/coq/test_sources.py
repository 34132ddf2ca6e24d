"""The Coq sources: they keep to their layers, nothing is assumed, and each file builds alone."""

import re

from certify.exports.coq import library, specification
from tests.coq.prover import CLOSED, SOURCES, built, coqc, long_proof

# Words that assume something, or switch a check of the kernel off.
FORBIDDEN = re.compile(
    r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture [a-z]\w* :|Abort|native_\w+|Declare"
    r"|Guard|Positivity|Universe|bypass_check)\b"
)
NAMES = library.names()


def test_each_file_is_in_a_layer_and_needs_none_above():
    assert sorted(path.stem for path in SOURCES.rglob("*.v")) == sorted(NAMES)
    for name in NAMES:
        heights = [library.LAYERS.index(library.layer(file)) for file in library.in_order([name])]
        assert max(heights) == heights[-1], name


def test_the_specification_has_only_definitions_and_none_is_lost():
    for name in (name for name in NAMES if library.is_specification(name)):
        assert not re.search(r"Lemma|Theorem \w+ :|Proof\.", library.source(name)), name
        whole, pieces = library.body(name), specification.written(specification.entries(name))
        texts = (re.sub(r"Open Scope \w+\.", "", text).split() for text in (whole, pieces))
        assert next(texts) == next(texts), name


def test_nothing_is_assumed():
    for name in NAMES:
        assert not FORBIDDEN.findall(library.source(name)), name


def test_lines_are_short():
    lines = ((name, line) for name in NAMES for line in library.source(name).splitlines())
    assert [name for name, line in lines if len(line) > 100] == []


@long_proof
def test_each_file_builds_and_no_theorem_has_an_axiom(tmp_path):
    theorems = (
        f"@{name}.{theorem}"
        for name in NAMES
        for theorem in re.findall(r"^(?:Theorem|Corollary) (\w+)", library.source(name), re.M)
    )
    (tmp_path / "All.v").write_text(
        f"From Certify Require {' '.join(NAMES)}.\n"
        f"Definition everything := ({', '.join(theorems)}).\n"
        "Print Assumptions everything.\n"
    )
    assert coqc(tmp_path / "All.v", "-Q", built(NAMES), "Certify").stdout == CLOSED
