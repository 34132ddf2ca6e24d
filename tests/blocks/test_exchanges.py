"""`exchange` and `gabow` against brute force, and serial exchanges on large graphs."""

import random
from itertools import permutations

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import certify
import checkers
from certify import DirectSum, Dual, Graphic, Impossible, InputError, LimitReached, Truncation
from certify.inputs import load
from certify.problems.block_matroids import serial
from tests.support import EXAMPLES
from tests.support.blocks import bases_of, block_instances, blocks_of, two_trees, wheel
from tests.support.matroids import matroid_instances

K4, PATH = EXAMPLES / "k4-blocks.json", ["ab", "ac", "bd"]


def orders_that_work(bases, first, second):
    return [
        (going, coming)
        for going in permutations(sorted(first - second))
        for coming in permutations(sorted(second - first))
        if all(
            side ^ {*going[:i], *coming[:i]} in bases
            for i in range(len(going))
            for side in (first, second)
        )
    ]


def answer(problem, **options):
    """The swaps, or None when a case tree proves that there are none."""
    try:
        return certify.gabow(problem, **options).exchanges
    except Impossible as proof:
        assert proof.certificate.kind == "no-serial-exchange"
        return None


@given(matroid_instances(min_size=4, max_size=8), st.data())
def test_gabow_agrees_with_brute_force_for_any_beginning(instance, data):
    bases = bases_of(instance)
    first = data.draw(st.sampled_from(bases))
    far = sorted(bases, key=lambda basis: len(basis & first))[:4]
    second = data.draw(st.sampled_from(far))
    leaving, entering = (
        tuple(data.draw(st.permutations(sorted(side)))[: data.draw(st.integers(0, 3))])
        for side in (first - second, second - first)
    )
    working = [
        list(zip(going, coming))
        for going, coming in orders_that_work(set(bases), first, second)
        if going[: len(leaving)] == leaving and coming[: len(entering)] == entering
    ]
    found = answer(instance, basis=first, other=second, leaving=leaving, entering=entering)
    assert found in working if working else found is None


@given(matroid_instances())
def test_default_bases_overlap_as_little_as_possible(instance):
    bases = bases_of(instance)
    farthest = max(len(first - second) for first in bases for second in bases)
    assert len(certify.gabow(instance).exchanges) == farthest
    for key in "basis", "other":
        assert len(answer(instance, **{key: bases[0]})) == max(len(b - bases[0]) for b in bases)


def test_two_orders_of_a_path_in_k4_have_no_serial_exchange():
    stuck = [o for o in permutations(PATH) if answer(K4, basis=PATH, leaving=o) is None]
    assert stuck == [("ac", "ab", "bd"), ("bd", "ab", "ac")]


def stuck_after_free_swaps(count):
    free = [f"free{i}" for i in range(2 * count)]
    matroid = DirectSum([load(K4).matroid, certify.Uniform(free, count)])
    return matroid, {"basis": PATH + free[:count], "leaving": [*free[:count], "ac", "ab"]}


def test_a_case_tree_merges_equal_states_and_outlives_restarts():
    matroid, options = stuck_after_free_swaps(8)
    with pytest.raises(Impossible) as caught:
        certify.gabow(matroid, **options)
    # One case for each subset of the free elements that has entered, and one after ac has left.
    assert len(caught.value.certificate.proof["cases"]) == 2**8 + 1
    assert "in which the first to leave B are" in str(caught.value.certificate.verdict)


def test_the_checker_accepts_a_tree_without_any_prescription():
    # No matroid is known to need one, so an oracle that is no matroid stands in.
    def independent(names):
        return names <= {"a", "b"} or names <= {"c", "d"}

    claim = {"basis": ["a", "b"], "other": ["c", "d"], "leaving": [], "entering": []}
    certificate = {
        "format": "certify/1",
        "kind": "no-serial-exchange",
        "instance": {"elements": list("abcd"), "matroid": {"type": "oracle"}},
        "claim": {**claim, "exists": False},
        "proof": {"cases": [["basis", "other", "other", "basis"]]},
    }
    verdict = checkers.check(certificate, oracle=independent)
    assert "} have no serial symmetric exchange:" in verdict.statements[0]
    assert checkers.check(certificate, oracle=lambda s: len(s) <= 2).reason == "serial-unbroken"


