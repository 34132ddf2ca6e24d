"""Least discrepancies, exact schedules and the families."""

from itertools import combinations

from tests.checker.edges.building import (
    assignment_of,
    certificate,
    claiming,
    instance_of,
    row,
    texts,
)
from tests.checker.stored import stored
from tools.corpus import altered
from tools.hostile import NO_CASES

HALF = "1/2"


def _discrepancy(instance, chosen, upper, largest, lower="0", flags=(), **proof):
    claim = {flag: flag in flags for flag in ("prefix", "one_sided", "keep_cost")}
    claim |= {"chosen": chosen, "lower_bound": lower, "upper_bound": upper}
    claim |= {"largest": largest, "refutes": []}
    membership = {"membership": {}} if "elements" in instance else {}
    return certificate("discrepancy", instance, claim, **membership | NO_CASES | proof)


def _failing(data, number):
    """The refusal tells the least value of that row, and its limit."""
    return altered(data, "proof.cases", [["row", number]])


def _below(data, lower_bound, refutes):
    claim = {key: data["claim"][key] for key in data["claim"] if key not in ("value", "ratio")}
    return altered(data, "claim", claim | {"lower_bound": lower_bound, "refutes": refutes})


def _by_lemmas(condition, first, second):
    """Three halves of weight 2. Variable 4 counts those taken; rows 5 and 6 bound it."""
    many = {"given": [[4, ">=", "2"]], "cases": [["row", 5]]}
    few = {"given": [[4, "<=", "1"]], "cases": [["row", 6]]}
    data = _discrepancy(
        instance_of(weights=[2] * 3, x=[HALF] * 3),
        *(["a"], "1", "2", "1"),
        totals=[[[0, "1"], [1, "1"], [2, "1"]]],
        sums=[[[1, "1"], [4, "2"]], [[2, "1"], [3, "2"]]],
        lemmas=[many, few],
        cases=[["if", [4, *condition]], ["lemma", first], ["lemma", second]],
    )
    return claiming(data, value="1", ratio=HALF)


def _schedule(weights, parts, loads, spread, lower_bound):
    claim = {"m": len(parts), "parts": list(map(list, parts)), "loads": texts(loads)}
    claim |= {"makespan": str(loads[0]), "spread": spread, "lower_bound": lower_bound}
    return certificate("exact-schedule", instance_of(9, weights=weights), claim)


def _every_vector(bits=()):
    """Of five elements, three are all out or all in; and each triple has two rows."""
    if len(bits) < 5:
        condition = ["if", [len(bits), "<=", "0"]]
        return [condition, *_every_vector((*bits, 0)), *_every_vector((*bits, 1))]
    for at, triple in enumerate(combinations(bits, 3)):
        if len(set(triple)) == 1:
            return [["row", 2 * at + 2 - triple[0]]]


_TRIPLES = instance_of(x=[HALF] * 5)
_TRIPLES["rows"] = [row(dict.fromkeys(triple, 1)) for triple in combinations("abcde", 3)]
BY_LEMMAS = _by_lemmas([">=", "2"], 0, 1)
_NOTHING = claiming(
    _discrepancy(instance_of(x=[]) | {"rows": []}, [], "0", "0"), value="0", ratio="0"
)
_ONE_HALF = instance_of(weights=[1], x=[HALF], costs=[0])
_ROWS = instance_of(x=[0, 1, HALF]) | {"rows": [row({"c": 2, "b": 1, "a": 3})]}
_ONE_JOB = _discrepancy(
    assignment_of(("p", "j", HALF, 1), ("q", "j", HALF, 1)), {"j": "p"}, HALF, "1"
)
_FLOW = stored("discrepancy-flow")
_TREE = stored("discrepancy-basis")
_GADGET = stored("morell-skutella-all-k")

CASES = {
    "ok.nothing-to-round": _NOTHING,
    "row-holds.nothing-to-round": claiming(_NOTHING, lower_bound="2"),
    "ok.short-but-no-excess": claiming(
        _discrepancy(_ONE_HALF, [], "0", "1", flags=["one_sided", "keep_cost"]),
        value="0",
        ratio="0",
    ),
    "ok.prefixes-of-rows": _discrepancy(_ROWS, ["a", "c"], "3", "3", flags=["prefix"]),
    "ok.above-the-largest-entry": claiming(
        _discrepancy(
            _TRIPLES,
            *(["a", "b"], "3/2", "1", "3/2"),
            cases=_every_vector(),
        ),
        value="3/2",
        ratio="3/2",
    ),
    "ok.whole-machines": _ONE_JOB,
    "row-holds.a-job's-equation": _failing(_ONE_JOB, 2),
    "ok.lemmas": BY_LEMMAS,
    "lemma-not-met.at-least": _by_lemmas([">=", "1"], 0, 1),
    "lemma-not-met.at-most": _by_lemmas([">=", "3"], 0, 1),
    "wrong-length.total": altered(BY_LEMMAS, "proof.totals.0.0", [0, "1", "1"]),
    "ok.bound-equals-the-largest": _below(_FLOW, "15", []),
    "row-holds.bound-between-units": _below(_FLOW, "33/2", ["goemans"]),
    "missing-field.k": claiming(_ONE_JOB, family="carpool"),
    "missing-field.family": claiming(_ONE_JOB, k=4),
    "other-member.first": stored("carpool-4", {"claim.k": 1}),
    "out-of-range.part": altered(_TREE, "proof.ranks", [[1, []]]),
    "row-holds.rank-row": altered(
        altered(_TREE, "proof.ranks", [[0, ["ab"]]]),
        "proof.cases",
        [["if", [0, ">=", "1"]], ["row", 6]],
    ),
    "ok.one-machine": _schedule([1], ["a"], [1], "0", "1"),
    "ok.halves-not-optimal": _schedule([HALF] * 3, ["abc", ""], ["3/2", 0], "3/2", "1"),
    "ok.sums-for-all-k": altered(_GADGET, "proof.sums", [[[7, "2"]]]),
    "row-holds.exports": _failing(_GADGET, 35),
    "row-holds.an-item's-equation": _failing(_GADGET, 2),
    "row-holds.no-export": stored("carpool-all-k", {"proof.cap": 0}),
    "row-holds.carpool-bound-raised": stored("carpool-all-k", {"claim.lower_bound": ["1", "11"]}),
    "gadget-balance.amount-1": altered(_GADGET, "instance.amounts.u>ta", ["1", "0"]),
    "wrong-length.ranks-for-all-k": altered(_GADGET, "proof.ranks", [[0, []]]),
}
