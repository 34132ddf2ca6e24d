"""What `certify.cases` gives: least discrepancies and makespans, and their case trees."""

from certify.exports.outlines import Case, Outline, outline
from certify.exports.vipr import to_vipr
from certify.problems.discrepancies import (
    DEFAULT_MEMORY_LIMIT,
    FAMILIES,
    AllKResult,
    DiscrepancyResult,
    carpool_to_flow,
    discrepancy,
    family,
    family_instance,
)
from certify.problems.splits import prove_makespan

__all__ = [
    "DEFAULT_MEMORY_LIMIT",
    "FAMILIES",
    "AllKResult",
    "Case",
    "DiscrepancyResult",
    "Outline",
    "carpool_to_flow",
    "discrepancy",
    "family",
    "family_instance",
    "outline",
    "prove_makespan",
    "to_vipr",
]
# It was a package, whose modules can still be imported through it.
__path__: list[str] = []
