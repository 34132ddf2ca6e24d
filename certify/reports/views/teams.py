"""The sections of teams that balance several columns."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from certify.certificate import Certificate
from certify.reports.content import Section

VIEWS: dict[str, Callable[[Certificate], Iterator[Section]]] = {}
