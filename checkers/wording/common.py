"""Phrases that several kinds use."""

from __future__ import annotations

from checkers.display import shown
from checkers.reading.nodes import Node


def figure(node: Node) -> str:
    """A number of the claim."""
    return shown(node.rational())


def attains_bound(claim: Node, key: str) -> bool:
    """Whether this number of the claim meets its lower bound. Each number has one spelling."""
    return claim[key].text() == claim["lower_bound"].text()
