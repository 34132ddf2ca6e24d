"""The instances of Theorems 17 and 18: k copies of a gadget, joined at a hub.

A gadget's numbers are built from `k` by + and ×, so `k` may be an integer or a symbol.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from certify.models.instances import Arc, AssignmentInstance, Edge, FlowInstance
from certify.values.numbers import whole

FAMILIES = "morell-skutella", "carpool"
# The proof for all k starts here.
FIRST_K = 4
# An instance is built whole, with a gadget for each of the k.
MOST_K = 100_000
HUB = "hub"


@dataclass(frozen=True)
class Gadget:
    """`amounts` holds the flow of each arc, or size × share of each (job, machine).

    `sizes` holds demands or job sizes. No rounding has a discrepancy below `bound`.
    """

    amounts: dict[tuple[str, str], Any]
    sizes: dict[str, Any]
    largest: Any
    bound: Any
    conjecture: str


def gadget(name: str, k: Any) -> Gadget:
    if name == "carpool":
        a, b = 4 * k - 1, 3 * k + 2
        columns = {
            "j1": {"m1": 2 * b - a, "m2": 2 * a},
            "j2": {"m1": a, "m3": b},
            "j3": {HUB: 3 * b - a, "m1": 2 * a - b},
            "j4": {"m1": a + b, "m3": b},
            "j5": {HUB: 3 * b - a, "m3": 2 * a - b},
            "j6": {"m2": b, "m3": a + b},
        }
        amounts = {(job, m): load for job, column in columns.items() for m, load in column.items()}
        sizes = {job: sum(column.values()) for job, column in columns.items()}
        return Gadget(amounts, sizes, a + 2 * b, 11 * k, "weighted-carpool")
    half = {
        ("s", "u"): 15 * k + 3,
        ("u", "eu"): 13 * k + 1,
        ("u", "ta"): 2 * k + 2,
        ("eu", "q"): 9 * k - 3,
        ("eu", HUB): 4 * k + 4,
        ("q", "tb"): 6 * k - 2,
        ("q", "tc"): 3 * k - 1,
    }
    mirror = {"u": "v", "eu": "ev", "ta": "tb", "tb": "ta", "q": "p"}
    amounts = {}
    for (tail, head), flow in half.items():
        amounts[tail, head] = amounts[mirror.get(tail, tail), mirror.get(head, head)] = flow
    sizes = {"ta": 8 * k, "tb": 8 * k, "tc": 6 * k - 2, HUB: 8 * k}
    return Gadget(amounts, sizes, 8 * k, 9 * k - 3, "morell-skutella")


def in_copy(vertex: str, copy: int) -> str:
    """A gadget's vertex, job or machine, as one copy names it."""
    return vertex if vertex in ("s", HUB) else f"{vertex}.{copy}"


def gadget_member(name: str, k: int) -> FlowInstance | AssignmentInstance:
    """The flow of Theorem 17 ("morell-skutella") or the assignment of Theorem 18 ("carpool")."""
    k = whole(k, "k", least=1, most=MOST_K)
    part = gadget(name, k)
    edges = [
        (in_copy(tail, copy), in_copy(head, copy), mpq(amount))
        for copy in range(k)
        for (tail, head), amount in part.amounts.items()
    ]
    sizes = {in_copy(item, c): mpq(size) for c in range(k) for item, size in part.sizes.items()}
    if name == "carpool":
        machines = [in_copy(f"m{machine}", c) for c in range(k) for machine in (1, 2, 3)] + [HUB]
        number = {key: at for names in (machines, sizes) for at, key in enumerate(names)}
        shares = [Edge(number[m], number[j], sizes[j], load / sizes[j]) for j, m, load in edges]
        return AssignmentInstance(machines, list(sizes), shares)
    central = dict.fromkeys((f"c.{copy}" for copy in range(k + 1)), sizes.pop(HUB))
    edges += [(HUB, terminal, demand) for terminal, demand in central.items()]
    return FlowInstance("s", [Arc(*edge) for edge in edges], sizes | central)
