"""Certificates of least discrepancies and their case trees."""

from checkers.cases.discrepancy import check_discrepancy
from checkers.cases.families import check_family
from checkers.reading import Rules

KINDS: dict[str, Rules] = {
    "discrepancy": check_discrepancy,
    "family": check_family,
}