def test_the_search_stops_at_its_limits(monkeypatch):
    matroid, options = stuck_after_free_swaps(8)
    with pytest.raises(LimitReached, match="time limit"):
        certify.gabow(matroid, **options, time_limit=0)
    monkeypatch.setattr(serial, "MOST_DEAD_ENDS", 10)
    with pytest.raises(LimitReached, match="more than 10 dead ends"):
        certify.gabow(matroid, **options)


@pytest.mark.parametrize("seed", range(40))
def test_graphs_and_their_duals_need_no_search(seed, monkeypatch):
    monkeypatch.delattr(serial.SerialSearch, "_descend")
    rng = random.Random(seed)
    vertices = rng.randrange(2, 30)
    graph = Graphic([rng.choices(range(vertices), k=2) for _ in range(rng.randrange(70))])
    for matroid in graph, Dual(graph):
        order = range(matroid.size)
        first, second = (set(matroid.greedy(rng.sample(order, len(order)))) for _ in range(2))
        swaps = answer(matroid, basis=matroid.names(first), other=matroid.names(second))
        assert len(swaps) == len(first - second)


@pytest.mark.parametrize("matroid", [wheel(100), Truncation(two_trees(101, 0), 100)])
def test_two_hundred_edges(matroid):
    assert len(certify.gabow(matroid).exchanges) == 100


@given(block_instances(), st.data())
def test_an_exchange_moves_one_element_of_the_subset(instance, data):
    names, blocks = instance["elements"], blocks_of(instance)
    assume(names)
    subset = data.draw(st.sets(st.sampled_from(names), min_size=1))
    most = max(len(block & subset) for block in blocks)
    if 2 * most == len(subset):
        with pytest.raises(InputError, match="needs more of it"):
            certify.exchange(instance, subset=subset)
        return
    result = certify.exchange(instance, subset=subset)
    after = frozenset(result.basis) ^ set(result.exchanged)
    assert after in blocks and len(after & subset) == most - 1
    assert set(result.exchanged) - subset == {result.element}


def test_k4_needs_an_exchange_of_four():
    assert len(certify.exchange(K4, basis=PATH, subset=["ac", "bd", "cd"]).exchanged) == 4
    assert certify.exchange(K4, basis=PATH, above=5).subset == ["ac", "bd", "cd"]


U23 = certify.Uniform("abc", 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: certify.gabow(K4, basis=["ab", "ac", "bc"]), "basis: is not a basis.*rank 2"),
        (lambda: certify.gabow(K4, other=["ab"]), "other: is not a basis: it has 1 element"),
        (lambda: certify.gabow(K4, basis=["ab", "ab", "ac"]), "listed twice"),
        (lambda: certify.gabow(K4, basis=PATH, leaving=["cd"]), "leaving: 'cd' must be in"),
        (lambda: certify.gabow(K4, basis=PATH, entering=["ab"]), "entering: 'ab' must be in"),
        (lambda: certify.exchange(K4), "give either"),
        (lambda: certify.exchange(K4, subset=["ab"], above=1), "give either"),
        (lambda: certify.exchange(U23, above=1), "weights: missing"),
        (lambda: certify.exchange(U23, subset="a"), "no two disjoint bases"),
        (lambda: certify.exchange(U23, subset="a", basis="ab"), "not one of two disjoint"),
        (lambda: certify.exchange(U23, subset="a", basis="ab", other="bc"), "both hold 'b'"),
        (lambda: certify.exchange(K4, basis=PATH, subset=["cd"]), "holds 0 elements"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
