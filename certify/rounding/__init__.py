"""Rounding fractional bases, vectors and assignments: sections 5 and 6 of the paper."""

from certify.rounding.foreign import round_keeping_cost, wrap_rounding
from certify.rounding.one_pass import round_stream
from certify.rounding.plain import RoundedNumbers
from certify.rounding.polytope import Membership, Relaxation, membership, relax
from certify.rounding.result import Rounding
from certify.rounding.solve import round

__all__ = [
    "Membership",
    "Relaxation",
    "RoundedNumbers",
    "Rounding",
    "membership",
    "relax",
    "round",
    "round_keeping_cost",
    "round_stream",
    "wrap_rounding",
]
