"""Results 17 and 18: the counterexamples to the Morell–Skutella and carpool conjectures."""

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.problems.discrepancies import carpool_to_flow, family_instance
from tests.support.theorems import EVERYTHING, verified

SIZES = [*range(2, 21), 50] if EVERYTHING else [2, 3, 4, 5, 8]


@pytest.mark.parametrize("k", SIZES)
def test_theorem_17_two_sided_flows(k):
    claim = verified(certify.family("morell-skutella", k=k).certificate, "discrepancy")
    assert (mpq(claim["value"]), mpq(claim["ratio"])) == (9 * k - 3, mpq(9, 8) - mpq(3, 8 * k))
    assert (mpq(claim["ratio"]) > 1) == (k >= 4)


@pytest.mark.parametrize("k", SIZES)
def test_theorem_18_weighted_carpool(k):
    result = certify.family("carpool", k=k)
    claim, instance = verified(result.certificate, "discrepancy"), result.certificate.instance
    assert (len(instance["machines"]), len(instance["jobs"])) == (3 * k + 1, 6 * k)
    assert (mpq(claim["value"]), mpq(claim["ratio"])) == (11 * k, mpq(11 * k, 10 * k + 3))


@pytest.mark.parametrize(
    ("name", "lower_bound", "largest"),
    [("morell-skutella", (-3, 9), (0, 8)), ("carpool", (0, 11), (3, 10))],
)
def test_theorems_17_and_18_for_every_k(name, lower_bound, largest):
    result = certify.family(name, all_k=True)
    verified(result.certificate, "family")
    assert (result.from_k, result.lower_bound, result.largest) == (4, lower_bound, largest)


@settings(max_examples=20 if EVERYTHING else 3)
@given(st.randoms(use_true_random=False))
def test_theorems_17_and_18_by_the_general_search_on_shuffled_instances(rng):
    flow, carpool = (family_instance(name, 4).to_json() for name in ("morell-skutella", "carpool"))
    for listed in flow["arcs"], carpool["edges"], carpool["machines"]:
        rng.shuffle(listed)
    for instance, prefix, value in (flow, False, "33"), (carpool, True, "44"):
        result = certify.discrepancy(instance, prefix=prefix)
        assert verified(result.certificate, "discrepancy")["value"] == value


def test_theorem_18_also_refutes_the_flow_conjecture():
    result = certify.discrepancy(carpool_to_flow(family_instance("carpool", 4)))
    assert verified(result.certificate, "discrepancy")["ratio"] == "44/43"
