"""Plain text for people: harmless names, short lists and aligned tables."""

from __future__ import annotations

from collections.abc import Sequence

MOST_ROWS = 12


def printable(name: str) -> str:
    """`name` with control characters escaped, so that it cannot steer a terminal."""
    if name.isprintable():
        return name
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in name)


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun: "1 part", "2 parts"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listing(names: Sequence[str], width: int = 60) -> str:
    """As many names as fit in about `width` characters, and how many more there are."""
    shown: list[str] = []
    used = 0
    for name in names:
        short = printable(name if len(name) <= width else name[: width - 3] + "...")
        used += len(short) + 2
        if shown and used > width:
            return f"{', '.join(shown)} and {len(names) - len(shown):,} more"
        shown.append(short)
    return ", ".join(shown)


def table(header: Sequence[str], rows: Sequence[Sequence[str]], most: int = MOST_ROWS) -> str:
    """Aligned columns. Rows past `most` are only counted."""
    cells = [[printable(cell) for cell in row] for row in [header, *rows[:most]]]
    widths = [max(map(len, column)) for column in zip(*cells)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
    if len(rows) > most:
        lines.append(f"... and {len(rows) - most:,} more")
    return "\n".join(lines)
