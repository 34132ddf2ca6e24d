"""Builds certificates/. Each module here gives `examples()` and `forgeries()` of one area."""

from __future__ import annotations

import copy
from collections.abc import Callable
from pathlib import Path
from typing import Any

from certify.answers.certificate import Certificate, Json
from certify.values.errors import Impossible

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"

DELETE: Any = object()


def altered(original: Certificate | Json, path: str, value: Any) -> Json:
    """A copy with one value changed, or removed by DELETE. `path` is like "claim.loads.0"."""
    data = copy.deepcopy(original.data if isinstance(original, Certificate) else original)
    *outer, last = path.split(".")
    holder: Any = data
    for key in outer:
        holder = holder[int(key) if isinstance(holder, list) else key]
    at = int(last) if isinstance(holder, list) else last
    if value is DELETE:
        del holder[at]
    else:
        holder[at] = value
    return data


def refutation(attempt: Callable[[], object]) -> Certificate:
    """The proof that what `attempt` asks for does not exist."""
    try:
        attempt()
    except Impossible as proof:
        return proof.certificate
    raise RuntimeError("an example that should be impossible was solved")
