"""What the checker derives from a model before a refutation: floors, sizes, units and classes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from typing import Any, NamedTuple, TypeVar

from gmpy2 import lcm, mpq

from checkers.proofs.bounds.prices import Range
from checkers.reading.budget import cells_of
from checkers.reading.models import ZERO, Column, Copies, Model, Objective, Rule, Sum, Term
from checkers.reading.nodes import Node
from checkers.reading.units import unit_of, units_below

User = TypeVar("User", Rule, Term)
# The steps of one rule or term for one kind, over all that is derived here.
STEPS_PER_USE = 40


class Goal(NamedTuple):
    """A solution's value in an objective is a whole number of units, from `base` to `cap`."""

    unit: mpq
    base: int
    cap: int


@dataclass(frozen=True)
class Question:
    """The kinds of `model` are the classes. Each has its `sizes`, and each objective its goal."""

    model: Model
    sizes: list[Range]
    goals: list[Goal]


def pose(node: Node, model: Model, caps: Sequence[mpq], below: mpq | None = None) -> Question:
    """The objectives have these caps. With `below`, one more objective is less than that."""
    users = model.users()
    uses = sum(1 + len(user.kinds) for user in users) + len(model.kinds)
    entries = len(model.copies) + sum(len(kind.only or ()) for kind in model.kinds)
    node.budget.spend(node, STEPS_PER_USE * uses + 4 * entries)
    node.budget.hold(node, uses)
    sizes, goals = _sizes(model), []
    for j, objective in enumerate(model.objectives):
        unit = _unit(node, objective, sizes)
        cap = int(caps[j] // unit) if j < len(caps) else units_below(below, unit)
        goals.append(Goal(unit, int(floor_of(node, model, objective) // unit), cap))
    classes = _classes(model)
    numbers = {own[0]: number for number, own in enumerate(classes)}

    def for_classes(user: Rule | Term) -> dict[str, Any]:
        return {"kinds": sorted(numbers[k] for k in user.kinds if k in numbers)}

    kinds = [
        model.kinds[own[0]]._replace(number=sum(model.kinds[k].number for k in own))
        for own in classes
    ]
    return Question(
        replace(_rewritten(model, for_classes), kinds=kinds), [sizes[k] for k in numbers], goals
    )


def floor_of(node: Node, model: Model, objective: Objective) -> mpq:
    """No valid answer has a lower value."""
    if objective.type not in ("total", "greatest"):
        return ZERO

    @cache
    def least_total(column: Column, only: frozenset[int] | None) -> mpq:
        node.budget.spend(node, 2 * len(column.negative) * cells_of(column.bits))
        held = (e for e in column.negative if only is None or e in only)
        return column.unit * sum(column.negative[e] * model.copies[e].each for e in held)

    floor = ZERO
    for term in (term for measure in objective.measures for term in measure.terms):
        node.budget.spend(node, STEPS_PER_USE * len(term.kinds))
        for kind in map(model.kinds.__getitem__, term.kinds):
            least = min(ZERO, term.constant + term.factor * least_total(term.column, kind.only))
            floor = floor + kind.number * least if objective.type == "total" else min(floor, least)
    return floor


def _sizes(model: Model) -> list[Range]:
    """For each kind, a range that holds the size of each used part."""
    size, each = len(model.copies), [copies.each for copies in model.copies]
    of_all = sum(each)
    mosts = [of_all if k.only is None else sum(each[e] for e in k.only) for k in model.kinds]
    if model.matroid:
        rank = model.matroid.rank(range(size))
        mosts = [min(most, rank) for most in mosts]
    leasts = [int(kind.optional) for kind in model.kinds]
    for rule in model.rules:
        if isinstance(rule, Rule) and not rule.or_zero and rule.column.counts_all(size):
            for k in rule.kinds:
                if rule.most is not None:
                    mosts[k] = min(mosts[k], int(rule.most // 1))
                if rule.least is not None:
                    leasts[k] = max(leasts[k], -int(-rule.least // 1))
    room = sum(kind.number * max(0, most) for kind, most in zip(model.kinds, mosts))
    unplaced = sum(copies.least for copies in model.copies) - room
    return [Range(max(least, unplaced + max(0, most)), most) for least, most in zip(leasts, mosts)]


def _unit(node: Node, objective: Objective, sizes: list[Range]) -> mpq:
    """Every valid answer's value is a multiple of it, and so is each part's."""
    numbers = []
    for rule in objective.rules:
        numbers += [rule.least or ZERO, rule.most or ZERO, rule.column.unit]
    for measure in objective.measures:
        for term in measure.terms:
            numbers.append(term.constant)
            if term.column.entries:
                own = {sizes[k] for k in term.kinds} if measure.mean else ()
                divisor = reduce(lcm, (_multiple_of_sizes(node, *ends) for ends in own), 1)
                numbers.append(term.factor * term.column.unit / divisor)
    return unit_of(numbers)


def _multiple_of_sizes(node: Node, least: int, most: int) -> int:
    least = max(1, least)
    count = max(0, most - least + 1)
    node.budget.spend(
        node, count * cells_of(min(2 * most, count * most.bit_length())) * (count > 0)
    )
    return int(reduce(lcm, range(least, most + 1), 1))


def _classes(model: Model) -> list[list[int]]:
    """The kinds that agree in all that could tell their parts apart."""
    if len(model.kinds) == 1:
        return [[0]]
    numbers: dict[tuple[object, ...], int] = {}

    def number(user: Rule | Term) -> int:
        """Equal for rules, or terms, that differ only in their names and kinds."""
        data = user[3:] if isinstance(user, Rule) else user[2:]
        return numbers.setdefault((user.column.key, *map(str, data)), len(numbers))

    hard: list[set[int]] = [set() for _ in model.kinds]
    for rule in model.rules:
        if isinstance(rule, Rule):
            own = number(rule)
            for k in rule.kinds:
                hard[k].add(own)
    ordered: list[list[tuple[int, int]]] = [[] for _ in model.kinds]
    lists: list[Sequence[Rule | Term]] = [objective.rules for objective in model.objectives]
    for at, users in enumerate([*lists, *model.lists_of_terms()]):
        for user in users:
            placed = at, number(user)
            for k in user.kinds:
                ordered[k].append(placed)
    classes: dict[tuple[object, ...], list[int]] = {}
    for k, kind in enumerate(model.kinds):
        data = kind.optional, kind.only, frozenset(hard[k]), *ordered[k]
        classes.setdefault(data, []).append(k)
    return list(classes.values())


def merged(node: Node, question: Question) -> Question:
    """Without the matroid, and with one element for all that are equal."""
    model = question.model
    columns = model.columns()
    node.budget.hold(node, 2 * sum(len(own.entries) * cells_of(own.bits) for own in columns))
    marks: list[list[str]] = [
        [] if c.each >= c.most else [str(e)] for e, c in enumerate(model.copies)
    ]
    for at, column in enumerate(columns):
        for e, entry in column.entries.items():
            marks[e].append(f"{at}:{entry:x}")
    for at, kind in enumerate(model.kinds):
        for e in kind.only or ():
            marks[e].append(f"in {at}")
    equal: dict[tuple[str, ...], list[int]] = {}
    for e, own in enumerate(marks):
        equal.setdefault(tuple(own), []).append(e)
    place = {group[0]: at for at, group in enumerate(equal.values())}
    shorter = {
        column: Column({place[e]: a for e, a in column.entries.items() if e in place}, column.unit)
        for column in columns
        if column.entries
    }

    def for_merged(user: Rule | Term) -> dict[str, Any]:
        return {"column": shorter.get(user.column, user.column)}

    kinds = [
        kind._replace(only=kind.only and frozenset(place[e] for e in kind.only if e in place))
        for kind in model.kinds
    ]
    copies = [_together([model.copies[e] for e in group]) for group in equal.values()]
    changed = replace(_rewritten(model, for_merged), copies=copies, matroid=None, kinds=kinds)
    return replace(question, model=replace(changed, index={}))


def _together(group: list[Copies]) -> Copies:
    least, most = sum(own.least for own in group), sum(own.most for own in group)
    return Copies(least, most, sum(min(own.each, own.most) for own in group))


def _rewritten(model: Model, change: Callable[[Rule | Term], dict[str, Any]]) -> Model:
    """Each rule of one part, and each term, gets the fields that `change` gives for it."""

    def changed(users: Sequence[User]) -> list[User]:
        return [user._replace(**change(user)) for user in users]

    rules = [
        rule._replace(terms=changed(rule.terms)) if isinstance(rule, Sum) else changed([rule])[0]
        for rule in model.rules
    ]
    objectives = [
        objective._replace(
            measures=[own._replace(terms=changed(own.terms)) for own in objective.measures],
            rules=changed(objective.rules),
        )
        for objective in model.objectives
    ]
    return replace(model, rules=rules, objectives=objectives)
