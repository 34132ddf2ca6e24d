"""Certificates of blocks and exchanges."""

from checkers.reading import Rules

KINDS: dict[str, Rules] = {}
