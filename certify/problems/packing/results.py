"""The results of `pack` and `intersect`, and their words."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.results import Result
from certify.models.matroids import Graphic, Matroid
from certify.values.display import counted, listing, table, wrapped


@dataclass(frozen=True)
class Words:
    """What the user calls a basis, several of them, and an element."""

    part: str
    plural: str
    element: str

    @classmethod
    def of(cls, matroid: Matroid, *, is_table: bool) -> Words:
        if isinstance(matroid, Graphic):
            shape = "tree" if matroid.rank() == len(matroid.vertices) - 1 else "forest"
            return cls(f"spanning {shape}", f"spanning {shape}s", "edge")
        if is_table:
            return cls("full part", "full parts", "item")
        return cls("basis", "bases", "element")

    def parts(self, count: int) -> str:
        return counted(count, self.part, f"disjoint {self.plural}")


@dataclass(frozen=True)
class Shortage:
    """Every basis holds at least `needed` of the elements with these `names`, which may be all."""

    needed: int
    names: list[str]
    everything: bool

    @classmethod
    def outside(cls, matroid: Matroid, violated: Sequence[int]) -> Shortage:
        others = sorted(set(range(matroid.size)).difference(violated))
        return cls(matroid.rank() - matroid.rank(violated), matroid.names(others), not violated)

    def in_words(self, words: Words) -> str:
        count = counted(len(self.names), words.element)
        enough = f"which is enough for {len(self.names) // self.needed:,}"
        if self.everything:
            return f"Each takes {self.needed:,} of the {count}, {enough}."
        among = f"at least {self.needed:,} of these {count}" if self.names[1:] else f"this {count}"
        return f"Each needs {among}, {enough}:\n{wrapped('  ', listing(self.names, 200))}"


@dataclass(frozen=True, kw_only=True, repr=False)
class Packing(Result):
    """`parts` and `left_over` hold the caller's own labels.

    `loads` are the parts' weights, or else their costs, or else None. `cost` is the least possible
    total, if one was sought. For k="most", `shortage` says why there is no further part.
    """

    parts: list[list[Hashable]]
    left_over: list[Hashable]
    loads: list[mpq] | None
    cost: mpq | None
    shortage: Shortage | None
    words: Words

    @property
    def k(self) -> int:
        return len(self.parts)

    @property
    def spread(self) -> mpq | None:
        return None if self.loads is None else max(self.loads) - min(self.loads)

    def _answer(self) -> str:
        claim, words, objective = (
            self.certificate.claim_as(claims.PackingClaim),
            self.words,
            self._objective,
        )
        weighted = "weights" in self.certificate.instance
        noun = "weight" if weighted else objective.noun
        columns = {"part": [str(number) for number in range(1, self.k + 1)]}
        if self.loads is not None:
            columns[noun] = list(map(self._show if weighted else objective.amount, self.loads))
        columns[f"{words.element}s"] = [listing(names, 60) for names in claim["parts"]]
        size = counted(len(self.parts[0]), words.element)
        lines = [f"{words.parts(self.k)} of {size}.", table([*columns], [*zip(*columns.values())])]
        if names := claim["left_over"]:
            lines.append(wrapped(f"Left over ({len(names):,}): ", listing(names, 70)))
        else:
            lines.append("Nothing is left over.")
        if self.cost is None:
            if weighted and names:
                lines.append("The total weight was not minimised; --lightest does that.")
        elif "costs" in self.certificate.instance:
            total = f"Total {objective.noun} {objective.amount(self.cost)}"
            lines.append(f"{total}; no choice of as many {objective.verb} {objective.better}.")
        else:
            lines.append(f"Total weight {self._show(self.cost)}; no choice of as many weighs less.")
        if self.spread is not None and self.k > 1:
            spread = self._show(self.spread, "weight" if weighted else "cost")
            evenness = f"differ by at most {spread}" if self.spread else "are equal"
            lines.append(f"The parts' {noun}s {evenness}.")
        if self.shortage:
            lines.append(f"There are no more. {self.shortage.in_words(words)}")
        return "\n".join(lines)


@dataclass(frozen=True, kw_only=True, repr=False)
class Intersection(Result):
    """`chosen` holds the caller's own labels. Without weights, `weight` counts them.

    If `largest`, no common independent set is larger. `cost` is None unless it was minimised.
    """

    chosen: list[Hashable]
    weight: mpq
    cost: mpq | None
    largest: bool

    def _answer(self) -> str:
        instance, objective = self.certificate.instance, self._objective
        count = f"Chosen ({len(self.chosen):,} of {len(instance['elements']):,}): "
        lines = [
            wrapped(
                count,
                listing(self.certificate.claim_as(claims.IntersectionClaim)["chosen"], 200)
                or "nothing",
            )
        ]
        rival = "No set that keeps both rules"
        if self.largest:
            lines.append(f"{rival} is larger.")
            rival = "None of this size"
        if self.cost is not None:
            total = f"Total {objective.noun} {objective.amount(self.cost)}"
            lines.append(f"{total}. {rival} {objective.verb} {objective.better}.")
        elif "weights" in instance:
            lines.append(f"Total weight {self._show(self.weight)}. {rival} is heavier.")
        return "\n".join(lines)
