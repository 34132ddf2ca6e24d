"""Block matroids for tests, and their blocks by brute force."""

import random
from itertools import combinations_with_replacement

from gmpy2 import mpq
from hypothesis import strategies as st

from certify import Graphic
from tests.support.matroids import all_bases, matroid_instances, weight_lists


def bases_of(instance):
    return [frozenset(basis) for basis in all_bases(instance["elements"], instance["matroid"])]


def blocks_of(instance):
    bases = bases_of(instance)
    return [basis for basis in bases if frozenset(instance["elements"]) - basis in bases]


def total(instance, members, key="weights"):
    values = dict(zip(instance["elements"], instance[key]))
    return sum((mpq(values[name]) for name in members), mpq(0))


def block_weights(instance):
    return sorted({total(instance, block) for block in blocks_of(instance)})


@st.composite
def block_instances(draw):
    """A weighted matroid of any class, cut down to two disjoint bases if it is not that already."""
    instance = draw(matroid_instances(min_size=4, max_size=8))
    pairs = combinations_with_replacement(bases_of(instance), 2)
    first, second = max(pairs, key=lambda pair: len(pair[0] ^ pair[1]))
    ground = instance["elements"]
    if len(first ^ second) < len(ground):
        minor = {"type": "minor", "elements": ground, "of": instance["matroid"]}
        minor["contract"] = sorted(first & second)
        minor["delete"] = sorted(set(ground) - first - second)
        instance = {"elements": sorted(first ^ second), "matroid": minor}
    return {**instance, "weights": draw(weight_lists(len(instance["elements"])))}


def two_trees(vertices, seed):
    """A graph whose first half of the edges is a spanning tree, and so is the second."""
    rng, edges = random.Random(seed), []
    for _ in range(2):
        order = rng.sample(range(vertices), vertices)
        edges += [(order[i], order[rng.randrange(i)]) for i in range(1, vertices)]
    return Graphic(edges, range(len(edges)))


def wheel(spokes):
    rim = [(i, (i + 1) % spokes) for i in range(spokes)]
    return Graphic([(spokes, i) for i in range(spokes)] + rim)
