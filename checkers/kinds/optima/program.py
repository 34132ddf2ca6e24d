"""The integer program of a cheapest assignment or basis within limits."""

from __future__ import annotations

from collections.abc import Mapping

from gmpy2 import mpq

from checkers.display import quoted, shown
from checkers.proofs.trees.cases import FIELDS, Leaf, add_ranks, refute
from checkers.proofs.trees.leaves import GreedyLeaf, PriceLeaf
from checkers.proofs.trees.program import Program, Row, negated, unit_of
from checkers.reading.instances import AssignmentInstance, MatroidInstance
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid

ZERO = mpq(0)
# A name, entries by choice, and a lower and an upper limit.
Limit = tuple[str, dict[int, mpq], mpq | None, mpq | None]


class Choosing:
    """A 0/1 choice for each edge or element. A solution's value is the greatest of `measures`."""

    def __init__(self, document: Document) -> None:
        objective = document.claim["objective"]
        self.assignment = AssignmentInstance(document) if "jobs" in document.instance else None
        self.elements: MatroidInstance | None = None
        self.limits: list[Limit] = []
        if self.assignment:
            self._read_assignment(self.assignment, objective.choice("cost", "makespan"))
        else:
            objective.choice("cost")
            self._read_elements(MatroidInstance(document), document.instance)
        self.objective = objective.text()
        numbers = [number for measure in self.measures for number in measure.values()]
        self.unit = unit_of(numbers)
        self.base = sum((number for number in numbers if number < 0), ZERO)
        self.ceiling = sum((number for number in numbers if number > 0), ZERO)

    def _read_assignment(self, instance: AssignmentInstance, objective: str) -> None:
        self.noun, self.size = "assignment", len(instance.pairs)
        loads: list[dict[int, mpq]] = [{} for _ in instance.machines]
        self.equations: list[tuple[list[int], int]] = [([], 1) for _ in instance.jobs]
        for e, (machine, job) in enumerate(instance.pairs):
            loads[machine][e] = instance.sizes[e]
            self.equations[job][0].append(e)
        for name, load, capacity in zip(instance.machines, loads, instance.capacities or []):
            self.limits.append((name, load, None, capacity))
        self.measures = loads if objective == "makespan" else [dict(enumerate(instance.costs))]

    def _read_elements(self, instance: MatroidInstance, node: Node) -> None:
        self.elements, self.size = instance, instance.size
        self.noun, everything = "basis" if instance.matroid else "set", list(range(instance.size))
        self.equations = (
            [(everything, instance.matroid.rank(everything))] if instance.matroid else []
        )
        for at, row in enumerate(instance.rows or []):
            self.limits.append((node.value["rows"][at]["name"], row.entries, row.lower, row.upper))
        self.measures = [dict(enumerate(instance.costs or []))]

    def value_of(self, node: Node) -> mpq:
        """Of a claim's `chosen`, which must be a solution within every limit."""
        if instance := self.assignment:
            pairs = [(m.name(instance.machines), j.name(instance.jobs)) for j, m in node.entries()]
            chosen = {instance.edge_index[pair] for pair in pairs if pair in instance.edge_index}
        else:
            chosen = set(node.names(self.elements.index if self.elements else {}))
        matroid = self.elements and self.elements.matroid
        counts = (len(chosen.intersection(members)) == count for members, count in self.equations)
        if not all(counts) or (matroid and not matroid.independent(chosen)):
            raise Invalid("not-a-solution", node, f"this is no {self.noun}")

        def total(entries: Mapping[int, mpq]) -> mpq:
            return sum((entry for e, entry in entries.items() if e in chosen), ZERO)

        for name, entries, lower, upper in self.limits:
            value = total(entries)
            if (lower is not None and value < lower) or (upper is not None and value > upper):
                raise Invalid("limit-broken", node, f"{quoted(name)} comes to {shown(value)}")
        return max(map(total, self.measures), default=ZERO)

    def refute(self, proof: Node, threshold: int) -> None:
        """Returns only if no solution's value is at most `threshold` units above `base`."""
        program = Program([1] * self.size, threshold)
        for members, count in self.equations:
            program.add_equation(dict.fromkeys(members, 1), count)
        for _, entries, lower, upper in self.limits:
            unit = unit_of(list(entries.values()))
            terms = {e: int(entry / unit) for e, entry in entries.items()}
            if upper is not None:
                program.rows.append(Row(terms, int(upper // unit)))
            if lower is not None:
                program.rows.append(Row(negated(terms), int(-lower // unit)))
        for measure in self.measures:
            terms = {e: int(number / self.unit) for e, number in measure.items()}
            program.add_load(terms, int(self.base / self.unit), one_sided=True)
        leaves: dict[str, Leaf] = {"prices": PriceLeaf(program)}
        if self.elements and (matroid := self.elements.matroid):
            add_ranks(program, proof.only(*FIELDS)["ranks"], matroid, self.elements.index, 1)
            leaves["greedy"] = GreedyLeaf(program, matroid, self.equations[0][1])
        else:
            proof.only(*FIELDS)["ranks"].items(0)
        refute(program, proof, leaves)
