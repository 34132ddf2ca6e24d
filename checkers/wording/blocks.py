"""Blocks and exchanges, in words."""

from __future__ import annotations

from checkers.display import counted, fraction, listed, quoted
from checkers.reading.nodes import Node
from checkers.wording.common import figure


def say_blocks(claim: Node, none_nearer: bool) -> list[str]:
    weights, complete = claim["weights"].items(), claim["complete"].value
    relation = "at most" if complete else "more than"
    said = [
        f"The lightest block weighs {figure(weights[0])} and the heaviest {figure(weights[-1])}.",
        f"The claim lists {counted(len(weights), 'weight')} of blocks"
        + (", and there is no other." if claim["all"].value else "."),
        f"The largest gap between them is {figure(claim['largest_gap'])},"
        f" which is {relation} the largest weight, {figure(claim['largest_weight'])}.",
    ]
    if not complete:
        said.append("This is less than Theorem 2, by which no gap needs to be that large.")
    return said + (_near(claim) if "near" in claim else []) + ["No block is nearer."] * none_nearer


def _near(claim: Node) -> list[str]:
    by_x = claim["near"].value == "x"
    said = ["x is in the base polytopes of the matroid and its dual; w·x is the target."] * by_x
    said.append(
        f"The chosen block weighs {figure(claim['weight'])}, at distance"
        f" {figure(claim['distance'])} from the target {figure(claim['target'])}."
    )
    if 2 * claim["distance"].rational() <= claim["largest_weight"].rational():
        said.append("That is at most half the largest weight.")
    elif by_x:
        said.append("This is less than Corollary 4, which gives half the largest weight.")
    return said


def say_outside_blocks(claim: Node, _: None) -> list[str]:
    members = counted(len(claim["violated_set"].value), "element")
    return [
        f"x puts {figure(claim['value'])} on {members}, of which every block holds"
        f" at least {claim['least'].value} and at most {claim['most'].value}.",
        "So x is not in both base polytopes, of the matroid and of its dual.",
    ]


def say_separation(claim: Node, counts: tuple[int, int]) -> list[str]:
    (light, heavy), gamma = counts, fraction(claim["gamma"].rational())
    return [
        f"The matroid has {counted(light + heavy, 'block')}: {light} of weight at most"
        f" {figure(claim['below'])}, and {heavy} of weight at least {figure(claim['above'])}.",
        f"Weights between 0 and 1 can put the second set above the first by γ = {gamma}"
        " and by no more. That is at most 1.",
    ]


def say_exchange(claim: Node, _: None) -> list[str]:
    exchanged, name = claim["exchanged"], quoted(claim["element"].value)
    return [
        f"The disjoint {_bases(claim)} stay bases"
        f" when the {len(exchanged.value)} elements {_set(exchanged)} change sides.",
        f"Of those, only {name}, from D, is not in S = {_set(claim['subset'])}.",
    ]


def say_serial(claim: Node, _: None) -> list[str]:
    if not (swaps := len(claim["exchanges"].value)):
        return [f"The {_bases(claim)} are the same set, so there is nothing to exchange."]
    return [
        f"The {_bases(claim)} have a serial symmetric exchange{_beginning(claim)}:"
        f" they change places in {counted(swaps, 'swap')}, and stay bases after each."
    ]


def say_no_serial(claim: Node, cases: int) -> list[str]:
    said = [
        f"The {_bases(claim)} have no serial symmetric exchange{_beginning(claim)}:"
        f" every order of swaps breaks a basis ({counted(cases, 'case')})."
    ]
    if _beginning(claim):
        said.append("This says nothing of other beginnings, or of Gabow's conjecture.")
    return said


def _set(node: Node) -> str:
    return f"{{{listed(node.value)}}}"


def _bases(claim: Node) -> str:
    return f"bases B = {_set(claim['basis'])} and D = {_set(claim['other'])}"


def _beginning(claim: Node) -> str:
    prescribed = [
        f"the first to {verb} B {'are' if names[1:] else 'is'} {listed(names)}"
        for key, verb in (("leaving", "leave"), ("entering", "enter"))
        if (names := claim[key].value)
    ]
    return f" in which {' and '.join(prescribed)}" if prescribed else ""
