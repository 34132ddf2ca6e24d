"""The model of a partition, a schedule or a bin packing, whose bound is a refutation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.engines.splitting.capped import Capped
from certify.exports.coq.models.disproofs import disproof, matroid_of
from certify.exports.coq.syntax import rational
from certify.exports.coq.theorem import Theorem
from certify.models.splits.model import (
    Column,
    Measure,
    Objective,
    ObjectiveType,
    PartKind,
    Rule,
    SplitModel,
    Term,
)


def _limited_sets(instance: Json, asked: Json, k: int) -> Iterator[tuple[Sequence[int], int, int]]:
    number = {element: e for e, element in enumerate(instance["elements"])}
    quotas = instance["matroid"]["groups"] if instance["matroid"]["type"] == "quota" else []
    groups = [[number[element] for element in group["elements"]] for group in quotas]
    for group in [range(len(number)), *groups] if asked.get("even") else ():
        yield group, len(group) // k, -(-len(group) // k)
    for group, quota in zip(groups, quotas) if asked.get("minimums") else ():
        yield group, quota["minimum"], len(group)


def by_model(theorem: Theorem, instance: Json, asked: Json, measure: str, proof: Json) -> str:
    """A proof of `sound`: no split is below the bound, or none with fewer parts fits the load."""
    k = asked["lower_bound"] - 1 if "max_load" in asked else asked.get("k") or asked["m"]
    goal: ObjectiveType = "spread" if measure == "spread" else "greatest"
    weights = Column.dense("", list(map(mpq, instance["weights"])))
    rules = [
        Rule("", Column.counting("", group), mpq(least), mpq(most))
        for group, least, most in _limited_sets(instance, asked, k)
    ]
    objective = Objective("", goal, (Measure("", (Term(weights),)),))
    kinds, matroid = [PartKind("", k)], matroid_of(instance)
    model = SplitModel(instance["elements"], kinds, rules, [objective], None, matroid)
    if "max_load" in asked:
        hint = disproof(theorem, Capped(model, (mpq(asked["max_load"]),)), proof)
    else:
        hint = disproof(theorem, Capped(model), proof, mpq(asked["lower_bound"]))
    theorem.needs += ["SplitBounds", "ModelBounds"]
    return f"(by_model {rational(weights.unit)} {hint})"
