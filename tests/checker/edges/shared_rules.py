"""Rules that several kinds share: limits in whole units, and lists read without a node each."""

from tests.checker.edges.building import certificate, instance_of, row
from tools.corpus import altered
from tools.corpus.equitable import traced


def _no_set(**limit):
    """The one element counts 1 in a row, whose limit is row 1 of the program."""
    instance = instance_of(costs=[0]) | {"rows": [row({"a": 1}, **limit)]}
    proof = {"ranks": [], "totals": [], "sums": [], "lemmas": [], "cases": [["row", 1]]}
    return certificate("no-solution", instance, {"objective": "cost"}, **proof)


_TRACED = traced([1, 1], [0, 1], "repairs", [])

CASES = {
    "ok.a-lower-limit-rounds-up": _no_set(lower="3/2"),
    "ok.an-upper-limit-rounds-down": _no_set(upper="-1/2"),
    "row-holds.a-lower-limit-is-met": _no_set(lower="1"),
    "row-holds.an-upper-limit-is-met": _no_set(upper="0"),
    "wrong-type.a-number-among-names": altered(_TRACED, "claim.parts.1.0", 1),
    "out-of-range.one-past-the-last-part": altered(_TRACED, "proof.start.1", 2),
}
