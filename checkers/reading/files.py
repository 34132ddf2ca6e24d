"""From a file's bytes to JSON values, within the limits."""

from __future__ import annotations

import json
import os
from collections import Counter
from collections.abc import Iterable
from pathlib import PurePath
from typing import Any

from checkers.display import quoted
from checkers.limits import Limits
from checkers.refusals import Malformed

# This very object stands for standard input, which need not have a path: it may be a socket.
STANDARD_INPUT = PurePath("-")


def read_file(path: str | os.PathLike[str], limits: Limits, place: str) -> bytes:
    """The content. A pipe does not tell its size, so it is read only up to the limit."""
    chunks: list[bytes] = []
    size = 0
    standard = path is STANDARD_INPUT
    try:
        with open(0 if standard else path, "rb", closefd=not standard) as stream:
            _require_size(os.fstat(stream.fileno()).st_size, limits, place)
            while chunk := stream.read(2**20):
                chunks.append(chunk)
                size += len(chunk)
                _require_size(size, limits, place)
    except OSError as error:
        raise Malformed("unreadable", place, f"cannot be read: {error.strerror}") from None
    return b"".join(chunks)


def _require_size(size: int, limits: Limits, place: str) -> None:
    if size > limits.bytes:
        message = f"has over {limits.bytes} bytes; CERTIFY_MAX_BYTES raises that limit"
        raise Malformed("limit-bytes", place, message)


def parse(content: bytes, limits: Limits, place: str, *, numbers_as_text: bool = False) -> Any:
    """Strict JSON. Certificates hold only short integers; users' instances hold any number."""
    _require_size(len(content), limits, place)

    def fields(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            key = next(key for key, n in Counter(key for key, _ in pairs).items() if n > 1)
            raise Malformed("repeated-key", place, f"the key {quoted(key)} appears twice")
        return found

    def bare_number(written: str) -> Any:
        message = f"{quoted(written)} is no short integer; rationals are written as strings"
        raise Malformed("bare-number", place, message)

    def integer(written: str) -> Any:
        return int(written) if len(written) <= 40 else bare_number(written)

    try:
        return json.loads(
            # Left to itself, json lets surrogates through, and two names could share a digest.
            content.decode(json.detect_encoding(content)),
            object_pairs_hook=fields,
            parse_int=str if numbers_as_text else integer,
            parse_float=str if numbers_as_text else bare_number,
            parse_constant=bare_number,
        )
    except RecursionError:
        raise too_deep(limits, place) from None
    except ValueError as error:
        raise Malformed("not-json", place, f"is not JSON: {error}") from None


def too_deep(limits: Limits, place: str) -> Malformed:
    message = (
        f"is nested more than {limits.depth} deep, or past Python's recursion limit;"
        " CERTIFY_MAX_DEPTH raises the former"
    )
    return Malformed("limit-depth", place, message)


def require_depth(data: object, limits: Limits, place: str) -> int:
    """Level by level. Filing by identity stops a Python list that holds itself from multiplying.

    Returns how many values the lists and objects hold.
    """
    level: Iterable[Any] = [[data]]
    values = 0
    for _ in range(limits.depth + 1):
        level = {
            id(inner): inner
            for outer in level
            for inner in (outer.values() if isinstance(outer, dict) else outer)
            if isinstance(inner, (list, dict))
        }.values()
        if not level:
            return values
        values += sum(map(len, level))
    raise too_deep(limits, place)
