"""Models and answers as certificates hold them, and back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Json
from certify.models.matroids import Matroid
from certify.models.splits.model import (
    Answer,
    Column,
    Copies,
    Kinds,
    Measure,
    Objective,
    Overall,
    Part,
    PartKind,
    Rule,
    SplitModel,
    Term,
)
from certify.values.numbers import text, texts


def _present(**fields: Any) -> Json:
    """Without the fields that have their defaults, which are given as None or False."""
    return {key: value for key, value in fields.items() if value is not None and value is not False}


def model_json(model: SplitModel) -> Json:
    names, columns = model.elements, list(dict.fromkeys([*model.columns, *model.shown]))
    number = {column: at for at, column in enumerate(columns)}

    def entries(column: Column) -> Any:
        if column.elements == range(model.size):
            return texts(column.values)
        return dict(zip(map(names.__getitem__, column.elements), texts(column.values)))

    def place(own: Rule | Term) -> Json:
        kinds = None if own.kinds is None else list(own.kinds)
        return _present(column=number[own.column] if own.column else None, kinds=kinds)

    def terms(listed: Sequence[Term]) -> list[Json]:
        return [
            place(term)
            | _present(factor=term.factor != 1 and text(term.factor))
            | _present(constant=term.constant != 0 and text(term.constant))
            for term in listed
        ]

    def rule(own: Rule | Overall) -> Json:
        limits = {"least": own.least, "most": own.most}
        written = {key: text(limit) for key, limit in limits.items() if limit is not None}
        if isinstance(own, Overall):
            return {"name": own.name, "terms": terms(own.terms), **written}
        return {"name": own.name, **place(own), **written, **_present(or_zero=own.or_zero)}

    def objective(own: Objective) -> Json:
        head: Json = {"name": own.name, "type": own.type}
        if own.type == "total":
            return head | {"terms": terms(own.measures[0].terms)}
        if own.type in ("worst-miss", "misses"):
            return head | {"rules": list(map(rule, own.rules))}
        measures = [_present(name=m.name, terms=terms(m.terms), mean=m.mean) for m in own.measures]
        return head | {"measures": measures}

    def kind(own: PartKind) -> Json:
        only = None if own.only is None else [names[e] for e in sorted(own.only)]
        return _present(name=own.name, count=own.count, optional=own.optional, only=only)

    return _present(
        elements=list(names),
        copies=None if model.copies is None else list(map(list, model.copies)),
        matroid=model.matroid.to_json() if model.matroid else None,
        kinds=list(map(kind, model.kinds)),
        columns=[{"name": own.name, "entries": entries(own)} for own in columns],
        rules=list(map(rule, model.rules)),
        objectives=list(map(objective, model.objectives)),
    )


def model_from(data: Json, matroid: Matroid | None = None) -> SplitModel:
    """From an instance that the checker has accepted. Its matroid is the caller's to read."""
    index = {name: e for e, name in enumerate(data["elements"])}

    def column(own: Json) -> Column:
        if isinstance(entries := own["entries"], list):
            return Column.dense(own["name"], list(map(mpq, entries)))
        return Column.sparse(own["name"], {index[e]: mpq(a) for e, a in entries.items()})

    columns = list(map(column, data["columns"]))

    def kinds(own: Json) -> Kinds:
        return tuple(own["kinds"]) if "kinds" in own else None

    def terms(own: Json) -> tuple[Term, ...]:
        return tuple(
            Term(
                columns[term["column"]] if "column" in term else None,
                kinds(term),
                mpq(term.get("factor", 1)),
                mpq(term.get("constant", 0)),
            )
            for term in own["terms"]
        )

    def limits(own: Json) -> list[mpq | None]:
        return [mpq(own[key]) if key in own else None for key in ("least", "most")]

    def part_rule(own: Json) -> Rule:
        least, most = limits(own)
        named = own["name"], columns[own["column"]]
        return Rule(*named, least, most, kinds(own), own.get("or_zero", False))

    def objective(own: Json) -> Objective:
        listed = own.get("measures", [own] if "terms" in own else [])
        measures = tuple(Measure(m["name"], terms(m), m.get("mean", False)) for m in listed)
        rules = tuple(map(part_rule, own.get("rules", ())))
        return Objective(own["name"], own["type"], measures, rules)

    def kind(own: Json) -> PartKind:
        only = frozenset(map(index.__getitem__, own["only"])) if "only" in own else None
        return PartKind(own["name"], own["count"], own.get("optional", False), only)

    rules = [
        Overall(own["name"], terms(own), *limits(own)) if "terms" in own else part_rule(own)
        for own in data["rules"]
    ]
    model = SplitModel(
        data["elements"],
        list(map(kind, data["kinds"])),
        rules,
        list(map(objective, data["objectives"])),
        [Copies(*own) for own in data["copies"]] if "copies" in data else None,
        matroid,
    )
    named = set(model.columns)
    return replace(model, shown=[own for own in columns if own not in named])


def answer_json(model: SplitModel, answer: Answer) -> claims.PartsFields:
    fields: claims.PartsFields = {
        "parts": [[model.elements[e] for e in part.members] for part in answer],
        "kinds": [part.kind for part in answer],
    }
    if any(part.copies for part in answer):
        fields["copies"] = [[count for _, count in part.held()] for part in answer]
    if any(part.repeats > 1 for part in answer):
        fields["repeats"] = [part.repeats for part in answer]
    return fields


def answer_from(model: SplitModel, data: claims.PartsFields) -> Answer:
    index, count = {name: e for e, name in enumerate(model.elements)}, len(data["parts"])
    members = ([index[name] for name in part] for part in data["parts"])
    copies, repeats = data.get("copies", [None] * count), data.get("repeats", [1] * count)
    return list(map(Part, data["kinds"], members, copies, repeats))
