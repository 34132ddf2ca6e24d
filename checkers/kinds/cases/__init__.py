"""Certificates of least discrepancies and their case trees."""

from checkers.kinds.cases.discrepancy import check_discrepancy
from checkers.kinds.cases.families import check_family
from checkers.reading.nodes import Rules

KINDS: dict[str, Rules] = {
    "discrepancy": check_discrepancy,
    "family": check_family,
}
