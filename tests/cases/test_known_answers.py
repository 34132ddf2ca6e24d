"""Published instances, the two families, and instances that are long, disguised or precise."""

import csv
import json
import sys

import networkx
import pytest
from gmpy2 import mpq

import certify
import checkers
from certify.exports.vipr import to_vipr
from certify.inputs import matroid_problem
from certify.problems.discrepancies import (
    FAMILIES,
    carpool_to_flow,
    discrepancy,
    family,
    family_instance,
)
from certify.problems.splits import prove_makespan
from certify.values.budget import Budget
from certify.values.errors import Impossible
from tests.support import ROOT
from tests.support.case_instances import (
    THREE_JOBS,
    amplified,
    disguised_family,
    star,
    two_exit_path,
)
from tests.support.roundings import least_discrepancy
from tests.support.vipr_reader import verify

GOEMANS = {"one_sided": True, "keep_cost": True}
SEVENTEEN = mpq(160325086265636045340018727271, 125 * 10**27)
BOUND = {"morell-skutella": lambda k: 9 * k - 3, "carpool": lambda k: 11 * k}


def steps_in(certificate):
    proof = certificate.proof
    return len(proof["cases"]) + sum(len(lemma["cases"]) for lemma in proof["lemmas"])


@pytest.mark.parametrize(
    ("name", "flags", "value", "ratio", "refutes"),
    [
        ("morell-skutella-4", {}, 33, "33/32", ["morell-skutella"]),
        ("carpool-4", {"prefix": True}, 44, "44/43", ["weighted-carpool"]),
        ("rybin", GOEMANS, 16, "16/15", ["goemans"]),
        ("rybin", {"one_sided": True}, 5, "1/3", []),
        ("rybin", {}, 6, "2/5", []),
        ("four-terminals", GOEMANS, 8867, "8867/7800", ["goemans"]),
        ("seventeen-terminals", GOEMANS, SEVENTEEN, SEVENTEEN, ["goemans"]),
    ],
)
def test_published_instances(shared_case, name, flags, value, ratio, refutes):
    result = discrepancy(shared_case(f"{name}.json"), **flags)
    assert (result.value, result.ratio, result.refutes) == (value, mpq(ratio), refutes)
    assert verify(to_vipr(result.certificate))[:2] == (value, value)


def test_eighty_copies_of_the_prefix_gadget(shared_case):
    _, *gadget = csv.reader(shared_case("prefix-gadget.csv").read_text().splitlines())
    result = discrepancy(amplified(gadget, 80), prefix=True)
    assert result.value == mpq(67268571, 50000000)
    assert steps_in(result.certificate) < 80 * 60


@pytest.mark.parametrize(("copies", "value"), [(23, "1.104"), (24, "1.1368")])
def test_enough_copies_reach_the_height_of_a_gadget(copies, value):
    assert discrepancy(amplified(THREE_JOBS, copies), prefix=True).value == mpq(value)


@pytest.mark.parametrize("demands", [range(1, 4001), [7] * 1000])
def test_a_star_needs_no_search(demands):
    result = discrepancy(star(demands), time_limit=0)
    assert (result.value, result.undecided) == (0, False)


def test_a_demand_is_modelled_only_on_the_arcs_that_it_can_use():
    instance = star(range(1, 1501))
    instance["arcs"][0]["flow"] = "1/4"
    instance["arcs"].append({"from": "s", "to": "t0", "flow": "3/4"})
    certificate = discrepancy(instance, memory_limit=30).certificate
    assert certificate.claim["value"] == "1/4"
    assert checkers.check(certificate.data, limits=checkers.Limits(bytes=16 * 5000)).ok


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("k", [1, 2, 3, 4, 5, 9])
def test_a_family_is_a_counterexample_from_four_on(name, k):
    result = family(name, k=k)
    assert result.value == BOUND[name](k)
    assert bool(result.refutes) == (result.ratio > 1) == (k >= 4)
    assert ("no counterexample" in result.summary()) == (k < 4)
    assert discrepancy(result.instance, prefix=name == "carpool").value == result.value
    assert verify(to_vipr(result.certificate)).lower == result.value


