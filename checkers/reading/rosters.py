"""The checker's own reading of a table with named columns."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from gmpy2 import mpq

from checkers.reading.nodes import Node


class Score(NamedTuple):
    name: str
    values: list[mpq]


class Category(NamedTuple):
    """The elements that have each value, in order of first mention. An empty value is none."""

    name: str
    groups: dict[str, list[int]]


class Roster:
    """`allowed` names the lists of category columns that the kind can use."""

    def __init__(self, node: Node, *allowed: str) -> None:
        self.index = node.only("elements", "scores", *allowed)["elements"].new_names()
        self.elements, self.size = list(self.index), len(self.index)
        self.scores = []
        for column in node["scores"].items():
            values = column.only("name", "weights")["weights"].recurring_rationals(self.size)
            self.scores.append(Score(column["name"].text(), values))
        node["scores"].summable([value for score in self.scores for value in score.values])
        self.categories, self.together, self.apart = (
            list(map(self._category, node[key].items())) if key in node else []
            for key in ("categories", "together", "apart")
        )

    def _category(self, column: Node) -> Category:
        groups = defaultdict(list)
        for e, value in enumerate(column.only("name", "values")["values"].texts(self.size)):
            groups[value].append(e)
        groups.pop("", None)
        return Category(column["name"].text(), dict(groups))
