"""The quick paths for large graphs give what the plain ones would."""

from random import Random

import pytest

import certify
from certify.engines.splitting.orientation import orient
from certify.models.matroids import forest
from certify.problems.splits import cover
from certify.values.budget import Budget


def trees(order, k, seed):
    """The union of k random spanning trees."""
    random, edges = Random(seed), []
    for _ in range(k):
        vertices = random.sample(range(order), order)
        edges += [(v, vertices[random.randrange(at)]) for at, v in enumerate(vertices) if at]
    random.shuffle(edges)
    return certify.Graphic(edges, range(len(edges)))


@pytest.mark.parametrize("packed_from", [1, forest.PACKED_FROM])
def test_large_parts_are_repaired_by_partners(packed_from, monkeypatch):
    monkeypatch.setattr(forest, "PACKED_FROM", packed_from)
    graph, random = trees(400, 3, 0), Random(1)
    weights = [random.randrange(10**6) for _ in range(graph.size)]
    result = certify.partition(graph, weights=weights, k=3, bases=True)
    assert len(result.certificate.proof["repairs"]) > 10
    assert result.ef1 and result.spread <= 1


@pytest.mark.parametrize("k", [2, 3])
def test_a_partner_can_trade_places(k):
    """With three forests for two trees, they do not span."""
    graph = trees(60, 2, k)
    first, second, *_ = map(graph.independent_set, cover(graph, k, Budget()))
    partners = {e: first.partner(e, second) for e in first.members}
    assert any(partner is not None for partner in partners.values())
    for e, partner in partners.items():
        assert (partner is None) == second.can_add(e)
        if partner is not None:
            assert graph.is_independent(first.members - {e} | {partner})
            assert graph.is_independent(second.members - {partner} | {e})


@pytest.mark.parametrize("seed", range(5))
def test_no_vertex_holds_more_than_k_edges(seed):
    graph = trees(200, 3, seed)
    held = orient(graph, 3, Budget())
    assert sorted(e for edges in held for e in edges) == list(range(graph.size))
    assert all(v in (graph.tails[e], graph.heads[e]) for v, own in enumerate(held) for e in own)
    assert max(map(len, held)) == 3
