"""Rounding fractional bases, vectors and assignments: sections 5 and 6 of the paper."""

from certify.problems.rounding.foreign import round_keeping_cost, wrap_rounding
from certify.problems.rounding.one_pass import round_stream
from certify.problems.rounding.plain import RoundedNumbers
from certify.problems.rounding.polytope import (
    Membership,
    Relaxation,
    membership,
    relax,
    require_inside,
)
from certify.problems.rounding.result import Rounding
from certify.problems.rounding.solve import round

__all__ = [
    "Membership",
    "Relaxation",
    "RoundedNumbers",
    "Rounding",
    "membership",
    "relax",
    "require_inside",
    "round",
    "round_keeping_cost",
    "round_stream",
    "wrap_rounding",
]