@pytest.mark.parametrize("name", FAMILIES)
def test_small_members_agree_with_brute_force(name):
    instance = family_instance(name, 1).to_json()
    assert least_discrepancy(instance, prefix=name == "carpool") == BOUND[name](1)


@pytest.mark.parametrize("name", FAMILIES)
def test_a_family_proof_is_linear_in_k(name):
    sizes = [steps_in(family(name, k=k).certificate) for k in (10, 20, 30)]
    assert sizes[2] - sizes[1] == sizes[1] - sizes[0]


@pytest.mark.parametrize("name", FAMILIES)
def test_all_k_states_the_gadget_of_each_k(name):
    result = family(name, all_k=True)
    stated = result.certificate.instance["amounts"]
    for k in 4, 7:
        member = family_instance(name, k)
        if name == "carpool":
            amounts = [edge.size * edge.x for edge in member.edges]
        else:
            amounts = [arc.flow for arc in member.arcs]
        assert [int(a) + int(b) * k for a, b in stated.values()] == amounts[: len(stated)]
        assert result.lower_bound[0] + result.lower_bound[1] * k == BOUND[name](k)
    assert "every integer k ≥ 4" in result.summary()


@pytest.mark.parametrize("name", FAMILIES)
def test_the_general_prover_shares_work_on_a_disguised_family(name):
    certificate = discrepancy(disguised_family(name, 50), prefix=name == "carpool").certificate
    assert certificate.claim["value"] == str(BOUND[name](50))
    assert certificate.proof["lemmas"] and steps_in(certificate) < 20_000
    added = 3 * len(certificate.proof["totals"]) + len(certificate.proof["sums"])
    assert verify(to_vipr(certificate)).derivations < 5 * (steps_in(certificate) + added)


@pytest.mark.parametrize("k", [3, 4, 6])
def test_the_reduction_keeps_the_discrepancy_of_the_carpool(k):
    result = discrepancy(carpool_to_flow(family_instance("carpool", k)))
    assert (result.value, result.largest) == (11 * k, 10 * k + 3)
    assert result.refutes == ["morell-skutella"] * (k >= 4)


@pytest.fixture
def recursion_limit():
    """A low limit, so that a small proof is too deep for recursion."""
    import highspy  # noqa: F401  (importing it needs the usual depth)

    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(250)
    yield 250
    sys.setrecursionlimit(usual)


def test_a_proof_may_be_deeper_than_the_recursion_limit(recursion_limit):
    # Any one small element would make the sum exact, and each is ruled out by its cost in turn.
    n = recursion_limit + 50
    instance = {
        "elements": [f"e{e}" for e in range(n + 1)],
        "weights": [1] * n + [2],
        "costs": [1] * n + [0],
        "x": [0] * n + ["1/2"],
    }
    result = discrepancy(instance, keep_cost=True)
    assert result.value == 1
    assert steps_in(result.certificate) > 2 * n
    assert verify(to_vipr(result.certificate)).lower == 1
    assert certify.exports.outlines.outline(result.certificate).leaves > n // 2


def test_equal_sizes_are_settled_by_one_split():
    result = discrepancy(
        {"elements": list(map(str, range(501))), "weights": [6] * 501, "x": ["1/2"] * 501}
    )
    assert (result.value, steps_in(result.certificate)) == (3, 3)


@pytest.mark.parametrize("digits", [30, 5000])
def test_demands_that_agree_in_their_leading_digits(digits):
    big = mpq(10) ** digits
    demands = {f"t{t}": big + 10**11 * t**2 + t for t in range(7)}
    arcs = [{"from": "s", "to": side, "flow": sum(demands.values()) / 2} for side in "ab"]
    arcs += [{"from": side, "to": t, "flow": d / 2} for t, d in demands.items() for side in "ab"]
    instance = {"source": "s", "arcs": arcs, "demands": demands}
    result = discrepancy(instance)
    assert result.value == least_discrepancy(instance)
    assert verify(to_vipr(result.certificate)).lower == result.value


