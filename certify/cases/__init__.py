"""Exact least discrepancies and makespans, proved by case trees."""

from certify.cases.families import AllKResult, family
from certify.cases.gadgets import FAMILIES, family_instance
from certify.cases.least import DiscrepancyResult, discrepancy
from certify.cases.outlines import Case, Outline, outline
from certify.cases.reduction import carpool_to_flow
from certify.cases.vipr import to_vipr
from certify.equitable import prove_makespan
from certify.exact.memory import DEFAULT_MEMORY_LIMIT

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
