"""Certificates of least discrepancies, exact schedules and the two families, and forgeries."""

from __future__ import annotations

import json
from functools import cache

from certify.answers.certificate import Certificate, Json
from certify.inputs import matroid_problem
from certify.problems.discrepancies import discrepancy, family, family_instance
from certify.problems.splits import prove_makespan
from certify.values.budget import Budget
from tools.corpus import DELETE, EXAMPLES, altered


def _schedule(weights: list[int], parts: list[list[int]]) -> Certificate:
    instance = matroid_problem(EXAMPLES / "half-tree.json", weights=weights)
    return prove_makespan(instance, len(parts), parts, Budget())


@cache
def examples() -> dict[str, Certificate]:
    flow, drivers, tree = (
        EXAMPLES / f"{name}.json" for name in ("costly-flow", "drivers", "half-tree")
    )
    vector = {key: value for key, value in json.loads(tree.read_text()).items() if key != "matroid"}
    results = {
        "discrepancy-flow": discrepancy(flow, one_sided=True, keep_cost=True),
        "discrepancy-assignment": discrepancy(drivers, prefix=True),
        "discrepancy-basis": discrepancy(tree, keep_cost=True),
        "discrepancy-vector": discrepancy(vector, prefix=True),
        "discrepancy-at-least": discrepancy(flow, at_least=4),
        "discrepancy-lemmas": discrepancy(family_instance("morell-skutella", 8)),
        "morell-skutella-4": family("morell-skutella", k=4),
        "morell-skutella-all-k": family("morell-skutella", all_k=True),
        "carpool-4": family("carpool", k=4),
        "carpool-all-k": family("carpool", all_k=True),
    }
    return {name: result.certificate for name, result in results.items()} | {
        "exact-schedule": _schedule([1, 9, 4, 2, 7, 5], [[0, 1, 4], [2, 3, 5]]),
        "exact-schedule-plain": _schedule([1] * 6, [[0, 1, 4], [2, 3, 5]]),
    }


def _huge_schedule(schedule: Certificate) -> Json:
    """A short file whose program would have millions of variables."""
    m, parts = 11_000, schedule.claim["parts"]
    data = altered(schedule, "claim.parts", parts + [[]] * (m - len(parts)))
    loads = schedule.claim["loads"] + ["0"] * (m - len(parts))
    data["claim"] |= {"m": m, "loads": loads, "spread": schedule.claim["makespan"]}
    return data


def _tree_forgeries(flow: Certificate) -> dict[str, Json]:
    steps = flow.proof["cases"]
    leaf = next(at for at, step in enumerate(steps) if step[0] == "row")
    root_as_lemma = altered(flow, "proof.lemmas", [{"given": [[0, ">=", "1"]], "cases": steps}])
    circular = [{"given": [], "cases": [["lemma", 0]]}]
    return {
        "missing-case": altered(flow, "proof.cases", steps[:-1]),
        "missing-case.no-steps": altered(flow, "proof.cases", []),
        "extra-step": altered(flow, "proof.cases", [*steps, steps[-1]]),
        "row-holds": altered(flow, f"proof.cases.{leaf}", ["row", 0]),
        "not-whole": altered(flow, "proof.cases.0.1.2", "1/2"),
        "not-whole.total": altered(flow, "proof.totals", [[[0, "1/2"]]]),
        "factor-sign": altered(flow, "proof.sums.0.0.1", "-1"),
        "factor-sign.zero": altered(flow, "proof.sums.0.0.1", "0"),
        "lemma-not-met": altered(root_as_lemma, "proof.cases", [["lemma", 0]]),
        "out-of-range.circular-lemma": altered(flow, "proof.lemmas", circular),
        "wrong-length.rank-without-matroid": altered(flow, "proof.ranks", [[0, []]]),
    }


