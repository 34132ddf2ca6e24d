"""Cheapest assignments and bases."""

from tests.checker.edges.building import certificate, instance_of, row
from tools.corpus.optima import EVERY_JOB, by_prices, priced

_BOTH = priced([7, "1"], [8, "1"])


def _if(choice, sense, bound):
    return ["if", [choice, sense, str(bound)]]


def _cheapest_of_three(lower_bound, cases):
    """One of a, b and c, at costs 1, 2 and 3. Row 3 is the cost."""
    claim = {"objective": "cost", "chosen": ["b"], "cost": "2", "lower_bound": lower_bound}
    proof = {"ranks": [], "totals": [], "sums": [], "lemmas": [], "cases": cases}
    instance = instance_of(1, costs=[1, 2, 3]) | {"rows": [row({"a": 1})]}
    return certificate("optimum", instance, claim, **proof)


_GREEDY = ["greedy", 3]

CASES = {
    "ok.one-job-to-a-machine": by_prices(EVERY_JOB, _BOTH),
    "ok.a-knapsack-without-room": by_prices(
        EVERY_JOB, [_if(0, ">=", 1), _if(1, ">=", 1), *_BOTH * 3]
    ),
    "ok.cheapest-basis": _cheapest_of_three("1", [_GREEDY]),
    "row-holds.cheapest-basis": _cheapest_of_three("3/2", [_GREEDY]),
    "ok.dependent-case": _cheapest_of_three(
        "1", [_if(0, ">=", 1), _if(1, ">=", 1), *[_GREEDY] * 3]
    ),
    "ok.case-without-a-basis": _cheapest_of_three(
        "1", [*(_if(choice, "<=", 0) for choice in range(3)), *[_GREEDY] * 4]
    ),
    "row-holds.after-a-closed-case": _cheapest_of_three("2", [_if(0, "<=", 0), *[_GREEDY] * 2]),
}
