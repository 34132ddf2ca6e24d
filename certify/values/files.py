"""Reading files within a limit, and writing them so that a failure leaves the earlier one whole."""

from __future__ import annotations

import csv
import io
import os
import secrets
import stat
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import BinaryIO

from certify.values.errors import InputError
from checkers import Limits

PathLike = str | os.PathLike[str]
# A name in here is an open descriptor, such as a shell gives for >(...).
_DESCRIPTORS = "/dev/fd/"


def file_name(path: PathLike) -> str:
    """What messages call a file that is read."""
    return "standard input" if path == "-" else os.fspath(path)


def read_bytes(path: PathLike) -> bytes:
    """A file's content, if it is within the checker's limit on size; "-" is standard input."""
    try:
        if path != "-":
            # A socket cannot be opened again by its name.
            shared = _is_open_as(path, 0) and stat.S_ISSOCK(os.fstat(0).st_mode)
            with open(0 if shared else path, "rb", closefd=not shared) as stream:
                content = _within_limit(stream, os.fstat(stream.fileno()).st_size)
        elif sys.stdin is None:
            raise InputError("", "is closed")
        else:
            content = _within_limit(sys.stdin.buffer, 0)
    except OSError as error:
        raise InputError(file_name(path), f"cannot be read: {error.strerror}") from None
    except InputError as error:
        raise error.within(file_name(path)) from None
    return content


def _is_open_as(path: PathLike, descriptor: int) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(descriptor))
    except OSError:
        return False


def _within_limit(stream: BinaryIO, announced: int) -> bytes:
    limit = Limits.from_environment().bytes
    content = bytearray()
    while max(announced, len(content)) <= limit:
        if not (chunk := stream.read(2**20)):
            return bytes(content)
        content += chunk
    raise InputError("", f"has over {limit} bytes; CERTIFY_MAX_BYTES raises that limit")


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Write beside `path`, then rename, so that a reader sees the old file or the new one."""
    data = content.encode() if isinstance(content, str) else content
    try:
        given = Path(path)
        standard = next((stream for stream in (1, 2) if _is_open_as(given, stream)), None)
        # A pipe, a device or an open stream cannot be renamed over.
        special = str(given).startswith(_DESCRIPTORS) or (given.exists() and not given.is_file())
        if standard or special:
            with open(standard or given, "ab", closefd=not standard) as stream:
                stream.write(data)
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


def csv_bytes(rows: Iterable[Sequence[object]], delimiter: str = ",") -> bytes:
    """A table's file. Pass names through `spreadsheet_text` first."""
    table = io.StringIO()
    csv.writer(table, delimiter=delimiter).writerows(rows)
    content = table.getvalue()
    # Without the mark, Excel reads UTF-8 in the local code page.
    return content.encode("utf-8" if content.isascii() else "utf-8-sig", "backslashreplace")


def write_csv(path: PathLike, rows: Iterable[Sequence[object]]) -> None:
    """Write a table. Pass names through `spreadsheet_text` first."""
    write_atomically(path, csv_bytes(rows))
