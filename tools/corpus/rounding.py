"""Certificates of rounding and of base polytopes, and a forgery for each way to refuse one."""

from __future__ import annotations

from functools import cache, partial
from itertools import combinations

from certify.answers.certificate import Certificate, Json, issue
from certify.problems import rounding
from tools.corpus import DELETE, EXAMPLES, altered, refutation

K4 = {
    "elements": [u + v for u, v in combinations("abcd", 2)],
    "matroid": {"type": "graphic", "edges": [list(pair) for pair in combinations("abcd", 2)]},
    "weights": ["5", "3", "4", "1", "2", "6"],
    "x": ["1/2"] * 6,
    "costs": ["1", "4", "2", "6", "3", "5"],
}
VECTOR = {
    "elements": list("abcde"),
    "x": ["1/2", "1/3", "3/4", "1/2", "1/5"],
    "costs": ["2", "-1", "3", "1", "4"],
    "rows": [
        {"name": "first", "entries": {"a": "2", "b": "3", "c": "1"}},
        {"name": "second", "entries": {"d": "3", "e": "2"}},
    ],
}
TRIANGLE = {
    "elements": ["ab", "bc", "ac"],
    "matroid": {"type": "graphic", "edges": [["a", "b"], ["b", "c"], ["a", "c"]]},
    "x": ["2/3"] * 3,
}
ROTA, JOBS, NETWORK = (EXAMPLES / f"{name}.json" for name in ("rota", "jobs", "network"))
PERCENTAGES, BUDGET = EXAMPLES / "percentages.csv", EXAMPLES / "budget.csv"

_by_theorem = partial(rounding.round, improve=False)


def _arrivals() -> Certificate:
    """The solver keeps this form for large graphs, so the small example is written out."""
    shifts: dict[str, list[list[int | str]]] = {"a": [], "b": [], "c": [[0, "1/3"]]}
    proof = {"arrivals": [{"vertex": v, "shifts": own} for v, own in shifts.items()]}
    return issue("inside-polytope", TRIANGLE, {"inside": True}, {"membership": proof})


@cache
def examples() -> dict[str, Certificate]:
    """One for each kind and method."""
    thirds = EXAMPLES / "thirds.json"
    results = {
        "rounding-beck-fiala": _by_theorem(VECTOR),
        "rounding-degree-bounded": _by_theorem(K4),
        "rounding-from-limits": _by_theorem(NETWORK),
        "rounding-shmoys-tardos": _by_theorem(JOBS),
        "rounding-snapped": _by_theorem(thirds, snap=True),
        "rounding-prefix-assignment": _by_theorem(thirds, snap=True, prefix=True),
        "rounding-prefix-log": _by_theorem(K4, prefix=True),
        "rounding-prefix-binary": _by_theorem(K4, prefix=True, weights=[1, 1, 0, 1, 1, 1]),
        "rounding-prefix-uniform": _by_theorem(ROTA, prefix=True),
        "rounding-prefix-uniform-cost": _by_theorem(ROTA, prefix=True, costs=range(7)),
        "rounding-measured": rounding.wrap_rounding(K4, ["ac", "bc", "cd"]),
        "rounding-improved": rounding.round(ROTA, prefix=True),
        "rounded-column": rounding.round(PERCENTAGES),
        "rounded-table": rounding.round(BUDGET),
        "rounded-seats": rounding.round({"a": 5, "b": 15, "c": 30, "d": 50}, total=10),
        "lp-optimum": rounding.relax(NETWORK),
        "inside-polytope": rounding.membership(K4),
        "inside-polytope-cube": rounding.membership(VECTOR),
    }
    light = {"name": "weight", "entries": dict(zip(K4["elements"], K4["weights"])), "upper": "5"}
    too_light = {key: K4[key] for key in ("elements", "matroid")} | {"rows": [light]}
    return {name: result.certificate for name, result in results.items()} | {
        "inside-polytope-arrivals": _arrivals(),
        "infeasible-limits": refutation(lambda: _by_theorem(too_light)),
        "outside-polytope": refutation(
            lambda: _by_theorem(K4, x=["3/4", "3/4", "1/4", "3/4", "1/4", "1/4"])
        ),
        "outside-polytope-short": refutation(lambda: _by_theorem(TRIANGLE, x=["0.666"] * 3)),
    }


