"""The three ways to show that a question has no solution."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpq

from checkers.proofs.bounds.windows import Loads, refute_by_windows
from checkers.proofs.splits.parts.tree import refute_by_parts
from checkers.proofs.splits.programs import SplitProgram
from checkers.proofs.splits.questions import Question, merged, pose
from checkers.proofs.trees import cases
from checkers.proofs.trees.leaves import GreedyLeaf, PriceLeaf
from checkers.proofs.trees.program import Row
from checkers.reading.models import NO_COLUMN, Copies, Model
from checkers.reading.nodes import Node
from checkers.refusals import Invalid


def refute(proof: Node, model: Model, caps: Sequence[mpq] = (), below: mpq | None = None) -> None:
    """Returns only if no valid answer is within `caps`, and less than `below` in one more."""
    with proof.budget.borrowing():
        question = pose(proof, model, caps, below)
        if "windows" in proof:
            return _by_windows(proof.only("measure", "heaviest", "windows"), question)
        if proof.asks("merged"):
            question = merged(proof, question)
        if "steps" in proof:
            return refute_by_parts(proof.only("merged", "steps")["steps"], question)
        return _by_cases(proof.only("merged", "leaders", *cases.FIELDS), question)


def _by_windows(proof: Node, question: Question) -> None:
    model = question.model

    def require(holds: object, needed: str) -> None:
        if not holds:
            raise Invalid("not-alike", proof, f"counting and windows need {needed}")

    form = model.objectives[-1].type if model.objectives else None
    require(form in ("greatest", "spread"), "an objective that is a greatest value or a spread")
    measures, (unit, _, cap) = model.objectives[-1].measures, question.goals[-1]
    measure = measures[proof["measure"].index(len(measures))]
    require(not measure.mean, "totals, not means")
    require(len(model.kinds) == 1, "parts that are all alike")
    require(not model.kinds[0].optional, "parts that are not optional")
    terms = [term for term in measure.terms if term.kinds and term.column is not NO_COLUMN]
    require(terms, "a term with a column")
    _, column, factor, constant = terms[0]
    require(not column.negative, "a column without negative entries")
    require(all(copies == Copies(1, 1, 1) for copies in model.copies), "one copy of each element")
    allowed = cap * unit if form == "spread" else cap * unit - constant
    weights = [column.entries.get(e, 0) for e in range(len(model.copies))]
    loads = Loads(weights, column.unit, model.kinds[0].number, lambda: question.sizes[0])
    refute_by_windows(proof, loads, int(allowed // (factor * column.unit)), spread=form == "spread")


def _by_cases(proof: Node, question: Question) -> None:
    model, size = question.model, len(question.model.copies)
    built = SplitProgram(proof, question, proof["leaders"].indices(size))
    program, parts, matroid = built.program, built.parts, model.matroid
    leaves: dict[str, cases.Leaf] = {"prices": PriceLeaf(program)}
    if matroid is None:
        proof["ranks"].items(0)
    else:
        for part, names in (entry.items(2) for entry in proof["ranks"].each()):
            choices, members = parts[part.index(len(parts))].choices, names.names(model.index)
            terms = {choices[e]: 1 for e in members if e in choices}
            program.rows.append(Row(terms, matroid.rank(members)))
        # An optional part would have one more choice, its guard.
        if len(parts) == 1 and len(parts[0].choices) == size == program.objective:
            rank = matroid.rank(range(size))
            if question.sizes[0].least == rank:
                leaves["greedy"] = GreedyLeaf(program, matroid, rank)
    cases.refute(program, proof, leaves)
