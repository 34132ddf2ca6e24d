"""Lower bounds on splits, teams, packings and tables, each at its boundary and just past it."""

from tests.checker.edges.building import certificate, claiming, instance_of, row, texts

_NO_STEPS = {"totals": [], "sums": [], "lemmas": []}


def _split(weights, parts, rank=None):
    """An instance, and the fields that every claim about these parts has."""
    instance = instance_of(len(weights) if rank is None else rank, weights=weights)
    weight = dict(zip(instance["elements"], weights))
    loads = [sum(map(weight.get, part)) for part in parts]
    claim = {"parts": list(map(list, parts)), "loads": texts(loads)}
    return instance, claim | {"spread": str(max(loads) - min(loads))}


def _machines(weights, parts, rank=None):
    instance, claim = _split(weights, parts, rank)
    return instance, claim | {"m": len(parts), "makespan": max(claim["loads"], key=int)}


def _makespan(weights, parts, bound, heaviest=(), windows=(), rank=None):
    instance, claim = _machines(weights, parts, rank)
    proof = {"heaviest": list(heaviest), "windows": list(windows)}
    return certificate("exact-schedule", instance, claim | {"lower_bound": str(bound)}, **proof)


def _spread(weights, parts, bound, heaviest=(), windows=()):
    instance, claim = _split(weights, parts)
    claim |= {"k": len(parts), "bases": False, "even": False, "ef1": True}
    proof = {"heaviest": list(heaviest), "windows": list(windows)}
    return certificate("partition", instance, claim | {"lower_bound": str(bound)}, bound=proof)


def _bins(weights, parts, max_load, bound, **proof):
    instance, claim = _machines(weights, parts)
    claim |= {"max_load": max_load, "lower_bound": bound}
    return certificate("bin-packing", instance, claim, **proof)


def _window(least, most, prices, counted=False):
    return {"loads": texts([least, most]), "counted": counted, "prices": texts(prices)}


def _forgetful():
    """A long load makes the first window's steps so dear that the second forgets its tables."""
    weights, total = [2**e for e in range(24)], str(2**24 - 1)
    names = texts(range(24))
    instance = instance_of(24, weights=weights) | {"elements": names}
    claim = {"m": 1, "parts": [names], "loads": [total], "spread": "0"}
    claim |= {"makespan": total, "lower_bound": str(2**24)}
    windows = [_window(2**24, 10**4000, [0] * 24), _window(2**25, 0, [0] * 24)]
    return certificate("exact-schedule", instance, claim, heaviest=[], windows=windows)


_FIVES = [5, 5, 4], ["ac", "b"]  # the loads are 9 and 5, and no set weighs 6, 7 or 8
_BY_MEAN = {"heaviest": [], "windows": []}
# Parts of two elements weigh 4 or 2; without that limit both could weigh 3.
_PAIRS = [3, 1, 1, 1], ["ab", "cd"]

