"""Exchanges between two bases. For `no-serial-exchange` Coq searches without the cases."""

from __future__ import annotations

from collections.abc import Sequence

from certify.answers.certificate import Json
from certify.exports.coq.matroids import Elements, with_matroid
from certify.exports.coq.theorem import Theorem


def _define(
    theorem: Theorem, elements: Elements, words: str, called: str, of: Sequence[str]
) -> None:
    theorem.define(words, f"{called} : list Z", elements.members(of))


def _with_bases(instance: Json, claim: Json) -> tuple[Theorem, Elements]:
    theorem, elements = with_matroid(instance, "Exchanges")
    _define(theorem, elements, "One basis.", "given_B", claim["basis"])
    _define(theorem, elements, "The other.", "given_D", claim["other"])
    statement = "Forall (basis instance) [given_B; given_D]"
    theorem.compute("both_are_bases", "B and D are bases.", statement, "check_bases")
    return theorem, elements


def exchange(instance: Json, claim: Json, _proof: Json) -> Theorem:
    theorem, elements = _with_bases(instance, claim)
    _define(theorem, elements, "The set S.", "given_S", claim["subset"])
    _define(theorem, elements, "The element t.", "given_t", [claim["element"]])
    _define(theorem, elements, "The answer.", "exchanged", claim["exchanged"])
    theorem.check("bases_disjoint", "They are disjoint.", "(held given_B given_D = 0)%Z")
    words = "They stay bases when the answer's elements change sides."
    statement = "stay_bases instance given_B given_D exchanged"
    theorem.compute("bases_stay", words, statement, "check_stay_bases")
    theorem.check(
        "within_bases",
        "There are so many of those, all in B or D; and t is in D.",
        f"(size exchanged = {len(claim['exchanged'])} /\\\n"
        "     size (without exchanged (given_B ++ given_D)) = 0 /\\ held given_D given_t = 1)%Z",
    )
    statement = "without exchanged given_S = given_t"
    theorem.compute("one_outside", "Of them, only t is not in S.", statement, "check_same_list")
    return theorem


def _with_beginnings(instance: Json, claim: Json) -> tuple[Theorem, Elements]:
    theorem, elements = _with_bases(instance, claim)
    _define(theorem, elements, "The first to leave B.", "first_leaving", claim["leaving"])
    _define(theorem, elements, "The first to enter B.", "first_entering", claim["entering"])
    theorem.check(
        "beginnings_fit",
        "The first to leave are in B alone, and the first to enter in D alone.",
        "(size (without first_leaving (without given_B given_D)) = 0 /\\\n"
        "     size (without first_entering (without given_D given_B)) = 0)%Z",
    )
    return theorem, elements


def serial_exchange(instance: Json, claim: Json, _proof: Json) -> Theorem:
    theorem, elements = _with_beginnings(instance, claim)
    swaps = claim["exchanges"]
    for side, order in enumerate(("leaving", "entering")):
        _define(theorem, elements, f"The order of {order}.", order, [swap[side] for swap in swaps])
        words, statement = f"The {order} begins as asked.", f"begins_with first_{order} {order}"
        theorem.compute(f"{order}_begins", words, statement, "check_beginning")
    words = "The bases change places, and stay bases after each swap."
    statement = "serial_exchange instance given_B given_D leaving entering"
    theorem.compute("is_serial", words, statement, "check_serial")
    theorem.check("swap_count", "The number of swaps.", f"(size leaving = {len(swaps)})%Z")
    return theorem


def no_serial_exchange(instance: Json, claim: Json, _proof: Json) -> Theorem:
    theorem, _ = _with_beginnings(instance, claim)
    theorem.compute(
        "none_is_serial",
        "No serial exchange begins like that.",
        "forall leaving entering, begins_with first_leaving leaving ->\n"
        "     begins_with first_entering entering ->\n"
        "     ~ serial_exchange instance given_B given_D leaving entering",
        "no_serial_exchange instance",
    )
    return theorem
