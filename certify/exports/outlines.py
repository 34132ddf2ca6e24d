"""A case tree in words and exact numbers, cut to a size that a page can show."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from certify.answers.certificate import Certificate, Json
from certify.engines.exact.model import IntegerProgram, Terms
from certify.exports.replay import (
    KINDS,
    RECURSIONS,
    Condition,
    read_condition,
    read_pairs,
    replay,
    require_case_tree,
)
from certify.proofs.case_trees import count_leaves
from certify.values.errors import InputError

MOST_DEPTH = 30
MOST_TERMS = 24
MOST_CHARACTERS = 240

Bounds = dict[tuple[int, bool], int]


@dataclass
class Case:
    """One node. It has `cases` that exhaust it, in order, or it is closed, or it is left out.

    Each case also assumes that its earlier siblings do not hold. A closed case has a `reason`;
    if a row closes it, `inequality` is that row and `evaluation` shows that it fails.
    `omitted` counts the closed cases that are not shown. All text is plain and unescaped.
    """

    condition: str
    cases: list[Case] = field(default_factory=list)
    reason: str = ""
    inequality: str = ""
    evaluation: str = ""
    lemma: int | None = None
    omitted: int = 0


@dataclass(frozen=True)
class Outline:
    """`root` supposes a better solution. `lemmas` holds, by number, cited lemmas that fit.

    `definitions` explain the totals that are shown. `leaves` and `lemma_count` count everything.
    """

    root: Case
    lemmas: dict[int, Case]
    definitions: list[str]
    leaves: int
    lemma_count: int


def _cut(text: str) -> str:
    """Leave out the middle of a very long number or name."""
    return text if len(text) <= MOST_CHARACTERS else f"{text[:40]}...{text[-40:]}"


class _Words:
    """Variables below `first_total`, from the objective on, are shown in the user's units."""

    def __init__(self, model: IntegerProgram, first_total: int) -> None:
        self.model, self.first_total = model, first_total
        self.totals: dict[int, None] = {}

    def number(self, value: Any) -> str:
        return _cut(str(mpq(value)))

    def is_negative(self, value: Any) -> bool:
        return bool(value < 0)

    def scale(self, variable: int) -> Any:
        return self.model.unit if self.model.objective <= variable < self.first_total else 1

    def name(self, variable: int) -> str:
        if variable >= self.first_total:
            self.totals[variable] = None
        return f"[{_cut(self.model.names[variable])}]"

    def condition(self, condition: Condition) -> str:
        bound = self.number(condition.bound * self.scale(condition.variable))
        return f"{self.name(condition.variable)} {'≤' if condition.at_most else '≥'} {bound}"

    def products(self, pairs: list[tuple[Any, str]], count: int) -> str:
        """A sum of coefficient × text, of which `count` terms exist."""
        written = ""
        for coefficient, factor in pairs:
            negative = self.is_negative(coefficient)
            size = -coefficient if negative else coefficient
            written += " − " if negative else " + "
            written += factor if size == 1 else f"{self.factor(size)}·{factor}"
        rest = f" + {count - len(pairs)} more terms" if count > len(pairs) else ""
        return (written.removeprefix(" + ").strip() or "0") + rest

    def factor(self, value: Any) -> str:
        written = self.number(value)
        return f"({written})" if " " in written or written.startswith("-") else written

    def scaled(self, terms: Terms, unit: Any) -> dict[int, Any]:
        objective_last = sorted(terms, key=lambda v: v == self.model.objective)
        return {v: terms[v] * unit / self.scale(v) for v in objective_last}

    def form(self, terms: dict[int, Any]) -> str:
        shown = list(terms.items())[:MOST_TERMS]
        return self.products([(a, self.name(v)) for v, a in shown], len(terms))

    def close(self, case: Case, number: int, bounds: Bounds) -> None:
        model, row = self.model, self.model.rows[number]
        unit = model.row_units.get(number, 1)
        terms, limit = self.scaled(row.terms, mpq(unit)), self.number(row.limit * unit)
        ends = []
        for variable, coefficient in terms.items():
            at_most = self.is_negative(coefficient)
            end = bounds.get((variable, at_most), (model.high if at_most else model.low)[variable])
            if end != 0:
                ends.append((coefficient, end * self.scale(variable)))
        least = self.number(sum(coefficient * end for coefficient, end in ends))
        worked = self.products([(a, self.factor(end)) for a, end in ends[:MOST_TERMS]], len(ends))
        case.reason, case.inequality = _cut(row.label), f"{self.form(terms)} ≤ {limit}"
        steps = least if worked.replace("− ", "-") == least else f"{worked} = {least}"
        case.evaluation = f"the left side is at least {steps} > {limit}"


