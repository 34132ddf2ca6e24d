"""Numbers, lists and comments in Coq's syntax. Text from a certificate goes through here alone."""

from __future__ import annotations

import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from gmpy2 import mpq, mpz

WIDTH = 100
# Coq reads a list by recursion, and overflows its stack on some tens of thousands of entries.
LONGEST_LIST = 250
# Coq reads decimal digits in quadratic time, and hexadecimal ones in linear time.
LONGEST_DECIMAL_BITS = 16
_PLAIN_SCRIPTS = (
    *("LATIN SMALL", "LATIN CAPITAL", "GREEK SMALL", "GREEK CAPITAL"),
    *("CYRILLIC SMALL", "CYRILLIC CAPITAL", "CJK UNIFIED", "HANGUL SYLLABLE"),
    *("HIRAGANA LETTER", "KATAKANA LETTER"),
)

Number: TypeAlias = str | int | mpz | mpq


def integer(value: Number) -> str:
    """A whole number in decimal digits."""
    number = mpz(value)
    return f"({number})" if number < 0 else str(number)


def quick_integer(value: Number) -> str:
    """A whole number that nobody has to read."""
    number = mpz(value)
    if number.bit_length() <= LONGEST_DECIMAL_BITS:
        return integer(number)
    return f"({number:#x})" if number < 0 else f"{number:#x}"


def rational(value: Number) -> str:
    """A rational in decimal digits, for a place where Coq expects one."""
    number = mpq(value)
    if number.denominator == 1:
        return integer(number.numerator)
    return f"({number.numerator} # {number.denominator})"


def flag(value: bool) -> str:
    return "true" if value else "false"


def _is_plain(character: str) -> bool:
    if character.isascii():
        return character.isprintable() and character not in '*"\\'
    return character.isalpha() and unicodedata.name(character, "").startswith(_PLAIN_SCRIPTS)


def name(text: str) -> str:
    """A name for use in a comment, which ends at `*)` and holds strings from `"` to `"`.

    Nor may it seem to end there. Many signs look like a star or a bracket, and some scripts turn
    the line round, so beyond ASCII only letters are kept. A name with those has no bracket.
    """
    risky = "" if text.isascii() else "()"
    return "".join(c if _is_plain(c) and c not in risky else f"\\u{{{ord(c):x}}}" for c in text)


def comment(text: str, indent: int = 0) -> str:
    """Our own words, in which names have gone through `name`."""
    margin = " " * indent
    return (
        textwrap.fill(
            f"(* {text}\N{NO-BREAK SPACE}*)",
            WIDTH,
            initial_indent=margin,
            subsequent_indent=margin + "   ",
            break_long_words=False,
            break_on_hyphens=False,
        ).removesuffix("\N{NO-BREAK SPACE}*)")
        + " *)"
    )


def _runs(items: Sequence[str]) -> list[Sequence[str]]:
    return [items[i : i + LONGEST_LIST] for i in range(0, len(items), LONGEST_LIST)]


def listed(items: Iterable[str]) -> str:
    runs = ["[" + "; ".join(run) + "]" for run in _runs(list(items))]
    return "(" + "\n  ++ ".join(runs) + ")" if len(runs) > 1 else "".join(runs) or "[]"


def integers(values: Iterable[Number]) -> str:
    return listed(map(integer, values))


def annotated(rows: Iterable[tuple[str, str]]) -> str:
    """A line for each entry and its comment, in which names have gone through `name`."""
    lines = [f"{entry} (* {words} *)" for entry, words in rows]
    runs = ["[ " + "\n  ; ".join(run) + " ]" for run in _runs(lines)]
    return "(" + " ++\n  ".join(runs) + ")" if len(runs) > 1 else "".join(runs) or "[]"


def definition(header: str, body: str) -> str:
    return f"Definition {header} :=\n  {body}."
