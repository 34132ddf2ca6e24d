"""The checker against changed proofs and written ones; the VIPR export and the outline."""

import re
import subprocess
import sys

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import checkers
from certify.answers.certificate import assemble
from certify.exports.outlines import outline
from certify.exports.vipr import to_vipr
from certify.problems.discrepancies import discrepancy
from certify.values.errors import InputError
from checkers.proofs.trees.polynomials import Polynomial
from checkers.refusals import Invalid
from tests.support import ROOT
from tests.support.roundings import assignments, bases, flows
from tests.support.vipr_reader import Rejected, verify
from tools.corpus import altered
from tools.corpus.cases import examples

EXAMPLES = examples()
FIXED = [name for name, certificate in EXAMPLES.items() if certificate.kind != "family"]


def overclaimed(certificate, excess):
    """The same proof, under a lower bound above what the claimed rounding attains."""
    data = altered(certificate, "claim.lower_bound", str(mpq(certificate.claim["value"]) + excess))
    del data["claim"]["value"], data["claim"]["ratio"]
    return data


@settings(max_examples=50)
@given(flows() | assignments() | bases(), st.booleans(), st.booleans())
def test_no_proof_supports_a_bound_above_the_optimum(instance, one_sided, keep_cost):
    result = discrepancy(instance, one_sided=one_sided, keep_cost=keep_cost)
    verdict = checkers.check(overclaimed(result.certificate, mpq(1, 10**60)))
    assert verdict.reason in ("row-holds", "lemma-not-met")


def places(value, path):
    if isinstance(value, list | dict):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], f"{path}.{key}")
    else:
        yield path, value


@pytest.mark.parametrize("name", ["discrepancy-flow", "discrepancy-basis", "discrepancy-vector"])
def test_no_single_change_to_a_proof_rescues_a_false_claim(name):
    forged = overclaimed(EXAMPLES[name], 1)
    others = {"<=": [">="], ">=": ["<="], "row": ["lemma", "if"], "if": ["row"]}
    for path, value in places(forged["proof"], "proof"):
        numbers = [0, 1, 2, -1, value + 1] if isinstance(value, int) else ["0", "-1", "2", "99"]
        for change in others.get(value, numbers):
            assert checkers.check(altered(forged, path, change)).status in ("invalid", "malformed")


def written_by_hand(cases, lemmas=()):
    """Three halves of weight 2. Variable 3 is the objective, and 4 the number taken.

    Rows 1 and 2 bound the weight, 3 and 4 define the total, and 5 and 6 bound it.
    """
    instance = {"elements": ["a", "b", "c"], "weights": ["2"] * 3, "x": ["1/2"] * 3}
    claim = {"prefix": False, "one_sided": False, "keep_cost": False, "chosen": ["a"]}
    claim |= {"value": "1", "lower_bound": "1", "upper_bound": "1", "ratio": "1/2"}
    proof = {
        "membership": {},
        "ranks": [],
        "totals": [[[0, "1"], [1, "1"], [2, "1"]]],
        "sums": [[[1, "1"], [4, "1"], [4, "1"]], [[2, "1"], [3, "2"]]],
        "lemmas": list(lemmas),
        "cases": cases,
    }
    return assemble("discrepancy", instance, claim | {"largest": "2", "refutes": []}, proof)


MANY = {"given": [[4, ">=", "2"]], "cases": [["row", 5]]}
FEW = {"given": [[4, "<=", "1"]], "cases": [["row", 6]]}


def test_a_proof_written_from_the_specification():
    certificate = written_by_hand([["if", [4, ">=", "2"]], ["lemma", 0], ["lemma", 1]], [MANY, FEW])
    assert certificate.verdict.ok
    assert verify(to_vipr(certificate))[:2] == (1, 1)
    shown = outline(certificate)
    assert [case.lemma for case in shown.root.cases] == [0, 1]
    assert shown.lemmas[0].inequality == "2·[total 0] − [discrepancy] ≤ 3"
    assert shown.lemmas[0].evaluation == "the left side is at least 2·2 = 4 > 3"
    assert shown.definitions == ["[total 0] = [a] + [b] + [c]"]


@pytest.mark.parametrize(
    ("cases", "reason"),
    [
        ([["if", [4, ">=", "1"]], ["lemma", 0], ["lemma", 1]], "lemma-not-met"),
        ([["if", [4, ">=", "3"]], ["lemma", 0], ["lemma", 1]], "lemma-not-met"),
        # Neither a lemma's conditions nor a finished case's may linger.
        ([["row", 5]], "row-holds"),
        ([["row", 6]], "row-holds"),
        ([["if", [4, ">=", "2"]], ["row", 5], ["row", 5]], "row-holds"),
        (
            [["if", [0, "<=", "0"]], ["if", [4, ">=", "2"]], ["row", 5], ["row", 6], ["row", 6]],
            "row-holds",
        ),
    ],
)
def test_a_gap_between_cases_is_found(cases, reason):
    assert written_by_hand(cases, [MANY, FEW]).verdict.reason == reason


