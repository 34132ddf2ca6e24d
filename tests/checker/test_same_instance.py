"""`--instance` accepts the certificate's instance however it is spelt, and no other."""

import json
from decimal import Decimal

import pytest
from gmpy2 import mpq

import checkers
from tests.checker.stored import stored
from tools import hostile

GIVEN = "The instance is the one that was given."


def with_cost(cost, written, **options):
    """The verdict when the certificate has this cost, and the user's file has `written`."""
    data = hostile.long_basis(1)
    text = json.dumps(data["instance"] | {"costs": ["?"]}).replace('"?"', written)
    data["instance"]["costs"] = [cost]
    return checkers.check_bytes(json.dumps(data).encode(), instance=text.encode(), **options)


@pytest.mark.parametrize(
    ("cost", "spellings"),
    [
        ("1/4", ["0.25", "25e-2", "2.5E-1", '"2/8"', '" +01 / 04 "', '".250"', '"+0.025e+1"']),
        ("-30", ["-30", "-3e1", "-30.0", '"-60/2"', '"-030."', "-0.3e2"]),
        ("0", ["0", "-0", "-0.0", "0e5", '"0/7"']),
        ("1" + "0" * 60, ["1" + "0" * 60, "1e60"]),
    ],
)
def test_a_number_may_be_spelt_freely(cost, spellings):
    for written in spellings:
        assert with_cost(cost, written).statements[-1] == GIVEN, written


@pytest.mark.parametrize(
    ("cost", "others"),
    [
        ("1/3", ["0.3333333333333333", '"1/-3"', '"-1/3"', '"3/1"', '"1/3x"', '"1/0"']),
        ("1", ["true", "[1]", '{"1": 1}', "1.0000000000000000001", '"١"', '"0x1"', '"1e"']),
        ("0", ["false", "null", '""', '"."', '"-"', '"e0"', "[]", "1e-400"]),
        ("1234", ['"1,234"', '"1_234"', '"1 234"', "1.234"]),
    ],
)
def test_another_number_is_refused(cost, others):
    for written in others:
        assert with_cost(cost, written).reason == "other-instance", written


def test_a_name_is_text():
    def verdict(ours, theirs):
        data = stored("no-partition-k4", {"instance.matroid.edges.0.1": ours})
        given = stored("no-partition-k4", {"instance.matroid.edges.0.1": theirs})
        return checkers.check(data, instance=given["instance"])

    assert verdict("7", 7) and verdict("1" + "0" * 5000, 10**5000)
    for ours, theirs in ("7", "007"), ("7", "7.0"), ("7", " 7"), ("True", True), ("None", None):
        assert verdict(ours, theirs).reason == "other-instance"
    assert verdict("[]", []).reason == verdict([], "[]").reason == "other-instance"


def test_python_numbers_are_read_as_they_print():
    data = stored("partition-k4")
    weights = [1, 9.0, Decimal("2.00"), mpq(3), "8", 7.5]
    assert checkers.check(data, instance=data["instance"] | {"weights": weights})


def others(value):
    """Each value that differs from this one in one place."""
    if isinstance(value, dict):
        yield value | {"surplus": "0"}
        for key in value:
            yield {k: v for k, v in value.items() if k != key}
            yield from (value | {key: other} for other in others(value[key]))
    elif isinstance(value, list):
        yield from (v for v in (value[1:], value + value[:1], value[::-1]) if v != value)
        for at, item in enumerate(value):
            yield from ([*value[:at], other, *value[at + 1 :]] for other in others(item))
    else:
        yield f"1{value}"


@pytest.mark.parametrize(
    "name",
    "matroid-quota matroid-minor infeasible-limits discrepancy-flow rounding-shmoys-tardos"
    " carpool-all-k".split(),
)
def test_any_change_to_the_instance_is_refused(name):
    data = stored(name)
    assert checkers.check(data, instance=dict(reversed(data["instance"].items())))
    for other in others(data["instance"]):
        assert checkers.check(data, instance=other).reason == "other-instance", other


@pytest.mark.parametrize("content", [b"null", b"{}", b"[]", b"0", b"false", b'""'])
def test_an_empty_instance_is_not_the_lack_of_one(content):
    certificate = json.dumps(stored("partition-k4")).encode()
    assert checkers.check_bytes(certificate, instance=content).reason == "other-instance"


def test_the_refusal_names_the_difference():
    def refusal(changes):
        given = stored("partition-k4", changes)["instance"]
        verdict = checkers.check(stored("partition-k4"), instance=given)
        return verdict.place, verdict.message.removeprefix("the certificate has ")

    assert refusal({"instance.weights.5": 7}) == ("instance.weights[5]", "'15/2', the instance 7")
    assert refusal({"instance.weights": []}) == (
        "instance.weights",
        "6 entries, the instance 0 entries",
    )
    assert refusal({"instance.matroid": dict.fromkeys("ihgfedcba")})[1] == (
        "the fields 'edges', 'type', the instance the fields 'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'"
    )


def test_a_bad_instance_file_is_named():
    assert str(with_cost("1", "[" * 70 + "]" * 70)).startswith("MALFORMED at the instance file: ")
    for written, reason in ("NaN", "bare-number"), ("1,", "not-json"):
        verdict = with_cost("1", written)
        assert (verdict.place, verdict.reason) == ("the instance file", reason)


def test_an_exponent_counts_as_its_digits():
    limits = checkers.Limits(digits=6)
    assert with_cost("120000", "1.2e5").ok and with_cost("12000", "1.2e4", limits=limits).ok
    assert with_cost("1", '"1.0000"', limits=limits).ok
    for written in "1.2e5", "1e-6", '"1.00000"', '"100/100"':
        assert with_cost("1", written, limits=limits).reason == "limit-digits", written
    assert str(with_cost("1", "1e9999999999")) == (
        "MALFORMED at instance.costs[0] in the instance file: has over 100000 digits;"
        " CERTIFY_MAX_DIGITS raises that limit [limit-digits]"
    )


def test_a_model_has_flags_and_numbers_too():
    def verdict(path, value):
        given = stored("split-by-prices", {f"instance.{path}": value})["instance"]
        return checkers.check(stored("split-by-prices"), instance=given)

    assert verdict("rules.0.most", "10.0") and verdict("objectives.0.terms.0.constant", 1)
    for value in False, 1, "True":
        assert verdict("kinds.0.optional", value).reason == "other-instance"
