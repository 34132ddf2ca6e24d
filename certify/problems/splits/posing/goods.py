"""The things to be split, in one form whether they are items, edges or jobs."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from certify.inputs import Loaded, costs_as_costs, matroid_problem
from certify.inputs.cells.measures import unit_in_heading
from certify.models.degrees import with_max_degree
from certify.models.instances import (
    AssignmentInstance,
    Category,
    FlowInstance,
    ItemList,
    Links,
    MatroidInstance,
    Score,
)
from certify.models.matroids import Graphic, Matroid
from certify.problems.splits.posing.asked import Asked
from certify.values.errors import InputError
from certify.values.names import numbered_apart
from certify.values.written import Notation

# Copies of rows that name each other become elements of their own, up to this many.
MOST_NAMED_COPIES = 20_000
NOUNS = {"forest": "edges", "bar": "pieces", "bin": "items", "machine": "jobs"}
# These choose only the words of the answer, and never the question.
_LENGTH = re.compile("length|l[aä]nge|longueur|longitud|lunghezza|width", re.IGNORECASE)


def _is_length(score: Score) -> bool:
    unit = score.notation.unit or unit_in_heading(score.name)
    return unit in ("mm", "cm", "in", "ft") or bool(_LENGTH.search(score.name))


@dataclass(frozen=True)
class Goods:
    """`instance` has the columns. Element e is of its row `rows[e]`, where the two differ."""

    instance: MatroidInstance | AssignmentInstance
    loaded: Loaded
    rows: Sequence[int] | None = None

    @classmethod
    def of(cls, loaded: Loaded, asked: Asked, *, as_costs: bool) -> Goods:
        loaded = costs_as_costs(loaded) if as_costs else loaded
        if isinstance(loaded, FlowInstance):
            cause = "this is a flow, but an assignment, a graph or a list of items is needed"
            raise InputError("instance", f"{cause}; for a table, --kind graph reads it as a graph")
        if isinstance(loaded, AssignmentInstance):
            for key in sorted({"weights", "costs", "rows"} & asked.given()):
                raise InputError(key, "is for elements; an assignment has its numbers on its edges")
            if asked.max_degree is not None:
                with_max_degree(loaded, asked.max_degree)  # which refuses it
            goods = cls(loaded, loaded)
        else:
            vectors = {"weights": asked.weights, "costs": asked.costs, "rows": asked.rows}
            instance = matroid_problem(loaded, **vectors, negative=not as_costs, several=True)
            if asked.max_degree is not None:
                instance = with_max_degree(replace(instance, x=None), asked.max_degree)
            goods = cls(instance, loaded)
        return goods._one_by_one() if loaded.counts and loaded.links else goods

    def _one_by_one(self) -> Goods:
        """A rule between two rows is one between any of their copies, which no sum can say."""
        counts = self.instance.counts or []
        if self.matroid or sum(counts) > MOST_NAMED_COPIES:
            cause = f"rows that name each other can have {MOST_NAMED_COPIES:,} copies in all"
            raise InputError("count_column", f"{cause}, and none in a graph")
        return replace(self, rows=[row for row, count in enumerate(counts) for _ in range(count)])

    def each(self, values: Sequence[Any]) -> Any:
        """A value for each element, from one for each row."""
        return values if self.rows is None else [values[row] for row in self.rows]

    @cached_property
    def elements_of(self) -> list[list[int]]:
        """For each row."""
        elements: list[list[int]] = [[] for _ in self.row_names]
        for e, row in enumerate(self.each(range(len(elements)))):
            elements[row].append(e)
        return elements

    @property
    def row_names(self) -> Sequence[str]:
        instance = self.instance
        return instance.jobs if isinstance(instance, AssignmentInstance) else instance.elements

    @cached_property
    def names(self) -> Sequence[str]:
        return self.row_names if self.rows is None else numbered_apart(self.each(self.row_names))

    @cached_property
    def labels(self) -> Sequence[Hashable]:
        """The caller's own object for each element."""
        if isinstance(self.instance, AssignmentInstance):
            return list(self.each(self.row_names))
        return self.instance.labels(self.each(range(len(self.row_names))))

    @property
    def matroid(self) -> Matroid | None:
        return self.instance.matroid if isinstance(self.instance, MatroidInstance) else None

    @property
    def assignment(self) -> AssignmentInstance | None:
        return self.instance if isinstance(self.instance, AssignmentInstance) else None

    @property
    def counts(self) -> list[int] | None:
        return self.instance.counts if self.rows is None else None

    @cached_property
    def scores(self) -> list[Score]:
        """An instance that was built by hand has only `weights`."""
        instance, scores = self.instance, list(self.instance.scores)
        if isinstance(instance, MatroidInstance) and instance.weights is not None and not scores:
            scores = [
                Score("weight", instance.weights, instance.notations.get("weight", Notation()))
            ]
        return [score._replace(values=self.each(score.values)) for score in scores]

    def _columns(self, columns: Sequence[Category]) -> list[Category]:
        return [Category(name, self.each(values)) for name, values in columns]

    @cached_property
    def categories(self) -> list[Category]:
        columns, groups = self.instance.categories, getattr(self.loaded, "groups", None)
        return self._columns(columns or ([] if groups is None else [Category("group", groups)]))

    def marked(self, role: str) -> list[Category]:
        """The columns of a role whose cells are values, or the names of parts."""
        instance = self.instance
        own = {"together": instance.together, "apart": instance.apart, **instance.marks}
        return self._columns(own.get(role, ()))

    def linked(self, role: str) -> list[Links]:
        return [
            Links(
                name,
                [[e for row in own for e in self.elements_of[row]] for own in self.each(others)],
            )
            for name, others in self.instance.links.get(role, ())
        ]

    @property
    def noun(self) -> str:
        """What a part is called where it is filled up to a load: a key of `NOUNS`."""
        if isinstance(self.matroid, Graphic):
            return "forest"
        if any(map(_is_length, self.scores[:1])):
            return "bar"
        is_packed = self.counts or (isinstance(self.loaded, ItemList) and self.loaded.max_load)
        return "bin" if is_packed else "machine"
