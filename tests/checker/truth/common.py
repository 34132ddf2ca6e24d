"""Matroids, assignments and linear programs, straight from their definitions."""

import json
from functools import lru_cache, wraps
from itertools import product
from typing import NamedTuple

from gmpy2 import mpq

from tests.support.matroids import independent_sets, maximal, subsets


def remembered(function):
    """Caches a function of JSON values: most mutants share their instance."""
    cached = lru_cache(64)(lambda text: function(*json.loads(text)))
    return wraps(function)(lambda *arguments: cached(json.dumps(arguments)))


def numbers(texts):
    return [mpq(text) for text in texts]


def distinct(names):
    assert len(set(names)) == len(names)
    return frozenset(names)


@remembered
def _family(elements, matroid):
    distinct(elements)
    family = independent_sets(elements, matroid)
    bases = set(maximal(family))
    if any(f'"{word}"' in json.dumps(matroid) for word in ("bases", "circuits", "groups")):
        assert all(any(members <= basis for basis in bases) for members in family)
        for first, second in product(bases, bases):
            for x in first - second:
                assert any(first - {x} | {y} in bases for y in second - first)
    return family, bases


def family_of(instance):
    return _family(instance["elements"], instance["matroid"])[0]


def bases_of(instance):
    return _family(instance["elements"], instance["matroid"])[1]


def by_name(instance, key):
    values = instance.get(key, ["0"] * len(instance["elements"]))
    return dict(zip(instance["elements"], numbers(values), strict=True))


def weigh(values, members):
    return sum((values.get(e, 0) for e in members), mpq(0))


def dot(entries, point):
    return sum((w * point[e] for e, w in entries.items()), mpq(0))


class Model(NamedTuple):
    """Elements are names, or for an assignment pairs (machine, job)."""

    solutions: list
    weights: dict
    x: dict | None
    costs: dict
    rows: list  # (entries, lower, upper)
    lines: list

    def chosen(self, claim):
        chosen = claim["chosen"]
        if isinstance(chosen, dict):
            chosen = [(machine, job) for job, machine in chosen.items()]
        assert distinct(chosen) in self.solutions
        return frozenset(chosen)

    def prefixes(self):
        return [
            {e: self.weights[e] for e in line[: end + 1]}
            for line in self.lines
            for end in range(len(line))
        ]


def _optional(fields, key):
    return mpq(fields[key]) if key in fields else None


@remembered
def model_of(instance):
    if "jobs" in instance:
        return _assignment(instance)
    elements, weights = instance["elements"], by_name(instance, "weights")
    rows = [
        (
            {name: mpq(w) for name, w in row["entries"].items()},
            _optional(row, "lower"),
            _optional(row, "upper"),
        )
        for row in instance.get("rows", ())
    ]
    if "rows" not in instance:
        rows = [(weights, None, None)]
    assert all(w >= 0 for entries, _, _ in [*rows, (weights, 0, 0)] for w in entries.values())
    solutions = list(bases_of(instance)) if "matroid" in instance else subsets(elements)
    x = by_name(instance, "x") if "x" in instance else None
    return Model(solutions, weights, x, by_name(instance, "costs"), rows, [elements])


def _assignment(instance):
    edges = {(edge["machine"], edge["job"]): edge for edge in instance["edges"]}
    assert len(edges) == len(instance["edges"])
    machines, jobs = instance["machines"], instance["jobs"]
    sizes, costs = ({e: mpq(edges[e].get(key, 0)) for e in edges} for key in ("size", "cost"))
    shared = all("x" in edge for edge in edges.values())
    lines = [[(m, j) for j in jobs if (m, j) in edges] for m in machines]
    return Model(
        list(map(frozenset, product(*([e for e in edges if e[1] == job] for job in jobs)))),
        sizes,
        {e: mpq(edges[e]["x"]) for e in edges} if shared else None,
        costs,
        [
            ({e: sizes[e] for e in line}, None, _optional(instance.get("capacities", {}), machine))
            for machine, line in zip(machines, lines)
        ],
        lines,
    )


def is_mean(solutions, point):
    """Whether the point is a convex combination of these sets."""
    rows = [([e in s for s in solutions], share, share) for e, share in point.items()]
    return minimum([0] * len(solutions), [*rows, ([1] * len(solutions), 1, 1)]) is not None


def minimum(costs, rows):
    """The least c·z over z ≥ 0 within rows (entries, lower, upper), by the textbook simplex.

    None if there is no such z. The program must be bounded.
    """
    sides = []
    for entries, lower, upper in rows:
        limits = [(lower, 0)] if lower == upper else [(lower, -1), (upper, 1)]
        sides += [(entries, limit, slack) for limit, slack in limits if limit is not None]
    table = []
    for at, (entries, limit, slack) in enumerate(sides):
        slacks = [slack * (other == at) for other in range(len(sides))]
        table.append([mpq(-a if limit < 0 else a) for a in (*entries, *slacks, limit)])
    width = len(costs) + len(sides)
    # Each row starts with an artificial variable, and their sum is minimised before the cost.
    basis = [at - len(table) for at in range(len(table))]
    shortfall = [-sum(row[j] for row in table) for j in range(width + 1)]
    table += [shortfall, [mpq(c) for c in costs] + [mpq(0)] * (len(sides) + 1)]
    while improving := [j for j in range(width) if (table[-2][j], table[-1][j]) < (0, 0)]:
        j = improving[0]
        *_, i = min(
            (table[i][-1] / table[i][j], b, i) for i, b in enumerate(basis) if table[i][j] > 0
        )
        pivot = [a / table[i][j] for a in table[i]]
        table = [[a - row[j] * b for a, b in zip(row, pivot)] if row[j] else row for row in table]
        table[i], basis[i] = pivot, j
    return None if table[-2][-1] else -table[-1][-1]
