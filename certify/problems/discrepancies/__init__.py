"""Exact least discrepancies, proved by case trees."""

from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT
from certify.problems.discrepancies.families import AllKResult, family, family_instance
from certify.problems.discrepancies.gadgets import FAMILIES
from certify.problems.discrepancies.least import DiscrepancyResult, discrepancy
from certify.problems.discrepancies.limit_families import Element, one_of_each_group
from certify.problems.discrepancies.limits import LimitResult, bound_at
from certify.problems.discrepancies.reduction import carpool_to_flow

__all__ = [
    "DEFAULT_MEMORY_LIMIT",
    "FAMILIES",
    "AllKResult",
    "DiscrepancyResult",
    "Element",
    "LimitResult",
    "bound_at",
    "carpool_to_flow",
    "discrepancy",
    "family",
    "family_instance",
    "one_of_each_group",
]
