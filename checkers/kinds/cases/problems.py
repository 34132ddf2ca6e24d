"""What is rounded, as a choice of integers: here assignments and bases, with the claimed one."""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import mpq

from checkers.display import quoted, shown
from checkers.proofs.combinations import verify_membership
from checkers.proofs.trees.program import Terms
from checkers.proofs.witnesses import dot, read_solution
from checkers.reading.instances import AssignmentInstance, Choices, MatroidInstance
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid, Malformed


class Load(NamedTuple):
    """The sum of size × choice, and its fractional value."""

    sizes: dict[int, mpq]
    target: mpq


class Question(NamedTuple):
    prefix: bool
    one_sided: bool
    keep_cost: bool


class Problem(NamedTuple):
    """Every rounding gives choices from 0 to `most` that satisfy the equations."""

    most: list[int]
    equations: list[tuple[Terms, int]]
    lines: list[list[Load]]  # the running sums of each line are measured
    cost: Load
    chosen: list[int]  # the choices of the claimed rounding
    conjectures: list[str]  # those that promise a rounding within the largest size
    noun: str
    measured: str  # what the lines are
    instance: Choices | None = None  # none for a flow


def read_assignment(document: Document, question: Question) -> Problem:
    """A choice says whether an edge is used."""
    instance = AssignmentInstance(document)
    if instance.x is None:
        raise Malformed("no-shares", document.instance["edges"], "the edges need shares 'x'")
    instance.require_shares(instance.x)
    chosen = document.claim["chosen"].only(*instance.jobs).having(*instance.jobs)
    sizes = instance.weights
    by_job = [[sizes[edge] for edge in edges] for edges, _ in instance.equations]
    hypotheses = {
        "weighted-carpool": all(min(own) == max(own) for own in by_job),
        "complete-prefix-assignment": instance.size == len(instance.machines) * len(instance.jobs),
    }
    asked = question.prefix and not question.keep_cost
    conjectures = [name for name, met in hypotheses.items() if met and asked]
    rows = [{edge: sizes[edge] for edge in line} for line in instance.lines]
    return _problem(instance, chosen, question, rows, "machines", conjectures)


def read_basis(document: Document, question: Question) -> Problem:
    """A choice says whether an element is taken."""
    instance = MatroidInstance(document, "x", *["costs"] * question.keep_cost)
    if instance.weights is not None and (question.prefix or instance.rows is None):
        rows, measured = [dict(enumerate(instance.weights))], "the weights"
    elif instance.rows is not None:
        rows, measured = [dict(sorted(row.entries.items())) for row in instance.rows], "rows"
    else:
        raise Malformed("nothing-measured", document.instance, "needs 'weights' or 'rows'")
    x, membership = instance.x or [], document.proof["membership"]
    if instance.matroid:
        verify_membership(membership, instance.matroid, x)
    else:
        membership.only()
        for name, share in zip(instance.index, x):
            if not 0 <= share <= 1:
                message = f"{quoted(name)} has x = {shown(share)}, not between 0 and 1"
                raise Invalid("x-not-a-share", document.instance["x"], message)
    return _problem(instance, document.claim["chosen"], question, rows, measured, [])


def _problem(
    instance: Choices,
    chosen: Node,
    question: Question,
    rows: list[dict[int, mpq]],
    measured: str,
    conjectures: list[str],
) -> Problem:
    def load(sizes: dict[int, mpq]) -> Load:
        return Load(sizes, dot(sizes, instance.x or []))

    return Problem(
        [1] * instance.size,
        [(dict.fromkeys(members, 1), count) for members, count in instance.equations],
        [[load({c: row[c]}) for c in row] if question.prefix else [load(row)] for row in rows],
        load(dict(enumerate(instance.costs or []))),
        read_solution(chosen, instance, reason="best-not-basis", edge_reason="unlisted-edge"),
        conjectures,
        instance.noun,
        measured,
        instance,
    )
