"""Small discrepancy instances, and their answers by trying every rounding."""

from itertools import accumulate, product

from gmpy2 import mpq
from hypothesis import strategies as st

from tests.support.matroids import all_bases, matroid_instances, subsets, weight_lists

COSTS = st.integers(-2, 6).map(str)


def _shares(draw, count):
    amounts = draw(st.lists(st.integers(0, 5), min_size=count, max_size=count).filter(any))
    return [mpq(amount, sum(amounts)) for amount in amounts]


def paths_to(instance, vertex):
    if vertex == instance["source"]:
        return [[]]
    entering = [(a, arc["from"]) for a, arc in enumerate(instance["arcs"]) if arc["to"] == vertex]
    return [[*path, a] for a, tail in entering for path in paths_to(instance, tail)]


@st.composite
def flows(draw):
    """With parallel arcs, idle arcs, equal demands, and arcs that leave terminals."""
    size = draw(st.integers(2, 6))
    ends = [(draw(st.integers(0, head - 1)), head) for head in range(1, size)]
    pairs = [(tail, head) for head in range(size) for tail in range(head)]
    pairs += [(-1, size - 1), (-1, 0), (1, size)]  # from nowhere, into the source, to nowhere
    ends += draw(st.lists(st.sampled_from(pairs), min_size=1, max_size=4))
    arcs = [
        {"from": f"v{tail}", "to": f"v{head}", "flow": mpq(0), "cost": draw(COSTS)}
        for tail, head in draw(st.permutations(ends))
    ]
    terminals = range(size - 1, 0, -1)[: draw(st.sampled_from([4, 3, 3, 2, 1]))]
    amounts = draw(weight_lists(len(terminals)))
    demands = {f"v{t}": mpq(amount) or mpq(1) for t, amount in zip(terminals, amounts)}
    instance = {"source": "v0", "arcs": arcs, "demands": {t: str(d) for t, d in demands.items()}}
    for terminal, demand in demands.items():
        paths = paths_to(instance, terminal)
        for path, share in zip(paths, _shares(draw, len(paths))):
            for a in path:
                arcs[a]["flow"] += share * demand
    for arc in arcs:
        arc["flow"] = str(arc["flow"])
    return instance


@st.composite
def assignments(draw, carpool=False):
    machines = list("pqr"[: draw(st.sampled_from([3, 3, 2, 1]))])
    jobs = [f"j{job}" for job in range(draw(st.sampled_from([6, 5, 4, 3, 1, 0])))]
    sizes = draw(weight_lists(3 * len(jobs)))
    edges = []
    for at, job in enumerate(jobs):
        homes = draw(st.permutations(machines))[: draw(st.sampled_from([2, 3, 2, 1]))]
        for option, (machine, share) in enumerate(zip(homes, _shares(draw, len(homes)))):
            size, cost = sizes[3 * at + (0 if carpool else option)], draw(COSTS)
            edges.append(dict(machine=machine, job=job, x=str(share), size=size, cost=cost))  # noqa: C408
    return {"machines": machines, "jobs": jobs, "edges": draw(st.permutations(edges))}


def allowed_sets(instance):
    if "matroid" in instance:
        return all_bases(instance["elements"], instance["matroid"])
    return list(map(sorted, subsets(instance["elements"])))


@st.composite
def bases(draw):
    instance = draw(matroid_instances())
    if draw(st.integers(0, 7)) == 7:
        del instance["matroid"]
    elements = instance["elements"]
    mixed = [draw(st.sampled_from(allowed_sets(instance))) for _ in range(3)]
    shares = _shares(draw, 3)
    instance["x"] = [str(sum(s for s, basis in zip(shares, mixed) if e in basis)) for e in elements]
    instance["costs"] = [draw(COSTS) for _ in elements]
    fields = draw(st.sampled_from([["weights"], ["rows"], ["weights", "rows"]]))
    if "weights" in fields:
        instance["weights"] = draw(weight_lists(len(elements)))
    if "rows" in fields:
        instance["rows"] = []
        for row in range(draw(st.sampled_from([2, 3, 1, 0]))):
            members = draw(st.permutations(elements))[draw(st.integers(0, 2)) :]
            entries = dict(zip(members, draw(weight_lists(len(members)))))
            instance["rows"].append({"name": f"r{row}", "entries": entries})
    return instance


def _flow_roundings(instance, prefix):
    arcs, demands = instance["arcs"], instance["demands"]
    for paths in product(*(paths_to(instance, terminal) for terminal in demands)):
        off = [-mpq(arc["flow"]) for arc in arcs]
        for path, demand in zip(paths, demands.values()):
            for a in path:
                off[a] += mpq(demand)
        yield off, sum(mpq(arc.get("cost", 0)) * change for arc, change in zip(arcs, off))


def _deviations(lines, prefix):
    return [off for line in lines for off in (accumulate(line) if prefix else [sum(line)])]


def _assignment_roundings(instance, prefix):
    options = [[e for e in instance["edges"] if e["job"] == job] for job in instance["jobs"]]
    for taken in product(*options):
        moves = [(edge, (edge in taken) - mpq(edge["x"])) for job in options for edge in job]
        lines = [
            [mpq(edge["size"]) * move for edge, move in moves if edge["machine"] == machine]
            for machine in instance["machines"]
        ]
        yield _deviations(lines, prefix), sum(mpq(e.get("cost", 0)) * move for e, move in moves)


def _basis_roundings(instance, prefix):
    elements = instance["elements"]
    if "weights" in instance and (prefix or "rows" not in instance):
        rows = [dict(zip(elements, instance["weights"]))]
    else:
        rows = [row["entries"] for row in instance["rows"]]
    for basis in allowed_sets(instance):
        moves = {e: (e in basis) - mpq(share) for e, share in zip(elements, instance["x"])}
        lines = [[mpq(row.get(e, 0)) * moves[e] for e in elements] for row in rows]
        cost = sum(mpq(c) * moves[e] for e, c in zip(elements, instance.get("costs", [])))
        yield _deviations(lines, prefix), cost


def least_discrepancy(instance, *, prefix=False, one_sided=False, keep_cost=False):
    kind = next(key for key in ("arcs", "edges", "elements") if key in instance)
    every = {"arcs": _flow_roundings, "edges": _assignment_roundings, "elements": _basis_roundings}
    return min(
        max([0, *(off if one_sided else map(abs, off))])
        for off, extra_cost in every[kind](instance, prefix)
        if extra_cost <= 0 or not keep_cost
    )
