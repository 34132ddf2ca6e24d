"""The least discrepancy: a rounding attains the upper bound, and a case tree gives the lower."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import shown
from checkers.kinds.cases.flows import read_flow
from checkers.kinds.cases.members import require_member
from checkers.kinds.cases.problems import Problem, Question, read_assignment, read_basis
from checkers.proofs.trees.cases import FIELDS, refute
from checkers.proofs.trees.program import Program, Terms, room_for
from checkers.proofs.trees.rows import add_limit, add_ranks
from checkers.proofs.witnesses import dot
from checkers.reading.instances import ZERO, Limit
from checkers.reading.nodes import Document, Node
from checkers.reading.units import in_units, unit_of, units_below
from checkers.refusals import Invalid

_CLAIM = *Question._fields, "chosen", "largest", "lower_bound", "upper_bound", "refutes"


def check_discrepancy(document: Document) -> Problem:
    claim, proof = document.claim.only(*_CLAIM, "value", "ratio", "family", "k"), document.proof
    question = Question(*(claim[flag].flag() for flag in Question._fields))
    problem = _read(document, question)
    cost, limit = dot(problem.cost.sizes, problem.chosen), problem.cost.target
    if question.keep_cost and cost > limit:
        message = f"the rounding costs {shown(cost)}, more than the fractional {shown(limit)}"
        raise Invalid("rounding-dearer", claim["chosen"], message)
    lower, upper = claim["lower_bound"].nonnegative(), _attained(problem, question)
    claim["upper_bound"].must_equal(upper, "the rounding's discrepancy")
    sizes = (size for line in problem.lines for load in line for size in load.sizes.values())
    claim["largest"].must_equal(largest := max(sizes, default=ZERO), "the largest size")

    program = _program(document.instance, problem, question, lower)
    add_ranks(program, proof["ranks"], problem.instance)
    refute(program, proof)

    if lower == upper:
        claim["value"].must_equal(upper, "the least discrepancy")
        claim["ratio"].must_equal(upper / (largest or 1), "the ratio")
    elif "value" in claim or "ratio" in claim:
        message = f"no value follows from the bounds {shown(lower)} and {shown(upper)}"
        raise Invalid("value-not-proved", claim, message)
    refuted = problem.conjectures if lower > largest else []
    if list(claim["refutes"].new_names()) != refuted:
        message = f"what is proved refutes {' and '.join(refuted) or 'no conjecture'}"
        raise Invalid("wrong-conjecture", claim["refutes"], message)
    if "family" in claim or "k" in claim:
        require_member(document, problem)
    return problem


def _attained(problem: Problem, question: Question) -> mpq:
    worst = ZERO
    for line in problem.lines:
        excess = ZERO
        for sizes, target in line:
            excess += dot(sizes, problem.chosen) - target
            worst = max(worst, excess if question.one_sided else abs(excess))
    return worst


def _program(instance: Node, problem: Problem, question: Question, bound: mpq) -> Program:
    """Rows that every rounding with a discrepancy below `bound` satisfies."""
    loads = [load for line in problem.lines for load in line]
    numbers = [number for sizes, target in loads for number in (target, *sizes.values())]
    unit = unit_of(numbers)
    instance.budget.hold(instance, len(numbers) * room_for(int(max(numbers, default=0) / unit)))
    program = Program(problem.most, units_below(bound, unit))
    for equation, value in problem.equations:
        program.add_equation(equation, value)
    if question.keep_cost:
        costs, limit = problem.cost
        add_limit(program, Limit(costs, None, limit), unit_of([limit, *costs.values()]))
    for line in problem.lines:
        terms: Terms = {}
        reached = 0
        for sizes, target in line:
            terms = terms | in_units(sizes, unit)
            reached += int(target / unit)
            if question.prefix:
                terms = {program.add_total(terms): 1}
            program.add_load(terms, reached, one_sided=question.one_sided)
    return program


def _read(document: Document, question: Question) -> Problem:
    if "elements" in document.instance:
        document.proof.only("membership", *FIELDS)
        return read_basis(document, question)
    document.proof.only(*FIELDS)
    return (read_flow if "arcs" in document.instance else read_assignment)(document, question)
