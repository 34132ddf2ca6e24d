"""What every solving function returns."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import checkers
from certify.certificate import Certificate


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(ABC):
    """An answer with its checked certificate. Subclasses add the answer's named fields.

    `undecided` is true when a limit came first; the certificate then claims only what was proved.
    `notes` say how the input was read and understood.
    """

    certificate: Certificate
    undecided: bool = False
    notes: tuple[str, ...] = ()

    @property
    def verdict(self) -> checkers.Verdict:
        """What the checker says was proved."""
        return self.certificate.verdict

    @abstractmethod
    def _answer(self) -> str:
        """The answer in words: short at any size, with harmless names."""

    def summary(self) -> str:
        """The notes and the answer, as the command line prints them."""
        return "\n".join([*self.notes, self._answer()])

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        from certify.reports import for_notebook

        return for_notebook(self.certificate, self.summary())
