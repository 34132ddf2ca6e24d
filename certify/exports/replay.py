"""A verified certificate, read back as a model and trees, for export and display."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, cast

from gmpy2 import mpq, mpz

from certify import inputs
from certify.answers.certificate import Certificate, Json
from certify.engines.exact.memory import DEFAULT_MEMORY_LIMIT, Memory
from certify.engines.exact.model import IntegerProgram, ProgramRow, combined
from certify.engines.exact.search import Task, minimise
from certify.engines.splitting.capped import Capped
from certify.engines.splitting.cases import Cases
from certify.inputs.part_limits import Limited
from certify.models.instances import AssignmentInstance, FlowInstance, MatroidInstance
from certify.models.matroids import Matroid
from certify.models.splits.model import Part
from certify.problems.discrepancies.least import pose
from certify.problems.discrepancies.problem import Question
from certify.problems.splits.posing.asked import Asked
from certify.problems.splits.posing.goods import Goods
from certify.problems.splits.posing.pose import Posed
from certify.problems.splits.released.equitable import equitable_model
from certify.problems.splits.released.optima import optimum_program
from certify.proofs.case_trees import write_proof
from certify.values.budget import Budget
from certify.values.display import counted, listing
from certify.values.errors import InputError, LimitReached

KINDS = "discrepancy", "exact-schedule", "schedule", "partition", "optimum", "no-solution"
# The leaves that only our checker has, in words.
RECURSIONS = {
    "prices": "at the proof's prices, even the best filling of each knapsack falls short",
    "greedy": "at the proof's prices, even the cheapest basis falls short",
}
NO_LIMIT = 10**9
# About ten seconds: an export should not take much longer than the solving did.
WORK_ON_A_TREE = 10_000_000
_ADDED = ", with other rows added"


class Condition(NamedTuple):
    """`variable` ≤ `bound`, or ≥."""

    variable: int
    at_most: bool
    bound: int

    def opposite(self) -> Condition:
        return Condition(self.variable, not self.at_most, self.bound + (1 if self.at_most else -1))


def read_condition(written: list[Any]) -> Condition:
    return Condition(written[0], written[1] == "<=", int(mpz(written[2])))


def read_pairs(written: list[list[Any]]) -> list[tuple[int, int]]:
    return [(number, int(mpz(value))) for number, value in written]


@dataclass(frozen=True)
class Replay:
    """`model` has the proof's rank rows, totals and sums added, and the objective's range set.

    `values` gives every variable at the claimed solution. The totals start at `first_total`.
    """

    model: IntegerProgram
    proof: Json
    values: list[int]
    first_total: int
    lower: mpq
    upper: mpq


def require_case_tree(certificate: Certificate, *kinds: str) -> None:
    if not certificate.verdict.ok:
        raise InputError("certificate", f"it is not verified: {certificate.verdict}")
    if certificate.kind not in kinds:
        cause = f"its kind is {certificate.kind!r}, but this needs {' or '.join(map(repr, kinds))}"
        raise InputError("certificate", cause)


def replay(certificate: Certificate, *, plain: bool = False) -> Replay:
    """Rebuild the model of a certificate of one of `KINDS`.

    A bound that has no case tree gets one. With `plain`, so does one with leaves beyond rows.
    """
    require_case_tree(certificate, *KINDS)
    claim, proof = certificate.claim, certificate.proof.get("bound", certificate.proof)
    instance = inputs.from_json(certificate.instance)
    matroid, lower = None, mpq(claim.get("lower_bound", 0))
    if not isinstance(instance, FlowInstance | AssignmentInstance):
        instance = inputs.matroid_problem(instance)
        matroid = instance.matroid
    if certificate.kind == "discrepancy":
        question = Question(*(claim[flag] for flag in Question._fields))
        problem = pose(instance, question, Memory(NO_LIMIT))
        task = replace(problem.task, start=problem.choices(claim["chosen"]))
    elif certificate.kind in ("optimum", "no-solution"):
        task, lower = _optimum_task(cast(Any, instance), claim, lower)
    else:
        task = _split_task(cast(MatroidInstance, instance), certificate)
    if "cases" not in proof or (plain and any(s[0] in RECURSIONS for s in proof["cases"])):
        proof = _case_tree(task, lower, matroid.elements if matroid else ())
    model, first_total = task.model, len(task.model.names)
    values = model.completed(task.start or [0] * model.objective)
    model.high[model.objective] = model.threshold_below(lower)
    if matroid is not None:
        _add_ranks(model, proof, matroid)
    _extend(model, proof)
    for total in proof["totals"]:
        values.append(sum(a * values[v] for v, a in dict(read_pairs(total)).items()))
    return Replay(model, proof, values, first_total, lower, values[model.objective] * model.unit)


def _optimum_task(
    instance: MatroidInstance | AssignmentInstance, claim: Json, lower: mpq
) -> tuple[Task, mpq]:
    """With the bound as the objective counts it, above its base."""
    from certify.engines.costing.choosing import Choosing

    posed = Posed(Goods(instance, instance), Asked(), claim["objective"], "optimum")
    program, chosen = optimum_program(posed), claim.get("chosen")
    choosing, names = Choosing(program), program.split.elements
    start = None
    if isinstance(chosen, dict):
        start = [int(chosen[names[e]] == program.split.kinds[p].name) for e, p in program.cells]
    elif chosen is not None:
        start = list(map(int, map(set(chosen).__contains__, names)))
    task = Task(program.model, start, ranks=choosing.ranks(), ceiling=choosing.ceiling)
    return task, (
        program.amount(choosing.ceiling + 1) if start is None else lower
    ) - program.capped.base


def _split_task(instance: MatroidInstance, certificate: Certificate) -> Task:
    claim, matroid = certificate.claim, cast(Matroid, instance.matroid)
    parts = [Part(0, [matroid.index[name] for name in part]) for part in claim["parts"]]
    limited, by_spread = (
        Limited(instance, matroid, claim.get("even", False)),
        certificate.kind == "partition",
    )
    model = equitable_model(
        limited, len(parts), by_spread=by_spread, minimums=claim.get("minimums", False)
    )
    try:
        return Cases(Capped(model), Memory(DEFAULT_MEMORY_LIMIT)).task(parts)
    except LimitReached:
        raise InputError("certificate", "its integer program is too large to write out") from None


def _case_tree(task: Task, lower: mpq, elements: Sequence[str]) -> Json:
    """A tree for a bound that the certificate proves in another way."""
    goal, memory = task.model.threshold_below(lower) + 1, Memory(DEFAULT_MEMORY_LIMIT)
    outcome = minimise(task, Budget(), memory, goal, work=WORK_ON_A_TREE)
    if outcome.lower < goal:
        cause = (
            "its bound is proved by a knapsack or greedy recursion, for which VIPR has no rule, "
            "and a short search found no plain case tree to stand in for it"
        )
        raise InputError("certificate", cause)
    return write_proof(task.model, outcome.proof, elements)


def _add_ranks(model: IntegerProgram, proof: Json, matroid: Matroid) -> None:
    for part, names in proof["ranks"]:
        members = [matroid.index[name] for name in names]
        terms = {part * matroid.size + e: 1 for e in members}
        model.rows.append(ProgramRow(terms, matroid.rank(members), f"the rank of {listing(names)}"))


def _extend(model: IntegerProgram, proof: Json) -> None:
    """Add a proof's totals and sums."""
    for number, total in enumerate(proof["totals"]):
        model.add_total({v: a for v, a in dict(read_pairs(total)).items() if a}, f"total {number}")
    for summands in proof["sums"]:
        parts = [(model.rows[row], factor) for row, factor in read_pairs(summands)]
        terms = combined((row.terms, factor) for row, factor in parts)
        limit = sum(row.limit * factor for row, factor in parts)
        label = f"a sum of {counted(len(parts), 'row')}"
        if summands and summands[0][1] == "1":
            # Such a sum usually restates its first row in other variables, and keeps its units.
            label = f"{parts[0][0].label.removesuffix(_ADDED)}{_ADDED}"
            model.row_units[len(model.rows)] = model.row_units.get(summands[0][0], mpq(1))
        model.rows.append(ProgramRow(terms, limit, label))
