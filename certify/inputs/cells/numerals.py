"""Numbers as tables spell them: decimal commas, thousands separators, units and durations."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from gmpy2 import mpq

from certify.inputs.cells.durations import SECONDS, clock, compound
from certify.inputs.cells.grid import BLANKS
from certify.inputs.cells.measures import SYMBOLS, SYNONYMS, feet_and_inches
from certify.inputs.options import Mark
from certify.values.errors import InputError
from certify.values.numbers import quoted, rational

_MISSING = frozenset(
    ("", *"- – — ? . na n/a n.a. #n/a nan null none nil missing unknown tbd".split())
)
_PLAIN_SIGNS = str.maketrans(
    dict.fromkeys(BLANKS, " ")
    | dict.fromkeys("−–‐‑﹣－", "-")
    | dict(zip("＋．，／％’ʼ⁄٫", "+.,/%''/."))
)
_CURRENCY = "[$€£¥₹₽₩]|R\\$|USD|EUR|GBP|CHF|kr\\.?|zł|Kč"
_MEASURE = (
    "[km]?g|lbs?|oz|t|[mµμun]?s|sec(?:ond)?s?|min(?:ute)?s?|h|hrs?|hours?|days?|pts?|points?|"
    + "|".join(SYMBOLS)
)
_USUAL = SYNONYMS | {
    f"{unit}s": unit for unit in "lb sec second min minute hr hour day pt point".split()
}
_DRESSED = re.compile(
    rf"'?(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<late_sign>-?)"
    rf"(?P<digits>[0-9.,][0-9.,' ]*?)(?P<power>[eE][-+]?[0-9]+)? ?"
    rf"(?P<after>%|{_CURRENCY}|{_MEASURE})?"
)
_FRACTION = re.compile(r"[-+]?[0-9]+ ?/ ?[0-9]+")


def _spelling(decimal: str, thousands: str) -> re.Pattern[str]:
    groups = rf"[1-9][0-9]{{0,2}}(?P<by>[{thousands} '])(?:[0-9]{{3}}(?P=by))*[0-9]{{3}}"
    lakhs = r"[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}|" if thousands == "," else ""
    whole = rf"(?P<whole>[0-9]*|{lakhs}{groups})"
    return re.compile(rf"(?=.*[0-9]){whole}(?:[{decimal}](?P<part>[0-9]*))?")


_SPELLINGS: dict[Mark, re.Pattern[str]] = {
    "point": _spelling(".", ","),
    "comma": _spelling(",", "."),
}


@dataclass(frozen=True, slots=True)
class Numeral:
    """`plain` has the bare number for each decimal mark that the text can be read with."""

    plain: dict[Mark, str]
    symbol: str = ""

    @property
    def is_ambiguous(self) -> bool:
        return len(set(self.plain.values())) > 1

    @property
    def is_measure(self) -> bool:
        """A bare 30 beside "2 h" or 1:30 may be in another unit; beside "$2" or "2%" it is not."""
        return self.symbol in SECONDS or bool(re.fullmatch(_MEASURE, self.symbol))

    def value(self, mark: Mark | None) -> mpq:
        """The number; `mark` matters only if the text can be read both ways."""
        number = rational(self.plain[mark] if mark in self.plain else min(self.plain.values()))
        return number / 100 if self.symbol == "%" else number


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING


def numeral(cell: str) -> Numeral | None:
    """The readings of a cell, or None if it is no number."""
    if not cell.isascii():
        # Not NFKC, which would make 102 of 10² and 11/2 of 1½.
        cell = "".join(str(unicodedata.decimal(c, c)) for c in cell).translate(_PLAIN_SIGNS)
    if cell.startswith("(") and cell.endswith(")"):  # an accountant's negative
        cell = "-" + cell[1:-1]
    elif cell.endswith("-"):  # as SAP writes one
        cell = "-" + cell[:-1]
    if _FRACTION.fullmatch(cell):
        return Numeral({"point": cell, "comma": cell})
    if ":" in cell and (time := clock(cell)):
        return Numeral({"point": time[0], "comma": time[0]}, time[1])
    found = _DRESSED.fullmatch(cell)
    if not found and (time := compound(cell)):
        return Numeral({"point": time[0], "comma": time[0]}, time[1])
    if (not found or "'" in cell) and (length := feet_and_inches(cell)):
        return Numeral({"point": length[0], "comma": length[0]}, length[1])
    if not found or (found["sign"] and found["late_sign"]) or (found["before"] and found["after"]):
        return None
    plain: dict[Mark, str] = {}
    for mark, spelling in _SPELLINGS.items():
        parts = spelling.fullmatch(found["digits"])
        if parts and (not found["power"] or not parts["by"]):
            whole = re.sub("[^0-9]", "", parts["whole"])
            part = f".{parts['part']}" if parts["part"] else ""
            plain[mark] = f"{found['sign']}{found['late_sign']}{whole}{part}{found['power'] or ''}"
    symbol = found["before"] or found["after"] or ""
    return Numeral(plain, _USUAL.get(symbol, symbol)) if plain else None


def looks_numeric(cell: str) -> bool:
    return numeral(cell) is not None


def decimal_remark(cell: str) -> str:
    return f"{quoted(cell)} as a decimal (--decimal comma makes it thousands)"


def decide_mark(
    numerals: dict[str, Numeral],
    plain: Iterable[str],
    delimiter: str,
    remarks: list[str],
    place: Callable[[str], str],
) -> Mark | None:
    """The decimal mark of a table's ambiguous cells, from the cells that allow only one.

    `plain` are further cells, all digits with at most a point. `place` finds a cell for a message.
    """
    proved = {mark for n in numerals.values() if len(n.plain) == 1 for mark in n.plain}
    plain = list(plain)
    if any("." in cell for cell in plain):
        proved.add("point")
    doubtful = [cell for cell, n in numerals.items() if n.is_ambiguous]
    if "comma" in proved:
        remarks.append("decimal commas" + (" and points" if "point" in proved else ""))
    elif proved and any("," in cell for cell in numerals):
        remarks.append("commas between thousands")
    if len(proved) == 1:
        return proved.pop()
    if not doubtful:
        return None
    asked = next((cell for cell in doubtful if "." not in cell), doubtful[0])
    if not proved and "." in asked and delimiter != ";":
        # 1.234 is an ordinary decimal, but 12.000 beside 350 looks like thousands.
        padded = bool(plain) and any(cell.endswith("0") for cell in doubtful)
        if delimiter != "\t" or not padded:
            if padded or delimiter == "\t":
                remarks.append(decimal_remark(asked))
            return "point"
    point, comma = numerals[asked].plain.values()
    raise InputError(
        place(asked),
        f"{quoted(asked)} is ambiguous: --decimal point reads it as {point}, "
        f"and --decimal comma as {comma}",
    )
