"""Reads the instance of a `split` or `no-split`."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpq

from checkers.display import quoted, shown
from checkers.reading.matroids import read_matroid
from checkers.reading.models import (
    NO_COLUMN,
    ONE,
    ZERO,
    Column,
    Copies,
    Kind,
    Measure,
    Model,
    Objective,
    Rule,
    Sum,
    Term,
)
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid, Malformed

_FIELD_OF_TYPE = {
    "total": "terms",
    "greatest": "measures",
    "spread": "measures",
    "worst-miss": "rules",
    "misses": "rules",
}


def read_model(document: Document) -> Model:
    node = document.instance
    node.only("elements", "copies", "matroid", "kinds", "columns", "rules", "objectives")
    index = node["elements"].new_names()
    copies = [Copies()] * len(index)
    if "copies" in node:
        copies = [_copies(own, "matroid" in node) for own in node["copies"].each(len(index))]
    matroid = read_matroid(node["matroid"], index, document) if "matroid" in node else None
    kinds = [_kind(kind, index) for kind in node["kinds"].each()]
    reader = _Reader([_column(column, index) for column in node["columns"].each()], len(kinds))
    rules = list(map(reader.rule, node["rules"].each()))
    objectives = list(map(reader.objective, node["objectives"].each()))
    node.summable(reader.numbers)
    return Model(index, copies, matroid, kinds, rules, objectives)


def _copies(node: Node, in_matroid: bool) -> Copies:
    copies = Copies(*map(Node.count, node.each(3)))
    if copies.least > copies.most:
        message = f"the least, {copies.least}, exceeds the most, {copies.most}"
        raise Malformed("copies-order", node, message)
    if in_matroid and copies.each > 1:
        message = f"a part holds an element of a matroid at most once, not {copies.each} times"
        raise Malformed("copies-in-matroid", node, message)
    return copies


def _kind(node: Node, index: dict[str, int]) -> Kind:
    node.only("name", "count", "optional", "only")
    only = frozenset(node["only"].names(index)) if "only" in node else None
    if only is not None and len(only) == len(index):
        only = None
    return Kind(node["name"].text(), node["count"].count(1), node.asks("optional"), only)


def _column(node: Node, index: dict[str, int]) -> Column:
    node.only("name", "entries")["name"].text()
    entries = node["entries"]
    if isinstance(entries.value, dict):
        numbers = {name.name(index): entry.rational() for name, entry in entries.entries()}
    else:
        numbers = dict(enumerate(entries.recurring_rationals(len(index))))
    entries.summable(list(numbers.values()))
    return Column.of(numbers)


class _Reader:
    """`numbers` collects those that sums over several columns and terms will meet."""

    def __init__(self, columns: list[Column], kinds: int) -> None:
        self._columns, self._every_kind = columns, range(kinds)
        self.numbers = [column.unit for column in columns]

    def rule(self, node: Node) -> Rule | Sum:
        if "terms" not in node:
            return self._rule_of_one_part(node, "or_zero")
        name = node.only("name", "terms", "least", "most")["name"].text()
        return Sum(name, self._terms(node["terms"]), *self._limits(node))

    def objective(self, node: Node) -> Objective:
        name, form = node["name"].text(), node["type"].choice(*_FIELD_OF_TYPE)
        field = _FIELD_OF_TYPE[form]
        content = node.only("name", "type", field)[field]
        if field == "terms":
            return Objective(name, form, [Measure(name, self._terms(content))])
        if field == "measures":
            return Objective(name, form, list(map(self._measure, content.each())))
        return Objective(name, form, rules=list(map(self._rule_of_one_part, content.each())))

    def _rule_of_one_part(self, node: Node, *also: str) -> Rule:
        name = node.only("name", "column", "kinds", "least", "most", *also)["name"].text()
        column, kinds = self._column(node), self._kinds(node)
        return Rule(name, column, kinds, *self._limits(node), node.asks("or_zero"))

    def _measure(self, node: Node) -> Measure:
        name = node.only("name", "terms", "mean")["name"].text()
        return Measure(name, self._terms(node["terms"]), node.asks("mean"))

    def _terms(self, node: Node) -> list[Term]:
        terms = list(map(self._term, node.each()))
        seen: set[int] = set()
        # A lone term may see very many kinds, which are then not gone through.
        for term in terms if len(terms) > 1 else ():
            if twice := seen.intersection(term.kinds):
                raise Malformed("kind-twice", node, f"two terms see the kind {quoted(min(twice))}")
            node.budget.spend(node, len(term.kinds))
            seen.update(term.kinds)
        return terms

    def _term(self, node: Node) -> Term:
        node.only("kinds", "column", "factor", "constant")
        factor, constant = self._number(node, "factor", ONE), self._number(node, "constant", ZERO)
        if factor <= 0:
            raise Invalid("factor-sign", node["factor"], f"must be positive, found {shown(factor)}")
        column = self._column(node) if "column" in node else NO_COLUMN
        return Term(self._kinds(node), column, factor, constant)

    def _column(self, node: Node) -> Column:
        return self._columns[node["column"].index(len(self._columns))]

    def _kinds(self, node: Node) -> Sequence[int]:
        return node["kinds"].indices(len(self._every_kind)) if "kinds" in node else self._every_kind

    def _limits(self, node: Node) -> tuple[mpq | None, mpq | None]:
        return self._number(node, "least", None), self._number(node, "most", None)

    def _number(self, node: Node, key: str, default: mpq | None) -> mpq:
        if key not in node:
            return default
        self.numbers.append(node[key].rational())
        return self.numbers[-1]
