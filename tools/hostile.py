"""Short certificates that would cost a careless checker gigabytes or hours. Each takes a size."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

from gmpy2 import mpz, next_prime

Json = dict[str, Any]
LONG = "1" + "0" * 90_000
NO_CASES: Json = {"ranks": [], "totals": [], "sums": [], "lemmas": [], "cases": [["row", 0]]}


def _certificate(kind: str, instance: Json, claim: Json, proof: Json) -> Json:
    return {
        "format": "certify/1",
        "kind": kind,
        "instance": instance,
        "claim": claim,
        "proof": proof,
    }


def _names(count: int) -> list[str]:
    return [f"e{e}" for e in range(count)]


def _uniform(size: int, rank: int, **fields: object) -> Json:
    return {"elements": _names(size), "matroid": {"type": "uniform", "rank": rank}, **fields}


def _coprime(count: int) -> list[str]:
    prime = mpz(10**6)
    return [f"1/{(prime := next_prime(prime))}" for _ in range(count)]


def _not_one_basis(size: int, matroid: Json, rank: int) -> Json:
    """True if `rank` is the rank, and not 0."""
    instance = {"elements": _names(size), "matroid": matroid}
    return _certificate("no-partition", instance, {"k": size + 1, "bases": True, "rank": rank}, {})


def long_basis(size: int) -> Json:
    return _not_one_basis(size, {"type": "bases", "bases": [_names(size)]}, size)


def huge_rank(rank: int) -> Json:
    return _not_one_basis(1, {"type": "uniform", "rank": rank}, 1)


def many_parts(k: int) -> Json:
    claim = {"k": k, "bases": False, "even": False, "ef1": True}
    claim |= {"parts": [], "loads": [], "spread": "0"}
    return _certificate("partition", _uniform(0, 0, weights=[]), claim, {})


def long_number(digits: int) -> Json:
    data = long_basis(1)
    data["instance"]["weights"] = ["1" * digits]
    return data


def many_circuits(size: int) -> Json:
    """All elements are parallel."""
    names = _names(size)
    pairs = [[a, b] for at, a in enumerate(names) for b in names[:at]]
    return _not_one_basis(size, {"type": "circuits", "circuits": pairs}, 1)


def nested_duals(depth: int) -> Json:
    matroid: Json = {"type": "uniform", "rank": 1}
    for _ in range(depth):
        matroid = {"type": "dual", "of": matroid}
    return _not_one_basis(2, matroid, 1)


def long_column(height: int) -> Json:
    column = [f"1/{LONG}"] + ["1"] * (height - 1)
    return _not_one_basis(1, {"type": "linear", "field": "Q", "columns": [column]}, 1)


def coprime_weights(size: int) -> Json:
    instance = _uniform(size, size, weights=_coprime(size), x=["1"] * size)
    claim = {"prefix": True, "method": "measured", "chosen": _names(size)}
    claim |= dict.fromkeys(("cost", "fractional_cost", "discrepancy", "bound"), "0")
    return _certificate("rounding", instance, claim, {})


def colliding_weights(size: int) -> Json:
    """Python gives all of these numbers the same hash."""
    data = coprime_weights(size)
    data["instance"]["weights"] = [str(e * (2**61 - 1)) for e in range(size)]
    return data


def long_loads(swaps: int) -> Json:
    """Two parts hold a huge weight each, and even out their small ones a swap at a time."""
    names = _names(2 * swaps + 2)
    load = str(mpz(LONG) + swaps)
    instance = _uniform(len(names), len(names), weights=[LONG, LONG] + ["1"] * 2 * swaps)
    parts = [names[:1] + names[swaps + 2 :], names[1 : swaps + 2]]
    claim = {"k": 2, "bases": False, "even": False, "ef1": True}
    claim |= {"parts": parts, "loads": [load, load], "spread": "0"}
    steps = [{"pair": [0, 1], "X": [e + 2]} for e in range(swaps)]
    proof = {"start": [0, 1] + [0] * 2 * swaps, "repairs": [], "swaps": steps}
    return _certificate("partition", instance, claim, proof)


def coprime_mixture(count: int) -> Json:
    steps = [{"weight": weight, "remove": [], "add": []} for weight in _coprime(count)]
    proof = {"membership": {"bases": steps}}
    return _certificate("inside-polytope", _uniform(0, 0, x=[]), {"inside": True}, proof)


def coprime_multipliers(count: int) -> Json:
    rows = [{"name": "r", "entries": {"e0": "1"}, "lower": "2"}] * count
    proof = {"dual": list(map(list, enumerate(_coprime(count))))}
    return _certificate("infeasible-limits", _uniform(1, 1, rows=rows), {"margin": "1"}, proof)


def _discrepancy(instance: Json, chosen: object, largest: str, **proof: object) -> Json:
    """True if the fractional solution is `chosen` itself."""
    claim = dict.fromkeys(("prefix", "one_sided", "keep_cost"), False)
    zeros = dict.fromkeys(("lower_bound", "upper_bound", "value", "ratio"), "0")
    answer = {"chosen": chosen, "largest": largest, "refutes": []}
    return _certificate("discrepancy", instance, claim | zeros | answer, NO_CASES | proof)


def _one_machine(jobs: int, **proof: object) -> Json:
    names = _names(jobs)
    edges = [{"machine": "m", "job": job, "x": "1", "size": "1"} for job in names]
    instance = {"machines": ["m"], "jobs": names, "edges": edges}
    return _discrepancy(instance, dict.fromkeys(names, "m"), "1", **proof)


def long_prefixes(count: int) -> Json:
    data = _one_machine(count)
    data["instance"]["edges"][0]["size"] = data["claim"]["largest"] = LONG
    data["claim"]["prefix"] = True
    return data


def growing_sums(count: int) -> Json:
    """Each row is a multiple of the one before."""
    return _one_machine(1, sums=[[[4 + at, "9" * 9]] for at in range(count)])


def growing_totals(count: int) -> Json:
    return _one_machine(1, totals=[[[1 + at, "9" * 9]] for at in range(count)])


def _star(demands: list[int], path: int) -> Json:
    """A path of idle arcs from the source, whose end also reaches every terminal."""
    names = _names(len(demands))
    ends = [("v0", name, demand) for name, demand in zip(names, demands)]
    ends += [(f"v{v}", f"v{v + 1}", 0) for v in range(path)]
    ends += [(f"v{path}", name, 0) for name in names]
    instance = {
        "source": "v0",
        "arcs": [{"from": tail, "to": head, "flow": str(flow)} for tail, head, flow in ends],
        "demands": dict(zip(names, map(str, demands))),
    }
    # A proof without any split would spare the checker the program.
    cases = [["if", [0, "<=", "0"]], ["row", 0], ["row", 0]]
    paths = {name: [a] for a, name in enumerate(names)}
    return _discrepancy(instance, paths, str(max(demands)), cases=cases)


def many_terminals(count: int) -> Json:
    return _star([1] * count, count)


def many_demands(count: int) -> Json:
    return _star(list(range(1, count + 1)), count)


def large_member(k: int) -> Json:
    """Claims to be a member of a family."""
    data = many_demands(2)
    data["claim"] |= {"family": "morell-skutella", "k": k}
    return data


def many_machines(m: int) -> Json:
    parts: list[list[str]] = [[name] for name in _names(40)] + [[]] * (m - 40)
    claim = {"m": m, "parts": parts, "loads": [str(len(part)) for part in parts]}
    claim |= {"spread": "1", "makespan": "1", "lower_bound": "0"}
    return _certificate("exact-schedule", _uniform(40, 1, weights=["1"] * 40), claim, NO_CASES)


def long_case_chain(rank: int) -> Json:
    """Every swap is prescribed, and the last is said to break a basis."""
    names = _names(2 * rank)
    sides = {"basis": names[:rank], "other": names[rank:]}
    claim = sides | {"leaving": names[:rank], "entering": names[rank:], "exists": False}
    cases = [*([at] for at in range(1, rank)), ["basis"]]
    return _certificate("no-serial-exchange", _uniform(2 * rank, rank), claim, {"cases": cases})


def _written(builder: Callable[[int], Json], size: int) -> Callable[[], str]:
    return lambda: json.dumps(builder(size))


def _with_k(written: str) -> Callable[[], str]:
    return lambda: json.dumps(long_basis(1)).replace('"k": 2', f'"k": {written}')


# What each is, the reason for refusing it under the default limits, and its text.
REFUSED: dict[str, tuple[str, Callable[[], str]]] = {
    "1e9999999999": ("bare-number", _with_k("1e9999999999")),
    "100,000 open brackets": ("limit-depth", lambda: "[" * 100_000),
    "500 nested duals": ("limit-depth", _written(nested_duals, 500)),
    "k = 10^30": ("limit-count", _with_k(str(10**30))),
    "rank = 10^30": ("limit-count", _written(huge_rank, 10**30)),
    "10^12 parts, none listed": ("wrong-length", _written(many_parts, 10**12)),
    "a family's member with k = 10^12": ("other-member", _written(large_member, 10**12)),
    "a number of 10,000,000 digits": ("limit-digits", _written(long_number, 10**7)),
    "50,000 weights with coprime denominators": (
        "limit-denominator",
        _written(coprime_weights, 50_000),
    ),
    "a mixture of 50,000 such weights": ("limit-denominator", _written(coprime_mixture, 50_000)),
    "one long denominator in a column": ("limit-denominator", _written(long_column, 50_000)),
    "44,850 circuits": ("limit-steps", _written(many_circuits, 300)),
    "10,000 prefixes of a long size": ("limit-program", _written(long_prefixes, 10_000)),
    "sums that grow and grow": ("limit-program", _written(growing_sums, 20_000)),
    "totals that grow and grow": ("limit-program", _written(growing_totals, 20_000)),
    "4,200 demands on 12,600 arcs": ("limit-program", _written(many_demands, 4_200)),
}

# Within the limits, but costly for their size: each builder with a size.
COSTLY: dict[str, tuple[Callable[[int], Json], int]] = {
    "one basis of 20,000 elements": (long_basis, 20_000),
    "50,000 weights with one hash": (colliding_weights, 50_000),
    "5,000 swaps between loads of 90,000 digits": (long_loads, 5_000),
    "10,000 multipliers with coprime denominators": (coprime_multipliers, 10_000),
    "500 demands on 1,500 arcs": (many_demands, 500),
    "9,000 machines for 40 jobs": (many_machines, 9_000),
    "a chain of 2,000 cases of a serial exchange": (long_case_chain, 2_000),
}