def test_sums_and_flows_count_against_the_size_limit():
    certificate = written_by_hand([["if", [4, ">=", "2"]], ["row", 5], ["row", 6]])
    for data in certificate.data, EXAMPLES["discrepancy-flow"].data:
        assert checkers.check(data, limits=checkers.Limits(bytes=100)).reason == "limit-program"


def test_a_complete_assignment_can_refute_only_above_the_largest_size():
    edges = [
        {"machine": m, "job": "j", "x": "1/2", "size": size} for m, size in [("p", 2), ("q", 4)]
    ]
    result = discrepancy({"machines": ["p", "q"], "jobs": ["j"], "edges": edges}, prefix=True)
    forged = altered(result.certificate, "claim.refutes", ["complete-prefix-assignment"])
    assert (result.refutes, checkers.check(forged).reason) == ([], "wrong-conjecture")


@given(*[st.lists(st.integers(-30, 30), max_size=3)] * 2, st.integers(4, 10**6))
def test_polynomials_agree_with_their_values(first, second, k):
    p, q = Polynomial(first), Polynomial(second)
    assert ((p * q - p + 3).at(k), (2 * -q).at(k)) == (p.at(k) * (q.at(k) - 1) + 3, -2 * q.at(k))
    try:
        greater = p > q
    except Invalid:
        return
    assert all(greater == (p.at(value) > q.at(value)) for value in (4, 5, k))


def test_polynomials_are_written_as_usual():
    assert [str(Polynomial(c)) for c in ([], [-3, 9], [0, 0, -2])] == ["0", "9k - 3", "-2k^2"]


@pytest.mark.parametrize("name", FIXED)
def test_every_example_exports(name):
    claim = EXAMPLES[name].claim
    proved = verify(to_vipr(EXAMPLES[name]))
    assert (proved.lower, proved.upper) == (
        mpq(claim["lower_bound"]),
        mpq(claim.get("upper_bound") or claim["makespan"]),
    )


def test_the_vipr_reader_refuses_a_damaged_file():
    text = to_vipr(EXAMPLES["discrepancy-flow"])
    damages = [
        text.replace("range 16 16", "range 17 17"),
        text.replace("range 16 16", "range 15 15"),
        text.replace("L 15 1", "L 16 1"),
        re.sub(r"{ uns (\d+) \d+", r"{ uns \1 0", text),
        re.sub(r"L -1 0 { lin[^}]*}", "L -1 0 { asm }", text, count=1),
    ]
    for damaged in damages:
        with pytest.raises(Rejected):
            verify(damaged)


def test_names_stay_harmless_in_vipr():
    names = ["a b\nDER 0", "%", "{ sol }", "ünï\x1b[2J", "a_b", "a-b", "OBJ"]
    result = discrepancy({"elements": names, "weights": [2] * 7, "x": ["1/2"] * 7}, prefix=True)
    text = to_vipr(result.certificate)
    exported = verify(text).names
    assert text.isascii() and len(set(exported)) == len(exported)
    assert all(re.fullmatch(r"v\d+_\w*", name) for name in exported)


def test_only_verified_proofs_about_one_instance_export():
    with pytest.raises(InputError, match="not all k"):
        to_vipr(EXAMPLES["carpool-all-k"])
    with pytest.raises(InputError, match="not verified"):
        to_vipr(written_by_hand([["row", 0]]))


def every_case(case):
    yield case
    for inner in case.cases:
        yield from every_case(inner)


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("most", [5, 10**5])
def test_an_outline_accounts_for_every_leaf(name, most):
    certificate = EXAMPLES[name]
    shown = outline(certificate, most)
    cases = list(every_case(shown.root))
    assert all(bool(case.cases) + bool(case.reason) + bool(case.omitted) == 1 for case in cases)
    assert len(cases) <= most + 3
    if certificate.proof:
        leaves = sum(case.omitted + bool(case.reason) for case in cases)
        assert leaves == (len(certificate.proof["cases"]) + 1) // 2
    if certificate.kind != "family":
        for case in (case for case in cases if case.inequality):
            *_, least, _, limit = case.evaluation.split()
            assert mpq(least) > mpq(limit) and case.inequality.endswith(f"≤ {limit}")


def test_an_outline_is_in_the_units_of_the_instance():
    instance = {"elements": ["a", "b"], "weights": ["0.3", "0.7"], "x": ["1/2", "1/2"]}
    shown = outline(discrepancy(instance).certificate)
    assert "below 1/5" in shown.root.condition
    inequalities = {case.inequality for case in every_case(shown.root)}
    assert "3/10·[a] + 7/10·[b] − [discrepancy] ≤ 1/2" in inequalities


def test_a_proof_does_not_depend_on_earlier_solves():
    """In fresh processes, so that nothing has run before."""
    path = "examples/hunted/prefix-bases.json"
    prove = f"print(certify.discrepancy({path!r}, prefix=True).certificate.proof)"
    alone, after_an_lp = (
        subprocess.check_output([sys.executable, "-c", f"import certify; {code}"], cwd=ROOT)
        for code in (prove, f"certify.round('examples/network.json'); {prove}")
    )
    assert alone == after_an_lp
