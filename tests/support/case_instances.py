"""Instances for tests and benchmarks: disguised families, random paths, gadgets."""

import random
from itertools import pairwise

from gmpy2 import mpq

from certify.problems.discrepancies import family_instance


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


# Each job: its first machine and size there, its share there, its second machine and size there.
# If the first job is not on `a`, the other two leave `a` or `b` over 1.13 behind. If it is, the
# hub falls behind by 0.048. So 24 copies have the least prefix discrepancy 1.1368.
THREE_JOBS = [
    ("a", "1", "0.952", "hub", "1"),
    ("a", "0.44", "0.42", "b", "1"),
    ("a", "1", "0.442", "b", "1"),
]


def amplified(gadget, copies, tiny=None):
    """Copies in a row, with one hub. With `tiny`, a job has that size on any other machine."""
    machines = ["hub", *(f"{machine}{copy}" for copy in range(copies) for machine in "ab")]
    jobs, edges = [], []
    for copy in range(copies):
        for number, (first, first_size, x, second, second_size) in enumerate(gadget):
            jobs.append(f"j{copy}.{number}")
            own = {first: (first_size, mpq(x)), second: (second_size, 1 - mpq(x))}
            places = dict.fromkeys(machines if tiny else (), (tiny, 0))
            places |= {m if m == "hub" else f"{m}{copy}": place for m, place in own.items()}
            edges += [
                {"machine": machine, "job": jobs[-1], "size": size, "x": str(share)}
                for machine, (size, share) in places.items()
            ]
    return {"machines": machines, "jobs": jobs, "edges": edges}


def star(demands):
    arcs = [{"from": "s", "to": f"t{t}", "flow": demand} for t, demand in enumerate(demands)]
    return {"source": "s", "arcs": arcs, "demands": {arc["to"]: arc["flow"] for arc in arcs}}


def layers(terminals, depth):
    """Demands 1, 2, 3, ... behind a chain of double arcs, all of which each of them can use."""
    total = terminals * (terminals + 1) // 2
    instance = star(range(1, terminals + 1))
    chain = [*(f"v{v}" for v in range(depth)), "s"]
    for tail, head in pairwise(chain):
        instance["arcs"] += [{"from": tail, "to": head, "flow": f"{n * total}/7"} for n in (3, 4)]
    return instance | {"source": chain[0]}
