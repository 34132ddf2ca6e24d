"""Partitions and schedules of every matroid class, judged by the definitions alone."""

from itertools import product

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.answers.certificate import issue
from certify.engines.splitting.allocation import Allocation
from certify.engines.splitting.sweep import sweep
from certify.inputs import from_json
from certify.problems.splits import cover, find_exchange
from certify.problems.splits.released.equitable_claims import describe_parts, describe_steps
from certify.values.budget import Budget
from certify.values.numbers import common_scale
from tests.support.matroids import (
    TYPES,
    independent_sets,
    matroid_instances,
    rank_of,
    subsets,
    weight_lists,
)


def weighted(data, kind, **sizes):
    instance = data.draw(matroid_instances(kind, **sizes))
    instance["weights"] = data.draw(weight_lists(len(instance["elements"])))
    weight = dict(zip(instance["elements"], map(mpq, instance["weights"])))
    return instance, weight, independent_sets(instance["elements"], instance["matroid"])


def all_partitions(elements, family, k):
    for homes in product(range(k), repeat=len(elements)):
        parts = [frozenset(e for e, h in zip(elements, homes) if h == p) for p in range(k)]
        if all(part in family for part in parts):
            yield parts


def assert_fair(parts, weight, family, *, ef1=True):
    assert sorted(e for part in parts for e in part) == sorted(weight)
    assert all(frozenset(part) in family for part in parts)
    loads = [sum(weight[e] for e in part) for part in parts]
    assert max(loads) - min(loads) <= max(weight.values(), default=0)
    if ef1:
        for part, load in zip(parts, loads):
            assert load - max((weight[e] for e in part), default=0) <= min(loads)
    return loads


@pytest.mark.parametrize("kind", [*TYPES, "oracle"])
@settings(max_examples=40)
@given(data=st.data(), k=st.integers(1, 4), method=st.sampled_from(["sweep", "rebalance"]))
def test_a_fair_partition_or_a_violated_set(kind, data, k, method):
    instance, weight, family = weighted(data, None if kind == "oracle" else kind, max_size=8)
    problem = certify.Oracle(weight, family.__contains__) if kind == "oracle" else instance
    try:
        result = certify.partition(problem, k=k, weights=weight, method=method)
    except certify.Impossible as proof:
        assert len(proof.violated_set) > k * rank_of(family, proof.violated_set)
        return
    assert len(result.parts) == k
    assert result.loads == assert_fair(result.parts, weight, family, ef1=method == "sweep")


@settings(max_examples=100)
@given(data=st.data(), m=st.integers(2, 3))
def test_a_schedule_brackets_the_optimum(data, m):
    instance, weight, family = weighted(data, None, min_size=1, max_size=6)
    makespans = [
        max(sum(weight[e] for e in part) for part in parts)
        for parts in all_partitions(instance["elements"], family, m)
    ]
    if not makespans:
        with pytest.raises(certify.Impossible):
            certify.schedule(instance, m=m)
        return
    result, best = certify.schedule(instance, m=m), min(makespans)
    assert result.lower_bound <= best <= result.makespan
    assert result.makespan <= best + (1 - mpq(1, m)) * max(weight.values())
    assert result.optimal == (result.lower_bound == result.makespan)


@pytest.mark.parametrize("kind", TYPES)
@settings(max_examples=30)
@given(data=st.data(), k=st.integers(2, 3))
def test_the_sweep_repairs_the_most_lopsided_start(kind, data, k):
    described, weight, family = weighted(data, kind)
    starts = list(all_partitions(described["elements"], family, k))
    if not starts:
        return
    start = max(starts, key=lambda parts: [sum(weight[e] for e in part) for part in parts])
    instance = from_json(described)
    weights, unit = common_scale(instance.weights)
    indexed = [instance.matroid.indices(sorted(part), "start") for part in start]
    allocation = Allocation(instance.matroid, weights, indexed)
    proof = {"start": list(allocation.owner), "swaps": []}
    proof["repairs"] = describe_steps(sweep(allocation, range(k), Budget()), len(weights), unit)
    fields = describe_parts(instance, list(map(sorted, allocation.members)), weights, unit)
    issue("partition", described, {"k": k, "bases": False, "even": False, **fields}, proof)
    assert_fair(fields["parts"], weight, family)


def test_every_exchange_in_k4_including_those_of_four_elements():
    k4 = certify.Graphic(["ab", "ac", "bd", "ad", "bc", "cd"])
    everything, sizes = frozenset(range(6)), set()
    trees = [tree for tree in subsets(everything) if len(tree) == 3 and k4.is_independent(tree)]
    for first, s in product(trees, subsets(everything)):
        second = everything - first
        if second in trees and len(first & s) > len(second & s):
            sets = k4.independent_set(first), k4.independent_set(second)
            found = find_exchange(*sets, s.__contains__, Budget())
            x = frozenset(found.given + found.taken)
            assert x - s == {found.t} <= second
            assert first ^ x in trees and second ^ x in trees
            sizes.add(len(x))
    assert sizes == {2, 4}


@settings(max_examples=150)
@given(random=st.randoms(use_true_random=True), order=st.integers(2, 25), k=st.integers(1, 4))
def test_the_forest_search_agrees_with_the_general_one(random, order, k):
    count = random.randint(max(k * (order - 1) - 3, 0), k * (order - 1))
    graph = certify.Graphic([random.sample(range(order), 2) for _ in range(count)], range(count))
    outcomes = []
    for matroid in graph, certify.Truncation(graph, order):
        try:
            parts = cover(matroid, k, Budget())
        except certify.problems.splits.Overfull as overfull:
            assert len(overfull.elements) > k * graph.rank(overfull.elements)
            outcomes.append(False)
        else:
            assert sorted(e for part in parts for e in part) == list(range(count))
            assert all(map(graph.is_independent, parts))
            outcomes.append(True)
    assert outcomes[0] == outcomes[1]
