"""A case tree, with its totals, sums and lemmas, as a value of `refutation` in CaseTrees.v."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from certify.answers.certificate import Json
from certify.exports.coq.syntax import Number, integer, quick_integer
from certify.exports.coq.theorem import Theorem

_SENSES = {"<=": "AtMost", ">=": "AtLeast"}
_LEAVES = {"row": "ByRow", "lemma": "ByLemma"}


def _condition(condition: Sequence[Any]) -> str:
    variable, sense, bound = condition
    return f"{_SENSES[sense]} {integer(variable)} {quick_integer(bound)}"


def refutation(theorem: Theorem, proof: Json) -> str:
    """Define it among the hints, and give its name. Rank rows are not part of it."""

    def pairs(given: Iterable[Sequence[Number]]) -> str:
        entries = (f"({integer(index)}, {quick_integer(factor)})" for index, factor in given)
        return theorem.hint_list("Z * Z", entries)

    def step(rule: str, what: Any) -> str:
        if rule == "if":
            return f"If ({_condition(what)})"
        if rule == "prices":
            return f"ByLeaf (Prices {integer(what[0])} {pairs(what[1])})"
        if rule == "greedy":
            return f"ByLeaf (Greedy {integer(what)})"
        return f"{_LEAVES[rule]} {integer(what)}"

    def tree(steps: Iterable[Sequence[Any]]) -> str:
        return theorem.hint_list("step", (step(rule, what) for rule, what in steps))

    lemma_type = "list condition * list step"

    def lemma(given: Json) -> str:
        conditions = theorem.hint_list("condition", map(_condition, given["given"]))
        return theorem.hint(lemma_type, f"({conditions}, {tree(given['cases'])})")

    fields = (
        # Of a variable that a total lists twice, the last coefficient counts.
        theorem.hint_list("terms", (pairs(dict(total).items()) for total in proof["totals"])),
        theorem.hint_list("terms", map(pairs, proof["sums"])),
        theorem.hint_list(lemma_type, map(lemma, proof["lemmas"])),
        tree(proof["cases"]),
    )
    return theorem.hint("refutation", f"Refutation {' '.join(fields)}")
