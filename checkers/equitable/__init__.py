"""Certificates of partitions and schedules."""

from checkers.reading import Rules

KINDS: dict[str, Rules] = {}
