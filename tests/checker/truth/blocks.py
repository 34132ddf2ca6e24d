"""Block weights and exchanges."""

from itertools import pairwise

from gmpy2 import mpq

from tests.checker.truth.common import (
    bases_of,
    by_name,
    distinct,
    dot,
    is_mean,
    minimum,
    numbers,
    weigh,
)


def _blocks(instance):
    bases, weights = bases_of(instance), by_name(instance, "weights")
    return {b: weigh(weights, b) for b in bases if frozenset(instance["elements"]) - b in bases}


def _in_both_polytopes(instance):
    bases, x = list(bases_of(instance)), by_name(instance, "x")
    return is_mean(bases, x) and is_mean(bases, {e: 1 - share for e, share in x.items()})


def blocks(instance, claim, said):
    weight_of, listed = _blocks(instance), numbers(claim["weights"])
    every, weights = sorted(set(weight_of.values())), by_name(instance, "weights")
    assert listed == [weight for weight in every if weight in listed]
    assert (listed[0], listed[-1]) == (every[0], every[-1])
    assert listed == every or not (claim["all"] or "no other" in said)
    gap, largest = max([0, *(b - a for a, b in pairwise(listed))]), max([0, *weights.values()])
    assert (mpq(claim["largest_gap"]), mpq(claim["largest_weight"])) == (gap, largest)
    assert claim["complete"] is (gap <= largest)
    if "near" not in claim:
        return
    target, weight = mpq(claim["target"]), weight_of[distinct(claim["chosen"])]
    distance = abs(weight - target)
    assert (mpq(claim["weight"]), mpq(claim["distance"])) == (weight, distance)
    assert all(distance <= abs(w - target) for w in (every if "is nearer" in said else listed))
    assert "at most half" not in said or 2 * distance <= largest
    if claim["near"] != "value":
        assert _in_both_polytopes(instance) and target == dot(weights, by_name(instance, "x"))


def outside(instance, claim, said):
    members = distinct(claim["violated_set"])
    rank = max(len(basis & members) for basis in bases_of(instance))
    assert mpq(claim["value"]) == weigh(by_name(instance, "x"), members)
    assert (mpq(claim["least"]), mpq(claim["most"])) == (len(members) - rank, rank)
    assert not _in_both_polytopes(instance)


def separation(instance, claim, said):
    weight_of, elements = _blocks(instance), instance["elements"]
    heavy = [block for block, weight in weight_of.items() if weight > mpq(claim["split"])]
    light = [block for block in weight_of if block not in heavy]
    assert mpq(claim["below"]) == max(map(weight_of.get, light))
    assert mpq(claim["above"]) == min(map(weight_of.get, heavy))
    u, gamma = dict(zip(elements, numbers(claim["u"]), strict=True)), mpq(claim["gamma"])
    assert all(0 <= value <= 1 for value in u.values())
    assert all(weigh(u, b) - weigh(u, d) >= gamma for b in heavy for d in light)
    # The variables are u, the top of the light blocks, and γ.
    rows = [([e in b for e in elements] + [-1, -1], 0, None) for b in heavy]
    rows += [([e in d for e in elements] + [-1, 0], None, 0) for d in light]
    rows += [([e == f for e in elements] + [0, 0], None, 1) for f in elements]
    assert gamma == -minimum([0] * len(elements) + [0, -1], rows) <= 1


def _pair(instance, claim):
    basis, other = distinct(claim["basis"]), distinct(claim["other"])
    bases = bases_of(instance)
    assert {basis, other} <= bases
    return basis, other, lambda moved: {basis ^ moved, other ^ moved} <= bases


def exchange(instance, claim, said):
    basis, other, exchangeable = _pair(instance, claim)
    moved, subset, t = distinct(claim["exchanged"]), distinct(claim["subset"]), claim["element"]
    assert not basis & other and t in (other - subset) & moved and moved <= subset | {t}
    assert exchangeable(moved)


def _serial_exchanges(instance, claim):
    """Every one that begins as prescribed."""
    basis, other, exchangeable = _pair(instance, claim)

    def continuations(swaps, moved):
        if moved == basis ^ other:
            yield swaps
        at = len(swaps)
        for b in basis - other - moved:
            for d in other - basis - moved:
                starts = claim["leaving"][at : at + 1], claim["entering"][at : at + 1]
                if (
                    starts[0] in ([], [b])
                    and starts[1] in ([], [d])
                    and exchangeable(moved | {b, d})
                ):
                    yield from continuations([*swaps, [b, d]], moved | {b, d})

    return continuations([], frozenset())


def serial(instance, claim, said):
    assert claim["exchanges"] in _serial_exchanges(instance, claim)


def no_serial(instance, claim, said):
    assert claim["exists"] is False and not list(_serial_exchanges(instance, claim))
    assert "says nothing of other beginnings" in said, "a counterexample to Gabow's conjecture"


JUDGES = {
    "blocks": blocks,
    "outside-blocks": outside,
    "separation": separation,
    "exchange": exchange,
    "serial-exchange": serial,
    "no-serial-exchange": no_serial,
}
