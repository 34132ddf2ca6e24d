"""Certificates of teams that balance several columns."""

from checkers.reading import Rules

KINDS: dict[str, Rules] = {}
