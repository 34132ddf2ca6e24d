"""The least cover, against Edmonds' formula."""

from itertools import combinations

import pytest
from hypothesis import given

import certify
from certify.engines.splitting.fewest import fewest_parts
from certify.inputs import from_json
from certify.problems.splits import Overfull
from certify.values.budget import Budget
from tests.support.matroids import independent_sets, matroid_instances, rank_of


@given(matroid_instances(min_size=1))
def test_the_cover_and_its_violated_set_meet(instance):
    family = independent_sets(instance["elements"], instance["matroid"])
    matroid = from_json(instance).matroid
    if any(frozenset([name]) not in family for name in instance["elements"]):
        with pytest.raises(Overfull):
            fewest_parts(matroid, Budget())
        return
    found = fewest_parts(matroid, Budget())
    assert sorted(e for part in found.parts for e in part) == list(range(matroid.size))
    assert all(frozenset(matroid.names(part)) in family for part in found.parts)
    assert len(found.violated) > (found.k - 1) * rank_of(family, matroid.names(found.violated))


@pytest.mark.parametrize("wrap", [lambda graph: graph, lambda graph: certify.Minor(graph)])
def test_a_clique_hidden_in_a_long_path(wrap):
    edges = [(v, v + 1) for v in range(20, 200)] + list(combinations(range(21), 2))
    matroid = wrap(certify.Graphic(edges))
    found = fewest_parts(matroid, Budget())
    assert found.k == 11
    assert len(found.violated) > 10 * matroid.rank(found.violated)


def test_nothing_to_cover():
    assert fewest_parts(certify.Uniform([], 0), Budget()).parts == [[]]