@pytest.mark.parametrize("seed", range(3))
def test_paths_with_two_exits(any_search, seed):
    instance = two_exit_path(8, seed)
    assert discrepancy(instance, **GOEMANS).value == least_discrepancy(instance, **GOEMANS)


def test_the_same_input_gives_the_same_bytes():
    first, second = (discrepancy(two_exit_path(25, 0), **GOEMANS) for _ in range(2))
    assert first.certificate.to_text() == second.certificate.to_text()


def costly_flow():
    return json.loads((ROOT / "examples" / "costly-flow.json").read_text())


def test_a_conjecture_is_named_only_under_its_hypotheses():
    assert discrepancy(costly_flow(), **GOEMANS).refutes == ["goemans"]
    assert discrepancy(costly_flow(), at_least=15, **GOEMANS).refutes == []
    two_sided = discrepancy(costly_flow(), keep_cost=True)
    assert (two_sided.ratio > 1, two_sided.refutes) == (True, [])
    # Lowering the cost of every arc from the source changes no comparison of costs.
    negative = costly_flow()
    for arc in negative["arcs"]:
        arc["cost"] = arc.get("cost", 0) - (arc["from"] == "s")
    result = discrepancy(negative, **GOEMANS)
    assert (result.value, result.refutes) == (16, [])
    unrelated = family_instance("carpool", 4).to_json()
    unrelated["jobs"].append("extra")
    unrelated["edges"] += [
        {"machine": machine, "job": "extra", "x": share, "size": size}
        for machine, share, size in [("m1.0", 1, 0), ("m2.0", 0, 1)]
    ]
    result = discrepancy(unrelated, prefix=True)
    assert (result.value, result.refutes) == (44, [])


def test_a_graph_names_its_best_tree_by_its_own_edges():
    graph = networkx.complete_graph(4)
    result = discrepancy(certify.Graphic(graph), weights=[1, 9, 2, 4, 7, 6], x=["1/2"] * 6)
    assert result.value == mpq(1, 2)
    assert networkx.is_tree(networkx.Graph(result.chosen)) and len(result.chosen) == 3


def test_an_oracle_matroid_is_checked_with_its_oracle():
    def few(members):
        return len(members) <= 2

    result = discrepancy(certify.Oracle("abcd", few), weights=[1, 2, 4, 9], x=["1/2"] * 4)
    assert result.value == 2
    assert checkers.check(result.certificate.data).reason == "oracle-needed"


@pytest.mark.parametrize("matroid", [{"matroid": {"type": "uniform", "rank": 1}}, {}])
def test_a_point_outside_the_polytope_is_proved_so(matroid):
    with pytest.raises(Impossible) as proof:
        discrepancy({"elements": ["a", "b"], "weights": [1, 1], "x": ["3/2", "-1/2"], **matroid})
    assert proof.value.violated_set == ["a"]


def test_nearly_equal_jobs_are_settled_by_counting():
    weights = [100 + e % 7 for e in range(21)]
    instance = matroid_problem(certify.Uniform(range(21), 6), weights=weights)
    certificate = prove_makespan(instance, 5, [list(range(p, 21, 5)) for p in range(5)], Budget())
    assert certificate.claim["makespan"] == certificate.claim["lower_bound"] == "502"
    assert steps_in(certificate) == 11
    assert verify(to_vipr(certificate)).lower == 502


def test_an_idle_arc_into_the_source():
    arcs = [{"from": "s", "to": "t", "flow": 1}, {"from": "x", "to": "s", "flow": 0}]
    assert discrepancy({"source": "s", "arcs": arcs, "demands": {"t": 1}}).value == 0
