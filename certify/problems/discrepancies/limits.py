"""The proofs for a family whose bounds tend to a limit: for all k, or by search for one k."""

from __future__ import annotations

from dataclasses import dataclass

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import issue
from certify.answers.results import Result
from certify.engines.exact.memory import Memory
from certify.engines.exact.search import WORK_SPENT, Outcome, minimise
from certify.models.instances import MatroidInstance
from certify.problems.discrepancies.least import (
    DiscrepancyResult,
    attempt,
    conclude,
    membership,
    search,
    subject_of,
)
from certify.problems.discrepancies.limit_families import LIMIT_FAMILIES, TRAPS, limit_member
from certify.problems.discrepancies.problem import Problem
from certify.values.budget import Budget
from certify.values.numbers import text, whole

# A member's exact value may lie a tiny fraction above its bound, and be far harder to prove.
WORK_FOR_EXACT_VALUE = 5_000_000


def bound_at(base: mpq, shortfall: mpq, harmonic: bool, k: int) -> mpq:
    terms = range(k + 1, 2 * k + 1) if harmonic else ()
    return base - shortfall / k + sum(mpq(1, j) for j in terms)


@dataclass(frozen=True, kw_only=True, repr=False)
class LimitResult(Result):
    """For every k ≥ `from_k`, no rounding of member k is below `bound(k)`; its largest size is 1.

    The bounds tend to `base`, and with `harmonic` to `base` + ln 2.
    """

    from_k: int
    base: mpq
    shortfall: mpq
    harmonic: bool

    def bound(self, k: int) -> mpq:
        """base − shortfall/k, and with `harmonic` also 1/(k + 1) + ... + 1/(2k)."""
        return bound_at(self.base, self.shortfall, self.harmonic, whole(k, "k", least=self.from_k))

    def _answer(self) -> str:
        return "\n".join(self.verdict.statements)


def prove_limit(name: str) -> LimitResult:
    family, harmonic = LIMIT_FAMILIES[name], name == TRAPS
    formulas = {field: formula.to_json() for field, formula in family.formulas.items()}
    claim: claims.FamilyLimitClaim = {
        "from_k": family.first_k,
        "base": text(family.base),
        "shortfall": text(family.shortfall),
        "harmonic": harmonic,
    }
    proof = {"room": family.room.to_json()}
    return LimitResult(
        certificate=issue(claims.FAMILY_LIMIT, {"family": name, **formulas}, claim, proof),
        from_k=family.first_k,
        base=family.base,
        shortfall=family.shortfall,
        harmonic=harmonic,
    )


def prove_member(name: str, k: int, budget: Budget, memory: Memory) -> DiscrepancyResult:
    """The exact value if that is soon found, or else the family's bound.

    The search knows nothing of the argument for all k, so it is a test of that argument.
    """
    family, instance, k = LIMIT_FAMILIES[name], limit_member(name, k), whole(k, "k")
    subject, proof = subject_of(instance, family.question, budget), {}
    if isinstance(instance, MatroidInstance):
        proof["membership"] = membership(instance, budget)

    def exactly() -> tuple[Problem, Outcome]:
        problem = subject.problem(memory, budget)
        return problem, minimise(problem.task, budget, memory, work=WORK_FOR_EXACT_VALUE)

    found = attempt(instance, subject.opening, exactly)
    if found.stopped == WORK_SPENT:
        bound = bound_at(family.base, family.shortfall, name == TRAPS, k)
        found = found._replace(stopped=None)
        if found.lower < bound:
            more = attempt(
                instance, subject.opening, lambda: search(subject, budget, memory, bound)
            )
            proved = more if more.lower > found.lower else found
            found = found._replace(lower=proved.lower, proof=proved.proof, stopped=more.stopped)
    member: claims.MemberFields = {"family": name, "k": k}
    return conclude(instance, family.question, subject.opening, found, member=member, proof=proof)
