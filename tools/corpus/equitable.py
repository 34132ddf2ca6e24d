"""Partitions and schedules."""

from __future__ import annotations

from gmpy2 import mpq

import certify
from certify.answers.certificate import FORMAT, Certificate, Json
from certify.values.numbers import text, texts
from tools.corpus import DELETE, EXAMPLES, altered, refutation


def impossible(problem: object, **options: object) -> Certificate:
    return refutation(lambda: certify.partition(problem, **options))


def _without_bound(certificate: Certificate) -> Certificate:
    """A partition need not claim a lower bound."""
    data = altered(certificate, "claim.lower_bound", DELETE)
    return Certificate.of(altered(data, "proof.bound", DELETE))


def examples() -> dict[str, Certificate]:
    k4, people = EXAMPLES / "k4.json", EXAMPLES / "people.csv"
    wheel = certify.Graphic(
        [(v, v % 12 + 1) for v in range(1, 13)] + [(0, v) for v in range(1, 13)]
    )
    cubes = [(7 * e % 24 + 1) ** 3 for e in range(24)]
    pairs = certify.Partition(
        "abcdefghijkl", [(("abcdefghijkl"[i : i + 2]), 1) for i in range(0, 12, 2)]
    )
    return {
        "partition-k4": _without_bound(certify.partition(k4, k=2, bases=True).certificate),
        "partition-wheel": certify.partition(wheel, weights=cubes, k=3).certificate,
        "partition-teams": certify.partition(people, k=4).certificate,
        "partition-no-trace": certify.partition(k4, k=3, trace=False).certificate,
        "partition-rebalanced": certify.partition(
            pairs, weights=[9, 1, 8, 2, 7, 2, 9, 3, 6, 1, 8, 4], k=2, method="rebalance"
        ).certificate,
        "schedule-k4": certify.schedule(k4, m=2).certificate,
        "no-partition-k4": impossible(k4, k=1),
        "no-partition-into-bases": impossible(k4, k=3, bases=True),
    }


def by_hand(weights: list[int], final: list[int], proof: Json, rank: int = 9) -> Json:
    """A true description of the parts `final` of a uniform matroid, with any proof."""
    names = list("abcdefghi"[: len(weights)])
    k = max(final) + 1
    parts = [[e for e, home in enumerate(final) if home == part] for part in range(k)]
    loads = [sum(weights[e] for e in part) for part in parts]
    rests = [load - max((weights[e] for e in part), default=0) for part, load in zip(parts, loads)]
    matroid = {"type": "uniform", "rank": rank}
    claim = {
        "k": k,
        "bases": False,
        "even": False,
        "parts": [[names[e] for e in part] for part in parts],
        "loads": texts(loads),
        "spread": text(max(loads) - min(loads)),
        "ef1": max(rests) <= min(loads),
    }
    instance = {"elements": names, "matroid": matroid, "weights": texts(weights)}
    return {
        "format": FORMAT,
        "kind": "partition",
        "instance": instance,
        "claim": claim,
        "proof": proof,
    }


def traced(weights: list[int], start: list[int], method: str, steps: list[Json], swaps=()) -> Json:
    """The certificate of the parts that these steps lead to."""
    final = list(start)
    for step in [*steps, *swaps]:
        for e in step["X"]:
            final[e] = sum(step["pair"]) - final[e]
    return by_hand(weights, final, {"start": start, method: steps, "swaps": list(swaps)})


def repair(tau: int | mpq, pair: list[int], moved: list[int], t: int | None) -> Json:
    return {"tau": text(tau), "pair": pair, "X": moved, "t": t}


def swap(pair: list[int], moved: list[int]) -> Json:
    return {"pair": pair, "X": moved}


def one_repair() -> Json:
    """5, 5 against 1, 1: the truncated loads 2τ and 2 are τ apart at τ = 2."""
    return traced([5, 5, 1, 1], [0, 0, 1, 1], "repairs", [repair(2, [0, 1], [0, 2], 2)])


def forgeries() -> dict[str, Json]:
    made = examples()
    plain, schedule = made["partition-no-trace"], made["schedule-k4"]
    nothing = made["no-partition-k4"]
    genuine = one_repair()
    step = "proof.repairs.0."
    lopsided, halves = [5, 5, 1, 1], [0, 0, 1, 1]
    three_parts = traced(
        [5, 5, 1, 1, 1, 1], [0, 0, 1, 1, 2, 2], "repairs", [repair(2, [0, 1], [0, 2], 2)]
    )
    return {
        "not-a-partition.missing": altered(genuine, "claim.parts.0.0", DELETE),
        "not-a-partition.twice": altered(genuine, "claim.parts.0", ["a", "b", "c"]),
        "wrong-value.load": altered(plain, "claim.loads.0", "1"),
        "wrong-value.spread": altered(plain, "claim.spread", "0"),
        "wrong-value.makespan": altered(schedule, "claim.makespan", "15"),
        "wrong-value.lower-bound": altered(
            altered(schedule, "proof.bound", DELETE), "claim.lower_bound", "16"
        ),
        "average-bound": by_hand(lopsided, halves, {}),
        "not-equitable": by_hand([3, 2, 3, 1], [0, 0, 1, 2], {}),
        "wrong-ef1": altered(by_hand([5, 3, 3, 3], [0, 1, 1, 1], {}), "claim.ef1", True),
        "not-bases": altered(plain, "claim.bases", True),
        "not-even": altered(by_hand([3, 1, 1, 1], [0, 1, 1, 1], {}), "claim.even", True),
        "dependent-part": by_hand([3, 1, 1, 1], [0, 1, 1, 1], {}, rank=2),
        "dependent-part.on-the-way": altered(
            traced([1, 1], [0, 0], "repairs", [repair(0, [0, 1], [0], None)]),
            "instance.matroid.rank",
            1,
        ),
        "wrong-rank": altered(nothing, "claim.rank", 0),
        "no-obstacle": altered(nothing, "claim.k", 2),
        "no-obstacle.bases-exist": altered(made["no-partition-into-bases"], "claim.k", 2),
        "foreign-element": altered(three_parts, step + "X", [0, 4]),
        "tau-falls": altered(genuine, step + "tau", "-1"),
        "invariant": altered(genuine, step + "tau", "3"),
        "pair-not-tight": altered(genuine, step + "tau", "3/2"),
        "potential": traced([1, 1, 1], [0, 0, 1], "repairs", [repair(0, [0, 1], [0], None)]),
        "wrong-t": altered(genuine, step + "t", 3),
        "active-count": altered(genuine, step + "X", [0, 1, 2]),
        "unfinished": traced(lopsided, halves, "repairs", [], [swap([0, 1], [0, 2])]),
        "idle-move": altered(genuine, "proof.found", [0]),
        "trace-end": altered(genuine, step + "X", [1, 2]),
        "pair-not-extreme": traced(lopsided, halves, "rebalances", [swap([1, 0], [0, 2])]),
        "not-rebalanced": traced(
            lopsided, halves, "rebalances", [swap([0, 1], []), swap([0, 1], [0, 2])]
        ),
        "swap-no-gain": traced(lopsided, [0, 1, 0, 1], "repairs", [], [swap([0, 1], [0, 1])]),
        "swap-breaks-ef1": traced(
            [3, 6, 1, 3, 3], [2, 0, 1, 0, 1], "repairs", [], [swap([0, 1], [3])]
        ),
    }
