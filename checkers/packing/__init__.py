"""Certificates of packings of bases and of intersections."""

from checkers.reading import Rules

KINDS: dict[str, Rules] = {}
