"""Certificates of roundings and linear programs."""

from checkers.reading import Rules

KINDS: dict[str, Rules] = {}
