"""Small rounding problems as JSON, and their measures straight from the definitions."""

from itertools import accumulate

from gmpy2 import mpq
from hypothesis import strategies as st

from tests.support.matroids import all_bases, matroid_instances, subsets, weight_lists

MIXING = st.sampled_from([1, 1, 1, 2, 3, 7, 10**40])


def cost_lists(size):
    """Costs as text, with ties, negative values and 40-digit numbers."""
    families = [st.integers(-1, 1), st.integers(-50, 100), st.integers(10**39, 10**39 + 3)]
    return st.one_of([st.lists(f.map(str), min_size=size, max_size=size) for f in families])


def solutions(instance):
    """Every basis, or every set if there is no matroid."""
    if "matroid" in instance:
        return all_bases(instance["elements"], instance["matroid"])
    return [sorted(members) for members in subsets(instance["elements"])]


@st.composite
def points(draw, kind=None, min_size=0):
    """A matroid with a point x of its polytope. The kind "cube" has no matroid."""
    instance = draw(matroid_instances("uniform" if kind == "cube" else kind, min_size, 8))
    if kind == "cube":
        del instance["matroid"]
    bases, rng = solutions(instance), draw(st.randoms(use_true_random=True))
    mixture = [
        (draw(MIXING), rng.choice(bases)) for _ in range(draw(st.sampled_from([5, 3, 2, 1])))
    ]
    total = sum(share for share, _ in mixture)
    shares = [sum(share for share, basis in mixture if e in basis) for e in instance["elements"]]
    return instance | {"x": [str(mpq(share, total)) for share in shares]}


@st.composite
def row_lists(draw, elements):
    """Rows in which each element has at most two entries, which keeps the bounds tight."""
    rows = [{"name": f"r{i}", "entries": {}} for i in range(draw(st.sampled_from([2, 3, 1, 4])))]
    for _ in range(draw(st.integers(1, 2))):
        for e, weight in zip(elements, draw(weight_lists(len(elements)))):
            draw(st.sampled_from(rows))["entries"][e] = weight
    return rows


@st.composite
def assignments(draw):
    machines = ["p", "q", "r"][: draw(st.sampled_from([3, 2, 1]))]
    jobs = [f"j{j}" for j in range(draw(st.sampled_from([6, 9, 3, 1, 0])))]
    edges = []
    for job in jobs:
        own = draw(st.permutations(machines))[: draw(st.sampled_from([3, 2, 1]))]
        shares = [draw(MIXING)] + [draw(MIXING | st.just(0)) for _ in own[1:]]
        edges += [
            {"machine": machine, "job": job, "x": str(mpq(share, sum(shares)))}
            for machine, share in zip(own, shares)
        ]
    sizes, costs = draw(weight_lists(len(edges))), draw(cost_lists(len(edges)))
    edges = [edge | {"size": d, "cost": c} for edge, d, c in zip(edges, sizes, costs)]
    return {"machines": machines, "jobs": jobs, "edges": list(draw(st.permutations(edges)))}


def by_name(instance, key):
    values = instance.get(key, [0] * len(instance["elements"]))
    return dict(zip(instance["elements"], map(mpq, values)))


def value(entries, point):
    """The value of a row at a point, which is a dict or a set of names."""
    if not isinstance(point, dict):
        point = dict.fromkeys(point, 1)
    return sum(mpq(w) * point.get(e, 0) for e, w in entries.items())


def prefix_discrepancy(instance, chosen):
    x, w = by_name(instance, "x"), by_name(instance, "weights")
    return max(map(abs, accumulate(w[e] * ((e in chosen) - x[e]) for e in x)), default=0)


def machine_errors(instance, chosen, machine):
    """The error of the machine's load after each job."""
    edges = [edge for edge in instance["edges"] if edge["machine"] == machine]
    edges.sort(key=lambda edge: instance["jobs"].index(edge["job"]))
    steps = (mpq(e["size"]) * ((chosen[e["job"]] == machine) - mpq(e["x"])) for e in edges)
    return [0, *accumulate(steps)]
