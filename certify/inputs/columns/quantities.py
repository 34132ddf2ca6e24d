"""Whole numbers beside the weights, which may say how many of each row there are."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from certify.inputs.cells.counts import count_in
from certify.inputs.cells.grid import BLANKS
from certify.inputs.cells.numerals import is_missing, numeral
from certify.inputs.columns.by_content import Contents, is_serial
from certify.inputs.columns.headings import is_vague, names_profits, words


def _vocabulary(listed: str) -> frozenset[str]:
    return frozenset("".join(words(word)) for word in listed.split())


# A heading only tells how sure the reading is. Under any other, the numbers are asked about.
_QUANTITY = _vocabulary(
    "qty qnty quantity quantities pcs pieces copies multiplicity anzahl anz stück stk stückzahl "
    "menge quantité qté cantidad cant piezas quantità pezzi quantidade qtd qtde aantal antal "
    "antall ilość szt kpl adet количество колво шт 数量 個数 수량"
)
_MAYBE = _vocabulary("count amount number n no nr num units demand required needed times nombre")
_LENGTH = _vocabulary(
    "length lengths len länge longueur longitud largo lunghezza comprimento lengte längd lengde "
    "długość délka pituus hossz uzunluk длина 长度 長さ 길이"
)
_LENGTH_UNITS = "mm", "cm", "m", "in", "ft"
_UNIT_IN_HEADING = re.compile(
    r"(?i)(?:(?<![^\W_])(?:[mc]m|inch|inches|ft|feet)|[(\[](?:m|in))\W*\Z"
)
_WORTH = _vocabulary(
    "price cost costs value amount total score points pts rating skill strength grade elo rank"
)
_MEASURES = _WORTH | _LENGTH
_MEASURES |= _vocabulary(
    "width height depth thickness diameter angle breite höhe dicke largeur ancho age alter weight "
    "size volume priority level hours minutes seconds time duration deadline due year id code zip "
    "room phone index row sku x y"
)


@dataclass(frozen=True)
class Quantities:
    """`sure` is the column of counts. Those that are `likely` are asked about at once, and those
    that are `possible` when bins are packed. If `reversible`, the weights may be the counts.
    """

    sure: int | None = None
    likely: Sequence[int] = ()
    possible: Sequence[int] = ()
    reversible: bool = False


def is_length(contents: Contents, column: int) -> bool:
    """By its heading or its unit. A song's length, and a time in "m", are none."""
    heading = contents.headings[column][:200]
    first = numeral(contents.filled[column][0]) if contents.filled[column] else None
    if first and first.symbol:
        return first.symbol in _LENGTH_UNITS
    if {"time", "duration"} & set(words(heading)):
        return False
    return bool(_UNIT_IN_HEADING.search(heading) or _LENGTH & set(words(heading)))


def _is_headed(heading: str, known: frozenset[str]) -> bool:
    return bool(known & {*words(heading), "".join(words(heading))})


def _is_whole(cell: str) -> bool:
    return count_in(cell) is not None or count_in(cell, "comma") is not None


def _are_whole(contents: Contents, column: int) -> bool:
    cells = [cell for cell in contents.filled[column] if not is_missing(cell)]
    return bool(cells) and all(_is_whole(cell) for cell in cells)


def measured(contents: Contents, weight: int | None, unused: Sequence[int]) -> int | None:
    """The weights, where one of two columns of amounts is the quantity of the other."""
    amounts = contents.entries(sorted({*unused, *([] if weight is None else [weight])}))
    lengths = [c for c in amounts if is_length(contents, c)]
    headed = [c for c in amounts if _is_headed(contents.headings[c], _QUANTITY | _MAYBE)]
    if len(lengths) == 1 and len(amounts) <= 4 and weight in (None, *headed):
        amounts = list({*lengths, *headed})
    if len(amounts) != 2:
        return None
    for count, other in amounts, amounts[::-1]:
        heading = contents.headings[count]
        fits = _is_headed(heading, _QUANTITY) and weight is None
        fits &= not (
            _is_headed(contents.headings[other], _WORTH) or names_profits(contents.headings[other])
        )
        fits |= _is_headed(heading, _QUANTITY | _MAYBE) and is_length(contents, other)
        both = _is_headed(contents.headings[other], _QUANTITY) or is_length(contents, count)
        if fits and not both and _are_whole(contents, count):
            return other
    return None


def quantities(contents: Contents, weight: int, unused: Sequence[int]) -> Quantities:
    """What the unused columns of whole numbers may be."""
    headings, of_lengths = contents.headings, is_length(contents, weight)
    if _is_headed(headings[weight], _QUANTITY):
        return Quantities()
    headed: list[int] = []
    hinted: list[int] = []
    others: list[int] = []
    for c in (c for c in unused if c < len(headings) and contents.filled[c]):
        if _is_headed(headings[c], _QUANTITY) and not is_length(contents, c):
            if 2 * sum(map(_is_whole, contents.filled[c])) > len(contents.filled[c]):
                headed.append(c)
        elif _are_whole(contents, c) and not _is_something_else(contents, c):
            is_hinted = set(words(headings[c])) <= _MAYBE and words(headings[c])
            (hinted if is_hinted else others).append(c)
    headed, hinted, others = (
        [c for c in cs if _varies(contents, c)] for cs in (headed, hinted, others)
    )
    of_worth = _is_headed(headings[weight], _WORTH)
    counted = [c for c in hinted if words(headings[c]) == ("count",)]
    is_plain = not is_vague(headings[weight], "weight") and _is_headed(headings[weight], _MEASURES)
    sure = headed or (hinted if of_lengths else counted if is_plain else [])
    if len(sure) == 1 and not of_worth and _are_whole(contents, sure[0]):
        return Quantities(sure=sure[0])
    # Among many measurements, one that happens to be whole is no quantity.
    is_cut_list = of_lengths and len(contents.numeric(unused)) <= 3
    if likely := sure or (others if is_cut_list else []):
        return Quantities(likely=likely)
    reversible = _is_headed(headings[weight], _MAYBE) and _are_whole(contents, weight)
    reversible &= "weight" not in contents.options.named_columns()
    lengths = [c for c in contents.numeric(unused) if reversible and is_length(contents, c)]
    return Quantities(possible=lengths or hinted + others, reversible=reversible)


def _is_something_else(contents: Contents, column: int) -> bool:
    heading, cells = contents.headings[column], contents.filled[column]
    is_code = any(cell[:1] == "0" and cell[1:].isdigit() for cell in cells)
    is_known = _is_headed(heading, _MEASURES - _MAYBE) or names_profits(heading)
    counts_rows = is_serial(cells) and (column == 0 or len(cells) > 4)
    return is_code or is_known or counts_rows or is_length(contents, column)


def _varies(contents: Contents, column: int) -> bool:
    """One of each, as a column of ones says, is what is read anyway."""
    cells = (row[column].strip(BLANKS) for row in contents.rows if column < len(row))
    return any(cell not in ("", "1") for cell in cells)
