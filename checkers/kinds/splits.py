"""The kinds `split` and `no-split`. See docs/format/splits.md."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from gmpy2 import mpq

from checkers.display import quoted
from checkers.proofs.splits.answers import FIELDS, Answer, Fault, read_answer
from checkers.proofs.splits.questions import floor_of
from checkers.proofs.splits.refutations import refute
from checkers.reading.model_reader import read_model
from checkers.reading.models import Model
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid

HEADLINE = "objective", "value", "lower_bound"


class Judged(NamedTuple):
    answer: Answer
    values: list[mpq]
    faults: list[Fault]


class Found(NamedTuple):
    """Without an answer of the claim's `own`, the bounds are the floors."""

    model: Model
    own: Judged | None
    given: Judged | None
    bounds: list[mpq]


def check_split(document: Document) -> Found:
    """A valid answer with bounds on every other; a given answer with its faults; or both."""
    claim, model = document.claim, read_model(document)
    headline = HEADLINE if model.objectives else ()
    own = given = None
    if "given" in claim:
        given = _given(claim["given"].only(*FIELDS, "values", "faults"), model)
    if given and "parts" not in claim:
        claim.only("given", *headline)
        document.proof.only()
        bounds = [floor_of(claim, model, objective) for objective in model.objectives]
        values = given.values
    else:
        own = _valid(claim.only(*FIELDS, "values", "lower_bounds", "given", *headline), model)
        bounds = _bounds(claim["lower_bounds"], document.proof.only("bounds"), model, own.values)
        values = (given or own).values
    if headline:
        j = claim["objective"].index(len(model.objectives))
        claim["value"].must_equal(values[j], "the value")
        claim["lower_bound"].must_equal(bounds[j], "the lower bound")
    return Found(model, own, given, bounds)


def check_no_split(document: Document) -> Model:
    """Returns the model with only the rules that cannot all be kept."""
    model = read_model(document)
    listed = document.claim.only("rules")["rules"].indices(len(model.rules))
    model = replace(model, rules=[model.rules[at] for at in listed], objectives=[])
    refute(document.proof, model)
    return model


def _valid(claim: Node, model: Model) -> Judged:
    answer = read_answer(claim, model)
    for fault in answer.faults():
        raise Invalid("rule-broken", claim["parts"], f"this breaks {fault.name}: {fault.how}")
    return Judged(answer, _values(claim["values"], answer), [])


def _given(node: Node, model: Model) -> Judged:
    answer = read_answer(node, model)
    faults, claimed = list(answer.faults()), []
    for what, at in (fault.items(2) for fault in node["faults"].each()):
        claimed.append((what.choice("count", "copies", "only", "matroid", "rule"), at.count()))
    if claimed != [fault[:2] for fault in faults]:
        listed = set(claimed)
        left_out = [
            f"it also breaks {own.name}: {own.how}" for own in faults if own[:2] not in listed
        ]
        message = left_out[0] if left_out else "these are not the answer's faults, in their order"
        raise Invalid("wrong-faults", node["faults"], message)
    return Judged(answer, _values(node["values"], answer), faults)


def _values(node: Node, answer: Answer) -> list[mpq]:
    values = answer.values()
    for claimed, value, objective in zip(node.each(len(values)), values, answer.model.objectives):
        claimed.must_equal(value, f"the value of {quoted(objective.name)}")
    return values


def _bounds(node: Node, proof: Node, model: Model, values: list[mpq]) -> list[mpq]:
    claimed, count = node.items(len(values)), len(values)
    for j, (bound, refutation) in enumerate(zip(claimed, proof["bounds"].each(count))):
        if refutation.value is None:
            bound.must_equal(floor_of(bound, model, model.objectives[j]), "the floor")
        else:
            earlier = replace(model, objectives=model.objectives[: j + 1])
            refute(refutation, earlier, values[:j], bound.rational())
    return list(map(Node.rational, claimed))
