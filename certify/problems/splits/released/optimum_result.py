"""The result of `optimise`."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.formatting import formatted
from certify.answers.results import Result
from certify.values.display import listing, table, wrapped


@dataclass(frozen=True, kw_only=True, repr=False)
class Optimum(Result):
    """`chosen` lists elements, or gives each job's machine. No solution costs below `lower_bound`.

    For an assignment without costs, both numbers are makespans.
    """

    chosen: list[Hashable] | dict[str, str]
    cost: mpq
    lower_bound: mpq

    @property
    def optimal(self) -> bool:
        return bool(self.cost == self.lower_bound)

    @property
    def gap(self) -> mpq:
        """The distance between the two, in per cent of the larger in size."""
        larger = max(abs(self.cost), abs(self.lower_bound))
        return 100 * (self.cost - self.lower_bound) / larger if larger else mpq(0)

    def _machines(self) -> str:
        instance, chosen = (
            self.certificate.instance,
            self.certificate.claim_as(claims.OptimumClaim)["chosen"],
        )
        jobs: dict[str, list[str]] = {machine: [] for machine in instance["machines"]}
        loads = dict.fromkeys(jobs, mpq(0))
        for edge in instance["edges"]:
            if chosen[edge["job"]] == edge["machine"]:
                jobs[edge["machine"]].append(edge["job"])
                loads[edge["machine"]] += mpq(edge["size"])
        capacities = instance.get("capacities")
        rows = [
            (
                machine,
                self._show(loads[machine]),
                *([self._show(capacities[machine])] if capacities else []),
                listing(names, 48),
            )
            for machine, names in jobs.items()
        ]
        return table(("machine", "load", *(["capacity"] if capacities else []), "jobs"), rows)

    def _answer(self) -> str:
        claim, words = self.certificate.claim_as(claims.OptimumClaim), self._objective
        if isinstance(self.chosen, dict):
            shown = self._machines()
        else:
            shown = wrapped(f"Chosen ({len(self.chosen):,}): ", listing(claim["chosen"]))
        if claim["objective"] == "makespan":
            found, bound = (
                f"Makespan {self._show(self.cost)}",
                f"at least {self._show(self.lower_bound)}",
            )
            noun = "makespan"
        else:
            noun, found = words.noun, f"{words.noun.capitalize()} {words.amount(self.cost)}"
            bound = f"{words.bounded} {words.amount(self.lower_bound)}"
        if self.optimal:
            return f"{shown}\n{found}, within every limit. That is optimal: gap 0%."
        # Rounded up, so that an open gap never looks closed.
        gap = mpq(-(-100 * self.gap // 1), 100)
        more = "A limit ended the search." if self.undecided else "--exact closes it."
        quality = f"The best {noun} is {bound}: gap {formatted(gap, '.2f')}%."
        return f"{shown}\n{found}, within every limit. {quality} {more}"
