"""Certificates of least discrepancies and their case trees."""

from checkers.reading import Rules

KINDS: dict[str, Rules] = {}