def _claim_forgeries(made: dict[str, Certificate]) -> dict[str, Json]:
    flow, bound = made["discrepancy-flow"], made["discrepancy-at-least"]
    drivers, tree = made["discrepancy-assignment"], made["discrepancy-basis"]
    vector, member = made["discrepancy-vector"], made["carpool-4"]
    unshared = [{k: v for k, v in edge.items() if k != "x"} for edge in drivers.instance["edges"]]
    return {
        "broken-path": altered(flow, "claim.chosen.x", [0, 4]),
        "broken-path.other-terminal": altered(flow, "claim.chosen.x", [5]),
        "rounding-dearer": altered(flow, "claim.chosen", {"x": [3], "y": [5], "z": [0, 7]}),
        "flow-prefix": altered(flow, "claim.prefix", True),
        "wrong-value.least-discrepancy": altered(flow, "claim.value", "17"),
        "wrong-value.ratio": altered(flow, "claim.ratio", "17/15"),
        "wrong-value.upper-bound": altered(flow, "claim.upper_bound", "15"),
        "wrong-value.largest-demand": altered(flow, "claim.largest", "10"),
        "wrong-conjecture": altered(flow, "claim.refutes", ["morell-skutella"]),
        "wrong-conjecture.within-bound": altered(drivers, "claim.refutes", ["weighted-carpool"]),
        "row-holds.bound-raised": altered(bound, "claim.lower_bound", "7"),
        "value-not-proved": altered(bound, "claim.value", bound.claim["upper_bound"]),
        "value-not-proved.ratio": altered(bound, "claim.ratio", "1"),
        "conservation.discrepancy": altered(flow, "instance.arcs.0.flow", "25"),
        "shares.discrepancy": altered(drivers, "instance.edges.0.x", "1/3"),
        "no-shares": altered(drivers, "instance.edges", unshared),
        "unlisted-edge": altered(drivers, "claim.chosen.mon", "blue"),
        "best-not-basis": altered(tree, "claim.chosen", ["ab", "ac", "bc"]),
        "best-not-basis.too-small": altered(tree, "claim.chosen", ["ab", "ac"]),
        "member-total.discrepancy": altered(tree, "instance.x.0", "1"),
        "nothing-measured": altered(tree, "instance.weights", DELETE),
        "x-not-a-share": altered(vector, "instance.x.0", "3/2"),
        "x-not-a-share.negative": altered(vector, "instance.x.0", "-1/2"),
        "other-member": altered(member, "claim.k", 5),
    }


def _schedule_forgeries(schedule: Certificate, plain: Certificate) -> dict[str, Json]:
    triangle = [["ab", "ac", "bc"], ["ad", "bd", "cd"]]
    return {
        "jobs-not-partitioned": altered(schedule, "claim.parts.0.0", DELETE),
        "machine-dependent": altered(schedule, "claim.parts", triangle),
        "wrong-value.exact-load": altered(schedule, "claim.loads.0", "1"),
        "wrong-value.exact-makespan": altered(schedule, "claim.makespan", "14"),
        "wrong-value.exact-spread": altered(schedule, "claim.spread", "0"),
        "wrong-value.plain-bound": altered(plain, "claim.lower_bound", "4"),
        "row-holds.makespan": altered(schedule, "claim.lower_bound", "18"),
        "limit-program": _huge_schedule(schedule),
    }


def _family_forgeries(flow: Certificate, carpool: Certificate) -> dict[str, Json]:
    # Both are valid instances, but not the theorem's.
    moved = altered(carpool, "instance.amounts.j1>m1", ["6", "2"])
    moved = altered(moved, "instance.amounts.j1>m2", ["-3", "8"])
    return {
        "gadget-sign": altered(flow, "instance.amounts.u>ta", ["0", "0"]),
        "gadget-balance": altered(flow, "instance.amounts.u>ta", ["3", "2"]),
        "gadget-balance.hub": altered(flow, "instance.sizes.hub", ["1", "8"]),
        "gadget-balance.job": altered(carpool, "instance.sizes.j2", ["2", "7"]),
        "other-gadget": moved,
        "other-gadget.largest": altered(flow, "claim.largest", ["-2", "6"]),
        "other-theorem": altered(flow, "claim.from_k", 3),
        "other-theorem.conjecture": altered(flow, "claim.refutes", ["goemans"]),
        "no-counterexample": altered(flow, "claim.lower_bound", ["0", "8"]),
        # 9k − 4 exceeds 8k only from k = 5 on, and 7k + 100 only up to k = 99.
        "sign-varies": altered(flow, "claim.lower_bound", ["-4", "9"]),
        "sign-varies.large-k": altered(flow, "claim.lower_bound", ["100", "7"]),
        "row-holds.all-k": altered(flow, "claim.lower_bound", ["-2", "9"]),
        "hub-satisfied": altered(flow, "proof.cap", 2),
        "hub-satisfied.carpool": altered(carpool, "proof.cap", 2),
    }


def forgeries() -> dict[str, Json]:
    made = examples()
    return {
        **_tree_forgeries(made["discrepancy-flow"]),
        **_claim_forgeries(made),
        **_schedule_forgeries(made["exact-schedule"], made["exact-schedule-plain"]),
        **_family_forgeries(made["morell-skutella-all-k"], made["carpool-all-k"]),
    }
