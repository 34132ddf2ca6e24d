"""Writing files so that a failure leaves the earlier file whole."""

from __future__ import annotations

import csv
import io
import os
import secrets
import stat
from collections.abc import Iterable, Sequence
from pathlib import Path

from certify.errors import InputError

PathLike = str | os.PathLike[str]


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Write beside `path`, then rename, so that a reader sees the old file or the new one."""
    data = content.encode() if isinstance(content, str) else content
    try:
        given = Path(path)
        if given.exists() and not given.is_file():
            given.write_bytes(data)  # a pipe or a device cannot be renamed over
        else:
            _replace(given.resolve(), data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(str(path), f"cannot be written: {error.strerror}") from error


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def spreadsheet_text(name: str) -> str:
    """A name that a spreadsheet will show and not run: a would-be formula gets an apostrophe."""
    starts_formula = name.lstrip().startswith(("=", "+", "-", "@")) or name.startswith(("\t", "\r"))
    return "'" + name if starts_formula else name


def write_csv(path: PathLike, rows: Iterable[Sequence[object]]) -> None:
    """Write a table. Pass names through `spreadsheet_text` first."""
    table = io.StringIO()
    csv.writer(table).writerows(rows)
    content = table.getvalue()
    # Without the mark, Excel reads UTF-8 in the local code page.
    write_atomically(path, content.encode("utf-8" if content.isascii() else "utf-8-sig"))
