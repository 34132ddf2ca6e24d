"""The sections of cheapest assignments and bases."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from certify.certificate import Certificate
from certify.reports.content import Section

VIEWS: dict[str, Callable[[Certificate], Iterator[Section]]] = {}
