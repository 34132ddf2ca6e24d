"""Choosing a method, bad input, the commands, OR-Library text and other solvers' answers."""

import json
import random

import networkx
import pytest
from gmpy2 import mpq

from certify import Oracle, Uniform
from certify.inputs.formats import orlib
from certify.problems import rounding
from certify.values.errors import Impossible, InputError, LimitReached
from tests.support import ROOT

JOBS, NETWORK, ROTA, THIRDS = (
    ROOT / "examples" / f"{name}.json" for name in ("jobs", "network", "rota", "thirds")
)
HALVES = {
    "elements": list("abcd"),
    "matroid": {"type": "uniform", "rank": 2},
    "weights": [4, 3, 2, 1],
    "x": ["1/2"] * 4,
}
PAIRS = {
    "type": "partition",
    "groups": [{"elements": list(g), "capacity": 1} for g in ("ab", "cd")],
}
GAP = "2 3\n 4 5 6\n 7 8 1\n 2 2 2\n 3 3 3\n 4 3\n"


@pytest.mark.parametrize(
    ("changes", "method", "bound"),
    [
        ({}, "prefix-uniform", 4),
        ({"costs": [0, 0, 0, 0]}, "prefix-uniform", 4),
        ({"costs": [1, 2, 3, 4]}, "prefix-uniform-cost", 8),
        ({"costs": [1, 2, 3, 4], "weights": [5, 0, 5, 5]}, "prefix-binary", 5),
        ({"matroid": PAIRS, "weights": [1, 0, 1, 1]}, "prefix-binary", 1),
        ({"matroid": PAIRS}, "prefix-log", 36),
    ],
)
def test_the_strongest_method_that_keeps_cost_is_picked(changes, method, bound):
    result = rounding.round(HALVES | changes, prefix=True)
    assert (result.method, result.bound) == (method, bound)


def test_theorem_16_by_name_promises_no_cost():
    result = rounding.round(HALVES, method="Theorem 16", costs=[1, 2, 3, 4])
    assert not result.keeps_cost
    assert "which is not promised" in result.summary()


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        (THIRDS, {}, r"job 'j1': its shares sum to .*0.999.* misses 1 by .*0.001.*--snap"),
        (THIRDS, {"snap_within": "1e-6"}, "x: would have to move by 1/3000"),
        (HALVES, {"rows": [{"name": "r", "entries": {"a": -1}}]}, r"rows\[0\].*negative"),
        (HALVES, {"rows": [{"name": "r", "entries": {"z": 1}}]}, r"rows\[0\].*unknown element 'z'"),
        (HALVES, {"rows": [{"name": "r", "entries": {}, "lower": 2, "upper": 1}]}, r"rows\[0\]"),
        (HALVES, {"method": "beck-fiala"}, "needs an instance without a matroid"),
        (HALVES, {"method": "degree-bounded", "prefix": True}, "bounds rows, not prefixes"),
        (HALVES, {"method": "prefix-lag"}, "did you mean 'prefix-log'"),
        (Uniform("ab", 1), {}, "x: missing; give the point"),
        (Uniform("ab", 1), {"x": [1, 0], "prefix": True}, "weights: missing"),
        (JOBS, {"prefix": True}, "x: missing"),
        (JOBS, {"costs": [1]}, "costs: is for elements"),
        ({"machines": ["p"], "jobs": ["j"], "edges": []}, {}, "job 'j': has no edge"),
        ({"source": "s", "arcs": [], "demands": {}}, {}, "this is a flow"),
    ],
)
def test_bad_input_is_named(problem, options, message):
    with pytest.raises(InputError, match=message):
        rounding.round(problem, **options)


def test_decimal_shares_snap_to_the_fractions_that_they_stand_for():
    result = rounding.round(THIRDS, snap=True)
    assert (result.x, result.snapped) == ([mpq(1, 3)] * 6, mpq(1, 3000))
    assert result.certificate.instance["edges"][0]["x"] == "333/1000"
    assert "snap" not in rounding.round(HALVES, snap=True).certificate.claim


def test_many_small_errors_are_not_piled_on_one_entry():
    thirds = rounding.round(Uniform(range(3000), 1000), x=[0.333] * 3000, snap=True)
    assert thirds.x == [mpq(1, 3)] * 3000
    rng = random.Random(0)
    shares = [rng.random() for _ in range(500)]
    exact = [x for share in shares for x in (share, 1 - share)]
    cut_off = [mpq(int(1000 * x), 1000) for x in exact]
    assert rounding.round(Uniform(range(1000), 500), x=cut_off, snap=True).snapped <= mpq(1, 500)


