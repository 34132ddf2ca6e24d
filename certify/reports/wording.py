"""The user's own words for a certificate: how numbers were written, and what a part is called."""

from __future__ import annotations

from gmpy2 import mpq

from certify.answers.certificate import Certificate, Json
from certify.answers.notation import CostWords, in_notation, notation_of
from certify.reports.content import Amount
from certify.values.numbers import show

_OF_PEOPLE = "uniform", "partition", "laminar", "quota"


class Wording:
    """A stored certificate has no notations, and gets plain decimals where they are exact."""

    def __init__(self, certificate: Certificate) -> None:
        self._notations = certificate.notations
        self._scores = len(certificate.instance.get("scores", ()))
        self.objective = CostWords.of(self._notations.get("cost"))

    def amount(self, value: mpq | int | str, role: str = "weight") -> Amount:
        return Amount(in_notation(value, notation_of(self._notations, role)))

    def score(self, value: mpq | int | str) -> Amount:
        """A number of a table's scores. Several columns need not share a notation."""
        return self.amount(value) if self._scores == 1 else Amount(show(value))

    def cost(self, value: mpq | int | str) -> Amount:
        """A cost, or the profit that it stands for."""
        return Amount(self.objective.amount(value))


def part_noun(certificate: Certificate) -> str:
    if "m" in certificate.claim:
        return certificate.noun
    kind = certificate.instance["matroid"]["type"]
    return "team" if kind in _OF_PEOPLE else "forest" if kind == "graphic" else "part"


def element_noun(instance: Json) -> str:
    return "edge" if instance.get("matroid", {}).get("type") == "graphic" else "item"


def groups_of(instance: Json) -> list[tuple[str, list[str]]]:
    """Each group's name and members. A nameless group of everything is only a limit on size."""
    matroid = instance.get("matroid", {})
    while matroid.get("type") == "truncation":
        matroid = matroid["of"]
    return [
        (group.get("name", f"group {at}"), group["elements"])
        for at, group in enumerate(matroid.get("groups", ()), 1)
        if "name" in group or len(group["elements"]) < len(instance["elements"])
    ]
