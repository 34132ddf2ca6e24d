"""The instance file of a command, and the flags that settle how it is read."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from certify.inputs import Loaded


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One flag for each field of `ReadOptions`."""

    weight_column: Annotated[str | None, typer.Option(metavar="NAME")] = None

    def read(self, path: str) -> Loaded:
        """The instance in a file. How it was read is printed with the result."""
        from certify.inputs import ReadOptions, read_file

        return read_file(path, ReadOptions(weight_column=self.weight_column))


@dataclass(frozen=True, kw_only=True)
class Source(Reading):
    file: Annotated[str, typer.Argument(metavar="FILE", help="The instance; - is standard input.")]

    def load(self) -> Loaded:
        return self.read(self.file)
