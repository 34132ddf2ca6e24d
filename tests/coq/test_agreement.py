"""Coq proves what the Python checker accepts, and refuses what is false.

These tests give Coq the certificates directly, without the check that `export` runs first.
"""

import json
import re
from contextlib import suppress
from itertools import islice
from random import Random

import pytest
from gmpy2 import mpq

import certify
import checkers
from certify.exports.coq import theorem_of
from certify.reports import Refused
from tests.checker.forger import copied, mutant
from tests.checker.genuine import solved
from tests.checker.stored import stored
from tests.coq.prover import THOROUGH, covered, is_due, long_proof, needs_coq, proved
from tests.support import CERTIFICATES, ROOT

# Bytes of a stored certificate, seeds of fresh ones, and mutants of each fresh one.
LARGEST, SEEDS, MUTANTS = (float("inf"), 6, 10) if THOROUGH else (2000, 2, 4)

# A forgery has a true theorem if its fault is in a proof that Coq does not use (a trace, a census,
# arrivals, the cases of a family or an exchange), in the file's form, or in a field that the
# theorem does not state.
UNUSED_PROOF = re.compile(
    r"proof($|\.(start|repairs|rebalances|swaps|found|cap|room|ranks$|rounds|improvement"
    r"|census|membership\.arrivals))"
)
UNSTATED = {
    *("bare-number", "not-a-rational", "repeated-key", "unknown-format", "blocks-marks"),
    *("missing-field", "unknown-field", "inside-claim", "serial-exists", "member-step"),
    *("serial-merge", "serial-open", "serial-unbroken", "serial-unreached"),
    *("other-member", "value-not-proved", "quota-rank"),
    *("copies-in-matroid", "teams-shares", "no-such-limit"),
}
# The point of a relaxation is where a trace starts. Only its multipliers bear on the claim.
TRACE_START = "round-limit", "proof.relaxation"


def is_unstated(verdict):
    unused = UNUSED_PROOF.match(verdict.place) or (verdict.reason, verdict.place) == TRACE_START
    return verdict.reason in UNSTATED or unused


def well_formed(texts):
    """The theorem of each forgery that is well enough formed to have one."""
    found = {}
    for key, text in texts:
        with suppress(ValueError, LookupError, TypeError, ArithmeticError, certify.Impossible):
            if is_due(data := json.loads(text)):
                found[key] = theorem_of(data)
    return found


def forgeries():
    paths = sorted((CERTIFICATES / "rejected").glob("*.json"))
    # Those past a limit of the Python checker are not false.
    return well_formed((p, p.read_text()) for p in paths if not p.name.startswith("limit-"))


@pytest.fixture(scope="module")
def genuine():
    fresh = [copied(data) for seed in range(SEEDS) for data in solved(Random(seed))]
    return [fresh[i] for i in covered(dict(enumerate(fresh)))]


@needs_coq
def test_every_stored_certificate_is_proved():
    paths = [*CERTIFICATES.glob("*.json"), *ROOT.glob("tests/stored/*/certificates/*.json")]
    texts = {path.read_text(): path for path in paths if path.stat().st_size < LARGEST}
    theorems = covered({path: json.loads(text) for text, path in texts.items()})
    assert len(theorems) > 30
    assert proved(theorems) == set(theorems)


def test_no_forgery_is_exported():
    for path in forgeries():
        with pytest.raises(Refused):
            certify.export(path, coq=True)


@needs_coq
def test_no_false_forgery_is_proved():
    found = forgeries()
    false = {path: found[path] for path in found if not is_unstated(checkers.check_file(path))}
    assert len(false) > 200
    assert proved(false) == set()


@needs_coq
def test_whatever_python_accepts_coq_proves(genuine):
    random = Random(0)
    mutants = (mutant(data, random) for data in genuine for _ in range(MUTANTS))
    accepted = {json.dumps(data): data for data, verdict in mutants if verdict}
    theorems = covered(accepted | {json.dumps(data): data for data in genuine})
    assert len(theorems) > 1.2 * len(genuine)
    assert proved(theorems) == set(theorems)


def bolder(data):
    """Copies that claim a little more than an optimum, or a value that the answer does not have."""
    claim = data["claim"]
    attained = {"partition": "spread", "bin-packing": "m", "discrepancy": "upper_bound"}
    best = claim.get(attained.get(data["kind"], "makespan"))
    if best is not None and "lower_bound" in claim:
        more = best + 1 if isinstance(best, int) else str(mpq(best) + mpq(1, 1000))
        yield data | {"claim": claim | {"lower_bound": more}}
    for key in claim.keys() & {"upper_bound", "spread", "makespan"}:
        yield data | {"claim": claim | {key: str(mpq(claim[key]) - mpq(1, 1000))}}
    if "ef1" in claim:
        yield data | {"claim": claim | {"ef1": not claim["ef1"]}}


