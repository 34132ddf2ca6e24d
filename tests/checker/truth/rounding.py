"""Roundings, linear programs and membership of the base polytope."""

from collections import Counter
from itertools import product

from gmpy2 import mpq

from tests.checker.truth.common import distinct, dot, is_mean, minimum, model_of, numbers, weigh


def _limits(model):
    if model.x is None:
        return model.rows
    return [(entries, *[dot(entries, model.x)] * 2) for entries, _, _ in model.rows]


def _miss(value, lower, upper):
    return max(0, 0 if lower is None else lower - value, 0 if upper is None else value - upper)


def _least_cost(model):
    """Of a mean of solutions within the limits; None if there is none."""
    rows = [([weigh(w, s) for s in model.solutions], *limits) for w, *limits in _limits(model)]
    costs = [weigh(model.costs, solution) for solution in model.solutions]
    return minimum(costs, [*rows, ([1] * len(costs), 1, 1)])


def _promises(instance, model, prefix):
    """For each method whose hypotheses hold: its bound, and whether it keeps the cost."""
    assignment = "jobs" in instance
    free = not assignment and "matroid" not in instance
    if not prefix:
        entries = [(e, w) for row, _, _ in model.rows for e, w in row.items() if w]
        sparsity = max(Counter(e for e, _ in entries).values(), default=0)
        largest = max((w for _, w in entries), default=0)
        return {
            "degree-bounded": (2 * sparsity * largest, True),
            "beck-fiala": free and (sparsity * largest, True),
            "shmoys-tardos": assignment and (largest, True),
        }
    weights = list(model.weights.values())
    unit = max(weights, default=0) * (2 if assignment else 1)
    halvings = next(h for h in range(99) if 2**h >= len(weights) + 1)
    swaps = (s - {e} | {f} for s in model.solutions for e in s for f in model.weights if f not in s)
    uniform = free or set(swaps) <= set(model.solutions)
    return {
        "prefix-log": (3 * halvings * unit, True),
        "prefix-binary": len(set(filter(None, weights))) <= 1 and (unit, True),
        "prefix-uniform": uniform and (unit, free),
        "prefix-uniform-cost": uniform and (2 * unit, True),
    }


def rounding(instance, claim, said):
    model = model_of(instance)
    if "snap" in claim:
        names = list(model.x)
        x = model.x | {names[e]: mpq(value) for e, value in claim["snap"].get("x", ())}
        distance = max((abs(x[e] - model.x[e]) for e in x), default=0)
        assert mpq(claim["snap"]["distance"]) == distance
        model = model._replace(x=x)
    chosen = model.chosen(claim)
    measured = (
        model._replace(rows=[(w, 0, 0) for w in model.prefixes()]) if claim["prefix"] else model
    )
    worst = max((_miss(weigh(w, chosen), *limits) for w, *limits in _limits(measured)), default=0)
    promises = _promises(instance, model, claim["prefix"]) | {"measured": (worst, False)}
    assert promises.get(claim["method"])
    bound, keeps_cost = promises[claim["method"]]
    assert mpq(claim["discrepancy"]) == worst <= bound == mpq(claim["bound"])
    if model.x is None:
        reference, least = mpq(claim["lower_bound"]), _least_cost(model)
        assert not claim["prefix"] and (least is None or reference <= least)
    else:
        assert mpq(claim["fractional_cost"]) == (reference := dot(model.costs, model.x))
    assert mpq(claim["cost"]) == weigh(model.costs, chosen)
    assert not keeps_cost or mpq(claim["cost"]) <= reference


def optimum(instance, claim, said):
    model = model_of(instance)
    point = dict(zip(model.weights, numbers(claim["x"]), strict=True))
    assert is_mean(model.solutions, point)
    assert not any(_miss(dot(w, point), *limits) for w, *limits in _limits(model))
    assert mpq(claim["cost"]) == dot(model.costs, point) == _least_cost(model)


def infeasible(instance, claim, said):
    assert mpq(claim["margin"]) > 0 and _least_cost(model_of(instance)) is None


def inside(instance, claim, said):
    model = model_of(instance)
    assert claim["inside"] is True and is_mean(model.solutions, model.x)


def outside(instance, claim, said):
    model = model_of(instance)
    sign, key = (1, "violated_set") if "violated_set" in claim else (-1, "short_set")
    members = distinct(claim[key])
    value, limit = mpq(claim["value"]), mpq(claim["limit"])
    assert members <= set(model.x) and value == weigh(model.x, members)
    assert sign * value > sign * limit == max(sign * len(s & members) for s in model.solutions)


def rounded_numbers(instance, claim, said):
    step, height = mpq(claim["step"]), len(instance["elements"])
    exact = [mpq(value) / step for score in instance["scores"] for value in score["weights"]]
    if claim.get("in_proportion"):
        assert min(exact) >= 0
        exact = [value / sum(exact) * mpq(claim["total"]) / step for value in exact]
    found = [mpq(value) / step for column in claim["rounded"] for value in column]
    lines = [range(i, len(exact), height) for i in range(height)]
    lines += [range(at, at + height) for at in range(0, len(exact), height or 1)]

    def changes(y):
        totals = [abs(sum(y[at] - exact[at] for at in line)) for line in lines]
        return max(totals, default=0) >= 1, sum(totals), sum(abs(a - b) for a, b in zip(y, exact))

    assert step > 0 and sum(found) * step == mpq(claim["total"])
    assert abs(sum(found) - sum(exact)) <= mpq(1, 2)
    every = product(*({value // 1, -(-value // 1)} for value in exact))
    rivals = [list(y) for y in every if sum(y) == sum(found)]
    assert found in rivals and changes(found) == min(map(changes, rivals))
    assert changes(found)[2] * step == mpq(claim["distance"])
    if len(claim["rounded"]) == 1:
        best = [y for y in rivals if changes(y) == changes(found)]
        assert ("There is a tie" in said) == (len(best) > 1)
    assert "every row and column is kept" not in said or changes(found)[1] == 0


JUDGES = {
    "rounded-numbers": rounded_numbers,
    "rounding": rounding,
    "lp-optimum": optimum,
    "infeasible-limits": infeasible,
    "inside-polytope": inside,
    "outside-polytope": outside,
}
