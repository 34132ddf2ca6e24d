"""Least discrepancies, and the two families."""

from collections import Counter
from itertools import accumulate, product

from gmpy2 import mpq

from tests.checker.truth.common import dot, is_mean, model_of, remembered, weigh


def _paths(ends, source, terminal):
    """Every path, as positions in `ends`. A cycle overflows the stack."""
    if terminal == source:
        return [()]
    entering = [(arc, tail) for arc, (tail, head) in enumerate(ends) if head == terminal]
    return [(*path, arc) for arc, tail in entering for path in _paths(ends, source, tail)]


def _flow(instance):
    arcs, source = instance["arcs"], instance["source"]
    ends = [(arc["from"], arc["to"]) for arc in arcs]
    demands = {terminal: mpq(demand) for terminal, demand in instance["demands"].items()}
    kept = Counter()
    for (tail, head), arc in zip(ends, arcs):
        assert mpq(arc["flow"]) >= 0
        kept.update({tail: -mpq(arc["flow"])})
        kept.update({head: mpq(arc["flow"])})
    assert {v: amount for v, amount in kept.items() if amount and v != source} == demands
    outcomes = {}
    for paths in product(*(_paths(ends, source, terminal) for terminal in demands)):
        errors = [
            sum(d for d, path in zip(demands.values(), paths) if a in path) - mpq(arc["flow"])
            for a, arc in enumerate(arcs)
        ]
        extra = sum(error * mpq(arc.get("cost", 0)) for error, arc in zip(errors, arcs))
        outcomes[paths] = errors, extra
    return outcomes, max(demands.values(), default=0)


def _choices(instance, prefix):
    model = model_of(instance)
    assert is_mean(model.solutions, model.x)
    rows = [entries for entries, _, _ in model.rows]
    if prefix and ("jobs" in instance or "weights" in instance):
        rows = model.prefixes()
    elif prefix:
        names = instance["elements"]
        rows = [{e: w.get(e, 0) for e in names[: n + 1]} for w in rows for n in range(len(names))]
    targets, cost = [dot(row, model.x) for row in rows], dot(model.costs, model.x)
    outcomes = {
        s: ([weigh(row, s) - t for row, t in zip(rows, targets)], weigh(model.costs, s) - cost)
        for s in model.solutions
    }
    return outcomes, max((w for row in rows for w in row.values()), default=0)


@remembered
def _outcomes(instance, prefix):
    """Each rounding's errors and extra cost; and the largest size."""
    return _flow(instance) if "arcs" in instance else _choices(instance, prefix)


def _conjectures(instance, claim):
    """Those that promise a rounding within the largest size for this question."""
    if "arcs" in instance:
        costs = [mpq(arc.get("cost", 0)) for arc in instance["arcs"]]
        if claim["keep_cost"]:
            return {"goemans"} if claim["one_sided"] and min(costs) >= 0 else set()
        return {"morell-skutella"}
    if "jobs" not in instance or claim["keep_cost"] or not claim["prefix"]:
        return set()
    edges, jobs = instance["edges"], len(instance["jobs"])
    hypotheses = {
        "weighted-carpool": len({(edge["job"], edge["size"]) for edge in edges}) == jobs,
        "complete-prefix-assignment": len(edges) == jobs * len(instance["machines"]),
    }
    return {name for name, met in hypotheses.items() if met}


def discrepancy(instance, claim, said):
    outcomes, largest = _outcomes(instance, claim["prefix"])
    values = {
        rounding: max([0, *(errors if claim["one_sided"] else map(abs, errors))])
        for rounding, (errors, extra) in outcomes.items()
        if extra <= 0 or not claim["keep_cost"]
    }
    if "arcs" in instance:
        assert not claim["prefix"] and claim["chosen"].keys() == instance["demands"].keys()
        chosen = tuple(tuple(claim["chosen"][terminal]) for terminal in instance["demands"])
    else:
        chosen = model_of(instance).chosen(claim)
    least = min(values.values())
    assert mpq(claim["lower_bound"]) <= least
    assert (mpq(claim["upper_bound"]), mpq(claim["largest"])) == (values[chosen], largest)
    if "value" in claim or "ratio" in claim or "exactly" in said:
        assert mpq(claim["value"]) == least == mpq(claim["ratio"]) * largest
    if claim["refutes"] or "refutes" in said:
        assert least > largest and set(claim["refutes"]) <= _conjectures(instance, claim)
    if "family" in claim or "k" in claim:
        # Every other member of the families is too large to be enumerated here.
        assert (claim["family"], claim["k"]) == ("prefix-bases-cost", 6)
        assert instance["weights"] == "0 1 3/5 1 1/2 1".split()
        assert instance["x"] == "5/6 1/6 2/5 3/5 1/2 1/2".split()


