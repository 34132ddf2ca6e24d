"""The commands, bad input, and what is left when a limit comes first."""

import gc
import json
import random

import pytest
from gmpy2 import mpq

import certify
import checkers
from certify.cli.cases import MEMORY_LIMIT
from certify.inputs import matroid_problem
from certify.problems.discrepancies import (
    DEFAULT_MEMORY_LIMIT,
    carpool_to_flow,
    discrepancy,
    family,
    family_instance,
)
from certify.problems.splits import prove_makespan
from certify.values.budget import Budget, reporting_to
from certify.values.errors import InputError, LimitReached
from tests.support import ROOT
from tests.support.case_instances import THREE_JOBS, amplified, layers, two_exit_path

FLOW, DRIVERS, TREE = (
    ROOT / "examples" / f"{name}.json" for name in ("costly-flow", "drivers", "half-tree")
)


def hard(n=40):
    """Balancing large numbers takes a tree with about 2^n leaves."""
    rng = random.Random(0)
    weights = [2 * rng.randrange(10**30) for _ in range(n)]
    return {"elements": [f"e{e}" for e in range(n)], "x": ["1/2"] * n, "weights": weights}


def is_an_interval(claim):
    return "value" not in claim and mpq(claim["lower_bound"]) < mpq(claim["upper_bound"])


@pytest.mark.parametrize(
    ("limit", "cause"), [(["--time-limit", 0], "time limit"), (["--memory-limit", 2], "2 MB")]
)
def test_a_limit_gives_exit_4_and_an_interval(cli, tmp_path, limit, cause):
    (tmp_path / "hard.json").write_text(json.dumps(hard()))
    code, out, _ = cli("discrepancy", "hard.json", *limit, "-o", "proof.json")
    assert code == 4 and cause in out
    assert is_an_interval(json.loads((tmp_path / "proof.json").read_text())["claim"])
    assert cli("check", "proof.json", "--instance", "hard.json").code == 0


def test_an_interrupt_keeps_the_bounds_proved_so_far():
    calls = []

    def interrupt(activity):
        if activity.startswith("searching"):
            calls.append(activity)
            if len(calls) == 12:
                raise KeyboardInterrupt

    with reporting_to(interrupt):
        result = discrepancy(hard())
    assert result.undecided and "interrupted" in result.summary()
    assert is_an_interval(result.certificate.claim) and result.value is None
    assert result.upper_bound < discrepancy(hard(), time_limit=0).upper_bound
    assert gc.isenabled()


@pytest.mark.parametrize("stop", [LimitReached("stop"), KeyboardInterrupt()], ids=repr)
@pytest.mark.parametrize(
    ("instance", "flags"),
    [
        (two_exit_path(12, 0), {"keep_cost": True}),
        (amplified(THREE_JOBS, 3, "0.01"), {"prefix": True}),
        ({"matroid": {"type": "uniform", "rank": 6}, **hard(12)}, {}),
    ],
    ids=["flow", "assignment", "basis"],
)
def test_a_stop_in_any_phase_keeps_a_rounding_and_true_bounds(monkeypatch, instance, flags, stop):
    least, activities, looks, last = discrepancy(instance, **flags).value, [], 0, 1

    def check(budget):
        nonlocal looks
        # Before x is known to be in the polytope, there is no claim to keep.
        looks += "building the model" in activities
        if looks == last:
            raise stop

    monkeypatch.setattr(Budget, "check", check)
    while True:
        with reporting_to(activities.append):
            result = discrepancy(instance, time_limit=10**6, **flags)
        assert result.lower_bound <= least <= result.upper_bound
        assert result.undecided == (result.value is None)
        if looks < last:
            break
        activities, looks, last = [], 0, 3 * last
    assert last > 27 and result.value == least


@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"memory_limit": 1}])
def test_a_flow_without_a_model_keeps_its_first_paths(limit):
    result = discrepancy(layers(103, 20), **limit)
    assert result.undecided and result.lower_bound == 0 < result.upper_bound < 1
    # Its whole program has 4,000 counts, and the checker needs only the half that is used.
    assert checkers.check(result.certificate.data, limits=checkers.Limits(bytes=16 * 5000)).ok


def test_first_paths_that_are_very_long_stop_too():
    with pytest.raises(LimitReached, match="time limit"):
        discrepancy(layers(400, 300), time_limit=0)


def test_a_family_at_a_limit_keeps_a_rounding():
    result = family("carpool", k=6, time_limit=0)
    assert result.undecided and result.lower_bound == 0 and result.upper_bound >= 66


def test_the_verdict_says_that_limits_do_not_count():
    job = one_job({"x": "1/2"}, {"x": "1/2"})
    row = {"name": "r", "entries": {"a": 1}}
    vectors = ({"elements": ["a"], "x": ["1/2"], "rows": [r]} for r in (row, row | {"upper": 0}))
    instances = [job, job | {"capacities": {"p": 0, "q": 0}}, *vectors]
    said = ["play no part" in discrepancy(instance).summary() for instance in instances]
    assert said == [False, True, False, True]


def test_a_small_excess_does_not_clear_a_two_sided_conjecture():
    assert "no counterexample" in discrepancy(FLOW).summary()
    assert "no counterexample" not in discrepancy(FLOW, one_sided=True).summary()


def test_probes_raise_the_lower_bound_before_a_limit():
    # One row alone forces 1/2, and the other cannot be settled in this much memory.
    instance = hard()
    entries = dict(zip(instance["elements"], instance.pop("weights")))
    instance["rows"] = [
        {"name": "hard", "entries": entries},
        {"name": "odd", "entries": {"e0": 10**18}},
    ]
    result = discrepancy(instance, memory_limit=20)
    assert result.undecided and 0 < result.lower_bound <= 10**18 / 2


