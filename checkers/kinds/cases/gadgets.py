"""The checker's own statement of the instances of Theorems 17 and 18: k gadgets and a hub.

An edge of a gadget is written "tail>head". In the flow it is an arc; in the carpool it joins a
job to a machine, and its amount is size × share.
"""

from __future__ import annotations

from gmpy2 import mpq

from checkers.proofs.trees.polynomials import K, Polynomial

THEOREMS = {"morell-skutella": "Theorem 17", "carpool": "Theorem 18"}
BOUNDS = {"morell-skutella": 9 * K - 3, "carpool": 11 * K}
Amounts = dict[str, Polynomial]
HUB = "hub"
_A, _B = 4 * K - 1, 3 * K + 2

# Every arc comes after those that enter its tail. The hub passes 8k to each of k + 1 terminals.
ARCS = {
    "s>u": 15 * K + 3, "s>v": 15 * K + 3,
    "u>eu": 13 * K + 1, "v>ev": 13 * K + 1,
    "u>ta": 2 * K + 2, "v>tb": 2 * K + 2,
    "eu>q": 9 * K - 3, "ev>p": 9 * K - 3,
    "eu>hub": 4 * K + 4, "ev>hub": 4 * K + 4,
    "q>tb": 6 * K - 2, "p>ta": 6 * K - 2,
    "q>tc": 3 * K - 1, "p>tc": 3 * K - 1,
}  # fmt: skip
DEMANDS = {"ta": 8 * K, "tb": 8 * K, "tc": 6 * K - 2, HUB: 8 * K}
# In job order. The hub is the machine that all blocks share.
SHARES = {
    "j1>m1": 2 * _B - _A, "j1>m2": 2 * _A,
    "j2>m1": _A, "j2>m3": _B,
    "j3>hub": 3 * _B - _A, "j3>m1": 2 * _A - _B,
    "j4>m1": _A + _B, "j4>m3": _B,
    "j5>hub": 3 * _B - _A, "j5>m3": 2 * _A - _B,
    "j6>m2": _B, "j6>m3": _A + _B,
}  # fmt: skip
SIZES = {f"j{job}": _A + _B if job == 2 else _A + 2 * _B for job in range(1, 7)}


def _edges(amounts: Amounts, k: int) -> list[tuple[str, str, int]]:
    """The edges of all k gadgets. Copy g of a vertex v is "v.g"."""
    edges = []
    for g in range(k):
        for edge, amount in amounts.items():
            tail, head = (end if end in ("s", HUB) else f"{end}.{g}" for end in edge.split(">"))
            edges.append((tail, head, amount.at(k)))
    return edges


def _flow(k: int) -> object:
    central = {f"c.{g}": DEMANDS[HUB].at(k) for g in range(k + 1)}
    inner = {f"{t}.{g}": d.at(k) for g in range(k) for t, d in DEMANDS.items() if t != HUB}
    arcs = _edges(ARCS, k) + [(HUB, terminal, demand) for terminal, demand in central.items()]
    return {
        "source": "s",
        "arcs": [{"from": tail, "to": head, "flow": str(flow)} for tail, head, flow in arcs],
        "demands": {terminal: str(demand) for terminal, demand in (inner | central).items()},
    }


def _carpool(k: int) -> object:
    sizes = {f"{job}.{g}": size.at(k) for g in range(k) for job, size in SIZES.items()}
    return {
        "machines": [f"m{machine}.{g}" for g in range(k) for machine in (1, 2, 3)] + [HUB],
        "jobs": list(sizes),
        "edges": [
            {"machine": m, "job": j, "x": str(mpq(amount, sizes[j])), "size": str(sizes[j])}
            for j, m, amount in _edges(SHARES, k)
        ],
    }


def member(family: str, k: int) -> object:
    return _carpool(k) if family == "carpool" else _flow(k)
