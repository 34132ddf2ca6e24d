"""A proof by parts, as the steps of Covers.v."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.engines.splitting.capped import floor
from certify.exports.coq.models.puzzles import Band, PuzzleTerms
from certify.exports.coq.syntax import flag, integer, listed, quick_integer
from certify.values.errors import InputError
from certify.values.numbers import common_scale


def _tariff(puzzle: PuzzleTerms, given: Json) -> str:
    """Only the ratios of factors and prices matter, so all become whole."""
    theorem, classes = puzzle.theorem, range(len(puzzle.kinds))
    sums: list[tuple[int, mpq]] = []
    bands: list[list[tuple[Band, mpq]]] = [[] for _ in classes]
    for number, written, *named in given.get("rows", ()):
        row, factor = puzzle.rows[number], mpq(written)
        if not all(band.scale for band in row.bands.values()):
            raise InputError("--coq", "Coq does not follow prices on this measure of only zeros")

        if (factor > 0) in row.sums:
            sums.append((row.sums[factor > 0], abs(factor) * row.unit))
        for c in row.bands.keys() & named if named else row.bands:
            bands[c].append((row.bands[c], factor * row.bands[c].scale))
    prices = list(map(mpq, given.get("prices", ())))
    factors = [factor for _, factor in sums] + [factor for own in bands for _, factor in own]
    unit = common_scale([*factors, *prices])[1]

    def pairs(own: Sequence[tuple[object, mpq]]) -> str:
        return listed(f"({what}, {quick_integer(floor(factor / unit))})" for what, factor in own)

    packed: dict[int, Band] = {}
    for number in reversed(given.get("knapsacks", ())):
        packed |= puzzle.rows[number].bands
    whole = theorem.hint_list("Z", (quick_integer(floor(price / unit)) for price in prices))
    fields = (
        pairs(sums),
        listed(map(pairs, bands)),
        f"(Some {whole})" if "prices" in given else "None",
        listed(f"Some ({packed[c]})" if c in packed else "None" for c in classes),
        flag(given.get("counted", False)),
    )
    return theorem.hint("tariff", f"Tariff {' '.join(fields)}")


def _move(puzzle: PuzzleTerms, step: Any) -> str:
    match step:
        case int():
            return f"Cover {integer(step)}"
        case ["full", element]:
            return f"CoverFully {integer(element)}"
        case ["least", number, bound] if (row := puzzle.rows[number]).spread is not None:
            return f"LeastValue {row.spread} {quick_integer(floor(mpq(bound) / row.unit))}"
        case ["used", own, most]:
            return f"UsedParts {integer(own)} {integer(most)}"
        case ["prices", given]:
            return f"Priced {_tariff(puzzle, given)}"
        case ["filter", given]:
            return f"Filtered {_tariff(puzzle, given)}"
        case ["list"]:
            return "ListAll"
    raise ValueError(f"{step!r} is no step of a proof by parts")


def by_parts(puzzle: PuzzleTerms, steps: Sequence[Any]) -> str:
    """A `refuter`. Each different step is defined once, since Coq reads a name faster."""
    theorem, names = puzzle.theorem, dict[str, str]()
    theorem.needs.append("Covers")
    for step in steps:
        if repr(step) not in names:
            names[repr(step)] = theorem.hint("move", _move(puzzle, step))
    moves = theorem.hint("list move", theorem.hint_list("move", (names[repr(s)] for s in steps)))
    return f"(Refuter _ (fun P F => by_parts P F {moves}))"
