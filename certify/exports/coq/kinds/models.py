"""Answers to the model of a split, their bounds, and that there is none."""

from __future__ import annotations

from dataclasses import replace
from itertools import accumulate
from typing import cast

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.answers.claims import PartsFields
from certify.engines.splitting.capped import Capped, floor_of
from certify.exports.coq.matroids import Elements, define_matroid
from certify.exports.coq.models.disproofs import disproof, matroid_of
from certify.exports.coq.models.words import ModelTerms
from certify.exports.coq.syntax import integer, integers, listed, name, rational
from certify.exports.coq.theorem import Theorem
from certify.models.splits.model import Answer, SplitModel
from certify.models.splits.written import answer_from, model_from

_FAULTS = {
    "count": "wrong_counts",
    "copies": "wrong_copies",
    "only": "strays",
    "matroid": "dependent_parts",
    "rule": "broken_rules",
}


class _Claim:
    """The theorem so far. `decider` is Coq's test of the sets that can be a part."""

    def __init__(self, instance: Json, model: SplitModel) -> None:
        self.theorem, self.model = Theorem(["Answers"]), model
        elements, form, self.decider = Elements(instance), "anything", "no_matroid"
        if "matroid" in instance:
            define_matroid(self.theorem, elements, instance["matroid"], "given_matroid")
            self.theorem.needs.append("ModelMatroids")
            form, self.decider = "(independent_set given_matroid)", "(by_matroid given_matroid)"
        self.words = ModelTerms(self.theorem, model, elements, form)
        parts = sum(kind.count for kind in model.kinds)
        self.theorem.check(
            "model_size",
            "There are so many elements, and at most so many parts.",
            f"(size given_supply = {model.size})%Z /\\ (total given_kinds how_many = {parts})%Z",
        )

    def describe(self, called: str, words: str, written: Json) -> Answer:
        """Define an answer, and state its figures."""
        answer, parts = answer_from(self.model, cast("PartsFields", written)), f"{called}_parts"
        self.words.define_answer(words, parts, answer)
        kinds = self.model.kinds
        used = sum(part.repeats for part in answer if part.members or not kinds[part.kind].optional)
        held = sum(part.repeats * part.size for part in answer)
        placed = len({e for part in answer for e in part.members})
        self.theorem.check(
            f"{called}_places",
            f"{words[:-1]} has so many used parts, copies and different elements.",
            f"(size (used_parts instance {parts}) = {used})%Z /\\\n"
            f"     (size (flat_map contents {parts}) = {held})%Z /\\\n"
            f"     (size (nodup Z.eq_dec (flat_map contents {parts})) = {placed})%Z",
        )
        for j, (objective, value) in enumerate(
            zip(self.model.objectives, written["values"], strict=True)
        ):
            statement = f"value_in instance objective_{j} {parts} == {rational(value)}"
            words = f"Its value in {name(objective.name)}."
            self.theorem.check(f"{called}_value_{j}", words, statement)
        return answer

    def judge(self, given: Json) -> None:
        answer = self.describe("given", "The given answer.", given)
        found: dict[str, list[int]] = {what: [] for what in _FAULTS}
        for what, at in given["faults"]:
            found[what].append(at)
        # Coq sees each repeated part, and to it two copies of one element are dependent.
        starts = [0, *accumulate(part.repeats for part in answer)]
        doubled = [p for p, own in enumerate(answer) if own.size > len(own.members)]
        dependent = sorted({*found["matroid"], *(doubled if self.model.matroid else ())})
        found["matroid"] = [p for at in dependent for p in range(starts[at], starts[at + 1])]
        fields = ";\n        ".join(f"{_FAULTS[what]} := {integers(found[what])}" for what in found)
        statement = f"has_faults instance given_parts\n     {{| {fields} |}}"
        words = "It has exactly these faults."
        if not given["faults"]:
            words, statement = "It is valid.", "valid_answer instance given_parts"
        lemma = f"check_faults_sound instance {self.decider}"
        self.theorem.compute("given_faults", words, statement, lemma)

    def bound(self, j: int, earlier: list[mpq], bound: mpq, proof: Json | None) -> None:
        theorem, objective = self.theorem, self.model.objectives[j]
        if proof is None or bound <= floor_of(self.model, objective):
            theorem.needs.append("Floors")
            lemma = "by_floor"
        else:
            hint = disproof(theorem, Capped.at(self.model, j, earlier), proof, bound)
            lemma = f"by_refutation {hint} instance {self.decider}"
        caps = listed(f"(objective_{i}, {rational(cap)}%Q)" for i, cap in enumerate(earlier))
        rivals = "No valid answer" + " that is as good in the earlier objectives" * bool(earlier)
        words = f"{rivals} has less in {name(objective.name)}."
        statement = f"none_below instance {caps} objective_{j} {rational(bound)}"
        theorem.compute(f"lower_bound_{j}", words, statement, lemma)


def split(instance: Json, claim: Json, proof: Json) -> Theorem:
    model = model_from(instance, matroid_of(instance))
    stated = _Claim(instance, model)
    if "given" in claim:
        stated.judge(claim["given"])
    if "parts" in claim:
        stated.describe("own", "The certificate's answer.", claim)
        statement, lemma = "valid_answer instance own_parts", "check_valid instance"
        stated.theorem.compute("own_valid", "It is valid.", statement, f"{lemma} {stated.decider}")
        values, bounds = (list(map(mpq, claim[key])) for key in ("values", "lower_bounds"))
        for j, (bound, refutation) in enumerate(zip(bounds, proof["bounds"], strict=True)):
            stated.bound(j, values[:j], bound, refutation)
    else:
        bounds = [floor_of(model, objective) for objective in model.objectives]
        for j, bound in enumerate(bounds):
            stated.bound(j, [], bound, None)
    if model.objectives:
        j, whose = claim["objective"], "given" if "given" in claim else "own"
        stated.theorem.check(
            "headline",
            "The value and the bound that the certificate puts first are among those.",
            f"value_in instance objective_{integer(j)} {whose}_parts == {rational(claim['value'])}"
            f" /\\ {rational(claim['lower_bound'])} == {rational(bounds[j])}",
        )
    return stated.theorem


def no_split(instance: Json, claim: Json, proof: Json) -> Theorem:
    model = model_from(instance, matroid_of(instance))
    model = replace(model, rules=[model.rules[at] for at in claim["rules"]], objectives=())
    stated = _Claim(instance, model)
    stated.theorem.compute(
        "no_split",
        "No answer keeps these rules, which are those that the certificate names.",
        "forall parts, ~ valid_answer instance parts",
        f"no_answer {disproof(stated.theorem, Capped(model), proof)} instance {stated.decider}",
    )
    return stated.theorem
