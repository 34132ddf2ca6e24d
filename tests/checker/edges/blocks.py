"""Blocks and serial exchanges."""

from itertools import product

from gmpy2 import mpq

from tests.checker.edges.building import certificate, claiming, instance_of, texts
from tools.corpus import altered


def _census(size):
    return ["".join(marks) for marks in product("01", repeat=size)]


def _blocks(instance, weights, gap, **proof):
    claim = {"all": "census" in proof, "weights": texts(weights), "complete": True}
    return certificate(
        "blocks", instance, claim | {"largest_gap": gap, "largest_weight": gap}, **proof
    )


def _near(data, target, chosen, weight):
    numbers = {"target": target, "weight": weight, "distance": abs(weight - target)}
    written = dict(zip(numbers, texts(numbers.values())))
    return claiming(data, near="value", chosen=list(chosen), **written)


def _separation(weights, heavy, light, u):
    """In the uniform matroid that is half of these elements, between the weights 0 and 1."""
    claim = {"split": "0", "below": "0", "above": "1", "gamma": "1", "u": texts(u)}
    sides = {"heavy": heavy, "light": light}
    shares = {key: dict.fromkeys(own, str(mpq(1, len(own)))) for key, own in sides.items()}
    instance = instance_of(len(weights) // 2, weights=weights)
    return certificate("separation", instance, claim, census=_census(len(weights)), **shares)


_FOUR = instance_of(2, weights=[0, 0, 4, 4])
_LADDER = _blocks(_FOUR, [0, 4, 8], "4", ladder=["1100", "1010", "0011"], splitting=["0"] * 4)
_EVERY = _blocks(_FOUR, [0, 4, 8], "4", census=_census(4))
_GAPPED = claiming(
    altered(_LADDER, "proof.ladder", ["1100", "0011"]),
    weights=["0", "8"],
    largest_gap="8",
    complete=False,
)
_HALVES = {
    "bases": [
        {"weight": "1/2", "remove": [], "add": [0, 1]},
        {"weight": "1/2", "remove": [0, 1], "add": [2, 3]},
    ]
}
_GAPPED_NEAR_X = altered(
    altered(claiming(_near(_GAPPED, 4, "ab", 0), near="x"), "instance.x", ["1/2"] * 4),
    "proof.membership",
    [_HALVES, _HALVES],
)
_SWAPPED = {"basis": ["a", "b"], "other": ["c", "d"], "leaving": ["a"], "entering": ["c"]}

CASES = {
    "ok.the-empty-block": _blocks(instance_of(0, weights=[]), [0], "0", census=[""]),
    "blocks-none.census": _blocks(instance_of(0, weights=[0]), [], "0", census=["0", "1"]),
    "blocks-marks.letter": altered(_LADDER, "proof.ladder.0", "X100"),
    "unknown-field.membership": altered(_LADDER, "proof.membership", []),
    "ok.far-below-the-ladder": _near(_LADDER, -3, "ab", 0),
    "ok.at-its-foot": _near(_LADDER, 0, "ab", 0),
    "ok.between-low-rungs": _near(_LADDER, 2, "ab", 0),
    "ok.between-high-rungs": _near(_LADDER, 6, "cd", 8),
    "ok.at-its-top": _near(_LADDER, 8, "cd", 8),
    "ok.nearest-of-all": _near(_EVERY, 2, "ab", 0),
    "ok.a-ladder-with-a-gap": _GAPPED,
    "ok.far-from-x-in-a-gap": _GAPPED_NEAR_X,
    "ok.shares-on-every-block": _separation(
        [1, 0, 0, 0], ["1100", "1010", "1001"], ["0011", "0101", "0110"], [1, 0, 0, 0]
    ),
    "serial-finished.two-swaps": certificate(
        "no-serial-exchange", _FOUR, _SWAPPED | {"exists": False}, cases=[[1], [2], []]
    ),
}
