"""What the searches have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod

from certify.engines.exact.proof import Step


class Engine(ABC):
    """A resumable search for choices whose objective is at most `threshold`.

    `work` counts effort, in units of very roughly a microsecond. Searches take turns by this
    count and never by the clock, so that the same input always gives the same proof.
    `kept` counts the proof steps and remembered numbers that the search holds in memory.
    `stale` is set when it meets a rank inequality that it cannot take in; it must then be rebuilt.
    """

    def __init__(self, threshold: int) -> None:
        self.threshold = threshold
        self.work = 0
        self.kept = 0
        self.stale = False
        self.proof: Step | None = None

    @abstractmethod
    def advance(self, until: int) -> list[int] | None:
        """Search until `work` reaches `until`, `proof` is set, or choices are found.

        Found choices are returned, and the threshold must be lowered before the next call.
        """

    @abstractmethod
    def lower_threshold(self, threshold: int) -> None:
        """Ask for more. What is refuted so far stays refuted."""
