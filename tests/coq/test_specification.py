"""An export holds the part of the specification that its claim uses, and that is short."""

import json
import re
from collections import Counter
from functools import cache

import pytest

from certify.exports.coq import document, library, specification
from tests.coq.prover import THOROUGH, coqc, covered, long_proof
from tests.support import CERTIFICATES


@pytest.fixture(scope="module")
def theorems():
    paths = (p for p in CERTIFICATES.glob("*.json") if THOROUGH or p.stat().st_size < 1000)
    return covered({path.stem: json.loads(path.read_text()) for path in sorted(paths)})


def test_no_claim_needs_over_200_lines(theorems):
    lines = {name: document.words_of(theorem).count("\n") for name, theorem in theorems.items()}
    assert len(lines) > 10 and max(lines.values()) <= 200, lines


@pytest.mark.parametrize(
    ("name", "used", "unused"),
    [
        ("discrepancy-flow", "path goemans_conjecture", "morell_skutella_conjecture offers basis"),
        ("no-partition-k4", "forest is_split", "ef1 weight network discrepancy"),
        ("discrepancy-vector", "row_error subset", "matroid network"),
    ],
)
def test_only_what_the_claim_uses_is_to_be_read(name, used, unused):
    [theorem] = covered({0: json.loads((CERTIFICATES / f"{name}.json").read_text())}).values()
    defined = set(specification.defined(document.words_of(theorem)))
    assert defined >= set(used.split()) and not defined & set(unused.split())


def test_a_definition_brings_its_constructors_and_fields():
    text = """Inductive side := Left | Right (why : list Z). (* Definition no *)
Record pair := Pair { first : Z; (* a; b *)
  second : Z -> Z }.
Definition both := [first; second].
"""
    names = "side Left Right pair Pair first second both"
    assert sorted(specification.defined(text)) == sorted(names.split())


@cache
def names_in(text):
    proofs = r"^(?:#\[\w+\] )?(?:Lemma|Theorem|Corollary|Module|Instance|Class) ([\w']+)"
    return [*specification.defined(text), *re.findall(proofs, text, re.M)]


def test_the_parts_of_one_export_share_no_name(theorems):
    """Apart they would compile all the same, but an export puts them into one file."""
    classes = [name for name in library.names() if library.layer(name) == "matroids"]
    shared = set()
    for theorem in theorems.values():
        files = library.in_order(theorem.needs + classes * ("Matroids" in theorem.needs))
        texts = [*map(library.source, files), "\n".join(theorem.instance)]
        names = Counter(name for text in texts for name in names_in(text))
        names.update(fact.name for fact in theorem.facts)
        shared |= {name for name, times in names.items() if times > 1}
    assert shared == set()


@long_proof
def test_what_is_to_be_read_stands_alone(theorems, tmp_path):
    shortest = {}
    for theorem in sorted(theorems.values(), key=lambda theorem: len(document.statement(theorem))):
        shortest.setdefault(document.words_of(theorem), document.statement(theorem))
    imports = re.compile(r"^From Coq Require .*\n", re.M)
    modules = (
        f"Module Claim{number}.\n{imports.sub('', words)}{statement}End Claim{number}.\n"
        for number, (words, statement) in enumerate(shortest.items())
    )
    first = "".join(dict.fromkeys(imports.findall("".join(shortest))))
    (tmp_path / "Read.v").write_text(first + "".join(modules), encoding="utf-8")
    run = coqc(tmp_path / "Read.v")
    assert (run.returncode, run.stderr) == (0, "")
