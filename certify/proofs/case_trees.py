"""Case trees in their flat form. A search links steps freely; only those needed get a number."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from gmpy2 import mpz

from certify.answers.certificate import Json
from certify.engines.exact.model import IntegerProgram
from certify.engines.exact.proof import (
    Fact,
    Fork,
    Greedy,
    Lemma,
    Packed,
    Rank,
    Step,
    Sum,
    Total,
    Variable,
)

Item = TypeVar("Item")


def _children_first(
    roots: Iterable[Item], children: Callable[[Item], Iterable[Item]]
) -> list[Item]:
    """Everything reachable, each once and after its children."""
    order: list[Item] = []
    seen: set[Item] = set()
    stack: list[tuple[Item | None, Iterator[Item]]] = [(None, iter(roots))]
    while stack:
        for child in stack[-1][1]:
            if child not in seen:
                seen.add(child)
                stack.append((child, iter(children(child))))
                break
        else:
            if (item := stack.pop()[0]) is not None:
                order.append(item)
    return order


def _preorder(root: Step, opened: Callable[[Lemma], bool]) -> Iterator[Step]:
    """The steps of a tree. A lemma is a leaf, unless `opened` puts its body in its place."""
    stack = [root]
    while stack:
        step = stack.pop()
        if isinstance(step, Lemma) and opened(step):
            stack.append(step.body)
            continue
        yield step
        if isinstance(step, Fork):
            stack += step.second, step.first


def _flatten(root: Step) -> tuple[list[Lemma], list[list[Step]]]:
    """The lemmas that are used more than once, and the steps of each and of the whole."""
    uses: Counter[Lemma] = Counter()

    def cited(body: Step) -> list[Lemma]:
        found = [step for step in _preorder(body, lambda _: False) if isinstance(step, Lemma)]
        uses.update(found)
        return found

    lemmas = _children_first(cited(root), lambda lemma: cited(lemma.body))
    shared = [lemma for lemma in lemmas if uses[lemma] > 1]
    bodies = [*(lemma.body for lemma in shared), root]
    return shared, [list(_preorder(body, lambda lemma: uses[lemma] == 1)) for body in bodies]


# A fact with a direction: -1 is the second row of an equation.
Signed = tuple[Fact, int]


def _signed(fact: Fact, factor: int) -> Signed:
    sign = 1 if factor > 0 else -1
    while isinstance(fact, Sum) and len(fact.parts) == 1 and abs(fact.parts[0][1]) == 1:
        part, inner_sign = fact.parts[0]
        fact, sign = part, sign * inner_sign
    return fact, sign


def _summands(signed: Signed) -> list[Signed]:
    fact, sign = signed
    return [_signed(part, sign * f) for part, f in fact.parts] if isinstance(fact, Sum) else []


def _written(value: int) -> str:
    return str(mpz(value))


class _Numbering:
    """Numbers for the totals and facts that some steps mention."""

    def __init__(self, model: IntegerProgram, lemmas: list[Lemma], steps: list[Step]) -> None:
        closing = (step.fact if isinstance(step, Packed | Greedy) else step for step in steps)
        leaves = (_signed(step, 1) for step in closing if not isinstance(step, Fork | Lemma))
        facts = _children_first(leaves, _summands)
        mentioned: list[object] = [fact for fact, _ in facts]
        mentioned += [step.variable for step in steps if isinstance(step, Fork)]
        mentioned += [total for lemma in lemmas for total, _ in lemma.given]
        self.totals = _children_first(
            (item for item in mentioned if isinstance(item, Total)),
            lambda total: (v for v, _ in total.terms if isinstance(v, Total)),
        )
        self.ranks = [fact for fact, _ in facts if isinstance(fact, Rank)]
        self.sums = [signed for signed in facts if isinstance(signed[0], Sum)]
        self._variables = {total: len(model.names) + at for at, total in enumerate(self.totals)}
        added: list[Signed] = [(rank, 1) for rank in self.ranks]
        added += [(total, sign) for total in self.totals for sign in (1, -1)]
        self._rows = {signed: len(model.rows) + at for at, signed in enumerate(added + self.sums)}

    def variable(self, variable: Variable) -> int:
        return self._variables[variable] if isinstance(variable, Total) else variable

    def row(self, fact: Fact, factor: int) -> int:
        fact, sign = _signed(fact, factor)
        return fact + (sign < 0) if isinstance(fact, int) else self._rows[fact, sign]

    def condition(self, variable: Variable, at_most: bool, bound: int) -> list[Any]:
        return [self.variable(variable), "<=" if at_most else ">=", _written(bound)]


def write_proof(model: IntegerProgram, root: Step, elements: Sequence[str] = ()) -> Json:
    """The proof fields of a certificate. `elements` names the members of rank inequalities."""
    lemmas, trees = _flatten(root)
    numbers = _Numbering(model, lemmas, [step for tree in trees for step in tree])
    lemma_numbers = {lemma: at for at, lemma in enumerate(lemmas)}

    def written(step: Step) -> list[Any]:
        if isinstance(step, Fork):
            return ["if", numbers.condition(step.variable, step.at_most, step.bound)]
        if isinstance(step, Lemma):
            return ["lemma", lemma_numbers[step]]
        if isinstance(step, Packed):
            knapsacks = [[row, _written(size)] for row, size in step.knapsacks]
            return ["prices", [numbers.row(step.fact, 1), knapsacks]]
        if isinstance(step, Greedy):
            return ["greedy", numbers.row(step.fact, 1)]
        return ["row", numbers.row(step, 1)]

    return {
        "ranks": [[rank.part, [elements[e] for e in rank.elements]] for rank in numbers.ranks],
        "totals": [
            [[numbers.variable(v), _written(a)] for v, a in total.terms] for total in numbers.totals
        ],
        "sums": [
            [[numbers.row(part, sign * f), _written(abs(f))] for part, f in fact.parts]
            for fact, sign in numbers.sums
            if isinstance(fact, Sum)
        ],
        "lemmas": [
            {
                "given": [numbers.condition(total, True, bound) for total, bound in lemma.given],
                "cases": [written(step) for step in tree],
            }
            for lemma, tree in zip(lemmas, trees)
        ],
        "cases": [written(step) for step in trees[-1]],
    }


def count_leaves(proof: Json) -> int:
    """The closed cases of a written proof, its lemmas' included."""
    trees = [proof["cases"], *(lemma["cases"] for lemma in proof["lemmas"])]
    return sum(len(tree) + 1 for tree in trees) // 2
