"""Short ways to write a model of a split, and its certificates."""

from __future__ import annotations

from typing import Any

import checkers
from certify.answers.certificate import FORMAT, Certificate, Json

NAMES = "abcdefgh"


def model(columns: list[list[object]], kinds: int | list[Json], **fields: object) -> Json:
    """Elements a, b, ...; column 0 counts them, and these follow. `kinds` may be one count."""
    size = len(columns[0])
    listed = [{"count": kinds}] if isinstance(kinds, int) else kinds
    return {
        "elements": list(NAMES[:size]),
        "kinds": [{"name": "ABC"[at], **kind} for at, kind in enumerate(listed)],
        "columns": [
            {"name": f"column {at}", "entries": list(map(str, entries))}
            for at, entries in enumerate([[1] * size, *columns])
        ],
        "rules": [],
        "objectives": [],
        **fields,
    }


def rule(name: str, column: int, **fields: object) -> Json:
    return {"name": name, "column": column, **fields}


def measured(name: str, form: str, *terms: Json, **fields: object) -> Json:
    measure = {"name": name, "terms": list(terms), **fields}
    return {"name": name, "type": form, "measures": [measure]}


def tree(*cases: Any, **fields: object) -> Json:
    empty: Json = {key: [] for key in ("leaders", "ranks", "totals", "sums", "lemmas")}
    return empty | {"cases": list(cases), **fields}


def summed(rows: int, *summands: int | tuple[int, int], **fields: object) -> Json:
    """The tree whose one leaf is a sum of rows, each perhaps with a factor, after so many rows."""
    pairs = [(own, 1) if isinstance(own, int) else own for own in summands]
    return tree(["row", rows], sums=[[[row, str(factor)] for row, factor in pairs]], **fields)


def answer(parts: str, kinds: list[int] | None = None, **fields: object) -> Json:
    """`parts` is like "ab|c"."""
    listed = list(map(list, parts.split("|")))
    return {"parts": listed, "kinds": kinds or [0] * len(listed), **fields}


def certificate(kind: str, instance: Json, claim: Json, proof: Json) -> Json:
    return {"format": FORMAT, "kind": kind, "instance": instance, "claim": claim, "proof": proof}


def optimal(instance: Json, own: Json, values: list[str], *proofs: Json | None) -> Json:
    claim = own | {"values": values, "lower_bounds": list(values), "objective": len(values) - 1}
    claim |= {"value": values[-1], "lower_bound": values[-1]}
    return certificate("split", instance, claim, {"bounds": list(proofs)})


def impossible(instance: Json, proof: Json) -> Json:
    return certificate("no-split", instance, {"rules": list(range(len(instance["rules"])))}, proof)


def checked(made: dict[str, Json]) -> dict[str, Certificate]:
    return {name: Certificate(data, checkers.check(data)) for name, data in made.items()}