# name: the example, the path in it, and the value put there.
_CLAIMS: dict[str, tuple[str, str, object]] = {
    "job-without-edge": (
        "shmoys-tardos",
        "instance.jobs",
        [*"render index backup train report".split(), "idle"],
    ),
    "rounding-edge": ("shmoys-tardos", "instance.edges.1", DELETE),
    "rounding-not-basis.cycle": ("degree-bounded", "claim.chosen", ["ab", "ac", "bc"]),
    "rounding-not-basis.short": ("degree-bounded", "claim.chosen", ["ab", "ac"]),
    "rounding-not-basis.long": ("degree-bounded", "claim.chosen", ["ab", "ac", "ad", "bc"]),
    "rounding-not-basis.job": ("shmoys-tardos", "claim.chosen.report", DELETE),
    "rounding-prefix.x": ("shmoys-tardos", "claim.prefix", True),
    "rounding-prefix.weights": ("beck-fiala", "claim.prefix", True),
    "rounding-method.matroid": ("degree-bounded", "claim.method", "beck-fiala"),
    "rounding-method.assignment": ("degree-bounded", "claim.method", "shmoys-tardos"),
    "rounding-method.binary": ("prefix-log", "claim.method", "prefix-binary"),
    "rounding-method.uniform": ("prefix-log", "claim.method", "prefix-uniform"),
    "rounding-method.groups": ("prefix-assignment", "claim.method", "prefix-uniform"),
    "rounding-method.traced": ("degree-bounded", "claim.method", "measured"),
    "wrong-value.rounding-bound": ("degree-bounded", "claim.bound", "6"),
    "wrong-value.rounding-discrepancy": ("prefix-log", "claim.discrepancy", "3"),
    "wrong-value.rounding-cost": ("degree-bounded", "claim.cost", "6"),
    "wrong-value.fractional-cost": ("degree-bounded", "claim.fractional_cost", "11"),
    "wrong-value.rounding-lower-bound": ("from-limits", "claim.lower_bound", "32"),
    "wrong-value.snap": ("snapped", "claim.snap.distance", "1/4000"),
    "shares.unsnapped": ("snapped", "claim.snap", DELETE),
    "unknown-field.lower-bound-with-x": ("degree-bounded", "claim.lower_bound", "7"),
    "repeated-index": ("beck-fiala", "proof.rounds.0.dual.1.0", 0),
    "round-end": ("degree-bounded", "proof.rounds.1", DELETE),
    "round-range": ("degree-bounded", "proof.rounds.0.moved.0.1", "1"),
    "round-fixed.again": ("degree-bounded", "proof.rounds.1.zeros", [4, 0]),
    "round-fixed.twice": ("degree-bounded", "proof.rounds.1.zeros", [4, 2]),
    "round-fixed.pair": ("prefix-uniform", "proof.rounds.0.ones", [2]),
    "round-drop.count": ("degree-bounded", "proof.rounds.1.dropped.0.1", 1),
    "round-drop.early": ("degree-bounded", "proof.rounds.0.dropped", [[0, 6]]),
    "round-limit.kept": ("degree-bounded", "proof.rounds.1.dropped", DELETE),
    "round-limit.relaxation": ("from-limits", "proof.relaxation.moved.0.1", "3/4"),
    "round-limit.four": ("prefix-log", "proof.rounds.0.zeros", [2]),
    "round-limit.counts": ("snapped", "proof.rounds.0", {"ones": [0, 3], "zeros": [1, 2, 4, 5]}),
    "round-limit.band": ("prefix-uniform-cost", "proof.rounds.0", {"zeros": [0, 1, 2, 3, 4]}),
    "round-total": ("snapped", "proof.rounds.0", {"zeros": [0, 1, 2, 3, 4, 5]}),
    "round-progress.idle": ("degree-bounded", "proof.rounds.1", {"dual": [[0, "-1/2"]]}),
    "round-progress.counts": ("snapped", "proof.rounds.0", {}),
    "round-progress.half": ("prefix-assignment", "proof.rounds.0", {}),
    "round-pair.load": ("prefix-uniform", "proof.rounds.0.moved.0.1", "1/4"),
    "round-pair.idle": ("prefix-uniform", "proof.rounds.0", {}),
    "round-improvement.idle": ("improved", "proof.improvement.ones", [0, 4]),
    "round-improvement.early": ("improved", "proof.rounds", []),
    "round-end.unimproved": ("improved", "proof.improvement", DELETE),
    "unknown-field.improvement-without-trace": ("improved", "proof.rounds", DELETE),
    "dual-gap": ("from-limits", "proof.relaxation.dual.0.1", "-1"),
    "dual-gap.round": ("prefix-binary", "proof.rounds.0.dual", DELETE),
    "dual-sign": ("from-limits", "proof.relaxation.dual.0.1", "5/3"),
    "dual-limit": ("prefix-log", "proof.rounds.0.dual.0.0", 2),
}
_BASES, _ARRIVALS = "proof.membership.bases", "proof.membership.arrivals"
_POLYTOPES: dict[str, tuple[str, str, object]] = {
    "wrong-value.optimum": ("lp-optimum", "claim.cost", "31"),
    "dual-gap.optimum": ("lp-optimum", "proof.dual", []),
    "round-limit.optimum": ("lp-optimum", "instance.rows.0.upper", "11"),
    "wrong-value.margin": ("infeasible-limits", "instance.rows.0.upper", "6"),
    "wrong-value.outside-sum": ("outside-polytope", "claim.value", "5/2"),
    "wrong-value.outside-rank": ("outside-polytope", "claim.limit", "1"),
    "outside-holds.rank": (
        "outside-polytope",
        "claim",
        {"violated_set": [], "value": "0", "limit": "0"},
    ),
    "outside-holds.short": (
        "outside-polytope",
        "claim",
        {"short_set": [], "value": "0", "limit": "0"},
    ),
    "inside-claim.false": ("inside-polytope", "claim.inside", False),
    "inside-claim.x": ("inside-polytope", "instance.x", DELETE),
    "member-cube.above": ("inside-polytope-cube", "instance.x.0", "3/2"),
    "member-cube.below": ("inside-polytope-cube", "instance.x.0", "-1/2"),
    "member-cube.proof": ("inside-polytope-cube", "proof.membership", {}),
    "member-total": ("inside-polytope", "instance.x.0", "1/3"),
    "member-weights": ("inside-polytope", f"{_BASES}.0.weight", "1/3"),
    "member-step.absent": ("inside-polytope", f"{_BASES}.0.remove", [0]),
    "member-step.present": ("inside-polytope", f"{_BASES}.1.add", [0, 1, 2]),
    "member-mean": ("inside-polytope", f"{_BASES}.1.remove", [2, 3]),
    "member-dependent": ("inside-polytope", "instance.matroid.edges.5", ["b", "c"]),
    "member-arrivals.twice": ("inside-polytope-arrivals", f"{_ARRIVALS}.1.vertex", "a"),
    "member-arrivals.negative": ("inside-polytope-arrivals", "instance.x", ["-1", "2", "1"]),
    "member-shift.early": ("inside-polytope-arrivals", f"{_ARRIVALS}.0.shifts", [[0, "1/3"]]),
    "member-shift.over": ("inside-polytope-arrivals", f"{_ARRIVALS}.2.shifts.0.1", "1"),
    "member-shift.under": ("inside-polytope-arrivals", f"{_ARRIVALS}.2.shifts.0.1", "-1/3"),
    "member-load.full": ("inside-polytope-arrivals", f"{_ARRIVALS}.2.shifts", []),
    "member-load.newest": ("inside-polytope-arrivals", f"{_ARRIVALS}.2.shifts", [[2, "1/3"]]),
}
_NUMBERS: dict[str, tuple[str, str, object]] = {
    "numbers-step": ("column", "claim.step", "0"),
    "numbers-far": ("column", "claim.rounded.0", ["15", "47", "9", "29"]),
    "numbers-far.fraction": ("column", "claim.rounded.0.0", "27/2"),
    "numbers-prices": ("table", "proof.prices.0", "1000000"),
    "numbers-prices.total": ("column", "proof.prices.5", "1000000"),
    "numbers-far.unscaled": ("seats", "claim.in_proportion", False),
    "numbers-far.other-total": ("seats", "claim.total", "20"),
    "numbers-proportion": ("seats", "instance.scores.0.weights", ["0"] * 4),
    "numbers-proportion.negative": ("seats", "instance.scores.0.weights.0", "-5"),
    "wrong-value.numbers-total": ("column", "claim.total", "101"),
    "wrong-value.numbers-distance": ("column", "claim.distance", "1"),
}