_SPLITS = {
    "ok.one-machine": _makespan([2, 3], ["ab"], 5, [1, 2]),
    "bound-open.one-machine": _makespan([2, 3], ["ab"], "11/2", [1, 2]),
    "ok.two-of-three-share": _makespan(*_FIVES, 9, [3]),
    "bound-open.two-of-three-share": _makespan(*_FIVES, "91/10", [1, 2, 3]),
    "ok.count-of-whole-rounds": _makespan(*_FIVES, 7, [2]),
    "out-of-range.count-of-none": _makespan(*_FIVES, 7, [0]),
    "out-of-range.count-past-all": _makespan(*_FIVES, 7, [4]),
    "ok.spread-of-zero": _spread([], ["", ""], 0),
    "bound-open.spread-of-nothing": _spread([], ["", ""], "1/2"),
    "ok.spread-by-counting": _spread(*_FIVES, 4, [3]),
    "bound-open.spread-by-counting": _spread(*_FIVES, "41/10", [1, 2, 3]),
    "ok.window-without-a-set": _makespan(*_FIVES, 9, [], [_window(6, 8, [0] * 3)]),
    "bound-open.window-starts-late": _makespan(*_FIVES, 9, [], [_window(7, 8, [0] * 3)]),
    "bound-open.window-ends-early": _makespan(*_FIVES, 9, [], [_window(6, 7, [0] * 3)]),
    "prices-hold.set-at-the-least-load": _makespan(*_FIVES, 9, [], [_window(5, 8, [0] * 3)]),
    "prices-hold.set-at-the-greatest-load": _makespan(*_FIVES, 9, [], [_window(6, 9, [0] * 3)]),
    "ok.negative-prices": _makespan(*_FIVES, 7, [], [_window(9, 10, [-1] * 3)]),
    "prices-hold.empty-set": _makespan(*_FIVES, 7, [], [_window(0, 10, [-1] * 3)]),
    "ok.window-counts": _makespan(*_PAIRS, 4, [], [_window(3, 3, [0] * 4, True)], rank=2),
    "prices-hold.window-counts": _makespan(*_PAIRS, 4, [], [_window(3, 3, [0] * 4, True)], rank=3),
    "bound-open.tables-forgotten": _forgetful(),
    "ok.bins-just-too-small": _bins([1, 1], ["a", "b"], "19/10", 2, **_BY_MEAN),
    "bound-open.bins-just-fit": _bins([1, 1], ["a", "b"], "2", 2, **_BY_MEAN),
}


def _teams(parts, loads, spread, weights, **fields):
    """People a, b, ... with one score."""
    names = list("abcd"[: len(weights)])
    instance = {"elements": names, "scores": [{"name": "skill", "weights": texts(weights)}]}
    claim = {"k": len(parts), "parts": list(map(list, parts)), "misses": [], "loads": texts(loads)}
    claim |= {"spreads": [spread], "spread": spread, "lower_bound": spread}
    return certificate("teams", instance, claim | fields)


def _twins(parts, miss):
    """Only a and b are in a group, whose share of a part is 2/3."""
    column = {"name": "family", "values": ["twin", "twin", "", ""]}
    instance = {"elements": list("abcd"), "scores": [], "categories": [column]}
    claim = {"k": 3, "parts": list(map(list, parts)), "misses": [miss], "loads": ["0"] * 3}
    return certificate(
        "teams", instance, claim | {"spreads": [], "spread": "0", "lower_bound": "0"}
    )


def _kept_apart(k):
    instance = {
        "elements": list("abc"),
        "scores": [],
        "apart": [{"name": "x", "values": ["x"] * 3}],
    }
    return certificate("no-teams", instance, {"k": k, "people": list("abc")})


_BY_SHARES = _teams(["a", "bc"], [1, 2], "1/2", [1, 1, 1], shares=["1", "3"])

_TEAMS = {
    "ok.teams-of-nobody": _teams(["", ""], [0, 0], "0", []),
    "ok.teams-below-zero": _teams(["a", "b"], [-1, -2], "1", [-1, -2]),
    "ok.teams-largest-remainder": _BY_SHARES,
    "ok.unequal-teams-by-a-tree": claiming(_BY_SHARES, lower_bound="0")
    | {"proof": {"spread": {"totals": [], "sums": [], "lemmas": [], "cases": [["row", 0]]}}},
    "wrong-value.teams-smaller-remainder": claiming(_BY_SHARES, lower_bound="3/2"),
    "ok.teams-small-group-spread": _twins(["ac", "b", "d"], "0"),
    "ok.teams-small-group-together": _twins(["ab", "c", "d"], "1"),
    "wrong-value.teams-small-group": _twins(["ab", "c", "d"], "0"),
    "ok.one-more-than-the-teams": _kept_apart(2),
    "teams-possible.one-to-a-team": _kept_apart(3),
}


