"""The results of `partition` and `schedule`."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

from gmpy2 import mpq

from certify.display import listing, table
from certify.files import PathLike, spreadsheet_text, write_csv
from certify.numbers import show
from certify.results import Result


@dataclass(frozen=True, kw_only=True, repr=False)
class PartitionResult(Result):
    """`parts` holds the caller's own labels, and `loads[i]` is the weight of `parts[i]`."""

    parts: list[list[Hashable]]
    loads: list[mpq]
    spread: mpq
    largest_weight: mpq
    ef1: bool

    def save_csv(self, path: PathLike) -> None:
        """Write each item's name, weight and part, in the instance's order. Parts count from 1."""
        parts = self.certificate.claim["parts"]
        part_of = {name: number for number, part in enumerate(parts, 1) for name in part}
        instance = self.certificate.instance
        rows = (
            (spreadsheet_text(name), _cell(weight), part_of[name])
            for name, weight in zip(instance["elements"], instance["weights"])
        )
        write_csv(path, [("name", "weight", "part"), *rows])

    def _parts_table(self, title: str) -> str:
        rows = [
            (str(number), show(load), f"{len(names):,}", listing(names, 48))
            for number, (names, load) in enumerate(
                zip(self.certificate.claim["parts"], self.loads), 1
            )
        ]
        return table((title, "load", "size", "elements"), rows)

    def _answer(self) -> str:
        guarantee = f"at most the largest weight, {show(self.largest_weight)}"
        lines = [self._parts_table("part")]
        lines.append(f"Spread {show(self.spread)}; guaranteed {guarantee}.")
        if self.ef1:
            lines.append("EF1: without its heaviest element, no part outweighs another.")
        return "\n".join(lines)


@dataclass(frozen=True, kw_only=True, repr=False)
class ScheduleResult(PartitionResult):
    """No schedule has a makespan below `lower_bound`."""

    makespan: mpq
    lower_bound: mpq

    @property
    def optimal(self) -> bool:
        return bool(self.makespan == self.lower_bound)

    def _answer(self) -> str:
        lines = [self._parts_table("machine")]
        found = f"Makespan {show(self.makespan)}, spread {show(self.spread)}."
        bound = f"No schedule is below {show(self.lower_bound)}"
        if self.optimal:
            lines.append(f"{found} {bound}, so this one is optimal.")
        elif self.undecided:
            lines.append(f"{found} {bound}; a limit ended the search between the two.")
        else:
            promise = self.lower_bound + self.largest_weight * (1 - mpq(1, len(self.loads)))
            lines.append(f"{found} {bound}; --exact finds the optimum.")
            lines.append(f"Guaranteed at most {show(promise)}.")
        return "\n".join(lines)


def _cell(weight: str) -> str:
    """A spreadsheet takes 1/2 for a date: write a decimal where one is exact, or else text."""
    number = mpq(weight)
    if number.denominator == 1:
        return weight
    places = number.denominator.bit_length()
    scaled = number * 10**places
    if scaled.denominator != 1:
        return "'" + weight
    digits = str(scaled).zfill(places + 1)
    return f"{digits[:-places]}.{digits[-places:]}".rstrip("0")
