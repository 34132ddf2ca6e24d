"""Bounds for every k that tend to a limit: each step of an induction is an inequality in j and k.

A load's room is the bound minus its error. docs/format/cases.md has the two inductions.
"""

from __future__ import annotations

from gmpy2 import mpq

from checkers.kinds.cases.limit_families import COSTLY_LADDER, FAMILIES, TRAPS, Forms
from checkers.proofs.quotients import Quotient, Region, S, T, constant
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid

ZERO, ONE, TWO, FOUR = map(constant, (0, 1, 2, 4))
HALF = constant(mpq(1, 2))


def _forms(node: Node) -> Forms:
    return [list(map(Node.whole, form.items(3))) for form in node.items(2)]


def _at(node: Node, j: Quotient, k: Quotient) -> Quotient:
    over, under = (constant(c) + constant(a) * j + constant(b) * k for c, a, b in _forms(node))
    return over.divided(under, node)


def _share(node: Node, region: Region) -> Quotient:
    """A formula that stays between 0 and 1."""
    value = _at(node, region.j, region.k)
    region.require(ZERO, value, node, "it is at least 0")
    region.require(value, ONE, node, "it is at most 1")
    return value


def _bound(claim: Node, k: Quotient) -> Quotient:
    """Without the harmonic sum."""
    base, shortfall = (constant(claim[field].rational()) for field in ("base", "shortfall"))
    return base - shortfall.divided(k, claim)


def _check_traps(instance: Node, claim: Node, room: Node) -> None:
    def last_job(j: Quotient, k: Quotient) -> Quotient:
        """The most room that the partner may have before the last job of trap j."""
        return _at(instance["last_share"], j, k) + _at(room, j - ONE, k)

    j, k, _ = rungs = Region(TWO + S, (TWO + S + T) * HALF, "2 ≤ j ≤ 2k")
    size, share = _share(instance["rung_size"], rungs), _share(instance["rung_share"], rungs)
    before = _at(room, j - ONE, k)
    rungs.require(before, size * (ONE - share), room, "rung j does not fit")
    rungs.require(before + size * share, _at(room, j, k), room, "rung j leaves at most room j")

    j, k, _ = traps = Region(ONE + S, (ONE + S + T) * HALF, "1 ≤ j ≤ 2k")
    left = _at(room, TWO * k, k) - (ONE - _share(instance["last_share"], traps))
    traps.require(left, _at(room, j - ONE, k), room, "the last job springs the next trap")

    # The partner's push plus `last_job` falls up to j = k and then rises.
    j, k, _ = falling = Region(TWO + S, TWO + S + T, "2 ≤ j ≤ k")
    rise = last_job(j, k) - last_job(j - ONE, k)
    falling.require(rise, _at(instance["rung_share"], j, k), room, "trap j is the tighter")
    j, k, _ = rising = Region(TWO + S + T, ONE + S, "1 ≤ k < j")
    rise, share = last_job(j, k) - last_job(j - ONE, k), _at(instance["rung_share"], j, k)
    rising.require(share, rise, room, "trap j − 1 is the tighter")
    rising.require(share * k, ONE, instance["rung_share"], "it is at most 1/k")

    _, k, _ = members = Region(ZERO, ONE + S, "k ≥ 1")
    bound = _bound(claim, k)
    members.require(_at(room, ZERO, k), ZERO, room, "room 0 is none")
    members.require(bound, last_job(k, k), claim, "trap k catches the partner")
    first = bound + ONE.divided(k, claim)
    members.require(first, _at(room, TWO * k, k), claim, "the first job springs trap 2k")


def _check_ladders(instance: Node, claim: Node, room: Node, with_costs: bool) -> None:
    j, k, _ = rungs = Region(FOUR + S, FOUR + S + ONE + T, "4 ≤ j < k")
    weight, share = _share(instance["rung_weight"], rungs), _share(instance["rung_share"], rungs)
    before = _at(room, j + ONE, k)
    rungs.require(before, weight * (ONE - share), room, "rung j's first element does not fit")
    after = before + weight * share - share
    rungs.require(after, _at(room, j, k), room, "rung j leaves at most room j")

    _, k, _ = members = Region(ZERO, FOUR + S, "k ≥ 4")
    members.require(_at(room, FOUR, k), ZERO, room, "room 4 is none")
    jump = ONE - ONE.divided(k, claim)
    reached = _at(room, k, k) + (jump if with_costs else jump * HALF)
    members.require(_bound(claim, k), reached, claim, "the ladders reach the bound")


def check_family_limit(document: Document) -> str:
    """Returns the family's name."""
    name = document.instance["family"].choice(*FAMILIES)
    family = FAMILIES[name]
    instance = document.instance.only("family", *family.formulas)
    claim = document.claim.only("from_k", "base", "shortfall", "harmonic")
    room = document.proof.only("room")["room"]
    if name == TRAPS:
        _check_traps(instance, claim, room)
    else:
        _check_ladders(instance, claim, room, with_costs=name == COSTLY_LADDER)
    for field, expected in family.formulas.items():
        if _forms(instance[field]) != expected:
            raise Invalid("other-gadget", instance[field], f"the family has {expected} here")
    if (claim["from_k"].count(), claim["harmonic"].flag()) != (family.first_k, name == TRAPS):
        message = f"its bound is from k = {family.first_k} on; only {TRAPS} has a harmonic sum"
        raise Invalid("other-theorem", claim, message)
    return name
