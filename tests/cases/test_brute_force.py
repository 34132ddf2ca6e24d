"""Every problem, flag and search agrees with trying all roundings, and exports to VIPR."""

from itertools import product

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.exports.outlines import outline
from certify.exports.vipr import to_vipr
from certify.inputs import matroid_problem
from certify.problems.discrepancies import carpool_to_flow, discrepancy
from certify.problems.splits import prove_makespan
from certify.values.budget import Budget
from certify.values.errors import Impossible
from tests.support.matroids import independent_sets, matroid_instances, weight_lists
from tests.support.roundings import assignments, bases, flows, least_discrepancy
from tests.support.vipr_reader import verify

FEWER = settings(max_examples=settings.default.max_examples * 3 // 10)


def agrees(instance, prefixes):
    for prefix, one_sided, keep_cost in product(prefixes, [False, True], [False, True]):
        flags = {"prefix": prefix, "one_sided": one_sided, "keep_cost": keep_cost}
        result = discrepancy(instance, **flags)
        assert result.value == least_discrepancy(instance, **flags)
        assert not result.undecided
        assert verify(to_vipr(result.certificate))[:2] == (result.value, result.value)
    assert outline(result.certificate).leaves >= 1


@FEWER
@given(flows())
def test_flows(any_search, instance):
    agrees(instance, [False])


@FEWER
@given(assignments())
def test_assignments(any_search, instance):
    agrees(instance, [False, True])


@FEWER
@given(bases())
def test_bases(any_search, instance):
    agrees(instance, [False, True])


@FEWER
@given(assignments(), st.fractions(0, 2, max_denominator=7))
def test_at_least_proves_exactly_the_true_bounds(instance, share):
    least = least_discrepancy(instance, prefix=True)
    bound = mpq(share) * (least or 1)
    if bound <= least:
        result = discrepancy(instance, prefix=True, at_least=bound)
        assert (result.lower_bound, result.undecided) == (bound, False)
        assert verify(to_vipr(result.certificate)).lower == bound
    else:
        with pytest.raises(Impossible) as proof:
            discrepancy(instance, prefix=True, at_least=bound)
        assert least <= mpq(proof.value.certificate.claim["upper_bound"]) < bound


@FEWER
@given(matroid_instances(max_size=6), st.integers(1, 3), st.data())
def test_makespans(any_search, instance, m, data):
    elements = instance["elements"]
    weights = list(map(mpq, data.draw(weight_lists(len(elements)))))
    independent = independent_sets(elements, instance["matroid"])
    schedules = []
    for homes in product(range(m), repeat=len(elements)):
        parts = [[e for e, home in enumerate(homes) if home == part] for part in range(m)]
        if all(frozenset(elements[e] for e in part) in independent for part in parts):
            schedules.append((max(sum(weights[e] for e in part) for part in parts), parts))
    if schedules:
        problem = matroid_problem(instance, weights=weights)
        certificate = prove_makespan(problem, m, max(schedules)[1], Budget())
        least = min(schedules)[0]
        assert mpq(certificate.claim["makespan"]) == mpq(certificate.claim["lower_bound"]) == least
        assert verify(to_vipr(certificate))[:2] == (least, least)
        assert outline(certificate).leaves >= 1


@FEWER
@given(assignments(carpool=True))
def test_the_reduction_adds_only_the_error_of_single_jobs(instance):
    flow = carpool_to_flow(instance)
    prefixes, arcs = least_discrepancy(instance, prefix=True), discrepancy(flow).value
    assert prefixes <= arcs <= max([prefixes, *flow.demands.values()])
