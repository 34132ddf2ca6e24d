"""Certificates of packings of bases and of intersections. See docs/format/packing.md."""

from checkers.packing.bases import no_packing, packing
from checkers.packing.intersection import intersection
from checkers.reading import Rules

KINDS: dict[str, Rules] = {
    "packing": packing,
    "no-packing": no_packing,
    "intersection": intersection,
}
