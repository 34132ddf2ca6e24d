"""Instances with known answers, and inputs that other tools get wrong."""

import json
import random
from collections import Counter

import networkx as nx
import pytest
from gmpy2 import mpq

import certify
import checkers
from benchmarks.equitable import item_list, tree_union
from certify.models.instances import ItemList


def test_les_miserables_has_makespan_137_and_that_is_optimal(cli, shared_case):
    outcome = cli("schedule", shared_case("les-miserables.csv"), "-m", 6, "-o", "six.json")
    assert outcome.code == 0
    assert "Makespan 137" in outcome.out and "optimal" in outcome.out
    assert "is 137; it is optimal" in str(checkers.check_file("six.json"))


def test_les_miserables_is_no_union_of_five_forests(cli, shared_case):
    outcome = cli("partition", shared_case("les-miserables.csv"), "-k", 5, "-o", "c.json", "--json")
    claim = json.loads(outcome.out)
    assert outcome.code == 3
    assert len(claim["violated_set"]) > 5 * claim["rank"]
    assert cli("check", "c.json").code == 0


def test_a_networkx_graph_is_split_into_forests_of_its_own_edges():
    graph = nx.les_miserables_graph()
    result = certify.schedule(certify.Graphic(graph), weights="weight", m=6)
    assert (result.makespan, result.optimal, sum(result.loads)) == (137, True, 820)
    assert all(nx.is_forest(graph.edge_subgraph(part)) for part in result.parts)
    assert result.loads == [graph.edge_subgraph(part).size("weight") for part in result.parts]


def test_k6_with_a_vertex_of_degree_three_is_three_spanning_trees():
    graph = nx.complete_graph(6)
    graph.add_edges_from((6, v) for v in range(3))
    result = certify.partition(graph, weights=range(18), k=3, bases=True)
    assert [len(part) for part in result.parts] == [6, 6, 6]
    assert all(nx.is_tree(nx.Graph(part)) for part in result.parts)


def test_two_parallel_edges():
    pair = certify.Graphic(["uv", "uv"], ["first", "second"])
    assert sorted(certify.partition(pair, weights=[1, 2], k=2).parts) == [["first"], ["second"]]
    with pytest.raises(certify.Impossible) as proof:
        certify.partition(pair, weights=[1, 2], k=1)
    assert proof.value.violated_set == ["first", "second"]


@pytest.mark.parametrize("k", [1, 2, 50])
def test_a_loop_is_the_violated_set(k):
    graph = certify.Graphic(["uv", "uv", "ww"], ["a", "b", "loop"])
    with pytest.raises(certify.Impossible) as proof:
        certify.partition(graph, weights=[1, 1, 1], k=k)
    assert proof.value.violated_set == ["loop"]


def test_equal_weights_are_both_kept():
    jobs = {"elements": list("abcd"), "weights": [18, 12, 22, 22]}
    result = certify.schedule(jobs, m=2)
    assert (sorted(result.loads), result.lower_bound, result.optimal) == ([34, 40], 40, True)


def test_the_lower_bound_uses_the_common_unit_and_the_largest_job():
    def bound(*weights):
        jobs = {"elements": list("abcde"[: len(weights)]), "weights": list(weights)}
        return certify.schedule(jobs, m=2).lower_bound

    assert bound("2/3", "2/3", "2/3") == mpq(4, 3)
    assert bound("1/2", "1/3", "1/3") == mpq(2, 3)
    assert bound(100, 1, 1) == 100
    assert bound(0, 0) == bound() == 0


def test_a_multigraph_names_each_edge_by_its_key():
    graph = nx.MultiGraph()
    graph.add_edge("u", "v", key="road", weight=0.1)
    graph.add_edge("u", "v", key="rail", weight=0.2)
    result = certify.partition(certify.Graphic(graph), weights="weight", k=2)
    assert result.parts == [[("u", "v", "rail")], [("u", "v", "road")]]
    assert result.loads == [mpq(1, 5), mpq(1, 10)]
    assert result.certificate.claim["parts"] == [["u-v#rail"], ["u-v#road"]]


def test_a_missing_edge_weight_is_an_error():
    with pytest.raises(certify.InputError, match=r"edge \(0, 1\): has no attribute 'weight'"):
        certify.partition(nx.path_graph(2), weights="weight", k=1)


def test_insisting_on_bases_when_there_are_too_few_elements():
    with pytest.raises(certify.Impossible, match="2 bases would hold 4 elements") as proof:
        certify.partition(certify.Uniform("abc", 2), weights=[1, 2, 3], k=2, bases=True)
    assert proof.value.certificate.verdict.ok and proof.value.violated_set is None


