"""`discrepancy`: the least discrepancy over all roundings, with a proof that none is better."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from certify import inputs
from certify.budget import Budget
from certify.cases.assignments import assignment_problem
from certify.cases.bases import basis_problem
from certify.cases.flows import FlowModel
from certify.cases.problem import Problem, Question
from certify.certificate import Json
from certify.display import counted, listing, table
from certify.errors import Impossible, not_a_matroid
from certify.exact.memory import DEFAULT_MEMORY_LIMIT, Memory
from certify.exact.proof import count_leaves, write_proof
from certify.exact.search import Outcome, minimise
from certify.instances import AssignmentInstance, FlowInstance, MatroidInstance
from certify.numbers import nonnegative, show, text
from certify.results import Result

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
        if self.conjectures and self.upper_bound <= self.largest:
            lines.append("A rounding is within the largest size, so this is no counterexample.")
        if self.stopped:
            lines.append(f"Undecided: {self.stopped}.")
        proof = self.certificate.proof
        leaves = counted(count_leaves(proof), "closed case")
        lines.append(f"The proof has {leaves} and {counted(len(proof['lemmas']), 'shared lemma')}.")
        lines.append("The best rounding found:" if self.value is None else "A best rounding:")
        return "\n".join([*lines, self._rounding()])

    def _rounding(self) -> str:
        instance, chosen = self.instance, self.certificate.claim["chosen"]
        if isinstance(instance, MatroidInstance):
            return listing(chosen) or "no element"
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
) -> DiscrepancyResult:
    """The least discrepancy of a fractional flow, assignment or basis over all its roundings.

    `prefix` measures every prefix, `one_sided` only excess, and `keep_cost` admits only roundings
    that cost no more than the fractional solution. With `at_least`, only that bound is proved;
    `Impossible` is raised if a rounding is below it, as it is for an `x` outside the base
    polytope. At `time_limit` (seconds), `memory_limit` (megabytes) or Ctrl-C, the result is
    `undecided` and holds the interval proved so far. The last four options complete a matroid.

    >>> halves = {"elements": ["a", "b", "c"], "weights": [3, 5, 9], "x": ["1/2"] * 3}
    >>> print(discrepancy(halves).value)
    1/2
    """
    budget, memory = Budget(time_limit), Memory(memory_limit)
    goal = None if at_least is None else nonnegative(at_least, "at_least")
    instance = inputs.load(problem)
    given = any(vector is not None for vector in (weights, x, costs, rows))
    if given or not isinstance(instance, FlowInstance | AssignmentInstance):
        instance = inputs.matroid_problem(instance, weights=weights, x=x, costs=costs, rows=rows)
    question = Question(bool(prefix), bool(one_sided), bool(keep_cost))
    posed = pose(instance, question, memory)
    extra = {}
    if isinstance(instance, MatroidInstance):
        extra["membership"] = _membership(instance, budget)
    model = posed.task.model
    units = None if goal is None else model.threshold_below(goal) + 1
    outcome = minimise(posed.task, budget, memory, units)
    budget.report("checking the proof")
    result = conclude(instance, question, posed, outcome, at_least=goal, proof=extra)
    if goal is not None and result.upper_bound < goal:
        message = f"a rounding has discrepancy {show(result.upper_bound)}, below {show(goal)}"
        raise Impossible(message, result.certificate)
    return result


def pose(instance: AnyInstance, question: Question, memory: Memory) -> Problem:
    """The integer model of a question."""
    if isinstance(instance, FlowInstance):
        return FlowModel(instance, question, memory).problem()
    if isinstance(instance, AssignmentInstance):
        return assignment_problem(instance, question, memory)
    return basis_problem(instance, question, memory)


def _membership(instance: MatroidInstance, budget: Budget) -> Json:
    """A proof that x is in the base polytope; `Impossible` if it is not."""
    from certify.lp.membership import Outside, decide_membership
    from certify.rounding.polytope import require_inside

    if instance.matroid is not None:
        proof = decide_membership(instance.matroid, instance.x or [], budget)
        if not isinstance(proof, Outside):
            return proof
    require_inside(instance, budget)
    if instance.matroid is not None:
        raise not_a_matroid("two membership tests disagree")
    return {}


def conclude(
    instance: AnyInstance,
    question: Question,
    problem: Problem,
    outcome: Outcome,
    *,
    at_least: mpq | None = None,
    claim: Json | None = None,
    proof: Json | None = None,
) -> DiscrepancyResult:
    """The checked result of a search. `claim` and `proof` hold any further fields."""
    model, largest = problem.task.model, problem.largest
    lower, upper = outcome.lower * model.unit, outcome.upper * model.unit
    if at_least is not None:
        lower = min(lower, at_least)
    value, ratio = (upper, upper / (largest or 1)) if lower == upper else (None, None)
    refutes = problem.conjectures if lower > largest else []
    chosen = problem.chosen(outcome.choices)
    numbers = {"value": value, "ratio": ratio, "lower_bound": lower, "upper_bound": upper}
    claim = {
        **(claim or {}),
        **question._asdict(),
        **{key: text(number) for key, number in numbers.items() if number is not None},
        "largest": text(largest),
        "refutes": refutes,
        "chosen": chosen,
    }
    elements: Sequence[str] = ()
    if isinstance(instance, MatroidInstance):
        elements = instance.elements
        chosen = instance.labels([e for e, taken in enumerate(outcome.choices) if taken])
    proof = (proof or {}) | write_proof(model, outcome.proof, elements)
    return DiscrepancyResult(
        certificate=instance.issue("discrepancy", claim, proof),
        notes=instance.notes,
        undecided=outcome.stopped is not None,
        value=value,
        ratio=ratio,
        lower_bound=lower,
        upper_bound=upper,
        largest=largest,
        chosen=chosen,
        conjectures=problem.conjectures,
        refutes=refutes,
        instance=instance,
        stopped=outcome.stopped,
    )
