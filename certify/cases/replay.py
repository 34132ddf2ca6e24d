"""A verified certificate, read back as a model and trees, for export and display."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from gmpy2 import mpq, mpz

from certify import inputs
from certify.cases.least import pose
from certify.cases.problem import Question
from certify.certificate import Certificate, Json
from certify.display import counted, listing
from certify.equitable.makespan import ScheduleModel
from certify.errors import InputError
from certify.exact.memory import Memory
from certify.exact.model import Model, Row, combined
from certify.exact.proof import write_proof
from certify.instances import AssignmentInstance, FlowInstance
from certify.matroids import Matroid

NO_LIMIT = 10**9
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

    model: Model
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


def replay(certificate: Certificate) -> Replay:
    """Rebuild the model of a `discrepancy` or `exact-schedule` certificate."""
    require_case_tree(certificate, "discrepancy", "exact-schedule")
    claim, proof = certificate.claim, certificate.proof
    instance = inputs.from_json(certificate.instance)
    if isinstance(instance, FlowInstance | AssignmentInstance):
        matroid = None
    else:
        instance = elements = inputs.matroid_problem(instance)
        matroid = instance.matroid
    if certificate.kind == "discrepancy":
        question = Question(*(claim[flag] for flag in Question._fields))
        problem = pose(instance, question, Memory(NO_LIMIT))
        model, choices = problem.task.model, problem.choices(claim["chosen"])
    else:
        number = {name: job for job, name in enumerate(elements.elements)}
        built = ScheduleModel(elements, [[number[job] for job in part] for part in claim["parts"]])
        model, choices = built.model, built.start
        proof = proof or write_proof(model, built.floor()[1])
    lower, first_total, values = (
        mpq(claim["lower_bound"]),
        len(model.names),
        model.completed(choices),
    )
    model.high[model.objective] = model.threshold_below(lower)
    if matroid is not None:
        _add_ranks(model, proof, matroid)
    _extend(model, proof)
    for total in proof["totals"]:
        values.append(sum(a * values[v] for v, a in dict(read_pairs(total)).items()))
    return Replay(model, proof, values, first_total, lower, values[model.objective] * model.unit)


def _add_ranks(model: Model, proof: Json, matroid: Matroid) -> None:
    for part, names in proof["ranks"]:
        members = [matroid.index[name] for name in names]
        terms = {part * matroid.size + e: 1 for e in members}
        model.rows.append(Row(terms, matroid.rank(members), f"the rank of {listing(names)}"))


def _extend(model: Model, proof: Json) -> None:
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
        model.rows.append(Row(terms, limit, label))
