"""The families with the limits 1 + ln 2, 3/2 and 2: the bounds for all k against single members."""

import math

import pytest
from gmpy2 import mpq

import certify
import checkers
from certify.problems.discrepancies import limits
from checkers.kinds.cases import limit_families
from checkers.proofs.quotients import S, T, constant
from tests.checker.stored import stored
from tests.checker.truth.limits import _least_error

LIMITS = {"prefix-gap": 1 + math.log(2), "prefix-bases": 1.5, "prefix-bases-cost": 2}


@pytest.mark.parametrize(("name", "limit"), LIMITS.items())
def test_the_bounds_rise_to_the_limit(name, limit):
    result = certify.family(name, all_k=True)
    assert result.certificate.data == stored(f"{name}-all-k")
    assert result.bound(10) < result.bound(100) < result.bound(1000) < limit
    assert result.bound(1000) > limit - 0.0051


@pytest.mark.parametrize(
    ("name", "k", "value"),
    [
        ("prefix-gap", 1, "1/2"),
        ("prefix-gap", 2, "13/12"),
        ("prefix-bases", 4, "1/2"),
        ("prefix-bases-cost", 4, "3/4"),
        ("prefix-bases-cost", 10, "1219/810"),
    ],
)
def test_search_and_brute_force_agree_on_a_member(name, k, value):
    result, every = certify.family(name, k=k), certify.family(name, all_k=True)
    assert every.bound(k) <= result.value == mpq(value)
    assert result.value == _least_error(every.certificate.instance, k)
    assert f"the family {name} with k = {k}." in result.summary() and result.largest == 1


def test_without_work_for_the_exact_value_the_bound_is_proved(monkeypatch):
    monkeypatch.setattr(limits, "WORK_FOR_EXACT_VALUE", 1)
    result = certify.family("prefix-bases", k=6)
    assert mpq(3, 4) <= result.lower_bound <= mpq(47, 60) and not result.undecided


@pytest.mark.parametrize(("name", "k"), [("prefix-gap", 3), *((n, 9) for n in [*LIMITS][1:])])
def test_solver_and_checker_build_the_same_member(name, k):
    built = certify.family_instance(name, k).to_json()
    size = len(built.get("edges") or built["elements"])
    assert limit_families.member(name, k, size) == built


@pytest.mark.parametrize(
    ("name", "k", "cause"),
    [("prefix-gap", 7, "6"), ("prefix-bases", 3, "4"), ("prefix-base", 4, "prefix-bases")],
)
def test_a_member_that_cannot_be_built_is_an_input_error(name, k, cause):
    with pytest.raises(certify.InputError, match=cause):
        certify.family(name, k=k)


def test_a_weaker_claim_is_worded_as_it_is():
    data = stored("prefix-gap-all-k")
    data["claim"] |= {"base": "-1/2", "shortfall": "-1/3"}
    first, second = checkers.check(data).statements
    assert "at least -0.5 + 1/(3k) + 1/(k + 1)" in first and second.endswith("exceeds 0.193.")


def test_an_inequality_is_accepted_only_by_its_coefficients():
    half = constant(mpq(1, 2))
    assert (S * T + S - S * half).is_nonnegative()
    assert not (S - T).is_nonnegative() and not (S - half).is_nonnegative()
