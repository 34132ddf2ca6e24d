"""Where the copies of a row are, as --csv writes that: "2 × A; 3 × 4–6"."""

from __future__ import annotations

import re
from collections.abc import Iterable

from certify.values.errors import InputError

# So many copies in a part, or in each of a run of parts.
_ENTRY = re.compile(r"([0-9]{1,18}) × (?:(|.+ )([0-9]{1,18})–([0-9]{1,18})|(.+))")
MOST_COPIES = 10_000_000


def each_copy(entries: Iterable[str], place: str) -> list[str]:
    """A part's name for each copy."""
    names: list[str] = []
    for entry in filter(None, entries):
        if not (found := _ENTRY.fullmatch(entry)):
            names.append(entry)
            continue
        copies, stem, first, last, single = found.groups()
        run = range(1) if single else range(int(first), int(last) + 1)
        if len(names) + int(copies) * len(run) > MOST_COPIES:
            cause = f"lists over {MOST_COPIES:,} copies; give the answer's certificate instead"
            raise InputError(place, cause)
        names += [single or f"{stem}{at}" for at in run for _ in range(int(copies))]
    return names