def test_a_float_solvers_shares_snap_job_by_job():
    shares = {"j": [1.0000000000000002, -1e-17], "k": [0.25, 0.75], "l": [0.1 + 0.2, 0.7]}
    edges = [
        {"machine": machine, "job": job, "x": x, "size": 1}
        for job, own in shares.items()
        for machine, x in zip("pq", own)
    ]
    instance = {"machines": ["p", "q"], "jobs": list(shares), "edges": edges}
    with pytest.raises(InputError, match=r"edges\[1\].x: is negative"):
        rounding.round(instance)
    assert rounding.round(instance, snap=True).x == [
        1,
        0,
        *map(mpq, ("1/4", "3/4", "3/10", "7/10")),
    ]


def test_commands_and_exit_codes(cli, tmp_path):
    code, out, _ = cli("round", NETWORK, "-o", "tree.json")
    assert code == 0 and "Theorem 10" in out and "discrepancy 1 over the rows, bound 20" in out
    assert cli("check", "tree.json", "--instance", NETWORK).code == 0
    assert json.loads(cli("relax", NETWORK, "--json").out)["cost"] == "95/3"
    assert cli("membership", ROTA).code == 0
    assert cli("round", THIRDS).code == 2
    assert cli("round", THIRDS, "--snap", "-o", "snapped.json").code == 0
    assert cli("check", "snapped.json", "--instance", THIRDS).code == 0
    assert cli("round", NETWORK, "--time-limit", 0).code == 4

    (tmp_path / "over.json").write_text(json.dumps(HALVES | {"matroid": PAIRS, "x": [1, 1, 0, 0]}))
    code, out, _ = cli("round", "over.json", "--json", "-o", "outside.json")
    assert (code, json.loads(out)["violated_set"]) == (3, ["a", "b"])
    assert cli("check", "outside.json").code == 0


def test_what_was_not_used_is_said():
    rows = [{"name": "r", "entries": {"a": 1}, "upper": 0}]
    assert "limits were not used" in rounding.round(HALVES, rows=rows).summary()
    assert "rows were not used" in rounding.round(HALVES, rows=rows, prefix=True).summary()


def test_a_networkx_graph_gets_its_own_edges_back():
    graph = networkx.wheel_graph(7)
    networkx.set_edge_attributes(graph, {e: 1 if 0 in e else 5 for e in graph.edges}, "cost")
    hub = {"name": "hub", "entries": dict.fromkeys(graph.edges(0), 1), "upper": 2}
    result = rounding.round(graph, costs="cost", rows=[hub])
    assert networkx.is_tree(graph.edge_subgraph(result.chosen)) and len(result.chosen) == 6
    assert result.cost == result.lower_bound == 22


def test_an_oracle_is_rounded_and_said_to_be_trusted():
    matroid = Oracle("abcd", lambda members: len(members) <= 2)
    result = rounding.round(matroid, x=["1/2"] * 4, weights=[4, 3, 2, 1], prefix=True)
    assert len(result.chosen) == 2 and "oracle" in result.verdict.trust


def test_the_time_limit_stops_a_pass():
    with pytest.raises(LimitReached):
        rounding.round(ROTA, prefix=True, time_limit=0)


def test_a_stream_is_decided_as_it_comes_and_its_denominators_stay_small():
    rng = random.Random(0)
    weights, read = [rng.choice([0, rng.randint(1, 10**6)]) for _ in range(2000)], []

    def pairs():
        for weight in weights:
            read.append(weight)
            yield weight, mpq(1, 4)

    for decided, _ in enumerate(rounding.round_stream(pairs())):
        assert len(read) - decided <= 2
    result = rounding.round(
        Uniform(range(2000), 500), x=["1/4"] * 2000, weights=weights, prefix=True
    )
    values = [
        mpq(v) for step in result.certificate.proof["rounds"] for _, v in step.get("moved", ())
    ]
    assert max(v.denominator for v in values) <= 4 * 10**6
    with pytest.raises(InputError, match=r"must sum to a whole number, found .*0.5"):
        list(rounding.round_stream([(1, "1/2")]))


