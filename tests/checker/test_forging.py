"""Whatever is done to a certificate, a claim that the checker accepts is true.

CERTIFY_TEST_EFFORT=30 runs thirty times as many cases.
"""

import json
import os
from collections import defaultdict
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import checkers
from checkers.kernel import KINDS
from tests.checker.edges import CASES
from tests.checker.forger import copied, mutant, places
from tests.checker.genuine import small_stored, solved
from tests.checker.stored import stored
from tests.checker.truth import JUDGES, require_true

EFFORT = int(os.environ.get("CERTIFY_TEST_EFFORT", "1"))
MUTANTS = 600 * EFFORT

JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=5), inner),
    max_leaves=8,
)


@pytest.fixture(scope="module")
def by_kind():
    fresh = (data for seed in range(12 * EFFORT) for data in solved(Random(seed)))
    found = defaultdict(list)
    for data in [*small_stored(), *fresh]:
        found[data["kind"]].append(copied(data))
    return found


def test_every_kind_has_a_judge():
    assert JUDGES.keys() == KINDS.keys()


@pytest.mark.parametrize("kind", KINDS)
def test_an_accepted_mutant_is_true(kind, by_kind):
    random, accepted, refused = Random(kind), set(), 0
    for genuine in by_kind[kind]:
        require_true(genuine, checkers.check(genuine).statements)
    for _ in range(MUTANTS):
        genuine = random.choice(by_kind[kind])
        data, verdict = mutant(genuine, random)
        refused += not verdict
        if verdict and data != genuine and json.dumps(data) not in accepted:
            accepted.add(json.dumps(data))
            try:
                require_true(data, verdict.statements)
            except Exception:
                print(json.dumps(data), verdict, sep="\n")
                raise
    assert len(accepted) >= MUTANTS // 50 and refused >= MUTANTS // 4


@pytest.mark.parametrize(
    ("name", "field", "value"),
    [
        ("partition-k4", "parts", [["ab", "ac", "bc"], ["ad", "bd", "cd"]]),
        ("exact-schedule", "lower_bound", "16"),
        ("discrepancy-at-least", "lower_bound", "99"),
        ("discrepancy-flow", "refutes", ["morell-skutella"]),
        ("morell-skutella-all-k", "lower_bound", ["-2", "9"]),
        ("carpool-all-k", "lower_bound", ["1", "11"]),
        ("rounding-degree-bounded", "method", "beck-fiala"),
        ("blocks-ladder", "all", True),
        ("no-serial-exchange", "leaving", []),
    ],
)
def test_the_judges_notice_a_false_claim(name, field, value):
    data = stored(name)
    statements = checkers.check(data).statements
    data["claim"][field] = value
    with pytest.raises(AssertionError):
        require_true(data, statements)


@pytest.mark.parametrize("name", [name for name in CASES if name.startswith("ok.")])
def test_an_accepted_edge_case_is_true(name):
    require_true(CASES[name], checkers.check(CASES[name]).statements)


def assert_refused_in_plain_text(verdict):
    assert verdict.exit_code in (1, 2) and str(verdict).isprintable()


@settings(max_examples=100 * EFFORT)
@given(st.binary() | JSON.map(lambda value: json.dumps(value).encode()))
def test_arbitrary_files_are_refused(content):
    assert_refused_in_plain_text(checkers.check_bytes(content))
    genuine = json.dumps(stored("partition-k4")).encode()
    assert_refused_in_plain_text(checkers.check_bytes(genuine, instance=content))


@settings(max_examples=200 * EFFORT)
@given(st.sampled_from(small_stored()), st.randoms(use_true_random=True), JSON)
def test_arbitrary_json_inside_a_certificate_is_refused_or_true(genuine, random, value):
    data = copied(genuine)
    holder, key = random.choice(list(places(data)))
    holder[key] = value
    if verdict := checkers.check(data):
        require_true(data, verdict.statements)
    else:
        assert_refused_in_plain_text(verdict)


def test_damaged_bytes_are_refused_or_true():
    random = Random(0)
    for genuine in small_stored():
        for _ in range(20 * EFFORT):
            content = bytearray(json.dumps(genuine).encode())
            at = random.randrange(len(content))
            content[at : at + random.randrange(3)] = random.choice([random.randbytes(1), b"1", b""])
            if verdict := checkers.check_bytes(bytes(content)):
                require_true(json.loads(content), verdict.statements)
            else:
                assert_refused_in_plain_text(verdict)


@pytest.mark.parametrize("kind", KINDS)
def test_no_value_goes_unread_and_no_field_can_be_added(kind, by_kind):
    """Besides: no integer may be `true`, and no flag a number."""
    for data in map(copied, by_kind[kind][: 6 * EFFORT]):
        for holder, key in list(places(data)):
            kept = holder[key]
            lookalikes = [bool(kept) if type(kept) is int else 1] * isinstance(kept, int)
            extended = [kept | {"surplus": "0"}] if isinstance(kept, dict) else []
            for holder[key] in [b"no JSON value", *lookalikes, *extended]:
                assert not checkers.check(data), (key, holder[key])
            holder[key] = kept
