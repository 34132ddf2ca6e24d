"""Exact least discrepancies, proved by case trees."""

from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT
from certify.problems.discrepancies.families import AllKResult, family
from certify.problems.discrepancies.gadgets import FAMILIES, family_instance
from certify.problems.discrepancies.least import DiscrepancyResult, discrepancy
from certify.problems.discrepancies.reduction import carpool_to_flow

__all__ = [
    "DEFAULT_MEMORY_LIMIT",
    "FAMILIES",
    "AllKResult",
    "DiscrepancyResult",
    "carpool_to_flow",
    "discrepancy",
    "family",
    "family_instance",
]
