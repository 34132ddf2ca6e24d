"""`gabow`: a serial symmetric exchange between two bases, or a case tree that there is none."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Unpack

from certify.answers import claims
from certify.answers.columns import AnswerColumn, element_column
from certify.answers.results import Result
from certify.inputs import Problem, ReadingKeywords, load
from certify.problems.block_matroids.problem import BlockProblem, Labels, describe_bases
from certify.problems.block_matroids.serial import SerialSearch
from certify.values.budget import Budget
from certify.values.display import counted, table
from certify.values.errors import Impossible, InputError
from certify.values.numbers import quoted


@dataclass(frozen=True, kw_only=True, repr=False)
class SerialExchange(Result):
    """Each of `exchanges` swaps an element of `basis` with one of `other`. Shared ones stay."""

    basis: list[Hashable]
    other: list[Hashable]
    exchanges: list[tuple[Hashable, Hashable]]

    def _answer(self) -> str:
        swaps = self.certificate.claim_as(claims.SerialExchangeClaim)["exchanges"]
        lines = describe_bases(self.certificate.claim_as(claims.SerialExchangeClaim))
        lines.append(f"B and D change places in {counted(len(swaps), 'swap')}.")
        if swaps:
            rows = [[str(step), *swap] for step, swap in enumerate(swaps, 1)]
            lines.append(table(["step", "from B", "from D"], rows))
        return "\n".join(lines)

    def _column(self) -> AnswerColumn:
        """The step at which each element changes sides."""
        swaps = enumerate(self.certificate.claim_as(claims.SerialExchangeClaim)["exchanges"], 1)
        steps = {name: step for step, swap in swaps for name in swap}
        return element_column(self.certificate, "step", steps)


def gabow(
    problem: Problem,
    *,
    basis: Labels | None = None,
    other: Labels | None = None,
    leaving: Labels = (),
    entering: Labels = (),
    time_limit: float | None = None,
    **reading: Unpack[ReadingKeywords],
) -> SerialExchange:
    """Swap two bases one pair of elements at a time, so that both stay bases throughout.

    A basis that is left out is chosen to overlap the other as little as possible. The elements
    of `basis` must start to move in the order `leaving`, and those of `other` in the order
    `entering`. Raises `Impossible`, with a case tree, if that cannot be done.

    >>> from certify import Uniform
    >>> gabow(Uniform("abcd", 2), basis="ab", other="cd", entering="d").exchanges
    [('a', 'd'), ('b', 'c')]
    """
    budget, given = Budget(time_limit), BlockProblem.plain(load(problem, **reading))
    matroid = given.matroid
    first, second = given.two_bases(basis, other, budget)
    starts = matroid.indices(leaving, "leaving"), matroid.indices(entering, "entering")
    for key, start, own, name in (
        ("leaving", starts[0], set(first) - set(second), "basis"),
        ("entering", starts[1], set(second) - set(first), "other"),
    ):
        if strays := [e for e in start if e not in own]:
            cause = (
                f"{quoted(matroid.elements[strays[0]])} must be in `{name}`, and not in both bases"
            )
            raise InputError(key, cause)

    search = SerialSearch(matroid, first, second, *starts, budget)
    swaps = search.find()
    question: claims.FirstSwapsFields = {
        "basis": matroid.names(first),
        "other": matroid.names(second),
        "leaving": matroid.names(starts[0]),
        "entering": matroid.names(starts[1]),
    }
    if swaps is None:
        cases = search.case_tree()
        none: claims.NoSerialExchangeClaim = {**question, "exists": False}
        certificate = given.instance.issue(claims.NO_SERIAL_EXCHANGE, none, {"cases": cases})
        scope = "begins as prescribed" if any(starts) else "exists: Gabow's conjecture is false"
        message = f"no serial symmetric exchange {scope} ({counted(len(cases), 'case')})."
        raise Impossible("\n".join([message, *describe_bases(question)]), certificate)
    claim: claims.SerialExchangeClaim = {
        **question,
        "exchanges": [matroid.names(swap) for swap in swaps],
    }
    return SerialExchange(
        certificate=given.instance.issue(claims.SERIAL_EXCHANGE, claim, {}),
        basis=given.instance.labels(first),
        other=given.instance.labels(second),
        exchanges=[(matroid.labels[out], matroid.labels[into]) for out, into in swaps],
        notes=given.instance.notes,
    )