def test_orlib_text_of_one_problem_or_several(cli, tmp_path):
    several = f"2\n{GAP}1 1 9 2 2\n"
    assert orlib.looks_like(GAP) and orlib.looks_like(several)
    assert not any(map(orlib.looks_like, ["", "1 2 5\n2 3 4\n", GAP + "1", GAP.replace("8", "x")]))
    instance = orlib.parse(several, "gapa.txt")
    assert [(e.machine, e.job, e.size, e.cost) for e in instance.edges[2:4]] == [
        (0, 2, 2, 6),
        (1, 0, 3, 7),
    ]
    assert instance.capacities == [4, 3] and "problem 1 of 2" in instance.notes[1]
    assert orlib.parse(several, "gapa.txt", 2).edges[0].cost == 9
    assert orlib.parse(several, "data/gap12.txt", 2).edges[0].cost == -9
    assert orlib.parse(several, "gap12.txt", 2, maximise=False).edges[0].cost == 9
    for text, number, message in [
        (several, 3, "no problem 3"),
        (GAP[:-3], None, "has 15 numbers, but .* needs 16"),
        (GAP.replace("3 3 3", "3 -3 3"), None, "size of job 2 on machine 2: must not be negative"),
        ("jobs", None, "begins with counts"),
    ]:
        with pytest.raises(InputError, match=message):
            orlib.parse(text, "gap.txt", number)
    (tmp_path / "gap.txt").write_text(GAP)
    assert json.loads(cli("round", "gap.txt", "--json").out)["lower_bound"] == "10"


def test_a_wrapped_answer_gets_the_strongest_promise_that_it_keeps():
    assert rounding.wrap_rounding(ROTA, ["mon", "wed", "fri"], prefix=True).theorem == "Theorem 16"
    late = rounding.wrap_rounding(ROTA, ["fri", "sat", "sun"], prefix=True)
    assert (late.method, late.discrepancy) == ("prefix-uniform-cost", mpq(25, 2))
    assert "no trace" in str(late.verdict)
    own = dict.fromkeys(["render", "index", "backup", "train", "report"], "fast")
    dear = rounding.wrap_rounding(JOBS, own)
    assert (dear.method, dear.cost, dear.lower_bound, dear.discrepancy) == ("measured", 38, 25, 9)


@pytest.mark.parametrize(
    ("problem", "chosen", "method", "message"),
    [
        (ROTA, ["mon"], None, "is not a basis"),
        (ROTA, ["fri", "sat", "sun"], "theorem-16", "has discrepancy .*12.5"),
        (HALVES | {"costs": [1, 1, 0, 0]}, ["a", "b"], "theorem-10", "costs 1 more"),
        (JOBS, {"render": "fast"}, None, "no machine for the job 'index'"),
        (JOBS, {"render": "quick"}, None, "unknown machine 'quick'"),
        (JOBS, ["render"], None, "must map each job"),
    ],
)
def test_a_wrong_answer_is_not_wrapped(problem, chosen, method, message):
    with pytest.raises(InputError, match=message):
        rounding.wrap_rounding(problem, chosen, method=method)


@pytest.mark.parametrize("seed", range(10))
def test_lemma_13_gives_a_callers_rounding_the_cost(seed):
    rng = random.Random(seed)
    weights, costs = ([rng.randint(0, 9) for _ in range(30)] for _ in range(2))
    options = {"x": ["1/3"] * 30, "weights": weights, "costs": costs}

    def own(y):
        return [e for e, chosen in rounding.round_stream(zip(weights, y)) if chosen]

    result = rounding.round_keeping_cost(Uniform(range(30), 10), own, **options)
    assert 3 * sum(costs[e] for e in result.chosen) <= sum(costs)
    assert result.discrepancy <= 2 * max(weights)
    with pytest.raises(InputError, match="moved a prefix"):
        rounding.round_keeping_cost(Uniform(range(30), 10), lambda y: range(10), **options)


def test_infeasible_limits_name_the_rows_at_fault():
    rows = [{"name": name, "entries": {name: 3}, "upper": 1} for name in "ab"]
    with pytest.raises(Impossible, match="meets the limits of a, b"):
        rounding.round(Uniform("ab", 1), rows=rows)


def test_relax_refuses_a_table_of_names_alone(cli, tmp_path):
    (tmp_path / "t.csv").write_text("name,department\nAnn,Sales\nBo,IT\n")
    outcome = cli("relax", "t.csv")
    assert outcome.code == 2 and "has only names" in outcome.err
