"""Valid certificates of every kind that are small enough for brute force."""

from gmpy2 import mpq

import certify
from tests.checker.stored import stored
from tests.checker.truth.common import bases_of
from tests.support import CERTIFICATES
from tests.support.matroids import subsets
from tests.support.teams import random_request


def small_stored():
    paths = sorted(CERTIFICATES.glob("*.json"))
    every = [stored(path.stem) for path in paths if not path.name.startswith("hunt")]
    lists = "elements", "edges", "demands"
    return [c for c in every if all(len(c["instance"].get(key, ())) <= 10 for key in lists)]


def _matroid(random, names):
    def each(draw):
        return [draw() for _ in names]

    groups = [{"elements": names[i::2], "capacity": random.randint(1, 2)} for i in range(2)]
    quotas = [{"elements": names[i::3], "minimum": i, "maximum": 2} for i in range(2)]
    matroid = random.choice(
        [
            {"type": "uniform", "rank": 3},
            {"type": "partition", "groups": groups},
            {"type": "quota", "rank": 3, "groups": quotas},
            {"type": "graphic", "edges": each(lambda: random.sample("pqrs", 2))},
            {"type": "linear", "field": 3, "columns": each(lambda: random.choices("012", k=3))},
            {"type": "transversal", "neighbours": each(lambda: random.sample("pqr", 2))},
        ]
    )
    return {"type": "dual", "of": matroid} if random.random() < 0.2 else matroid


def _elements(random, *, free=False):
    """Six elements with weights, costs and a mean x of three solutions."""
    names = list("abcdef")
    instance = {"elements": names} | ({} if free else {"matroid": _matroid(random, names)})
    solutions = subsets(names) if free else sorted(map(sorted, bases_of(instance)))
    mixed = random.choices(solutions, k=3)
    return instance | {
        "weights": [random.randint(0, 9) for _ in names],
        "costs": [random.randint(-3, 9) for _ in names],
        "x": [str(mpq(sum(name in s for s in mixed), 3)) for name in names],
    }


def _numbers(random):
    """Enough of them that prices come before a case tree."""
    return {"elements": list("abcdefgh"), "weights": [random.randint(1, 20) for _ in range(8)]}


def _with_rows(random, *, keep_x):
    instance = _elements(random, free=random.random() < 0.3)
    instance["rows"] = [
        {
            "name": name,
            "entries": {e: random.randint(1, 4) for e in random.sample("abcdef", 3)},
            random.choice(["lower", "upper"]): random.randint(1, 6),
        }
        for name in "uv"
    ]
    return {key: value for key, value in instance.items() if keep_x or key != "x"}


def _assignment(random, *, keep_x=True):
    edges = []
    for job in "ijkl":
        share = mpq(random.randint(0, 5), 5)
        for machine, x in zip(random.sample("pqr", 2), (share, 1 - share)):
            edge = {"machine": machine, "job": job} | ({"x": str(x)} if keep_x else {})
            edges.append(edge | {"size": random.randint(1, 6), "cost": random.randint(0, 5)})
    limits = {} if keep_x else {"capacities": {machine: random.randint(2, 7) for machine in "pqr"}}
    return {"machines": list("pqr"), "jobs": list("ijkl"), "edges": edges} | limits


def _flow(random):
    """Three terminals, each with two exits from the path s, a, b."""
    exits = [(v, t, random.randint(1, 6)) for t in "tuw" for v in random.sample("sab", 2)]
    spine = [("s", "a", "ab"), ("a", "b", "b")]
    arcs = exits + [(u, v, sum(f for w, _, f in exits if w in later)) for u, v, later in spine]
    return {
        "source": "s",
        "arcs": [{"from": u, "to": v, "flow": f, "cost": random.randint(0, 3)} for u, v, f in arcs],
        "demands": {t: sum(f for _, v, f in exits if v == t) for t in "tuw"},
    }


def _calls(random):
    def flags(*names):
        return {name: random.random() < 0.5 for name in names}

    def moved_x():
        instance = _elements(random)
        return instance | {"x": random.sample(instance["x"], 6)}

    def pair():
        instance = _elements(random)
        basis, other = random.choices(sorted(map(sorted, bases_of(instance))), k=2)
        leaving = [e for e in basis if e not in other][:1]
        entering = [e for e in other if e not in basis][:1]
        return instance, {"basis": basis, "other": other, "leaving": leaving, "entering": entering}

    other = {"elements": list("fedcba"), "matroid": _matroid(random, list("fedcba"))}
    question = "prefix", "one_sided", "keep_cost"
    method = random.choice(["sweep", "rebalance"])
    return [
        (certify.partition, _elements(random), {"k": random.randint(1, 3), "method": method}),
        (
            certify.partition,
            _elements(random),
            {"k": random.choice([2, 3, "least"]), "exact": True},
        ),
        (certify.partition, _numbers(random), {"k": 4}),
        (certify.schedule, _numbers(random), {"m": 4}),
        (certify.schedule, _numbers(random), {"max_load": random.randint(15, 40)}),
        (certify.schedule, _elements(random), {"max_load": random.randint(7, 20)}),
        (certify.schedule, _elements(random), {"m": 3}),
        (certify.pack, _elements(random), {"k": random.choice([1, 2, 3, 4, "most"])}),
        (certify.pack, {k: v for k, v in _elements(random).items() if k != "weights"}, {"k": 3}),
        (certify.intersect, _elements(random), flags("largest") | {"other": other}),
        (certify.schedule, _elements(random), {"m": random.randint(2, 3), "exact": True}),
        (certify.round, _with_rows(random, keep_x=True), flags("prefix")),
        (certify.round, _with_rows(random, keep_x=False), {}),
        (certify.round, _assignment(random), flags("prefix")),
        (certify.round, _assignment(random, keep_x=False), {}),
        (certify.optimise, _with_rows(random, keep_x=False), {}),
        (certify.optimise, _assignment(random, keep_x=False), {}),
        (certify.partition, *random_request(random)),
        (certify.relax, _with_rows(random, keep_x=False), {}),
        (certify.relax, _assignment(random, keep_x=False), {}),
        (certify.membership, _elements(random), {}),
        (certify.membership, moved_x(), {}),
        (certify.discrepancy, _with_rows(random, keep_x=True), flags(*question)),
        (certify.discrepancy, _assignment(random), flags(*question)),
        (certify.discrepancy, _flow(random), flags("one_sided", "keep_cost")),
        (certify.blocks, _elements(random), flags("all") | {"near": random.randint(5, 20)}),
        (certify.blocks, moved_x(), {}),
        (certify.separation, _elements(random), {}),
        (certify.exchange, _elements(random), {"subset": random.sample("abcdef", 3)}),
        (certify.gabow, *pair()),
    ]


def solved(random):
    """The certificates of one random question of each sort. A few are no valid questions."""
    for solver, instance, options in _calls(random):
        try:
            yield solver(instance, **options).certificate.data
        except certify.Impossible as proof:
            yield proof.certificate.data
        except certify.InputError:
            continue
