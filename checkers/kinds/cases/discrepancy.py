"""The least discrepancy: a rounding attains the upper bound, and a case tree gives the lower."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import fraction, shown
from checkers.kinds.cases.gadgets import require_member
from checkers.kinds.cases.problems import Problem, Question, read_assignment, read_basis, read_flow
from checkers.proofs.trees.cases import FIELDS, add_ranks, refute
from checkers.proofs.trees.program import (
    Program,
    Row,
    Terms,
    require_room,
    room_for,
    unit_of,
    units_below,
)
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid

CONJECTURES = {
    "morell-skutella": "the Morell–Skutella conjecture",
    "goemans": "Goemans' cost conjecture",
    "weighted-carpool": "the weighted carpool conjecture",
    "complete-prefix-assignment": "the conjecture of Liu and Reis on complete prefix assignments",
}
_CLAIM = *Question._fields, "chosen", "largest", "lower_bound", "upper_bound", "refutes"


def _amount(sizes: dict[int, mpq], chosen: list[int]) -> mpq:
    return sum((size * chosen[choice] for choice, size in sizes.items()), mpq(0))


def _attained(problem: Problem, question: Question) -> mpq:
    worst = mpq(0)
    for line in problem.lines:
        excess = mpq(0)
        for sizes, target in line:
            excess += _amount(sizes, problem.chosen) - target
            worst = max(worst, excess if question.one_sided else abs(excess))
    return worst


def _in_units(sizes: dict[int, mpq], unit: mpq) -> Terms:
    return {choice: int(size / unit) for choice, size in sizes.items()}


def _program(instance: Node, problem: Problem, question: Question, bound: mpq) -> Program:
    """Rows that every rounding with a discrepancy below `bound` satisfies."""
    loads = [load for line in problem.lines for load in line]
    numbers = [number for sizes, target in loads for number in (target, *sizes.values())]
    unit = unit_of(numbers)
    require_room(instance, len(numbers) * room_for(int(max(numbers, default=0) / unit)))
    program = Program(problem.most, units_below(bound, unit))
    for equation, value in problem.equations:
        program.add_equation(equation, value)
    if question.keep_cost:
        costs, limit = problem.cost
        cost_unit = unit_of([limit, *costs.values()])
        program.rows.append(Row(_in_units(costs, cost_unit), int(limit / cost_unit)))
    for line in problem.lines:
        terms: Terms = {}
        reached = 0
        for sizes, target in line:
            terms = terms | _in_units(sizes, unit)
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


def _bounds(claim: Node, lower: mpq, upper: mpq, largest: mpq) -> str:
    """The value and the ratio are claimed exactly when the bounds meet."""
    if lower != upper:
        if "value" in claim or "ratio" in claim:
            message = f"no value follows from the bounds {shown(lower)} and {shown(upper)}"
            raise Invalid("value-not-proved", claim, message)
        return f"at least {shown(lower)} and at most {shown(upper)}"
    claim["value"].must_equal(upper, "the least discrepancy")
    claim["ratio"].must_equal(ratio := upper / (largest or 1), "the ratio")
    return f"exactly {shown(upper)}; its ratio to the largest size is {fraction(ratio)}"


def check_discrepancy(document: Document) -> list[str]:
    claim, proof = document.claim.only(*_CLAIM, "value", "ratio", "family", "k"), document.proof
    question = Question(*(claim[flag].flag() for flag in Question._fields))
    problem = _read(document, question)
    cost, limit = _amount(problem.cost.sizes, problem.chosen), problem.cost.target
    if question.keep_cost and cost > limit:
        message = f"the rounding costs {shown(cost)}, more than the fractional {shown(limit)}"
        raise Invalid("rounding-dearer", claim["chosen"], message)
    lower, upper = claim["lower_bound"].nonnegative(), _attained(problem, question)
    claim["upper_bound"].must_equal(upper, "the rounding's discrepancy")
    sizes = (size for line in problem.lines for load in line for size in load.sizes.values())
    largest = max(sizes, default=mpq(0))
    claim["largest"].must_equal(largest, "the largest size")
    program = _program(document.instance, problem, question, lower)
    if problem.elements and problem.elements.matroid:
        add_ranks(program, proof["ranks"], problem.elements.matroid, problem.elements.index, 1)
    else:
        proof["ranks"].items(0)
    refute(program, proof)
    bounds = _bounds(claim, lower, upper, largest)
    refuted = problem.conjectures if lower > largest else []
    if list(claim["refutes"].new_names()) != refuted:
        message = f"what is proved refutes {' and '.join(refuted) or 'no conjecture'}"
        raise Invalid("wrong-conjecture", claim["refutes"], message)
    among = " of no greater cost" if question.keep_cost else ""
    measure = "excess" if question.one_sided else "discrepancy"
    statements = [
        f"The least {measure} of any {problem.noun}{among}, over {problem.scope}, is {bounds}."
    ]
    if problem.elements and problem.elements.matroid:
        statements.append("x lies in the base polytope.")
    if problem.has_limits:
        statements.append("The instance's capacities or limits on rows play no part in this.")
    if "family" in claim or "k" in claim:
        statements.append(require_member(document, len(problem.lines)))
    return statements + [f"This refutes {CONJECTURES[name]}." for name in refuted]
