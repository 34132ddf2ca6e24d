"""`discrepancy`: the least discrepancy over all roundings, with a proof that none is better."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Unpack

from gmpy2 import mpq

from certify import inputs
from certify.answers import claims
from certify.answers.certificate import Json
from certify.answers.notation import in_notation, notation_of
from certify.answers.results import Result
from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT, Memory
from certify.engines.exact.model import IntegerProgram
from certify.engines.exact.search import Outcome, minimise
from certify.models.instances import AssignmentInstance, FlowInstance, MatroidInstance
from certify.problems.discrepancies.assignments import Assignment
from certify.problems.discrepancies.bases import BasisSubject
from certify.problems.discrepancies.flows import Flow
from certify.problems.discrepancies.problem import Opening, Problem, Question, Subject
from certify.proofs.case_trees import count_leaves, write_proof
from certify.values.budget import Budget, reason_for
from certify.values.display import counted, listing, table, wrapped
from certify.values.errors import Impossible, LimitReached, not_a_matroid
from certify.values.numbers import nonnegative, text

AnyInstance = FlowInstance | AssignmentInstance | MatroidInstance


@dataclass(frozen=True, kw_only=True, repr=False)
class DiscrepancyResult(Result):
    """`chosen` attains `upper_bound`, and no rounding is below `lower_bound`.

    `value` and `ratio` are None unless the bounds meet. `chosen` maps each terminal to the
    numbers of its arcs, or each job to its machine, or lists elements. Of the `conjectures` whose
    hypotheses hold, `refutes` lists those that fail. `stopped` names the limit that was reached.
    """

    value: mpq | None
    ratio: mpq | None
    lower_bound: mpq
    upper_bound: mpq
    largest: mpq
    chosen: dict[str, list[int]] | dict[str, str] | list[Hashable]
    conjectures: list[str]
    refutes: list[str]
    instance: AnyInstance
    stopped: str | None = None

    def _answer(self) -> str:
        lines = list(self.verdict.statements)
        notation = notation_of(self.certificate.notations)
        if notation and (notation.duration or notation.unit):
            bounds = dict.fromkeys(map(self._show, (self.lower_bound, self.upper_bound)))
            lines.insert(1, f"In the input's own units, it is {' to '.join(bounds)}.")
        # A small excess says nothing about the conjectures that bound the shortfall too.
        settles = not self.certificate.claim_as(claims.DiscrepancyClaim)[
            "one_sided"
        ] or self.conjectures == ["goemans"]
        if self.conjectures and settles and self.upper_bound <= self.largest:
            lines.append("A rounding is within the largest size, so this is no counterexample.")
        if self.stopped:
            lines.append(f"Undecided: {self.stopped}.")
        proof = self.certificate.proof
        leaves = counted(count_leaves(proof), "closed case")
        lines.append(f"The proof has {leaves} and {counted(len(proof['lemmas']), 'shared lemma')}.")
        what = (
            "rounding"
            + " of no greater cost"
            * self.certificate.claim_as(claims.DiscrepancyClaim)["keep_cost"]
        )
        lines.append(f"The best {what} found:" if self.value is None else f"A best {what}:")
        return "\n".join([*lines, self._rounding()])

    def _rounding(self) -> str:
        instance, chosen = (
            self.instance,
            self.certificate.claim_as(claims.DiscrepancyClaim)["chosen"],
        )
        if isinstance(instance, MatroidInstance):
            return wrapped("", listing(chosen) or "no element")
        if isinstance(instance, AssignmentInstance):
            return table(["job", "machine"], list(chosen.items()))
        routes = [
            (terminal, listing([instance.source, *(instance.arcs[a].head for a in arcs)]))
            for terminal, arcs in chosen.items()
        ]
        return table(["terminal", "path"], routes)


def discrepancy(
    problem: inputs.Problem,
    *,
    prefix: bool = False,
    one_sided: bool = False,
    keep_cost: bool = False,
    at_least: Any = None,
    time_limit: float | None = None,
    memory_limit: int = DEFAULT_MEMORY_LIMIT,
    weights: inputs.Vector | None = None,
    x: inputs.Vector | None = None,
    costs: inputs.Vector | None = None,
    rows: Iterable[Mapping[str, Any]] | None = None,
    **reading: Unpack[inputs.ReadingKeywords],
) -> DiscrepancyResult:
    """The least discrepancy of a fractional flow, assignment or basis over all its roundings.

    `prefix` measures every prefix, `one_sided` only excess, and `keep_cost` admits only roundings
    that cost no more than the fractional solution. With `at_least`, only that bound is proved;
    `Impossible` is raised if a rounding is below it, as it is for an `x` outside the base
    polytope. At `time_limit` (seconds), `memory_limit` (megabytes) or Ctrl-C, the result is
    `undecided` and holds the interval proved so far. `weights`, `x`, `costs` and `rows` complete a
    matroid, and further keywords say how to read a file, as for `load`.

    >>> halves = {"elements": ["a", "b", "c"], "weights": [3, 5, 9], "x": ["1/2"] * 3}
    >>> print(discrepancy(halves).value)
    1/2
    """
    budget, memory = Budget(time_limit), Memory(memory_limit)
    instance = inputs.load(problem, **reading)
    inputs.require_no_rules(instance)
    notation, goal = notation_of(instance.notations), None
    if at_least is not None:
        goal = nonnegative(inputs.read_amount(at_least, notation, "at_least"), "at_least")
    given = any(vector is not None for vector in (weights, x, costs, rows))
    if given or not isinstance(instance, FlowInstance | AssignmentInstance):
        instance = inputs.matroid_problem(instance, weights=weights, x=x, costs=costs, rows=rows)
    question = Question(bool(prefix), bool(one_sided), bool(keep_cost))
    subject = subject_of(instance, question, budget)
    extra = {}
    if isinstance(instance, MatroidInstance):
        extra["membership"] = membership(instance, budget)
    found = attempt(instance, subject.opening, lambda: search(subject, budget, memory, goal))
    if goal is not None:
        # A first rounding below the goal decides it, whatever limit came later.
        stopped = found.stopped if found.lower < goal <= found.upper else None
        found = found._replace(lower=min(found.lower, goal), stopped=stopped)
    budget.report("checking the proof")
    result = conclude(instance, question, subject.opening, found, proof=extra)
    if goal is not None and result.upper_bound < goal:
        attained, asked = (in_notation(value, notation) for value in (result.upper_bound, goal))
        message = f"a rounding has discrepancy {attained}, below {asked}"
        raise Impossible(message, result.certificate)
    return result


def subject_of(instance: AnyInstance, question: Question, budget: Budget) -> Subject:
    if isinstance(instance, FlowInstance):
        return Flow(instance, question, budget)
    if isinstance(instance, AssignmentInstance):
        return Assignment(instance, question)
    return BasisSubject(instance, question)


def pose(instance: AnyInstance, question: Question, memory: Memory) -> Problem:
    """The integer model of a question."""
    return subject_of(instance, question, Budget()).problem(memory, Budget())


def search(
    subject: Subject, budget: Budget, memory: Memory, goal: mpq | None = None
) -> tuple[Problem, Outcome]:
    budget.report("building the model")
    problem = subject.problem(memory, budget)
    units = None if goal is None else problem.task.model.threshold_below(goal) + 1
    return problem, minimise(problem.task, budget, memory, units)


class Found(NamedTuple):
    """A rounding and a proof as a certificate holds them, and their bounds."""

    chosen: Any
    proof: Json
    lower: mpq
    upper: mpq
    stopped: str | None


def attempt(
    instance: AnyInstance, opening: Opening, solve: Callable[[], tuple[Problem, Outcome]]
) -> Found:
    """What `solve` finds. The first rounding stands if it is exact, or if no model gets built."""
    # Row 0 of every model says that the discrepancy is not negative.
    first = Found(
        opening.chosen, write_proof(IntegerProgram([]), 0), mpq(0), opening.discrepancy, None
    )
    if not opening.discrepancy:
        return first
    try:
        problem, outcome = solve()
    except (LimitReached, KeyboardInterrupt) as limit:
        return first._replace(stopped=reason_for(limit))
    model = problem.task.model
    elements = instance.elements if isinstance(instance, MatroidInstance) else ()
    proof = write_proof(model, outcome.proof, elements)
    lower, upper = outcome.lower * model.unit, outcome.upper * model.unit
    return Found(problem.chosen(outcome.choices), proof, lower, upper, outcome.stopped)


def membership(instance: MatroidInstance, budget: Budget) -> Json:
    """A proof that x is in the base polytope; `Impossible` if it is not."""
    from certify.engines.lp.membership import Outside, decide_membership
    from certify.problems.rounding import require_inside
    from certify.proofs.membership import membership_json

    if instance.matroid is not None:
        proof = decide_membership(instance.matroid, instance.x or [], budget)
        if not isinstance(proof, Outside):
            return membership_json(proof)
    require_inside(instance, budget)
    if instance.matroid is not None:
        raise not_a_matroid("two membership tests disagree")
    return {}


def conclude(
    instance: AnyInstance,
    question: Question,
    opening: Opening,
    found: Found,
    *,
    member: claims.MemberFields | None = None,
    proof: Json | None = None,
) -> DiscrepancyResult:
    """The checked result of a search. `member` and `proof` hold any further fields."""
    chosen, lower, upper, largest = found.chosen, found.lower, found.upper, opening.largest
    value, ratio = (upper, upper / (largest or 1)) if lower == upper else (None, None)
    refutes = opening.conjectures if lower > largest else []
    attained: claims.AttainedFields = {}
    if value is not None:
        attained = {"value": text(value), "ratio": text(ratio)}
    claim: claims.DiscrepancyClaim = {
        **(member or claims.MemberFields()),
        "prefix": question.prefix,
        "one_sided": question.one_sided,
        "keep_cost": question.keep_cost,
        **attained,
        "lower_bound": text(lower),
        "upper_bound": text(upper),
        "largest": text(largest),
        "refutes": refutes,
        "chosen": chosen,
    }
    if isinstance(instance, MatroidInstance):
        taken = set(chosen)
        chosen = instance.labels([e for e, name in enumerate(instance.elements) if name in taken])
    return DiscrepancyResult(
        certificate=instance.issue(claims.DISCREPANCY, claim, (proof or {}) | found.proof),
        notes=instance.notes,
        undecided=found.stopped is not None,
        value=value,
        ratio=ratio,
        lower_bound=lower,
        upper_bound=upper,
        largest=largest,
        chosen=chosen,
        conjectures=opening.conjectures,
        refutes=refutes,
        instance=instance,
        stopped=found.stopped,
    )
