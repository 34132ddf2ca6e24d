"""Every matroid class, in the solver and in the checker, against brute force."""

from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
import checkers
from certify.inputs import from_json
from certify.values.errors import InputError
from checkers.limits import Limits
from checkers.reading.matroids import read_matroid
from checkers.reading.nodes import Document, Node
from checkers.refusals import Malformed
from tests.support.matroids import TYPES, independent_sets, matroid_instances, subsets


def checker_matroid(instance, oracle=None):
    node = Node(instance, Limits())
    document = Document(node, node, node, oracle)
    return read_matroid(node["matroid"], node["elements"].new_names(), document)


def drawn(data, kind):
    """The solver's matroid, the checker's, and the independent sets by index."""
    instance = data.draw(matroid_instances(None if kind == "oracle" else kind))
    elements = instance["elements"]
    named = independent_sets(elements, instance["matroid"])
    family = {frozenset(map(elements.index, members)) for members in named}
    if kind == "oracle":
        ours = certify.Oracle(elements, named.__contains__)
        instance["matroid"] = {"type": "oracle"}
    else:
        ours = from_json(instance).matroid
    assert ours.to_json() == instance["matroid"]
    return ours, checker_matroid(instance, ours.oracle), family


def plain_greedy(family, order, start=()):
    taken = []
    for e in order:
        if frozenset([*start, *taken, e]) in family:
            taken.append(e)
    return taken


@pytest.mark.parametrize("kind", [*TYPES, "oracle"])
@settings(max_examples=40)
@given(data=st.data())
def test_independence_and_greedy(kind, data):
    ours, theirs, family = drawn(data, kind)
    order = data.draw(st.permutations(range(ours.size)))
    for members in subsets(order):
        listed = [e for e in order if e in members]
        assert ours.is_independent(listed) == theirs.independent(listed) == (members in family)
        assert ours.greedy(listed) == theirs.greedy(listed) == plain_greedy(family, listed)
    half = len(order) // 2
    pushed = theirs.extend(order[:half])
    assert theirs.greedy(order[half:]) == plain_greedy(family, order[half:], pushed)


@pytest.mark.parametrize("kind", [*TYPES, "oracle"])
@settings(max_examples=40)
@given(data=st.data(), random=st.randoms(use_true_random=True))
def test_circuits_stay_right_while_the_set_changes(kind, data, random):
    matroid, _, family = drawn(data, kind)
    members = set(random.choice(sorted(map(sorted, family))))
    current = matroid.independent_set(members)
    for _ in range(4 * matroid.size):
        assert current.members == members
        outside = [e for e in range(matroid.size) if e not in members]
        fits = {(e, m) for e in outside for m in members if members - {m} | {e} in family}
        for e in outside:
            free = members | {e} in family
            assert current.can_add(e) == free
            circuit = current.circuit(e)
            assert (circuit is None) == free
            assert free or sorted(circuit) == sorted(m for f, m in fits if f == e)
        for m in members:
            assert current.replacements(m, outside) == sorted(e for e, n in fits if n == m)
            rivals = {e for e, n in fits if n == m}
            tied = {e for e in rivals if members | {e} not in family}
            assert tied <= set(current.cocircuit(m, matroid.size)) <= rivals
        rest = matroid.independent_set(matroid.greedy(outside))
        for m, e in current.easy_swaps(rest):
            assert members ^ {m, e} in family and rest.members ^ {m, e} in family
        e = random.randrange(matroid.size)
        if e in members:
            current.remove(e)
            members.remove(e)
        elif members | {e} in family:
            current.add(e)
            members.add(e)
        elif options := sorted(m for f, m in fits if f == e):
            current.swap(e, options[-1])
            members ^= {e, options[-1]}


def accepted_by_both(instance):
    outcomes = []
    for read, refusal in (from_json, certify.InputError), (checker_matroid, Malformed):
        try:
            read(instance)
            outcomes.append(True)
        except refusal:
            outcomes.append(False)
    assert outcomes[0] == outcomes[1]
    return outcomes[0]


def test_a_list_of_bases_is_accepted_exactly_when_exchange_holds():
    for family in subsets(map(frozenset, combinations("abcde", 2))):
        is_matroid = bool(family) and all(
            any(b - {x} | {y} in family for y in d - b)
            for b in family
            for d in family
            for x in b - d
        )
        matroid = {"type": "bases", "bases": list(map(sorted, family))}
        assert accepted_by_both({"elements": list("abcde"), "matroid": matroid}) == is_matroid


def test_a_list_of_circuits_is_accepted_exactly_when_the_axioms_hold():
    for family in (f for size in range(5) for f in combinations(subsets("abcd"), size)):
        is_matroid = frozenset() not in family and all(
            not (c < d or d < c) and all(any(x <= (c | d) - {e} for x in family) for e in c & d)
            for c, d in combinations(family, 2)
        )
        matroid = {"type": "circuits", "circuits": list(map(sorted, family))}
        assert accepted_by_both({"elements": list("abcd"), "matroid": matroid}) == is_matroid


@pytest.mark.parametrize("kind", ["laminar", "partition"])
def test_groups_are_accepted_exactly_when_they_nest(kind):
    for family in combinations(subsets("abcd"), 3):
        allowed = all(
            not a & b or (kind == "laminar" and (a <= b or b <= a))
            for a, b in combinations(family, 2)
        )
        groups = [{"elements": sorted(group), "capacity": 1} for group in family]
        instance = {"elements": list("abcd"), "matroid": {"type": kind, "groups": groups}}
        assert accepted_by_both(instance) == allowed


@pytest.mark.parametrize(
    ("field", "prime"),
    [(2, True), (37, True), (41, True), (2**61 - 1, True), (1, False), (4, False), (561, False)]
    + [(3215031751, False), (3825123056546413051, False), (2**89 - 1, False)],
)
def test_only_proved_primes_are_fields(field, prime):
    matroid = {"type": "linear", "field": field, "columns": [["1"]]}
    assert accepted_by_both({"elements": ["a"], "matroid": matroid}) == prime


@pytest.mark.parametrize(
    ("kind", "arguments"),
    [
        (certify.Partition, [[("ab", 1), ("cd", 1)]]),
        (certify.Laminar, [[("ab", 1), ("abcd", 2)]]),
        (certify.Quota, [2, [("ab", 1, 1), ("cd", 0, 2)]]),
    ],
)
def test_groups_keep_their_names(kind, arguments):
    matroid = kind("abcd", *arguments, group_names=["Sales", None])
    data = certify.partition(matroid, weights=[1, 2, 3, 4], k=2).certificate.data
    named, unnamed = data["instance"]["matroid"]["groups"]
    assert named["name"] == "Sales"
    assert "name" not in unnamed
    named["name"] = 7
    assert checkers.check(data).reason == "wrong-type"
    with pytest.raises(InputError, match="group_names: has 1 entries for 2 groups"):
        kind("abcd", *arguments, group_names=["Sales"])
