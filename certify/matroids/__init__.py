"""Matroid classes. Each answers circuit queries on a set that changes one element at a time."""

from certify.matroids.base import IndependentSet, Matroid
from certify.matroids.bases import Bases
from certify.matroids.circuits import Circuits
from certify.matroids.derived import DirectSum, Minor, Truncation
from certify.matroids.dual import Dual
from certify.matroids.graphic import Graphic
from certify.matroids.laminar import Laminar, Partition, Uniform
from certify.matroids.linear import Linear
from certify.matroids.oracle import Oracle
from certify.matroids.quota import Quota
from certify.matroids.transversal import Transversal

__all__ = [
    "Bases",
    "Circuits",
    "DirectSum",
    "Dual",
    "Graphic",
    "IndependentSet",
    "Laminar",
    "Linear",
    "Matroid",
    "Minor",
    "Oracle",
    "Partition",
    "Quota",
    "Transversal",
    "Truncation",
    "Uniform",
]
