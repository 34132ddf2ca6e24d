"""Matroid classes. Each answers circuit queries on a set that changes one element at a time."""

from certify.models.matroids.base import IndependentSet, Matroid
from certify.models.matroids.bases import Bases
from certify.models.matroids.circuits import Circuits
from certify.models.matroids.derived import DirectSum, Minor, Truncation
from certify.models.matroids.dual import Dual
from certify.models.matroids.graphic import Graphic
from certify.models.matroids.laminar import Laminar, Partition, Uniform
from certify.models.matroids.linear import Linear
from certify.models.matroids.oracle import Oracle
from certify.models.matroids.quota import Quota
from certify.models.matroids.transversal import Transversal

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
