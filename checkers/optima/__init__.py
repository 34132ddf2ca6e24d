"""Certificates of cheapest assignments and bases."""

from checkers.reading import Rules

KINDS: dict[str, Rules] = {}
