"""Roundings, duals and polytopes."""

from tests.checker.edges.building import assignment_of, certificate, instance_of, row
from tests.checker.stored import stored
from tools.corpus import altered

HALF = "1/2"


def _rounding(instance, method, chosen, discrepancy, bound, *rounds, costs=("0", "0")):
    claim = {"prefix": method.startswith("prefix"), "method": method, "chosen": chosen}
    claim |= {"discrepancy": discrepancy, "bound": bound}
    claim |= {"cost": costs[0], "fractional_cost": costs[1]}
    return certificate("rounding", instance, claim, rounds=list(rounds))


def _halves(size, rank=None, **vectors):
    return instance_of(rank, weights=[1] * size, x=[HALF] * size, **vectors)


def _alternating(method, size, bound, *rounds):
    """Of so many halves, every other one is chosen."""
    return _rounding(_halves(size), method, list("acegik"[: size // 2]), HALF, bound, *rounds)


def _dearer(rank):
    instance, step = _halves(2, rank, costs=[1, 0]), {"ones": [0], "zeros": [1]}
    return _rounding(instance, "prefix-uniform", ["a"], HALF, "1", step, costs=("1", HALF))


def _optimum(rows, x, cost, dual):
    instance = instance_of(costs=[HALF, 1]) | {"rows": rows}
    return certificate("lp-optimum", instance, {"x": x, "cost": cost}, dual=dual)


def _outside(x, key, limit):
    claim = {key: ["a"], "value": x, "limit": limit}
    return certificate("outside-polytope", instance_of(x=[x]), claim)


def _steps(*steps):
    return [{"weight": weight, "remove": out, "add": into} for weight, out, into in steps]


_EMPTY = instance_of(weights=[], x=[])
_AT_LEAST = [row({"a": 1}, lower=HALF), row({"b": 2}, lower=HALF)]
_DUAL = [[0, HALF], [1, HALF]]
# Machine p's jobs by falling size are i, k, j; so i and k may not both go there, but i and j may.
_JOBS = assignment_of(
    *((machine, job, HALF, size) for machine in "pq" for job, size in zip("ijkl", (4, 2, 3, 1)))
)
_FIRST_TWO = {"i": "p", "j": "p", "k": "q", "l": "q"}
_SIDES = {"ones": [0, 1, 6, 7], "zeros": [2, 3, 4, 5]}
_THREE_QUARTERS = {"moved": [[e, "3/4"] for e in range(6)]}

CASES = {
    "ok.no-rows": _rounding(instance_of(x=[1]), "beck-fiala", ["a"], "0", "0"),
    "round-drop.no-entries": _rounding(_EMPTY, "beck-fiala", [], "0", "0", {"dropped": [[0, 1]]}),
    "ok.no-prefixes": _rounding(_EMPTY, "prefix-uniform-cost", [], "0", "0", {}),
    "rounding-method.several": _rounding(_EMPTY, "other", [], "0", "0"),
    "ok.corollary-11": _rounding(
        assignment_of(("p", "j", 1, 2), ("q", "j", 0, 2)), "degree-bounded", {"j": "p"}, "0", "4"
    ),
    "ok.uniform-may-cost-more": _dearer(1),
    "rounding-cost.no-matroid": _dearer(None),
    "ok.pair-round-after-the-program": _alternating(
        "prefix-uniform-cost", 4, "2", {}, {"ones": [0], "zeros": [1]}, {"ones": [2], "zeros": [3]}
    ),
    "round-pair.after-the-program": _alternating("prefix-uniform-cost", 2, "2", {}, {}),
    "round-limit.band-above": _alternating("prefix-uniform-cost", 6, "2", _THREE_QUARTERS),
    "round-progress.three-of-four": _alternating(
        "prefix-log", 4, "9", {"ones": [0], "moved": [[1, "1/4"], [3, "1/4"]]}
    ),
    "ok.two-of-four": _alternating(
        "prefix-log", 4, "9", {"ones": [0], "zeros": [1]}, {"ones": [2], "zeros": [3]}
    ),
    "round-limit.second-four-below": _alternating(
        "prefix-log", 8, "12", {"ones": [0, 2, 6], "zeros": [1, 3, 4, 5, 7]}
    ),
    "round-progress.binary": _alternating("prefix-binary", 1, "1", {}),
    "round-limit.binary-below": _alternating(
        "prefix-binary", 2, "1", {"zeros": [0], "moved": [[1, "3/4"]]}
    ),
    "round-range.zero": _alternating("prefix-binary", 2, "1", {"ones": [0], "moved": [[1, "0"]]}),
    "ok.slots-by-size": _rounding(_JOBS, "shmoys-tardos", _FIRST_TWO, "1", "4", _SIDES),
    "ok.lower-limits": _optimum(_AT_LEAST, [HALF, "1/4"], HALF, _DUAL),
    "ok.costs-below-one": _optimum([], ["0", "0"], "0", []),
    "dual-sign.zero": _optimum(_AT_LEAST, [HALF, "1/4"], HALF, [[0, "0"]]),
    "round-limit.lower": _optimum(_AT_LEAST, [HALF, "0"], "1/4", _DUAL),
    "ok.x-replaces-the-limits": altered(
        _optimum([row({"a": 1}, upper="0")], [HALF, "0"], "1/4", [[0, HALF]]),
        "instance.x",
        [HALF, "1"],
    ),
    "ok.infeasible-at-x": certificate(
        "infeasible-limits", instance_of(weights=[1], x=[2]), {"margin": "1"}, dual=[[0, "1"]]
    ),
    "ok.corner-of-the-cube": stored("inside-polytope-cube", {"instance.x": list("01010")}),
    "ok.above-the-cube": _outside("2", "violated_set", "1"),
    "ok.below-the-cube": _outside("-1", "short_set", "0"),
    "ok.an-element-returns": certificate(
        "inside-polytope",
        _halves(2, 1),
        {"inside": True},
        membership={"bases": _steps(("1/4", [], [0]), (HALF, [0], [1]), ("1/4", [1], [0]))},
    ),
}
