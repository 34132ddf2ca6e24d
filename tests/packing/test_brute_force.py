"""`pack` and `intersect` on every class of matroid, judged by brute force."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.inputs import from_json
from certify.problems.packing import intersect, pack
from tests.checker.truth import require_true
from tests.support.matroids import TYPES, matroid_instances, matroids_on

SOME = settings(max_examples=settings().max_examples // 4)
NUMBERS = st.integers(-2, 9) | st.sampled_from(["1/2", "7/3", 10**30])


def with_numbers(data, instance):
    size = len(instance["elements"])
    keys = data.draw(st.sampled_from([["costs"], ["weights"], ["weights", "costs"], []]))
    return instance | {k: data.draw(st.lists(NUMBERS, min_size=size, max_size=size)) for k in keys}


def judge(certificate):
    require_true(certificate.data, certificate.verdict.statements)


@pytest.mark.parametrize("kind", TYPES)
@SOME
@given(data=st.data())
def test_pack(kind, data):
    instance = with_numbers(data, data.draw(matroid_instances(kind)))
    has_rank = from_json(instance).matroid.rank() > 0
    for k in [2, 3] + ["most"] * has_rank:
        try:
            judge(pack(instance, k=k).certificate)
        except certify.Impossible as proof:
            judge(proof.certificate)


@pytest.mark.parametrize("kind", TYPES)
@SOME
@given(data=st.data())
def test_intersect(kind, data):
    first = data.draw(matroid_instances(kind, max_size=6))
    shuffled = list(data.draw(st.permutations(first["elements"])))
    second = {"elements": shuffled, "matroid": data.draw(matroids_on(shuffled))}
    sides = data.draw(st.permutations([with_numbers(data, first), second]))
    for largest in False, True:
        judge(intersect(*sides, largest=largest).certificate)


def larger_matroids(random, size):
    """Too large for brute force, and sparse enough for long paths. The checker is the judge."""
    names, order = range(size), size // random.randint(2, 5)
    graph = certify.Graphic([random.choices(range(order), k=2) for _ in names], names)
    groups = [(names[at::order], random.randint(1, 2)) for at in range(order)]
    halves = [([e for e in names if e % order < order // 2], order // 3)]
    vectors = [[random.choice([0] * 6 + [1, 2]) for _ in range(order)] for _ in names]
    quotas = [(names[at::5], at % 2, 4) for at in range(4)]
    return [
        graph,
        certify.Dual(
            certify.Graphic([random.sample(range(size * 2 // 3), 2) for _ in names], names)
        ),
        certify.Laminar(names, groups + halves),
        certify.Quota(names, order, quotas) if order < 24 else certify.Uniform(names, order),
        certify.Transversal(names, [random.sample(range(order), 2) for _ in names]),
        certify.Linear(names, vectors, random.choice([2, 3, "Q"])),
        certify.Truncation(graph, order - 3),
    ]


@pytest.mark.parametrize("seed", range(4))
def test_larger_instances_are_proved(seed):
    random = Random(seed)
    for first, second in zip(larger_matroids(random, 60), larger_matroids(random, 60) * 2):
        numbers = [random.randint(0, random.choice([3, 1000])) for _ in range(60)]
        most = pack(first, k="most", costs=numbers)
        assert most.verdict and "costs less" in str(most.verdict)
        with pytest.raises(certify.Impossible):
            pack(first, k=most.k + 1, costs=numbers if seed % 2 else None)
        for other in second, random.choice(larger_matroids(random, 60)):
            heaviest = intersect(first, other, weights=numbers)
            assert heaviest.weight == intersect(other, first, weights=numbers).weight
            assert len(intersect(first, other).chosen) >= len(heaviest.chosen)
