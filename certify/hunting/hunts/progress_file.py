"""Saved progress: a line of JSON for each trial, on disk before the next one counts."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from certify.answers.certificate import Json
from certify.values.errors import InputError
from certify.values.files import PathLike

HEADER = b'{"format":"certify-hunt/1"}\n'


class ProgressFile:
    """The lines of one hunt. Hunts with other settings can share the file and do not mix."""

    def __init__(self, path: PathLike | None, settings: Json) -> None:
        self._path = None if path is None else Path(path)
        self._key = hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()[:16]
        if self._path is None:
            return
        try:
            if self._path.exists() and not self._path.is_file():
                raise InputError(str(path), "cannot hold a hunt's progress: it is not a file")
            with self._path.open("a+b") as stream:
                stream.seek(0)
                start = stream.read(len(HEADER))
                if not HEADER.startswith(start):
                    raise InputError(str(path), "is not a hunt's progress, and is left as it is")
                stream.write(HEADER[len(start) :])
        except OSError as error:
            raise InputError(str(path), f"cannot be written: {error.strerror}") from None

    def saved(self) -> Iterator[tuple[int, object]]:
        """Each trial's number and outcome. A line that a killed run left unfinished is skipped."""
        if self._path is None:
            return
        with self._path.open("rb") as stream:
            for line in stream:
                entry = None
                with suppress(ValueError, RecursionError):
                    entry = json.loads(line)
                ours = isinstance(entry, dict) and entry.get("hunt") == self._key
                if ours and entry and type(entry.get("trial")) is int:
                    yield entry["trial"], entry.get("outcome")

    def save(self, number: int, outcome: Json) -> None:
        if self._path is None:
            return
        entry = {"hunt": self._key, "trial": number, "outcome": outcome}
        line = json.dumps(entry, separators=(",", ":")).encode() + b"\n"
        try:
            with self._path.open("a+b") as stream:
                stream.seek(-1, os.SEEK_END)
                stream.write(line if stream.read(1) == b"\n" else b"\n" + line)
                stream.flush()
                os.fsync(stream.fileno())
        except OSError as error:
            raise InputError(str(self._path), f"cannot be written: {error.strerror}") from None
