"""Refutations as certificates write them."""

from __future__ import annotations

from typing import Any

from certify.answers.certificate import Json
from certify.engines.splitting.merging import Merged
from certify.engines.splitting.refutations import (
    ByCases,
    ByWindows,
    Disproof,
    Full,
    LeastValue,
    PartStep,
    Prices,
    Used,
)
from certify.proofs.case_trees import write_proof
from certify.values.numbers import text, texts


def refutation_json(proof: Disproof) -> Json:
    if isinstance(proof, ByWindows):
        return {"measure": proof.measure, **_windows(proof)}
    if isinstance(proof, ByCases):
        merged = {"merged": True} if isinstance(proof.program.capped, Merged) else {}
        return {**case_tree_json(proof), "leaders": list(proof.program.leaders), **merged}
    return {"steps": list(map(_step, proof.steps))} | ({"merged": True} if proof.merged else {})


def bound_json(proof: Disproof) -> Json:
    """For the released kinds of one weight, in their own form wherever they have one."""
    if isinstance(proof, ByWindows):
        return _windows(proof)
    if isinstance(proof, ByCases) and not isinstance(proof.program.capped, Merged):
        return case_tree_json(proof)
    return {"refutation": refutation_json(proof)}


def case_tree_json(proof: ByCases) -> Json:
    return write_proof(proof.program.model, proof.tree, proof.program.split.elements)


def _windows(proof: ByWindows) -> Json:
    windows = [
        {"loads": texts(own.loads), "counted": own.counted, "prices": texts(own.prices)}
        for own in proof.windows
    ]
    return {"heaviest": list(proof.heaviest), "windows": windows}


def _step(step: PartStep) -> Any:
    if isinstance(step, Prices):
        rows = [[row, text(factor), *([] if c is None else [c])] for row, factor, c in step.rows]
        prices = None if step.prices is None else texts(step.prices)
        fields = {"rows": rows, "prices": prices, "knapsacks": list(step.knapsacks)}
        written = {key: own for key, own in fields.items() if own} | (
            {"counted": True} if step.counted else {}
        )
        return ["filter" if step.filters else "prices", written]
    if isinstance(step, LeastValue):
        return ["least", step.row, text(step.bound)]
    if isinstance(step, Used):
        return ["used", *step]
    if isinstance(step, Full):
        return ["full", step.element]
    return ["list"] if step == "list" else step
