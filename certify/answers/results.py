"""What every solving function returns."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

import checkers
from certify.answers.certificate import Certificate, notebook_html
from certify.answers.columns import AnswerColumn, claimed_column
from certify.answers.formatting import teach_rationals
from certify.answers.notation import CostWords, in_notation, notation_of
from certify.answers.spreadsheets import table_bytes
from certify.values.display import whole_if_small
from certify.values.errors import InputError
from certify.values.files import PathLike, write_atomically

SHORTENED = "This is shortened: --full, or summary(full=True) in Python, gives all of it."

teach_rationals()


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

    def summary(self, *, full: bool = False) -> str:
        """The notes and the answer, as the command line prints them.

        A long answer is shortened, and says so, unless it is asked for in `full`.
        """
        answer, whole = whole_if_small(self._answer, full)
        return "\n".join([*self.notes, answer, *([] if whole else [SHORTENED])])

    @property
    def labels(self) -> list[Any]:
        """The answer for each row of the input, in order: `frame["team"] = result.labels`.

        That is a part's number, from 1, or whether the row was chosen, or a job's machine. A row
        that was left out, such as a total, has None.
        """
        return self._needed_column().labels(self.certificate.table)

    def save_csv(self, path: PathLike) -> None:
        """Write the input's table, with `labels` as one more column; .xlsx gets a workbook."""
        write_atomically(path, self.table_bytes(path))

    def table_bytes(self, path: PathLike = "-") -> bytes:
        """What `save_csv` would write to a file of this name."""
        table, instance = self.certificate.table, self.certificate.instance
        commas = any(notation.decimal_comma for notation in self.certificate.notations.values())
        return table_bytes(
            path,
            self._needed_column().beside(table),
            semicolons=table is not None and table.delimiter == ";",
            mark="," if commas else ".",
            names=instance.get("elements") or instance.get("jobs") or instance.get("demands", ()),
        )

    def _needed_column(self) -> AnswerColumn:
        if (column := self._column()) is None:
            raise InputError("", "this result chooses and assigns nothing, so it has no table")
        return column

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return notebook_html(self.certificate, self.summary())

    # What a subclass defines or uses.

    @abstractmethod
    def _answer(self) -> str:
        """The answer in words, with harmless names. `listing` and `table` keep it short."""

    def _column(self) -> AnswerColumn | None:
        """The answer for each element, job, edge or arc."""
        return claimed_column(self.certificate)

    def _show(self, value: mpq | int | str, role: str = "weight") -> str:
        """An amount, written as the input's column of this role was."""
        return in_notation(value, notation_of(self.certificate.notations, role))

    @property
    def _objective(self) -> CostWords:
        return CostWords.of(self.certificate.notations.get("cost"))