def _least_flow_error(amounts, sizes, k):
    """Of k gadgets that together pass k + 1 paths through the hub."""
    ends = [arc.split(">") for arc in amounts]
    inner = [terminal for terminal in sizes if terminal != "hub"]
    exits = _paths(ends, "s", "hub")
    best = {}
    for paths in product(*(_paths(ends, "s", terminal) for terminal in inner)):
        for counts in product(range(k + 2), repeat=len(exits)):
            routed = [*zip(paths, map(sizes.get, inner))]
            routed += [(path, count * sizes["hub"]) for path, count in zip(exits, counts)]
            error = max(
                abs(sum(size for path, size in routed if a in path) - amount)
                for a, amount in enumerate(amounts.values())
            )
            best[sum(counts)] = min(error, best.get(sum(counts), error))
    reached = {0: 0}
    for _ in range(k):
        steps = [(a + b, max(reached[a], best[b])) for a in reached for b in best]
        reached = dict(sorted(steps, reverse=True))
    return reached[k + 1]


def _least_carpool_error(amounts, sizes, k):
    """Of k blocks of jobs that share one machine, the hub."""
    edges = [tuple(edge.split(">")) for edge in amounts]
    blocks = []
    for chosen in product(*([e for e in edges if e[0] == job] for job in sizes)):
        lines = {machine: [] for _, machine in edges}
        for edge in sorted(edges):
            lines[edge[1]].append(sizes[edge[0]] * (edge in chosen) - amounts[">".join(edge)])
        hub = list(accumulate(lines.pop("hub")))
        blocks.append((hub, max(abs(s) for line in lines.values() for s in accumulate(line))))
    reached = {0: 0}
    for _ in range(k):
        steps = [
            (start + hub[-1], max(worst, own, *(abs(start + s) for s in hub)))
            for start, worst in reached.items()
            for hub, own in blocks
        ]
        reached = dict(sorted(steps, reverse=True))
    return min(reached.values())


def _at(pair, k):
    return mpq(pair[0]) + mpq(pair[1]) * k


@remembered
def _family_error(instance, k):
    amounts, sizes = (
        {name: _at(pair, k) for name, pair in instance[field].items()}
        for field in ("amounts", "sizes")
    )
    assert min(amounts.values()) >= 0
    kept = Counter()
    for edge, amount in amounts.items():
        tail, head = edge.split(">")
        kept.update({tail: -amount, head: amount})
    if instance["family"] == "carpool":
        assert all(kept[job] == -size for job, size in sizes.items())
        return _least_carpool_error(amounts, sizes, k), max(sizes.values())
    assert k * kept["hub"] == (k + 1) * sizes["hub"]
    assert all(kept[v] == sizes.get(v, 0) for v in kept if v not in ("s", "hub"))
    return _least_flow_error(amounts, sizes, k), max(sizes.values())


def family(instance, claim, said):
    """A bound for all k is tried on a few."""
    carpool = instance["family"] == "carpool"
    assert claim["refutes"] == ["weighted-carpool" if carpool else "morell-skutella"]
    for k in claim["from_k"], claim["from_k"] + 1, claim["from_k"] + 8:
        least, largest = _family_error(instance, k)
        assert _at(claim["largest"], k) == largest < _at(claim["lower_bound"], k) <= least


JUDGES = {"discrepancy": discrepancy, "family": family}
