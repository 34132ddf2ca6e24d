"""Searching for the instances on which a conjecture is worst."""

from certify.hunting.entry import hunt
from certify.hunting.result import HuntResult

__all__ = ["HuntResult", "hunt"]
