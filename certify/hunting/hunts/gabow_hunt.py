"""Gabow's conjecture on the catalogue: every pair of complementary bases of every block matroid.

Two bases that overlap, or leave elements out, are complementary in a minor. So this settles
every pair of bases, in any matroid, that differ in at most four elements each.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import checkers
from certify.answers.certificate import Certificate, Json
from certify.hunting.hunts.base import Hunt
from certify.models.catalogue import Entry, block_entries
from certify.problems.block_matroids import gabow
from certify.values.budget import Budget
from certify.values.errors import Impossible

Pair = tuple[list[str], list[str]]

_REFUTED = "no-serial-exchange"


class MatroidTrial(NamedTuple):
    number: int
    entry: Entry


def pairs_of(entry: Entry) -> list[Pair]:
    """Each pair once, the one with the fewest serial exchanges first."""
    names, everything = entry.matroid().elements, frozenset(range(entry.size))
    blocks = [frozenset(block) for block in entry.blocks()]
    halves = sorted((b for b in blocks if 0 in b), key=lambda b: _exchanges(b, set(blocks)))
    return [
        ([names[e] for e in sorted(b)], [names[e] for e in sorted(everything - b)]) for b in halves
    ]


def _exchanges(block: frozenset[int], blocks: set[frozenset[int]]) -> int:
    others = frozenset(range(2 * len(block))) - block

    @cache
    def onward(now: frozenset[int]) -> int:
        steps = (now ^ {out, into} for out in now & block for into in others - now)
        return int(now == others) + sum(onward(step) for step in steps if step in blocks)

    return onward(block)


def settle_matroid(task: MatroidTrial) -> Json:
    started, matroid = time.process_time(), task.entry.matroid()
    certificates = []
    for basis, other in pairs_of(task.entry):
        try:
            certificates.append(gabow(matroid, basis=basis, other=other).certificate.data)
        except Impossible as counterexample:
            certificates.append(counterexample.certificate.data)
    return {"certificates": certificates, "finished": True, "cpu": time.process_time() - started}


class GabowHunt(Hunt):
    """A trial is a matroid. The certificate is a counterexample, or else of the tightest pair."""

    work = staticmethod(settle_matroid)

    def __init__(self, trials: int | None, budget: Budget) -> None:
        self.entries = list(block_entries())
        super().__init__(
            min(len(self.entries), len(self.entries) if trials is None else trials), budget
        )
        self.pairs = 0
        first = settle_matroid(MatroidTrial(0, self.entries[0]))["certificates"][0]
        self._best = Certificate.of(first)
        self._standing = False, 0, 0, 0

    @property
    def certificate(self) -> Certificate:
        return self._best

    @property
    def satisfied(self) -> bool:
        return self._best.kind == _REFUTED

    def status(self) -> str:
        return f"{len(self.finished):,} of {self.trials:,} matroids"

    def tasks(self) -> Iterator[MatroidTrial]:
        listed = enumerate(self.entries[: self.trials])
        return (
            MatroidTrial(number, entry) for number, entry in listed if number not in self.finished
        )

    def to_save(self, outcome: Json) -> Json:
        """The matroid once, and not once for each pair."""
        certificates = outcome["certificates"]
        return outcome | {"certificates": [c | {"instance": None} for c in certificates]}

    def admit(self, number: int, outcome: Json) -> bool:
        entry, given = self.entries[number], outcome.get("certificates")
        matroid, pairs = entry.matroid(), pairs_of(entry)
        if not isinstance(given, list) or len(given) != len(pairs) or not outcome.get("finished"):
            return False
        instance = {"elements": list(matroid.elements), "matroid": matroid.to_json()}
        checked = [_checked(data, instance, pair) for data, pair in zip(given, pairs)]
        certificates = [certificate for certificate in checked if certificate]
        if len(certificates) < len(pairs):
            return False
        self.pairs += len(pairs)
        tightest = frozenset(matroid.indices(pairs[0][0], "basis"))
        ways = _exchanges(tightest, set(map(frozenset, entry.blocks())))
        best = max(certificates, key=lambda certificate: certificate.kind == _REFUTED)
        if (standing := (best.kind == _REFUTED, entry.rank, -ways, -number)) > self._standing:
            self._best, self._standing = best, standing
        return True


def _checked(data: Any, instance: Json, pair: Pair) -> Certificate | None:
    """The certificate, put to our own matroid, if it then settles exactly this pair."""
    if not isinstance(data, dict):
        return None
    data = data | {"instance": instance}
    verdict = checkers.check(data)
    if not verdict or verdict.kind not in ("serial-exchange", _REFUTED):
        return None
    asked = [data["claim"][key] for key in ("basis", "other", "leaving", "entering")]
    return Certificate(data, verdict) if asked == [*pair, [], []] else None
