"""Certificates of teams, and a forgery for each way to refuse one."""

from __future__ import annotations

from functools import cache
from typing import Any

import certify
from certify.answers.certificate import Certificate, Json
from tools.corpus import DELETE, altered, refutation

PEOPLE = {
    "name": ["Ann", "Bea", "Cy", "Dan", "Eve", "Fay"],
    "skill": [9, 1, 5, 5, 14, 2],
    "age": [30, 41, 25, 58, 33, 29],
    "change": [-3, 4, 2, -1, 7, -20],
    "gender": ["F", "F", "M", "M", "F", "F"],
    "team": ["Sales", "IT", "Sales", "IT", "", ""],
    "shift": ["early", "late", "late", "early", "", ""],
    "couple": ["p", "", "", "p", "", ""],
    "couples": ["p", "p", "q", "q", "r", "r"],
    "family": ["p", "p", "p", "p", "", ""],
    "rivals": ["", "x", "", "", "x", ""],
    "trio": ["x", "x", "x", "", "", ""],
}


def _split(weight_column: str | list[str] = "skill", **options: Any) -> Certificate:
    """Only the columns that are named go into the table."""
    named = ["name"]
    for key, value in {"weight_column": weight_column, **options}.items():
        if key.endswith("_column"):
            named += [value] if isinstance(value, str) else value
    records = [dict(zip(named, row)) for row in zip(*(PEOPLE[column] for column in named))]
    return certify.partition(records, weight_column=weight_column, **options).certificate


@cache
def examples() -> dict[str, Certificate]:
    requests = {"together_column": "couple", "apart_column": "rivals"}
    return {
        "teams": _split(["skill", "age"], k=2, group_column="gender", **requests),
        "teams-three-categories": _split(k=2, group_column=["gender", "team", "shift"]),
        "teams-sizes": _split("change", sizes=[2, 4]),
        "teams-shares": _split(shares=[75, 25], group_column="gender"),
        "no-teams-too-many": refutation(lambda: _split(k=2, apart_column="trio")),
        "no-teams-too-large": refutation(lambda: _split(k=2, together_column="family")),
        "no-teams-both": refutation(
            lambda: _split(k=2, together_column="couple", apart_column="shift")
        ),
        "no-teams-couples": refutation(lambda: _split(k=2, together_column="couples")),
        "no-teams-some": refutation(
            lambda: _split(k=2, apart_column=["rivals", "team", "couple", "shift", "couples"])
        ),
    }


# name: the example, the path in it, and the value put there.
_FORGED: dict[str, tuple[str, str, object]] = {
    "teams-shares": ("teams-shares", "claim.shares", ["100", "0"]),
    "teams-shares.both": ("teams-sizes", "claim.shares", ["1", "2"]),
    "teams-sizes": ("teams-sizes", "claim.sizes", ["1", "2"]),
    "teams-sizes.fraction": ("teams-sizes", "claim.sizes", ["5/2", "7/2"]),
    "teams-not-partitioned": ("teams", "claim.parts.0.0", DELETE),
    "teams-size": ("teams", "claim.parts", [["Ann", "Dan", "Bea", "Cy"], ["Eve", "Fay"]]),
    "teams-size.order": ("teams-sizes", "claim.sizes", ["4", "2"]),
    "teams-together": ("teams", "claim.parts", [["Ann", "Bea", "Cy"], ["Dan", "Eve", "Fay"]]),
    "teams-apart": ("teams", "claim.parts", [["Ann", "Dan", "Fay"], ["Bea", "Cy", "Eve"]]),
    "wrong-value.teams-miss": ("teams-three-categories", "claim.misses", ["0", "0", "0"]),
    "wrong-value.teams-load": ("teams", "claim.loads.0", "18"),
    "wrong-value.teams-column": ("teams", "claim.spreads.1", "0"),
    "wrong-value.teams-spread": ("teams", "claim.spread", "0"),
    "wrong-value.teams-bound": ("teams", "claim.bound", "1"),
    "wrong-value.teams-unproved": ("teams", "proof.spread", DELETE),
    "row-holds.teams-bound-raised": ("teams", "claim.lower_bound", "9"),
    "teams-half-named": ("no-teams-too-large", "claim.people.0", DELETE),
    "teams-possible": ("no-teams-too-many", "claim.k", 3),
    "teams-possible.cases": ("no-teams-some", "proof", {}),
}


def _lopsided() -> Json:
    """The five heavy people in one part: a valid split, but outside the theorem's bound."""
    names, weights = list("abcdefghij"), ["1"] * 5 + ["0"] * 5
    instance = {"elements": names, "scores": [{"name": "skill", "weights": weights}]}
    claim = {"k": 2, "parts": [names[:5], names[5:]], "misses": [], "loads": ["5", "0"]}
    claim |= {"spreads": ["5"], "spread": "5", "lower_bound": "1", "bound": "4"}
    return examples()["teams"].data | {"instance": instance, "claim": claim, "proof": {}}


def forgeries() -> dict[str, Json]:
    made = {name: altered(examples()[own], at, to) for name, (own, at, to) in _FORGED.items()}
    return made | {"teams-bound": _lopsided()}
