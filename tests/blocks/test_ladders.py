"""`blocks` and `separation` against brute force, and `blocks` on large graphs."""

import random
from itertools import pairwise

import networkx as nx
import pytest
from gmpy2 import mpq
from hypothesis import assume, given
from hypothesis import strategies as st

import certify
from certify import Dual, Graphic, Impossible, InputError, LimitReached, Oracle, Uniform
from certify.inputs import load
from certify.problems.block_matroids import census, ladder
from certify.values.budget import Budget
from certify.values.numbers import common_scale
from tests.support import EXAMPLES
from tests.support.blocks import (
    bases_of,
    block_instances,
    block_weights,
    blocks_of,
    total,
    two_trees,
    wheel,
)
from tests.support.matroids import matroid_instances

K4 = EXAMPLES / "k4-blocks.json"


@given(block_instances())
def test_the_ladder_has_true_weights_and_both_ends(instance):
    result, truth = certify.blocks(instance), block_weights(instance)
    assert (result.weights[0], result.weights[-1]) == (truth[0], truth[-1])
    assert [total(instance, block) for block in result.blocks] == result.weights
    assert set(map(frozenset, result.blocks)) <= set(blocks_of(instance))
    assert result.largest_gap <= result.largest_weight and not result.undecided


@given(block_instances(), st.integers(-2, 12))
def test_all_lists_every_weight_and_finds_the_nearest(instance, tenths):
    truth = block_weights(instance)
    target = truth[0] + (truth[-1] - truth[0]) * mpq(tenths, 10)
    result = certify.blocks(instance, all=True, near=target)
    assert result.weights == truth
    assert result.distance == min(abs(weight - target) for weight in truth)
    assert "No block is nearer." in result.verdict.statements


@given(matroid_instances())
def test_impossible_exactly_without_a_block(instance):
    instance["weights"] = list(range(len(instance["elements"])))
    if blocks_of(instance):
        assert certify.blocks(instance).weights[-1] == block_weights(instance)[-1]
    else:
        with pytest.raises(Impossible, match="there is no block") as caught:
            certify.blocks(instance)
        assert caught.value.certificate.kind == "no-partition"


@given(block_instances(), st.data())
def test_x_is_accepted_exactly_inside_both_polytopes(instance, data):
    names, bases = instance["elements"], bases_of(instance)
    mixed = data.draw(st.lists(st.sampled_from(bases), min_size=1, max_size=3))
    x = [mpq(sum(name in basis for basis in mixed), len(mixed)) for name in names]
    shift = data.draw(st.sampled_from([0, 0, 0, mpq(1, 7), mpq(-1, 7)]))
    instance["x"] = [value + shift for value in x[:1]] + x[1:]
    subsets = [{n for e, n in enumerate(names) if mask >> e & 1} for mask in range(2 ** len(names))]
    ranks = [max(len(basis & subset) for basis in bases) for subset in subsets]
    if all(len(s) - r <= total(instance, s, "x") <= r for s, r in zip(subsets, ranks)):
        result = certify.blocks(instance)
        assert result.target == sum(mpq(w) * v for w, v in zip(instance["weights"], instance["x"]))
        assert 2 * abs(total(instance, result.chosen) - result.target) <= result.largest_weight
    else:
        with pytest.raises(Impossible) as caught:
            certify.blocks(instance)
        assert caught.value.certificate.kind == "outside-blocks"


WEIGHTS = {
    "random": lambda rng, e: rng.randrange(10**6),
    "geometric": lambda rng, e: 3 ** rng.randrange(60),
    "two values": lambda rng, e: int(e < 100),
    "nearly equal": lambda rng, e: 10**30 * (e % 2) + rng.randrange(9),
}


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize(
    "matroid",
    [two_trees(101, 1), wheel(100), Dual(two_trees(101, 2))],
    ids=["trees", "wheel", "dual"],
)
def test_two_hundred_edges(matroid, kind):
    rng = random.Random(0)
    weights = [WEIGHTS[kind](rng, e) for e in range(200)]
    plain = certify.blocks(matroid, weights=weights, x=["1/2"] * 200)
    assert 2 * plain.distance <= max(weights) and plain.largest_gap <= max(weights)
    target = (plain.weights[0] + 6 * plain.weights[-1]) / 7
    near = certify.blocks(matroid, weights=weights, near=target)
    chosen = set(matroid.indices(near.chosen, ""))
    assert matroid.rank(chosen) == matroid.rank(set(range(200)) - chosen) == 100
    assert 2 * abs(sum(weights[e] for e in chosen) - target) <= max(weights)


