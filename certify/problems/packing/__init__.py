"""Disjoint bases out of a larger set, and the best set that is independent in two matroids."""

from certify.problems.packing.bases import pack
from certify.problems.packing.common_sets import intersect
from certify.problems.packing.problems import intersection_instance, packing_instance
from certify.problems.packing.results import Intersection, Packing

__all__ = [
    "Intersection",
    "Packing",
    "intersect",
    "intersection_instance",
    "pack",
    "packing_instance",
]
