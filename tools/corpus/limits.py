"""Certificates of the families whose bounds tend to a limit, and forgeries."""

from __future__ import annotations

from functools import cache

from certify.answers.certificate import Certificate, Json
from certify.problems.discrepancies import family
from tools.corpus import altered


@cache
def examples() -> dict[str, Certificate]:
    members = {"prefix-gap": 2, "prefix-bases": 5, "prefix-bases-cost": 6}
    results = {f"{name}-all-k": family(name, all_k=True) for name in members}
    results |= {f"{name}-{k}": family(name, k=k) for name, k in members.items()}
    return {name: result.certificate for name, result in results.items()}


def _with(original: Certificate | Json, path: str, over: str, under: str) -> Json:
    """Another formula. Each side gives its constant and its factors of j and of k."""
    return altered(original, path, [over.split(), under.split()])


def _rebuilt(original: Certificate, room: str, **formulas: str) -> Json:
    """Other formulas, each as "over / under", which pass the earlier rules together."""
    data = _with(original, "proof.room", *room.split("/"))
    for field, formula in formulas.items():
        data = _with(data, f"instance.{field}", *formula.split("/"))
    return data


def _other_traps(traps: Certificate, size: str, share: str, last: str) -> Json:
    return _rebuilt(traps, size, rung_size=size, rung_share=share, last_share=last)


def _trap_forgeries(traps: Certificate) -> dict[str, Json]:
    return {
        "rule-open.trap-base": altered(traps, "claim.base", "1001/1000"),
        "rule-open.trap-shortfall": altered(traps, "claim.shortfall", "999/1000"),
        "rule-open.size-above-1": _with(traps, "instance.rung_size", "1 1 0", "0 0 2"),
        "rule-open.rung-fits": _with(traps, "instance.rung_size", "-1 1 0", "0 0 2"),
        "rule-open.trap-room": _with(traps, "proof.room", "0 1 0", "0 0 3"),
        "rule-open.last-share": _with(traps, "instance.last_share", "0 1 0", "0 0 2"),
        "rule-open.negative-share": _with(traps, "instance.last_share", "-2 1 0", "0 0 2"),
        "rule-open.falling": _other_traps(traps, "1 1 0 / 1 0 2", "1 0 0 / 1 1 0", "0 1 0 / 1 0 2"),
        "rule-open.rising": _other_traps(traps, "0 1 0 / 0 0 4", "1 0 0 / 0 1 0", "-1 1 0 / 0 0 4"),
        "rule-open.room-0": _other_traps(traps, "1 1 0 / 2 0 2", "1 0 0 / 1 1 0", "0 1 0 / 2 0 2"),
        "rule-open.first": _other_traps(traps, "0 1 0 / 0 0 4", "1 0 0 / 0 2 0", "-1 1 2 / 0 0 4"),
        "denominator-sign": _with(traps, "instance.rung_share", "1 0 0", "-2 1 0"),
        "denominator-sign.negative": _with(traps, "proof.room", "0 -1 0", "0 0 -2"),
    }


def _ladder_forgeries(free: Certificate, costly: Certificate) -> dict[str, Json]:
    return {
        "rule-open.ladder-base": altered(free, "claim.base", "1501/1000"),
        "rule-open.cost-shortfall": altered(costly, "claim.shortfall", "499/100"),
        "rule-open.cost-needed": altered(costly, "instance.family", "prefix-bases"),
        "rule-open.element-fits": _with(free, "instance.rung_weight", "-3 1 0", "0 1 0"),
        "rule-open.ladder-room": _with(free, "proof.room", "-4 1 0", "1 1 0"),
        "rule-open.room-4": _rebuilt(
            free, "-3 1 0 / 1 1 0", rung_weight="-1 1 0 / 1 1 0", rung_share="2 0 0 / 1 1 0"
        ),
        # These are the family's numbers, but not in its own terms.
        "other-gadget.formula": _with(free, "instance.rung_share", "4 0 0", "0 2 0"),
        "other-theorem.first-member": altered(free, "claim.from_k", 0),
        "other-theorem.harmonic": altered(costly, "claim.harmonic", True),
    }


def forgeries() -> dict[str, Json]:
    made = examples()
    return {
        **_trap_forgeries(made["prefix-gap-all-k"]),
        **_ladder_forgeries(made["prefix-bases-all-k"], made["prefix-bases-cost-all-k"]),
        "other-member.ladders": altered(
            made["prefix-bases-cost-6"], "claim.family", "prefix-bases"
        ),
        "other-member.huge": altered(made["prefix-bases-cost-6"], "claim.k", 10**9),
    }
