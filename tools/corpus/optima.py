"""Cheapest assignments and bases."""

from __future__ import annotations

import certify
from certify.answers.certificate import FORMAT, Certificate, Json
from tools.corpus import DELETE, EXAMPLES, altered, refutation


def assignment(sizes: list[list[int]], costs: list[list[int]] | None, capacity: int | None) -> Json:
    machines, jobs = list("pqr"[: len(sizes)]), list("abcdef"[: len(sizes[0])])
    edges = [
        {"machine": machine, "job": job, "size": str(sizes[i][j])}
        | ({"cost": str(costs[i][j])} if costs else {})
        for i, machine in enumerate(machines)
        for j, job in enumerate(jobs)
    ]
    limits = {} if capacity is None else {"capacities": dict.fromkeys(machines, str(capacity))}
    return {"machines": machines, "jobs": jobs, "edges": edges, **limits}


def examples() -> dict[str, Certificate]:
    sizes = [[4, 5, 3, 6, 2], [5, 3, 4, 2, 6]]
    costs = [[2, 3, 4, 1, 7], [6, 5, 1, 8, 2]]
    row = {"name": "weight", "entries": {"a": 5, "b": 4, "c": 3, "d": 2}, "lower": 6, "upper": 8}
    knapsack = {"elements": list("abcd"), "costs": [-9, -7, -5, "-5/2"], "rows": [row]}
    star = certify.Graphic([("hub", leaf) for leaf in "abc"])
    return {
        "optimum-assignment": certify.optimise(assignment(sizes, costs, 10)).certificate,
        "optimum-makespan": certify.optimise(assignment(sizes, None, None)).certificate,
        "optimum-tree": certify.optimise(EXAMPLES / "k4.json", max_degree=2).certificate,
        "optimum-set": certify.optimise(knapsack).certificate,
        "no-solution": refutation(lambda: certify.optimise(assignment(sizes, costs, 7))),
        "no-solution-tree": refutation(lambda: certify.optimise(star, max_degree=2)),
    }


def by_prices(sums: list[Json], cases: list[Json], capacity: int = 3) -> Json:
    """Three jobs of size 2 on two machines. Rows 1 to 6 place the jobs, and 7 and 8 are limits."""
    proof = {"ranks": [], "totals": [], "sums": sums, "lemmas": [], "cases": cases}
    return {
        "format": FORMAT,
        "kind": "no-solution",
        "instance": assignment([[2] * 3] * 2, [[0] * 3] * 2, capacity),
        "claim": {"objective": "cost"},
        "proof": proof,
    }


# Each job is worth 1, and a machine holds only one.
EVERY_JOB = [[[2, "1"], [4, "1"], [6, "1"]]]


def priced(*knapsacks: list[object]) -> list[Json]:
    return [["prices", [10, list(knapsacks)]]]


def forgeries() -> dict[str, Json]:
    made = examples()
    jobs, tree, chosen = made["optimum-assignment"], made["optimum-tree"], made["optimum-set"]
    both = [7, "1"], [8, "1"]
    return {
        "not-a-solution.job": altered(jobs, "claim.chosen.a", DELETE),
        "not-a-solution.cycle": altered(tree, "claim.chosen", ["ab", "ac", "bc"]),
        "limit-broken.capacity": altered(jobs, "claim.chosen", dict.fromkeys("abcde", "p")),
        "limit-broken.lower": altered(chosen, "claim.chosen", []),
        "wrong-value.cost": altered(jobs, "claim.cost", "0"),
        "row-holds.cost": altered(jobs, "claim.lower_bound", "1000"),
        "row-holds.greedy": altered(tree, "claim.lower_bound", "1000"),
        "row-holds.one-knapsack": by_prices(EVERY_JOB, priced([7, "1"])),
        "repeated.knapsack": by_prices(EVERY_JOB, priced([7, "1"], [7, "1"])),
        "row-holds.coarse-steps": by_prices(EVERY_JOB, priced([7, "2"], [8, "2"])),
        "row-holds.room-for-two": by_prices(EVERY_JOB, priced(*both), capacity=4),
        "factor-sign.step": by_prices(EVERY_JOB, priced([7, "0"])),
        "unknown-word.greedy": by_prices(EVERY_JOB, [["greedy", 10]]),
        "unknown-word.makespan": altered(tree, "claim.objective", "makespan"),
    }