@pytest.mark.parametrize("seed", range(40))
def test_without_limits_sizes_and_group_counts_differ_by_at_most_one(seed):
    generator = random.Random(seed)
    n, k = generator.randint(1, 40), generator.randint(1, 9)
    weights = [mpq(generator.choice([0, 1, 2, 3, 50, 1000])) for _ in range(n)]
    groups = [generator.choice(["x", "y", "z", None]) for _ in range(n)]
    result = certify.partition(ItemList(list(map(str, range(n))), weights, groups), k=k)
    counts = [Counter(groups[int(name)] for name in part) for part in result.parts]
    for column in *([c[g] for c in counts] for g in "xyz"), [c.total() for c in counts]:
        assert max(column) - min(column) <= 1
    assert result.ef1


def test_size_and_capacity_limit_each_part():
    items = ItemList(list("abcdef"), [mpq(w) for w in (10, 1, 1, 1, 1, 1)], list("xyyyyz"))
    assert certify.schedule(items, m=2).makespan == 10
    assert certify.schedule(items, m=2, size=4).makespan == 11
    assert certify.schedule(items, m=2, capacity=2).makespan == 12
    assert certify.schedule(items, m=2, size=3, capacity=3).makespan == 12
    with pytest.raises(certify.Impossible) as proof:
        certify.partition(items, k=3, capacity=1)
    assert proof.value.violated_set == list("bcde")


def test_minimums_are_met_even_when_the_parts_are_not_full():
    quota = certify.Quota("abcde", 4, [("bc", 1, 2)])
    result = certify.partition(quota, weights=[10, 3, 3, 2, 2], k=2)
    assert [len({"b", "c"} & set(part)) for part in result.parts] == [1, 1]
    assert "Every part meets the groups' minimums." in result.verdict.statements
    short = certify.partition(quota, weights=[10, 3, 3, 2, 2], k=3)
    assert "too small to give 3 parts its minimum" in short.summary()
    assert "Not every part meets the groups' minimums." in short.verdict.statements


def test_an_oracle_must_be_passed_to_the_checker(tmp_path):
    matroid = certify.Oracle(range(6), lambda chosen: len({e % 3 for e in chosen}) == len(chosen))
    result = certify.partition(matroid, weights=[1, 2, 3, 4, 5, 6], k=2)
    assert [sorted(e % 3 for e in part) for part in result.parts] == [[0, 1, 2], [0, 1, 2]]
    result.certificate.save(tmp_path / "c.json")
    assert checkers.check_file(tmp_path / "c.json").reason == "oracle-needed"
    assert "oracle" in checkers.check_file(tmp_path / "c.json", oracle=matroid.oracle).trust
    stricter = checkers.check_file(tmp_path / "c.json", oracle=lambda names: len(names) < 3)
    assert stricter.reason == "dependent-part"


def test_an_oracle_that_is_no_matroid_gives_an_error_or_a_true_partition():
    generator, errors = random.Random(1), 0
    for _ in range(300):
        tops = [frozenset(generator.sample(range(6), 3)) for _ in range(8)]
        matroid = certify.Oracle(range(6), lambda x, tops=tops: any(x <= top for top in tops))
        try:
            result = certify.partition(matroid, weights=generator.sample(range(50), 6), k=2)
            assert all(map(matroid.is_independent, result.parts))
        except certify.Impossible as proof:
            assert "relied on" in proof.certificate.verdict.trust
        except certify.InputError as error:
            assert "matroid" in str(error)
            errors += 1
    assert errors


def test_weights_of_ten_thousand_digits():
    weights = [10**9999 + 3, 10**9999, 2, 1, mpq(1, 10**9999)]
    result = certify.partition(certify.Uniform("abcde", 3), weights=weights, k=2)
    assert result.spread == mpq(1, 10**9999)
    assert len(result.summary()) < 1000


@pytest.mark.parametrize("correlated", [False, True])
def test_a_union_of_trees_ends_with_a_tiny_spread(tmp_path, correlated):
    graph = tree_union(tmp_path / "graph.csv", 4000, 4, correlated=correlated)
    result = certify.partition(graph, k=4, bases=True)
    assert result.certificate.proof["repairs"]
    assert result.spread < result.largest_weight / 1000


def test_many_small_forests_in_a_large_graph(tmp_path):
    result = certify.partition(tree_union(tmp_path / "graph.csv", 6000, 2), k=300)
    assert result.ef1 and result.spread < result.largest_weight / 100


def test_grouped_items_end_with_a_tiny_spread(tmp_path):
    result = certify.partition(item_list(tmp_path / "items.csv", 3000, 5), k=8)
    assert result.spread < result.largest_weight / 1000


def test_wrapping_the_answer_of_another_solver():
    triangle = certify.Graphic(["uv", "vw", "uw"], "abc")

    def verdict(*parts):
        return certify.wrap_partition(triangle, parts, weights=[0, 0, 1]).verdict

    assert verdict("ab", "c").ok
    assert verdict("abc", "").reason == "dependent-part"
    assert verdict("a", "c").reason == "not-a-partition"
