"""A table of people or items with all of its columns, as certificates hold it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, fields

from certify.answers.certificate import Json
from certify.models.instances import Category, Certifiable, Instance, ItemList, Score
from certify.values.numbers import texts
from certify.values.written import Notation


@dataclass(frozen=True, eq=False)
class Roster(Certifiable):
    """Items with one value in a column of `together` share a part; in one of `apart`, never."""

    elements: Sequence[str]
    labels: Sequence[Hashable] | None = field(default=None, compare=False, repr=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Roster) and self.to_json() == other.to_json()

    @classmethod
    def of(cls, items: ItemList) -> Roster:
        """A list that was built by hand has only `weights` and `groups`."""
        scores, categories = items.scores, items.categories
        if items.weights is not None and not scores:
            scores = (Score("weight", items.weights, items.notations.get("weight", Notation())),)
        if items.groups is not None and not categories:
            categories = (Category("group", items.groups),)
        reading = {aside.name: getattr(items, aside.name) for aside in fields(Instance)}
        reading |= {"scores": scores, "categories": categories}
        return cls(items.elements, items.labels, **reading)

    def to_json(self) -> Json:
        scores = [{"name": score.name, "weights": texts(score.values)} for score in self.scores]
        data: Json = {"elements": list(self.elements), "scores": scores}
        for key in "categories", "together", "apart":
            if columns := getattr(self, key):
                data[key] = [
                    {"name": name, "values": [value or "" for value in values]}
                    for name, values in columns
                ]
        return data