@given(block_instances(), st.data())
def test_any_two_blocks_are_joined_by_a_short_path(instance, data):
    matroid = load(instance).matroid
    weights, _ = common_scale([mpq(w) for w in instance["weights"]])
    ends = [
        frozenset(matroid.indices(data.draw(st.sampled_from(blocks_of(instance))), ""))
        for _ in range(2)
    ]
    path = ladder.climb(matroid, weights, *ends, Budget())
    assert [path[0], path[-1]] == ends and len(path) <= matroid.size + 2
    levels = [sum(weights[e] for e in block) for block in path]
    assert all(abs(a - b) <= max(weights, default=0) for a, b in pairwise(levels))


@pytest.mark.parametrize("interruption", [LimitReached("time"), KeyboardInterrupt()])
def test_a_limit_during_the_climb_keeps_the_ends(monkeypatch, cli, interruption):
    def stop(*_):
        raise interruption

    monkeypatch.setattr(ladder, "find_exchange", stop)
    outcome = cli("blocks", EXAMPLES / "wheel.json", "-o", "partial.json")
    assert outcome.code == 4 and "Undecided" in outcome.out
    assert "weighs 3 and the heaviest 43" in outcome.out
    checked = cli("check", "partial.json")
    assert checked.code == 0 and "more than the largest weight" in checked.out


@pytest.mark.parametrize(("near", "weight"), [(-5, 3), (100, 22)])
def test_a_target_outside_the_range_gets_the_end(near, weight):
    result = certify.blocks(K4, near=near)
    assert result.distance == abs(weight - near) and "outside the range" in result.summary()
    assert result.verdict.statements[-1] == "No block is nearer."
    assert "half" not in str(result.verdict)


def test_a_networkx_multigraph_and_an_oracle_keep_their_labels():
    graph = nx.MultiGraph([(1, 2, {"w": 1}), (1, 2, {"w": 5})])
    assert certify.blocks(Graphic(graph), weights="w").blocks == [[(1, 2, 0)], [(1, 2, 1)]]
    result = certify.blocks(Oracle(range(4), lambda s: len(s) <= 2), weights=[0, 1, 2, 3], near=5)
    assert result.chosen == [2, 3] and "oracle" in str(result.verdict)


def test_numbers_of_ten_thousand_digits():
    huge = mpq(10) ** 10_000
    result = certify.blocks(Uniform("abcd", 2), weights=[huge, 1 / huge, 0, huge], near=huge)
    assert result.distance == 0 and result.weights[-1] == 2 * huge
    assert len(result.summary()) < 1000


@given(block_instances(), st.data())
def test_separation_matches_the_blocks(instance, data):
    truth = block_weights(instance)
    assume(len(truth) > 1)
    below, above = data.draw(st.sampled_from(list(pairwise(truth))))
    result = certify.separation(instance, split=below)
    assert (result.below, result.above) == (below, above)
    instance["u"] = result.u
    heavy = [total(instance, b, "u") for b in blocks_of(instance) if total(instance, b) > below]
    light = [total(instance, b, "u") for b in blocks_of(instance) if total(instance, b) <= below]
    assert min(heavy) - max(light) == result.gamma <= 1
    assert result.gamma * max(map(mpq, instance["weights"])) >= above - below
    y = [
        sum(s for s, b in result.heavy if name in b) - sum(s for s, d in result.light if name in d)
        for name in instance["elements"]
    ]
    assert sum(max(value, 0) for value in y) == result.gamma


def test_separation_can_be_fractional():
    result = certify.separation(Uniform("abcdef", 3), weights=[0, 1, 2, 3, 4, 5], split=7)
    assert 0 < result.gamma < 1


def test_a_census_stops_at_its_size_limit(monkeypatch):
    monkeypatch.setattr(census, "MOST_LEAVES", 20)
    with pytest.raises(LimitReached, match="more than 20 cases"):
        certify.separation(EXAMPLES / "wheel.json")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: certify.blocks(Uniform("ab", 1)), "weights: missing"),
        (lambda: certify.blocks({"elements": ["a"], "weights": [1]}), "matroid: missing"),
        (lambda: certify.blocks(K4, near="ten"), "near: expected"),
        (lambda: certify.blocks(K4, near=1, x=["1/2"] * 6), "x: is a target"),
        (lambda: certify.separation(K4, split=22), "less than 22"),
        (lambda: certify.separation(K4, split=2), "at least 3"),
        (lambda: certify.separation(Uniform("ab", 1), weights=[2, 2]), "every block weighs 2"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