def forgeries() -> dict[str, Json]:
    """Each has one defect; where that takes two changes, the second keeps the numbers in step."""
    genuine = examples()
    made = {
        name: altered(genuine[prefix + source], path, value)
        for prefix, table in (("rounding-", _CLAIMS), ("", _POLYTOPES), ("rounded-", _NUMBERS))
        for name, (source, path, value) in table.items()
    }
    dear = altered(genuine["rounding-measured"], "claim.method", "degree-bounded")
    made["rounding-cost"] = altered(dear, "claim.bound", "12")
    far = rounding.wrap_rounding(ROTA, ["fri", "sat", "sun"], prefix=True).certificate
    made["rounding-bound"] = altered(
        altered(far, "claim.method", "prefix-uniform"), "claim.bound", "12"
    )
    tight = altered(genuine["infeasible-limits"], "instance.rows.0.upper", "6")
    made["farkas-margin"] = altered(tight, "claim.margin", "0")
    bounded = genuine["rounding-degree-bounded"]
    again = [*bounded.proof["rounds"], {"dropped": [[0, 0]]}]
    made["round-drop.again"] = altered(bounded, "proof.rounds", again)
    each_nearest = {"rounded": [["14", "48", "10", "29"]], "total": "101", "distance": "1"}
    column = genuine["rounded-column"]
    made["numbers-total"] = altered(column, "claim", column.claim | each_nearest)
    return made
