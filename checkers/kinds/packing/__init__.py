"""Certificates of packings of bases and of intersections. See docs/format/packing.md."""

from checkers.kinds.packing.bases import no_packing, packing
from checkers.kinds.packing.intersection import intersection
from checkers.reading.nodes import Rules

KINDS: dict[str, Rules] = {
    "packing": packing,
    "no-packing": no_packing,
    "intersection": intersection,
}
