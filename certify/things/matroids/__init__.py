"""Matroid classes. Each answers circuit queries on a set that changes one element at a time."""

from certify.things.matroids.base import IndependentSet, Matroid
from certify.things.matroids.bases import Bases
from certify.things.matroids.circuits import Circuits
from certify.things.matroids.derived import DirectSum, Minor, Truncation
from certify.things.matroids.dual import Dual
from certify.things.matroids.graphic import Graphic
from certify.things.matroids.laminar import Laminar, Partition, Uniform
from certify.things.matroids.linear import Linear
from certify.things.matroids.oracle import Oracle
from certify.things.matroids.quota import Quota
from certify.things.matroids.transversal import Transversal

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
