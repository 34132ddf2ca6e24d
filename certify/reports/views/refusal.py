"""The step of a refused certificate that fails. Nothing about its data can be assumed."""

from __future__ import annotations

import ast
import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from certify.answers.certificate import Certificate
from certify.reports.content import PageTable, Section

_KEY = re.compile(r"""\.?([A-Za-z_]\w*)|\[(\d+|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")\]""")
_NEIGHBOURS = 3


def _excerpt(value: Any, most: int) -> str:
    """The start of a value's JSON, without writing all of it."""
    encoder = json.JSONEncoder(ensure_ascii=False, default=repr, skipkeys=True)
    written = "".join(islice(encoder.iterencode(value), most + 1))
    return written if len(written) <= most else written[:most] + " …"


def _trail(data: Any, place: str) -> list[tuple[str, Any, str | int]]:
    """On the way to `place`: each list or object's own place, itself, and the key to go on by."""
    trail: list[tuple[str, Any, str | int]] = []
    at = 0
    while match := _KEY.match(place, at):
        key = match[1] or ast.literal_eval(match[2])
        in_list = isinstance(data, list) and isinstance(key, int) and key < len(data)
        if not (in_list or (isinstance(data, dict) and key in data)):
            break
        trail.append((place[:at], data, key))
        data, at = data[key], match.end()
    return trail


def refusal(certificate: Certificate) -> Iterator[Section]:
    if not (trail := _trail(certificate.data, certificate.verdict.place)):
        return
    # The step is an entry of a case tree, or of the outermost list on the way, or else a field.
    lists = [stop for stop in trail if isinstance(stop[1], list)]
    place, holder, key = [*(s for s in lists if s[0].endswith(".cases")), *lists, trail[-1]][0]
    keys = range(len(holder)) if isinstance(holder, list) else list(holder)
    at = key if isinstance(key, int) else list(holder).index(key)
    near = keys[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS + 1]
    rows = [
        (
            f"{place}[{k}]" if isinstance(k, int) else f"{place}.{k}".lstrip("."),
            _excerpt(holder[k], 400),
        )
        for k in near
    ]
    table = PageTable(("place", "what the file says"), rows, len(rows), min(at, _NEIGHBOURS))
    text = (
        "The marked entry is refused. Nothing in this file is proved, the other entries included."
    )
    yield Section("step", "The failing step", text, table=table)
    _, holder, key = trail[-1]
    yield Section("value", f"At {certificate.verdict.place}", code=_excerpt(holder[key], 2000))