@needs_coq
def test_no_bolder_claim_is_proved(genuine):
    false = [changed for data in genuine[:60] for changed in bolder(data)]
    theorems = covered(dict(enumerate(false)))
    assert len(theorems) > 20
    assert proved(theorems) == set()


def altered(value):
    """A field of a claim with a figure changed, a flag turned, or an entry left out."""
    if isinstance(value, bool):
        yield not value
    elif isinstance(value, int):
        yield value + 1
    elif isinstance(value, str) and re.fullmatch(r"-?\d+(/\d+)?", value):
        yield from (str(mpq(value) + change) for change in (mpq(1, 1000), -1))
    elif isinstance(value, list) and value:
        yield value[:-1]
        yield from ([first, *value[1:]] for first in islice(altered(value[0]), 1))


def altered_claims():
    """Each field of a stored claim of each shape, where Python refuses the change."""
    paths = (p for p in sorted(CERTIFICATES.glob("*.json")) if p.stat().st_size < 1000)
    stored_ones = {path.stem: json.loads(path.read_text()) for path in paths}
    seen = set()
    for name in covered(stored_ones):
        data = stored_ones[name]
        for key, value in data["claim"].items():
            if (data["kind"], key) not in seen:
                for other in altered(value):
                    forged = data | {"claim": data["claim"] | {key: other}}
                    if not checkers.check(forged):
                        seen.add((data["kind"], key))
                        yield (name, key, str(other)), json.dumps(forged)


@needs_coq
def test_no_altered_claim_is_proved():
    texts = dict(altered_claims())
    theorems = well_formed(texts.items())
    assert len(theorems) > 100
    verdicts = {key: checkers.check(json.loads(texts[key])) for key in proved(theorems)}
    assert [(key, v.reason, v.place) for key, v in verdicts.items() if not is_unstated(v)] == []


def random_splits(random):
    """Certificates of a few numbers: alone, as a table with groups, and under given quotas."""
    n, k = random.randint(5, 9), random.randint(2, 4)
    names, weights = [f"e{e}" for e in range(n)], [random.randint(0, 40) for _ in range(n)]
    table = [{"name": e, "weight": w, "group": random.choice("ab")} for e, w in zip(names, weights)]
    groups = [{"elements": names[i::2][:4], "minimum": 1 - i, "maximum": 2} for i in range(2)]
    items = {"elements": names, "weights": weights}
    quota = items | {"matroid": {"type": "quota", "rank": 4, "groups": groups}}
    for problem in items, table, quota:
        for solve, count in (certify.partition, {"k": k}), (certify.schedule, {"m": k}):
            with suppress(certify.Impossible):
                yield solve(problem, exact=True, **count).certificate.data


def sort_of_bound(data):
    bound, claim = data["proof"].get("bound", data["proof"]), data["claim"]
    means = "tree" if "cases" in bound else "prices" if bound.get("windows") else "counting"
    rules = [rule for rule in ("even", "minimums") if claim.get(rule)]
    return " ".join([means, data["kind"], data["instance"]["matroid"]["type"], *rules])


@long_proof
def test_every_sort_of_bound_on_a_split_is_proved():
    found = [data for seed in range(15) for data in random_splits(Random(seed))]
    assert len(set(map(sort_of_bound, found))) > 10
    assert len(proved(covered(dict(enumerate(found))))) == len(found)


@needs_coq
def test_the_conjecture_on_complete_assignments_needs_every_edge_and_a_large_bound():
    """No small counterexample is at hand, so the two conditions are tried one at a time."""
    edges = [{"machine": m, "job": j, "x": "1/2", "size": 2} for m in "pq" for j in "ij"]
    instance = {"machines": ["p", "q"], "jobs": ["i", "j"], "edges": edges}
    complete = certify.discrepancy(instance, prefix=True).certificate.data
    theorems = {}
    for name, data, holds in [
        ("complete", complete, "all_offered instance"),
        (
            "large",
            stored("carpool-4"),
            "exceeds_largest_size instance (Question true false false) 44",
        ),
    ]:
        claim = data["claim"] | {"refutes": ["complete-prefix-assignment"]}
        theorems[name, "refuted"] = theorem_of(data | {"claim": claim})
        theorems[name] = theorem = theorem_of(data | {"claim": claim})
        last = theorem.facts.pop()
        applies = last.tactic.replace("by_computation", "contradiction")
        theorem.state("applies", "", f"False -> {last.statement}", f"intro; {applies}")
        theorem.state("condition", "", f"{holds} = true", "by_computation")
    assert proved(theorems) == {"complete", "large"}