def test_a_model_too_large_for_the_memory_limit_is_not_built():
    with pytest.raises(LimitReached, match="1 MB"):
        family("carpool", k=500, memory_limit=1)
    assert MEMORY_LIMIT == DEFAULT_MEMORY_LIMIT


@pytest.mark.parametrize("limits", [(Budget(0), 1000), (Budget(), 1), (Budget(), 5)])
def test_a_schedule_at_a_limit_claims_only_a_bound(limits):
    instance = matroid_problem(certify.Uniform(range(40), 30), weights=hard()["weights"])
    claim = prove_makespan(instance, 2, [list(range(20)), list(range(20, 40))], *limits).claim
    assert sum(instance.weights) / 2 <= mpq(claim["lower_bound"]) < mpq(claim["makespan"])


def test_schedule_exact(cli, tmp_path):
    code, out, _ = cli("schedule", TREE, "-m", 2, "--exact", "--json", "-o", "proof.json")
    claim = json.loads(out)
    assert (code, claim["makespan"], claim["lower_bound"]) == (0, "15", "15")
    assert checkers.check_file(tmp_path / "proof.json").kind == "exact-schedule"


def test_discrepancy_prints_the_value_and_the_conjecture(cli):
    code, out, _ = cli("discrepancy", FLOW, "--one-sided", "--keep-cost")
    assert code == 0 and "exactly 16" in out and "Goemans" in out
    assert json.loads(cli("discrepancy", DRIVERS, "--prefix", "--json").out)["value"] == "4"
    assert "mon" in cli("discrepancy", DRIVERS).out
    assert "base polytope" in cli("discrepancy", TREE).out


def test_at_least(cli):
    proved = cli("discrepancy", FLOW, "--at-least", "5.5", "--json")
    assert (proved.code, json.loads(proved.out)["lower_bound"]) == (0, "11/2")
    refuted = cli("discrepancy", FLOW, "--at-least", "6.001", "-o", "proof.json")
    assert refuted.code == 3 and "discrepancy 6" in refuted.out
    assert cli("check", "proof.json").code == 0


def test_family_writes_an_instance_that_its_proof_is_about(cli, tmp_path):
    assert cli("family", "carpool", "-k", 5, "--instance-only", "-o", "five.json").code == 0
    assert cli("family", "carpool", "-k", 5, "-o", "proof.json").code == 0
    assert cli("check", "proof.json", "--instance", "five.json").code == 0
    flow = json.loads(cli("family", "carpool", "-k", 2, "--instance-only", "--as-flow").out)
    assert flow == carpool_to_flow(family_instance("carpool", 2)).to_json()
    assert json.loads(cli("family", "carpool", "--all-k", "--json").out)["from_k"] == 4


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["discrepancy", FLOW, "--prefix"], "no prefixes"),
        (["discrepancy", DRIVERS, "--keep-cost"], "no edge has a cost"),
        (["discrepancy", FLOW, "--at-least", "-1"], "must not be negative"),
        (["discrepancy", FLOW, "--at-least", "many"], "'many'"),
        (["family", "carpol", "-k", 4], "did you mean 'carpool'"),
        (["family", "carpool"], "-k K or --all-k"),
        (["family", "carpool", "-k", 4, "--all-k"], "-k K or --all-k"),
        (["family", "carpool", "-k", 0], "at least 1"),
        (["family", "carpool", "--all-k", "--instance-only"], "needs -k K"),
        (["family", "morell-skutella", "-k", 4, "--instance-only", "--as-flow"], "carpool"),
    ],
)
def test_bad_usage(cli, arguments, cause):
    code, out, err = cli(*arguments)
    assert (code, out) == (2, "") and cause in err


def without(path, *keys):
    return {key: value for key, value in json.loads(path.read_text()).items() if key not in keys}


def one_job(*edges):
    listed = [{"machine": m, "job": "j", "size": 1, **edge} for m, edge in zip("pq", edges)]
    return {"machines": ["p", "q"], "jobs": ["j"], "edges": listed}


@pytest.mark.parametrize(
    ("instance", "options", "cause"),
    [
        (without(TREE, "x"), {}, "x: missing"),
        (without(TREE, "weights"), {}, "nothing is measured"),
        (without(TREE, "costs"), {"keep_cost": True}, "no 'costs'"),
        (family_instance("morell-skutella", 1), {"keep_cost": True}, "no arc has a cost"),
        (one_job({}, {}), {}, "x"),
        (one_job({"x": "1/2"}, {"x": "1/3"}), {}, "sum to 5/6"),
        (one_job({"x": "3/2"}, {"x": "-1/2"}), {}, "negative"),
        (FLOW, {"weights": [1]}, "this is a flow"),
        (FLOW, {"memory_limit": 0}, "memory_limit"),
    ],
)
def test_bad_instances(instance, options, cause):
    with pytest.raises(InputError, match=cause):
        discrepancy(instance, **options)


def test_the_reduction_needs_a_carpool():
    with pytest.raises(InputError, match="sizes 1 and 2"):
        carpool_to_flow(one_job({"x": 1}, {"x": 0, "size": 2}))
    with pytest.raises(InputError, match="needs an assignment"):
        carpool_to_flow(FLOW)


@pytest.mark.parametrize(
    "instance",
    [
        {"source": "s", "arcs": [], "demands": {}},
        {"machines": [], "jobs": [], "edges": []},
        {"elements": [], "weights": [], "x": []},
    ],
)
def test_nothing_to_round(instance):
    result = discrepancy(instance)
    assert (result.value, result.ratio) == (0, 0)
