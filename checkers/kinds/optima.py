"""A cheapest assignment or basis within limits, or none. See docs/format/optima.md."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import quoted, shown
from checkers.proofs.trees.cases import FIELDS, Leaf, refute
from checkers.proofs.trees.leaves import GreedyLeaf, PriceLeaf
from checkers.proofs.trees.program import Program
from checkers.proofs.trees.rows import add_limit, add_ranks
from checkers.proofs.witnesses import dot, read_solution
from checkers.reading.instances import ZERO, Choices, MatroidInstance, limited_rows, read_choices
from checkers.reading.nodes import Document, Node
from checkers.reading.units import in_units, unit_of, units_below
from checkers.refusals import Invalid


def check_optimum(document: Document) -> Choices:
    """A solution within every limit, and a case tree that rules out those below a bound."""
    claim = document.claim.only("objective", "chosen", "cost", "lower_bound")
    problem = _Problem(document)
    claim["cost"].must_equal(problem.value_of(claim["chosen"]), f"the {problem.objective}")
    below = units_below(claim["lower_bound"].rational() - problem.base, problem.unit)
    problem.refute(document.proof, below)
    return problem.instance


def check_no_solution(document: Document) -> Choices:
    """A case tree that rules out every value that a solution could have."""
    document.claim.only("objective")
    problem = _Problem(document)
    problem.refute(document.proof, int((problem.ceiling - problem.base) / problem.unit))
    return problem.instance


class _Problem:
    """A solution's value is the greatest of `measures`, and lies from `base` to `ceiling`."""

    def __init__(self, document: Document) -> None:
        self.instance = instance = read_choices(document)
        objectives = ["cost"] if isinstance(instance, MatroidInstance) else ["cost", "makespan"]
        self.objective = document.claim["objective"].choice(*objectives)
        if self.objective == "cost":
            self.measures = [dict(enumerate(instance.costs or []))]
        else:
            self.measures = [row.entries for row in instance.rows or ()]
        numbers = [number for measure in self.measures for number in measure.values()]
        self.unit = unit_of(numbers)
        self.base = sum((number for number in numbers if number < 0), ZERO)
        self.ceiling = sum((number for number in numbers if number > 0), ZERO)

    def value_of(self, node: Node) -> mpq:
        """Of a claim's `chosen`, which must be a solution within every limit."""
        y = read_solution(
            node, self.instance, reason="not-a-solution", edge_reason="not-a-solution"
        )
        for row in limited_rows(self.instance):
            if row.excess(value := dot(row.entries, y)):
                raise Invalid("limit-broken", node, f"{quoted(row.name)} comes to {shown(value)}")
        return max((dot(measure, y) for measure in self.measures), default=ZERO)

    def refute(self, proof: Node, threshold: int) -> None:
        """Returns only if no solution's value is at most `threshold` units above `base`."""
        instance = self.instance
        program = Program([1] * instance.size, threshold)
        for members, count in instance.equations:
            program.add_equation(dict.fromkeys(members, 1), count)
        for row in limited_rows(instance):
            add_limit(program, row, unit_of(list(row.entries.values())))
        base = int(self.base / self.unit)
        for measure in self.measures:
            program.add_load(in_units(measure, self.unit), base, one_sided=True)
        add_ranks(program, proof.only(*FIELDS)["ranks"], instance)
        leaves: dict[str, Leaf] = {"prices": PriceLeaf(program)}
        if isinstance(instance, MatroidInstance) and instance.matroid:
            leaves["greedy"] = GreedyLeaf(program, instance.matroid, instance.rank)
        refute(program, proof, leaves)
