"""Partitions, schedules and their traces."""

from tests.checker.edges.building import certificate, claiming, instance_of
from tests.checker.stored import stored
from tools.corpus import DELETE, altered
from tools.corpus.equitable import by_hand, repair, swap, traced


def _schedule(weights, owners, makespan, lower_bound):
    data = by_hand(weights, owners, {})
    claim = {key: data["claim"][key] for key in ("parts", "loads", "spread", "ef1")}
    claim |= {"m": data["claim"]["k"], "makespan": makespan, "lower_bound": lower_bound}
    return certificate("schedule", data["instance"], claim)


def _even(*groups):
    """The parts are ab and cd, and these are the groups of a quota."""
    listed = [{"elements": list(group), "minimum": 0, "maximum": 2} for group in groups]
    data = claiming(by_hand([1] * 4, [0, 0, 1, 1], {}), even=True)
    return altered(data, "instance.matroid", {"type": "quota", "rank": 2, "groups": listed})


def _with_rank(data, rank):
    return altered(data, "instance.matroid.rank", rank)


_NOTHING = {"parts": [[]], "loads": ["0"], "spread": "0", "ef1": True}
_NO_ELEMENTS = instance_of(0, weights=[])
_SIX_IN_RANK_2 = instance_of(2, weights=[0] * 6)
_TWO_SETS = {"k": 2, "bases": True, "rank": 2, "violated_set": list("abcde")}
# Equitable, but the second part outweighs the first even without its heaviest element.
_UNFAIR = [4, 3, 3, 2], [0, 1, 1, 1]

CASES = {
    "ok.no-elements": certificate(
        "partition",
        _NO_ELEMENTS,
        _NOTHING | {"k": 1, "bases": True, "even": True},
        start=[],
        rebalances=[],
        swaps=[],
    ),
    "ok.no-jobs": certificate(
        "schedule", _NO_ELEMENTS, _NOTHING | {"m": 1, "makespan": "0", "lower_bound": "0"}
    ),
    "ok.an-empty-part": by_hand([1], [1], {}),
    "ok.not-ef1": by_hand(*_UNFAIR, {}),
    "wrong-ef1.modest": claiming(by_hand([1, 1], [0, 1], {}), ef1=False),
    "ok.bound-rounded-to-the-unit": _schedule([2, 2, 2], [0, 0, 1], "4", "4"),
    "ok.even-sizes": claiming(by_hand([1, 1, 1], [0, 0, 1], {}), even=True),
    "ok.even-trees": stored("partition-k4", {"claim.even": True}),
    "ok.even-groups": _even("ac", "", "bd"),
    "not-even.last-group": _even("a", "b", "cd"),
    "ok.too-many-for-bases": certificate("no-partition", _SIX_IN_RANK_2, _TWO_SETS),
    "ok.not-one-basis": certificate(
        "no-partition", _SIX_IN_RANK_2, {"k": 1, "bases": True, "rank": 2}
    ),
    "missing-field.violated-set": altered(
        certificate("no-partition", _SIX_IN_RANK_2, _TWO_SETS | {"bases": False}),
        "claim.violated_set",
        DELETE,
    ),
    "unfinished.repairs-short-of-ef1": traced(*_UNFAIR, "repairs", []),
    "ok.rebalances-need-no-ef1": traced(*_UNFAIR, "rebalances", []),
    "ok.rebalanced-to-the-largest-weight": traced(
        [1, 1, 1], [0, 0, 0], "rebalances", [swap([0, 1], [0])]
    ),
    "pair-not-extreme.equitable": traced([1, 1, 1], [0, 0, 1], "rebalances", [swap([0, 1], [0])]),
    "dependent-part.at-the-end-of-a-trace": _with_rank(
        traced([3, 3, 0, 0], [0, 0, 1, 1], "rebalances", [swap([0, 1], [0])]), 2
    ),
    # In these two, a last swap makes the parts independent again.
    "dependent-part.after-a-rebalance": _with_rank(
        traced([6, 6, 2, 1], [0, 0, 1, 1], "rebalances", [swap([0, 1], [0])], [swap([1, 0], [3])]),
        2,
    ),
    "dependent-part.after-a-swap": _with_rank(
        traced(
            [6, 5, 3, 2], [0, 0, 1, 1], "rebalances", [], [swap([0, 1], [1]), swap([1, 0], [3])]
        ),
        2,
    ),
    "ok.t-weighs-tau": traced(
        [5, 5, 1, 0], [0, 0, 1, 1], "repairs", [repair(1, [0, 1], [0, 2], 2)]
    ),
    "ok.repair-takes-an-active-element": traced(
        [1, 1, 1, 1], [0, 0, 0, 1], "repairs", [repair(0, [0, 1], [0, 1, 3], None)]
    ),
    "ok.two-repairs": traced(
        [9, 9, 9, 9, 1, 1, 1],
        [0, 0, 0, 0, 1, 1, 1],
        "repairs",
        [repair(1, [0, 1], [0, 4], 4), repair(1, [0, 1], [1, 5], 5)],
    ),
}
