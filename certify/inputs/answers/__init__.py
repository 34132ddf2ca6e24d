"""Someone's answer, from a file or from Python, as the parts that each item is in."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from certify.inputs.answers.copies import each_copy
from certify.inputs.answers.register import CHOSEN, Register
from certify.inputs.answers.tables import read_table
from certify.inputs.answers.values import read_value
from certify.inputs.side_files import Readings, opened

__all__ = ["CHOSEN", "each_copy", "read_answer"]


def read_answer(
    source: Any,
    names: Sequence[str],
    labels: Sequence[Hashable] | None = None,
    *,
    ends: Sequence[tuple[str, str]] | None = None,
) -> list[list[str]]:
    """For each item, the names of its parts: one for each time that the answer lists it.

    `labels` are a Python caller's own objects for the items, and `ends` those of a graph's edges.
    Parts that have no names are "1", "2" and so on. A chosen item is in the part `CHOSEN`.
    """
    register = Register(names, labels, ends)
    with opened(source, "answer") as data:
        if isinstance(data, Readings):
            read_table(data, register)
        else:
            read_value(data, register)
        return register.finished()
