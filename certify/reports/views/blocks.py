"""Block weights, the separation LP, and exchanges."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate
from certify.reports.content import PageTable, Section, brief
from certify.reports.drawing.grid import MOST_ROWS
from certify.reports.drawing.plots import number_line
from certify.reports.views.common import NamedSet, graph_of_sets, numbers, set_matrix
from certify.reports.views.polytopes import vector
from certify.values.display import counted
from certify.values.numbers import show

if TYPE_CHECKING:
    from certify.exports.outlines import Outline

MOST_CASES = 400


def _marked(elements: list[str], marks: str) -> list[str]:
    return [name for name, mark in zip(elements, marks) if mark == "1"]


def ladder(certificate: Certificate) -> Iterator[Section]:
    instance, claim, title = (
        certificate.instance,
        certificate.claim_as(claims.BlocksClaim),
        "Weights of blocks",
    )
    elements, weights = instance["elements"], numbers(claim["weights"])
    near = ("target", claim.get("target")), ("chosen", claim.get("weight"))
    marks = [(name, mpq(weight)) for name, weight in near if weight is not None]
    text = (
        f"Each stroke is the weight of a block. The widest gap is {show(claim['largest_gap'])},"
        f" and the heaviest element weighs {show(claim['largest_weight'])}."
    )
    table = PageTable(["weight"], ([weight] for weight in weights), len(weights))
    yield Section("weights", title, text, number_line(title, weights, marks, "weight"), table)
    if "ladder" in certificate.proof:
        rungs: list[NamedSet] = [
            (f"weight {brief(weight)}", _marked(elements, marks) if at < MOST_ROWS else [])
            for at, (weight, marks) in enumerate(zip(weights, certificate.proof["ladder"]))
        ]
        yield Section(
            "ladder", "The ladder", "", set_matrix("The ladder", elements, rungs), folded=True
        )
    if "chosen" in claim:
        sides = [("the block", claim["chosen"]), ("the rest", {*elements} - {*claim["chosen"]})]
        yield from graph_of_sets(instance, "The chosen block", sides)


def separation(certificate: Certificate) -> Iterator[Section]:
    claim, elements = certificate.claim_as(claims.SeparationClaim), certificate.instance["elements"]
    text = (
        f"Under these weights every block heavier than {show(claim['split'])} outweighs every"
        f" other block by at least {show(claim['gamma'])}."
    )
    yield vector("u", "The primal solution", text, list(zip(elements, numbers(claim["u"]))))
    sets = [
        (f"{side}, {brief(mpq(share))}", _marked(elements, marks))
        for side in ("heavy", "light")
        for marks, share in certificate.proof[side].items()
    ]
    title = "The dual solution"
    text = "No weights between 0 and 1 put the mean of the heavy blocks further above the light."
    yield Section("dual", title, text, set_matrix(title, elements, sets), folded=True)


def _two_bases(certificate: Certificate) -> Iterator[Section]:
    claim = certificate.claim_as(claims.TwoBasesFields)
    basis, other = set(claim["basis"]), set(claim["other"])
    sets = [("B", basis - other), ("D", other - basis), ("both", basis & other)]
    yield from graph_of_sets(certificate.instance, "The two bases", sets[: 3 if sets[2][1] else 2])


def exchange(certificate: Certificate) -> Iterator[Section]:
    claim, title = certificate.claim_as(claims.ExchangeClaim), "The exchange"
    basis, other, moved = set(claim["basis"]), set(claim["other"]), set(claim["exchanged"])
    sets = [("B", basis), ("D", other), ("S", set(claim["subset"])), ("X", moved)]
    sets += [("B after", basis ^ moved), ("D after", other ^ moved)]
    # The elements that move come first, in case there is no room for all.
    elements = sorted(certificate.instance["elements"], key=lambda name: name not in moved)
    text = f"The elements of X change sides. All but {claim['element']} are in S."
    yield Section("exchange", title, text, set_matrix(title, elements, sets))
    yield from _two_bases(certificate)


def serial(certificate: Certificate) -> Iterator[Section]:
    swaps, title = (
        certificate.claim_as(claims.SerialExchangeClaim)["exchanges"],
        "B after each swap",
    )
    sets = [("at first", set(certificate.claim_as(claims.SerialExchangeClaim)["basis"]))]
    for at, swap in enumerate(swaps, 1):
        sets.append((f"swap {at}", sets[-1][1] ^ set(swap) if at < MOST_ROWS else set()))
    order = dict.fromkeys([*(e for swap in swaps for e in swap), *certificate.instance["elements"]])
    rows = [(at, *swap) for at, swap in enumerate(swaps, 1)]
    table = PageTable.of(("swap", "leaves B", "enters B"), rows)
    yield Section("swaps", title, "", set_matrix(title, list(order), sets), table)
    yield from _two_bases(certificate)


def no_serial(certificate: Certificate) -> Iterator[Section]:
    claim, elements, title = (
        certificate.claim_as(claims.NoSerialExchangeClaim),
        certificate.instance["elements"],
        "The two bases",
    )
    sets = [("B", claim["basis"]), ("D", claim["other"])]
    yield Section("bases", title, "", set_matrix(title, elements, sets))
    cases = counted(len(certificate.proof["cases"]), "state")
    text = f"Each permitted swap breaks a basis or leads to another of {cases}."
    yield Section("cases", "Why there is no order", text, tree=_swap_tree(certificate), folded=True)


def _swap_tree(certificate: Certificate) -> Outline:
    from certify.exports.outlines import MOST_DEPTH, Case, Outline

    claim, cases = certificate.claim_as(claims.NoSerialExchangeClaim), certificate.proof["cases"]
    basis, other = set(claim["basis"]), set(claim["other"])
    sides = (basis - other, claim["leaving"]), (other - basis, claim["entering"])
    root, made, seen = Case("state 0: nothing is swapped"), 0, {0}
    queue = deque([(root, 0, frozenset[str]())])
    while queue:
        case, number, moved = queue.popleft()
        step = len(moved) // 2
        if made + len(cases[number]) > MOST_CASES or step == MOST_DEPTH:
            case.omitted = len(cases[number])
            continue
        permitted = (
            start[step : step + 1]
            or [e for e in certificate.instance["elements"] if e in side and e not in moved]
            for side, start in sides
        )
        for branch, swap in zip(cases[number], product(*permitted)):
            case.cases.append(child := Case(f"{swap[0]} leaves B and {swap[1]} enters"))
            if isinstance(branch, str):
                child.reason = f"{'B' if branch == 'basis' else 'D'} becomes dependent"
            elif branch in seen:
                child.reason = f"state {branch} again"
            else:
                seen.add(branch)
                child.condition += f": state {branch}"
                queue.append((child, branch, moved.union(swap)))
        made += len(case.cases)
    leaves = sum(isinstance(branch, str) for branches in cases for branch in branches)
    return Outline(root, {}, [], leaves, 0)