class _PolynomialWords(_Words):
    def number(self, value: Any) -> str:
        return str(value).replace("**", "^").replace("*", "")

    def is_negative(self, value: Any) -> bool:
        from certify.problems.discrepancies.all_k import always_positive

        return always_positive(-value)

    def scale(self, variable: int) -> Any:
        return 1

    def scaled(self, terms: Terms, unit: Any) -> dict[int, Any]:
        return terms


def _subtree_ends(steps: list[list[Any]]) -> list[int]:
    ends = list(range(1, len(steps) + 1))
    for at in reversed(range(len(steps))):
        if steps[at][0] == "if":
            ends[at] = ends[ends[at + 1]]
    return ends


def _unfold(root: Case, steps: list[Any], given: Bounds, words: _Words, most: int) -> list[Case]:
    """Fill in `root` level by level, with about `most` cases, and return them all."""
    ends = _subtree_ends(steps)
    made, queue = [root], deque([(root, 0, given, 0)])
    while queue:
        case, at, bounds, depth = queue.popleft()
        rule, argument = steps[at]
        if rule == "row":
            words.close(case, argument, bounds)
        elif rule == "lemma":
            case.reason, case.lemma = f"lemma {argument}", argument
        elif rule in RECURSIONS:
            case.reason = RECURSIONS[rule]
        elif len(made) >= most or depth == MOST_DEPTH:
            case.omitted = (ends[at] - at + 1) // 2
        else:
            # A chain of "else if" is one list of cases. It leaves room for what lies below it.
            room = max(2, (most - len(made)) // 4)
            while steps[at][0] == "if" and len(case.cases) < room:
                condition = read_condition(steps[at][1])
                case.cases.append(Case(words.condition(condition)))
                queue.append((case.cases[-1], at + 1, _with(bounds, condition), depth + 1))
                at, bounds = ends[at + 1], _with(bounds, condition.opposite())
            case.cases.append(Case(words.condition(condition.opposite())))
            queue.append((case.cases[-1], at, bounds, depth + 1))
            made += case.cases
    return made


def _with(bounds: Bounds, condition: Condition) -> Bounds:
    return {**bounds, (condition.variable, condition.at_most): condition.bound}


def _read(certificate: Certificate) -> tuple[_Words, Json, str]:
    """The wording, the proof, and what the proof supposes."""
    if certificate.kind != "family":
        read = replay(certificate)
        model, words = read.model, _Words(read.model, read.first_total)
        most = Condition(model.objective, True, model.high[model.objective])
        supposed = f"the {model.names[model.objective]} is below {words.number(read.lower)}"
        return words, read.proof, f"suppose that {supposed}, and so {words.condition(most)}"
    from certify.problems.discrepancies.all_k import K, gadget_model

    proof = certificate.proof
    constant, slope = (int(mpq(number)) for number in certificate.claim["lower_bound"])
    if proof["totals"] or proof["sums"]:
        raise InputError("certificate", "a proof for all k with totals or sums cannot be shown")
    bound = constant + slope * K
    model = gadget_model(certificate.instance["family"], bound, proof["cap"])
    words = _PolynomialWords(model, len(model.names))
    supposed = f"suppose that the discrepancy is below {words.number(bound)}"
    return words, proof, f"{supposed}, and that a gadget sends more than {proof['cap']} to the hub"


def _definitions(proof: Json, words: _Words, most: int) -> list[str]:
    """Of the totals that were named, and of those that their definitions name in turn."""
    defined: dict[int, str] = {}
    while len(defined) < min(most, len(words.totals)):
        for variable in list(words.totals)[len(defined) : most]:
            terms = dict(read_pairs(proof["totals"][variable - words.first_total]))
            defined[variable] = (
                f"{words.name(variable)} = {words.form(words.scaled(terms, mpq(1)))}"
            )
    return [defined[variable] for variable in sorted(defined)]


def outline(certificate: Certificate, most: int = 400) -> Outline:
    """The case tree behind the lower bound of a certificate, for reading.

    It has about `most` cases, and as many again in lemmas; levels nearer the root come first.
    """
    require_case_tree(certificate, *KINDS, "family")
    words, proof, supposed = _read(certificate)
    root = Case(supposed)
    cited = deque(_unfold(root, proof["cases"], {}, words, most))
    lemmas: dict[int, Case] = {}
    left = most
    while cited and left > 0:
        if (number := cited.popleft().lemma) is not None and number not in lemmas:
            lemma = proof["lemmas"][number]
            given = list(map(read_condition, lemma["given"]))
            stated = " and ".join(map(words.condition, given[:MOST_TERMS])) or "always"
            lemmas[number] = Case(stated + (" and more" if len(given) > MOST_TERMS else ""))
            bounds = {(variable, at_most): bound for variable, at_most, bound in given}
            made = _unfold(lemmas[number], lemma["cases"], bounds, words, left)
            cited += made
            left -= len(made)
    definitions = _definitions(proof, words, most)
    size = count_leaves(proof), len(proof["lemmas"])
    return Outline(root, dict(sorted(lemmas.items())), definitions, *size)
