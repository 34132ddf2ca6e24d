"""Instances for the discrepancy tests and benchmark: disguised families and random paths."""

import random

from gmpy2 import mpq

from certify.cases import family_instance


def disguised(instance, seed):
    """The same flow or assignment with meaningless names, and arcs or edges in random order."""
    rng = random.Random(seed)

    def aliases(names):
        names = sorted(set(names))
        return dict(zip(names, (f"n{number}" for number in rng.sample(range(10**6), len(names)))))

    def shuffled(items):
        items = list(items)
        return rng.sample(items, len(items))

    if "arcs" in instance:
        new = aliases(arc[end] for arc in instance["arcs"] for end in ("from", "to"))
        arcs = [{**arc, "from": new[arc["from"]], "to": new[arc["to"]]} for arc in instance["arcs"]]
        demands = dict(shuffled((new[t], demand) for t, demand in instance["demands"].items()))
        return {"source": new[instance["source"]], "arcs": shuffled(arcs), "demands": demands}
    new = aliases([*instance["machines"], *instance["jobs"]])
    return {
        "machines": shuffled(new[machine] for machine in instance["machines"]),
        "jobs": [new[job] for job in instance["jobs"]],
        "edges": shuffled(
            {**edge, "machine": new[edge["machine"]], "job": new[edge["job"]]}
            for edge in instance["edges"]
        ),
    }


def disguised_family(name, k, seed=0):
    return disguised(family_instance(name, k).to_json(), seed)


def two_exit_path(terminals, seed, digits=30):
    """A path on which each terminal has an early exit, which costs, and a free late one.

    This is the shape of the published counterexamples to Goemans' cost conjecture. As there,
    demands are within a quarter of the largest, and every early exit costs about the same.
    """
    rng, one = random.Random(seed), 10**digits
    late = rng.sample(range(terminals, 2 * terminals), terminals)
    leaving, exits, demands = [0] * (2 * terminals), [], {}
    for t in range(terminals):
        demand = rng.randint(3 * one // 4, one)
        early = rng.randint(demand // 10, 9 * demand // 10)
        price = mpq(rng.randint(90, 110) * one, 100 * demand)
        demands[f"t{t}"] = str(mpq(demand, one))
        for vertex, amount, cost in (t, early, price), (late[t], demand - early, 0):
            leaving[vertex] = amount
            exits.append((f"v{vertex}", f"t{t}", amount, cost))
    spine = [(f"v{v}", f"v{v + 1}", sum(leaving[v + 1 :]), 0) for v in range(2 * terminals - 1)]
    arcs = [
        {"from": tail, "to": head, "flow": str(mpq(amount, one)), "cost": str(cost)}
        for tail, head, amount, cost in spine + exits
    ]
    return {"source": "v0", "arcs": arcs, "demands": demands}