def _table(columns, rounded, total, distance):
    names = list("abcd"[: len(columns[0])])
    scores = [{"name": name, "weights": texts(column)} for name, column in zip("pq", columns)]
    claim = {"step": "1", "rounded": list(map(texts, rounded)), "total": str(total)}
    prices = ["0"] * (len(names) + len(columns) + 1)
    instance = {"elements": names, "scores": scores}
    return certificate("rounded-numbers", instance, claim | {"distance": distance}, prices=prices)


_TABLES = {
    "ok.negative-half-goes-up": _table([["-1/2"]], [[0]], 0, "1/2"),
    "numbers-total.negative-half-goes-down": _table([["-1/2"]], [[-1]], -1, "1/2"),
    "numbers-far.whole-number-moves": _table([[1, 1]], [[2, 0]], 2, "2"),
    "ok.table-keeps-every-line": _table([["1/2"] * 2] * 2, [[1, 0], [0, 1]], 2, "2"),
    "ok.table-changes-its-columns": _table([["1/2"], ["1/2"]], [[1], [0]], 1, "1"),
    "numbers-far.whole-line-moves": _table([["1/2"] * 2] * 2, [[1, 1], [0, 0]], 2, "2"),
}


def _no_packing(rank, k, needed):
    instance = instance_of(rank, weights=[1] * 4)
    return certificate("no-packing", instance, {"k": k, "violated_set": [], "needed": needed})


def _common(chosen, weight, largest, share):
    """The only element weighs -1, which `largest` raises to 1."""
    instance = instance_of(1, weights=[-1])
    instance["other"] = {"elements": ["a"], "matroid": instance["matroid"]}
    claim = {"chosen": list(chosen), "weight": weight, "largest": largest}
    return certificate("intersection", instance, claim, splitting=[share])


_PACKINGS = {
    "ok.one-basis-too-many": _no_packing(2, 3, 2),
    "no-bottleneck.bases-just-fit": _no_packing(2, 2, 2),
    "no-bottleneck.rank-zero": _no_packing(0, 5, 0),
    "ok.heaviest-is-empty": _common("", "0", False, "0"),
    "splitting-gap.empty-is-not-largest": _common("", "0", True, "0"),
    "ok.largest-weighs-less": _common("a", "-1", True, "1"),
}


def _knapsack(bound, cases):
    """Of a and b, worth 1 each, only one fits. Rows 1 and 2 both say so; row 3 is the cost."""
    instance = instance_of(costs=[-1, -1]) | {"rows": [row({"a": 2, "b": 3}, upper="4")] * 2}
    claim = {"objective": "cost", "chosen": ["a"], "cost": "-1", "lower_bound": bound}
    return certificate("optimum", instance, claim, ranks=[], cases=cases, **_NO_STEPS)


def _priced(*steps):
    return ["prices", [3, [[number, str(step)] for number, step in enumerate(steps, 1)]]]


def _widened(choice, most):
    """A condition that loosens a bound; its opposite leaves no room."""
    return [["if", [choice, "<=", str(most)]], _priced(1), _priced(1)]


def _many_cases(count):
    """The limit's row is used under so many different bounds that the earlier are forgotten."""
    deeper = [["if", [1, ">=", str(least)]] for least in range(count, 0, -1)]
    return [step for condition in deeper for step in (condition, _priced(1))] + [_priced(1)]


_OPTIMA = {
    "ok.knapsack": _knapsack("-1", [_priced(1)]),
    "row-holds.knapsack": _knapsack("-9/10", [_priced(1)]),
    "row-holds.knapsack-in-coarse-steps": _knapsack("-1", [_priced(2)]),
    "row-holds.knapsack-counted-twice": _knapsack("0", [_priced(1, 1)]),
    "row-holds.knapsack-under-a-looser-bound": _knapsack("-1", _widened(0, 2)),
    "ok.knapsack-in-many-cases": _knapsack("-1", _many_cases(10)),
}

CASES = _SPLITS | _TEAMS | _TABLES | _PACKINGS | _OPTIMA
