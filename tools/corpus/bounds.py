"""Lower bounds on spreads, makespans and numbers of parts."""

from __future__ import annotations

import certify
from certify.answers.certificate import Certificate, Json
from certify.values.numbers import texts
from tools.corpus import DELETE, EXAMPLES, altered, refutation

# Too many for a case tree to come first, and counting alone does not settle them.
NUMBERS = [20, 17, 12, 12, 9, 8, 5, 4]
QUOTA = certify.Quota("abcd", 3, [("ab", 1, 2)])


def items(weights: list[int]) -> Json:
    return {"elements": list("abcdefghijkl"[: len(weights)]), "weights": weights}


def examples() -> dict[str, Certificate]:
    k4, numbers = EXAMPLES / "k4.json", items(NUMBERS)
    results = {
        "partition-by-counting": certify.partition(items([9, 8, 8, 7, 7]), k=2),
        "partition-by-prices": certify.partition(numbers, k=4, size=8),
        "partition-by-prices-even": certify.partition(numbers, k=4),
        "partition-by-cases": certify.partition(k4, k=2, exact=True),
        "partition-fewest": certify.partition(k4, k="least"),
        "partition-found": certify.partition(items(list(range(1, 10))), k=3),
        "schedule-by-prices": certify.schedule(numbers, m=4),
        "exact-schedule-by-prices": certify.schedule(numbers, m=4, exact=True),
        "exact-schedule-minimums": certify.schedule(QUOTA, weights=[1, 1, 2, 0], m=2, exact=True),
        "bin-packing": certify.schedule(numbers, max_load=23),
        "bin-packing-by-rank": certify.schedule(k4, max_load=100),
        "bin-packing-one": certify.schedule(numbers, max_load=100),
    }
    too_long = refutation(lambda: certify.schedule(numbers, max_load=18))
    return {name: r.certificate for name, r in results.items()} | {"no-bin-packing": too_long}


def _hard_knapsack() -> Json:
    """Every set of these numbers has a load of its own, and the range makes each count as long."""
    weights = [2**e for e in range(60)]
    names = [f"e{e}" for e in range(60)]
    total = texts([sum(weights)])[0]
    window = {"loads": ["1", "9" * 9000], "counted": False, "prices": ["0"] * 60}
    loads = {"loads": [total], "spread": "0", "makespan": total, "lower_bound": "0"}
    return {
        "format": "certify/1",
        "kind": "exact-schedule",
        "instance": {
            "elements": names,
            "matroid": {"type": "uniform", "rank": 60},
            "weights": texts(weights),
        },
        "claim": {"m": 1, "parts": [names], **loads},
        "proof": {"heaviest": [], "windows": [window]},
    }


def forgeries() -> dict[str, Json]:
    made = examples()
    counted, even = made["partition-by-counting"], made["partition-by-prices-even"]
    schedule, bins = made["exact-schedule-by-prices"], made["bin-packing"]
    minimums, fewest = made["exact-schedule-minimums"], made["partition-fewest"]
    missed = {"parts": [["a", "b"], ["c", "d"]], "loads": ["2", "2"], "spread": "0"}
    window, free = "proof.windows.0.", {"loads": ["0", "23"], "counted": False, "prices": ["0"] * 8}
    return {
        "bound-open.spread": altered(counted, "claim.lower_bound", "6"),
        "bound-open.no-count": altered(counted, "proof.bound.heaviest", []),
        "bound-open.no-window": altered(even, "proof.bound.windows", []),
        "bound-open.makespan": altered(schedule, "claim.lower_bound", "25"),
        "bound-open.machines": altered(bins, "claim.max_load", "24"),
        "prices-hold": altered(schedule, window + "loads", ["0", "24"]),
        "prices-hold.nothing": altered(schedule, "proof.windows", [free]),
        "not-whole.price": altered(schedule, window + "prices.0", "1/2"),
        "limit-prices": _hard_knapsack(),
        "wrong-value.plain-spread": altered(counted, "proof.bound", DELETE),
        "unknown-field.idle-bound": altered(counted, "claim.lower_bound", DELETE),
        "unknown-field.idle-set": altered(fewest, "claim.fewest", False),
        "no-obstacle.fewest": altered(fewest, "proof.violated_set", ["ab", "ac"]),
        "no-obstacle.machines": altered(made["bin-packing-by-rank"], "claim.lower_bound", 3),
        "row-holds.spread": altered(made["partition-by-cases"], "claim.lower_bound", "3"),
        "minimum-missed": altered(minimums, "claim", minimums.claim | missed | {"makespan": "2"}),
        "minimum-missed.inner-quota": altered(
            minimums, "instance.matroid", {"type": "truncation", "rank": 3, "of": QUOTA.to_json()}
        ),
        "over-max-load": altered(bins, "claim.max_load", "19"),
        "job-fits": altered(made["no-bin-packing"], "claim.max_load", "20"),
    }
