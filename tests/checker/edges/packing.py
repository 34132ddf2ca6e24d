"""Packings and intersections."""

from tests.checker.edges.building import certificate, instance_of


def _one_of_two(chosen, weight):
    """Both matroids allow one of a and b, and the heavier comes last."""
    instance = instance_of(1, weights=[1, 2])
    other = {key: instance[key] for key in ("elements", "matroid")}
    claim = {"chosen": [chosen], "weight": weight, "largest": False}
    return certificate("intersection", instance | {"other": other}, claim, splitting=["1", "2"])


CASES = {
    "ok.the-heavier-comes-last": _one_of_two("b", "2"),
    "splitting-gap.the-first-is-lighter": _one_of_two("a", "1"),
}
