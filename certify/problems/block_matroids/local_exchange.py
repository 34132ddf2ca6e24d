"""`exchange`: one exchange of Theorem 3 (Akrami, Liu, Raj and Végh)."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Unpack

from certify.answers import claims
from certify.answers.columns import AnswerColumn, element_column
from certify.answers.results import Result
from certify.engines.splitting.exchanges import find_exchange
from certify.inputs import Problem, ReadingKeywords, Vector, load
from certify.problems.block_matroids.problem import BlockProblem, Labels, describe_bases
from certify.values.budget import Budget
from certify.values.display import counted, listing, printable
from certify.values.errors import InputError, not_a_matroid
from certify.values.numbers import quoted


@dataclass(frozen=True, kw_only=True, repr=False)
class LocalExchange(Result):
    """`exchanged` changes sides between `basis` and `other`; only `element` is not in `subset`."""

    basis: list[Hashable]
    other: list[Hashable]
    subset: list[Hashable]
    element: Hashable
    exchanged: list[Hashable]

    def _answer(self) -> str:
        claim = self.certificate.claim_as(claims.ExchangeClaim)
        first, second = (
            len({*own} & {*claim["subset"]}) for own in (claim["basis"], claim["other"])
        )
        element = printable(claim["element"])
        lines = [
            *describe_bases(claim),
            f"Exchange X = {{{listing(claim['exchanged'])}}}, with t = {element}.",
            f"Both stay bases. Their counts in S go from {first} and {second}"
            f" to {first - 1} and {second + 1}.",
        ]
        return "\n".join(lines)

    def _column(self) -> AnswerColumn:
        """The basis that holds each element after the exchange."""
        claim, moved = (
            self.certificate.claim_as(claims.ExchangeClaim),
            set(self.certificate.claim_as(claims.ExchangeClaim)["exchanged"]),
        )
        sides = {name: "D" if name in moved else "B" for name in claim["basis"]}
        sides |= {name: "B" if name in moved else "D" for name in claim["other"]}
        return element_column(self.certificate, "basis", sides)


def exchange(
    problem: Problem,
    *,
    subset: Labels | None = None,
    above: Any = None,
    basis: Labels | None = None,
    other: Labels | None = None,
    weights: Vector | None = None,
    time_limit: float | None = None,
    **reading: Unpack[ReadingKeywords],
) -> LocalExchange:
    """Move one element of S, net, from `basis` to the disjoint basis `other`, which has fewer.

    S is `subset`, or the elements heavier than `above`. All that moves lies in S but for one
    element of `other`. If neither basis is given, they are the two disjoint bases whose counts in S
    differ most.

    >>> from certify import Uniform
    >>> exchange(Uniform("abcd", 2), basis="ab", subset="abc").exchanged
    ['a', 'd']
    """
    budget, given = Budget(time_limit), BlockProblem.plain(load(problem, **reading), weights)
    instance, matroid = given.instance, given.matroid
    members = _subset(given, subset, above)
    preference = [int(e in members) for e in range(matroid.size)]
    first, second = given.two_bases(basis, other, budget, preference)
    if shared := set(first) & set(second):
        name = quoted(matroid.elements[min(shared)])
        if basis is not None and other is not None:
            raise InputError("other", f"must be disjoint from `basis`, but both hold {name}")
        cause = (
            "the matroid has no two" if basis is None and other is None else "it is not one of two"
        )
        raise InputError("other" if other is not None else "basis", f"{cause} disjoint bases")
    counts = [len(members.intersection(side)) for side in (first, second)]
    if counts[0] <= counts[1]:
        held = f"`basis` holds {counted(counts[0], 'element')} of it and `other` {counts[1]}"
        raise InputError("subset", f"Theorem 3 needs more of it in the first basis, but {held}")

    sets = matroid.independent_set(first), matroid.independent_set(second)
    found = find_exchange(*sets, members.__contains__, budget)
    if found.t is None:
        raise not_a_matroid("a basis can be extended")
    exchanged = sorted(found.given + found.taken)
    claim: claims.ExchangeClaim = {
        "basis": instance.names(first),
        "other": instance.names(second),
        "subset": instance.names(sorted(members)),
        "exchanged": instance.names(exchanged),
        "element": matroid.elements[found.t],
    }
    return LocalExchange(
        certificate=given.instance.issue(claims.EXCHANGE, claim, {}),
        basis=instance.labels(first),
        other=instance.labels(second),
        subset=instance.labels(sorted(members)),
        element=matroid.labels[found.t],
        exchanged=instance.labels(exchanged),
        notes=instance.notes,
    )


def _subset(given: BlockProblem, subset: Labels | None, above: Any) -> set[int]:
    if (subset is None) == (above is None):
        raise InputError("subset", "give either the set S or, as `above`, a weight that defines it")
    if subset is not None:
        return set(given.matroid.indices(subset, "subset"))
    if given.instance.weights is None:
        raise InputError("weights", "missing from the instance, and needed for `above`")
    threshold = given.amount(above, "above")
    return {e for e, weight in enumerate(given.weights) if weight > threshold}
