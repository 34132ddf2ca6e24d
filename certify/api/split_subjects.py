"""Whether a certificate about a split answers the question that the user's file and flags pose.

Where the flags leave the number of parts open, the certificate's stands; its verdict says so.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import checkers
from certify.answers.certificate import Json
from certify.engines.splitting.numbers_of_parts import counts_parts, with_at_most
from certify.inputs import Loaded
from certify.inputs.part_limits import apply_limits
from certify.models.splits.equivalence import same_question
from certify.models.splits.model import Answer
from certify.models.splits.written import answer_from, model_from, model_json
from certify.problems.splits.answering import pose_audit
from certify.problems.splits.audits import given_answer
from certify.problems.splits.posing.asked import Asked
from certify.problems.splits.posing.pose import Command, Posed, Stated, pose
from certify.problems.splits.released.equitable import limited_of
from certify.problems.splits.released.teams import roster_of
from certify.values.errors import InputError
from certify.values.numbers import rational

COMMANDS: dict[str, Command] = {
    **dict.fromkeys(["partition", "no-partition", "teams", "no-teams"], "partition"),
    **dict.fromkeys(["schedule", "exact-schedule", "bin-packing", "no-bin-packing"], "schedule"),
    **dict.fromkeys(["optimum", "no-solution"], "optimise"),
}
# The options that say how many parts there are.
_COUNTING = {"k", "sizes", "shares", "max_load", "parts"}


def split_instances(loaded: Loaded, options: Mapping[str, Any], certificate: Json) -> list[Json]:
    """The instances that the certificate may hold. Raises `InputError` for another question."""
    given = dict(options)
    answer, asked = given.pop("answer", None), Asked.taken_from(given)
    is_stated = getattr(loaded, "max_load", None) or getattr(loaded, "machine_count", None)
    is_open = not (_COUNTING & asked.given() or is_stated)
    if certificate["kind"] in COMMANDS:
        if answer is not None or "answer" in loaded.marks:
            raise InputError("", "an answer is given, but the certificate judges none")
        return [_released(loaded, asked, certificate["kind"], certificate["claim"], is_open)]
    if answer is None and "answer" not in loaded.marks:
        return [_matching(list(_candidates(loaded, asked, certificate, is_open)), certificate)]
    stated, places = pose_audit(loaded, asked, answer)
    instance = _matching([stated], certificate)
    theirs = certificate["claim"].get("given")
    if not theirs or _sorted(answer_from(stated.model, theirs)) != _sorted(
        given_answer(stated, places)[0]
    ):
        raise InputError("", "the certificate does not judge the given answer")
    return [instance]


def _sorted(answer: Answer) -> list[tuple[int, list[int]]]:
    return sorted(
        (part.kind, sorted(part.listed())) for part in answer for _ in range(part.repeats)
    )


def _candidates(loaded: Loaded, asked: Asked, certificate: Json, is_open: bool) -> Iterator[Stated]:
    """Each command's question, unless the flags name the objective."""
    count = sum(kind["count"] for kind in certificate["instance"]["kinds"])
    refusal, found = None, False
    for k in [asked.k, count, "least"] if is_open else [asked.k]:
        for command in ("partition", "schedule", "optimise"):
            try:
                yield replace(pose(loaded, replace(asked, k=k), command), released=None).stated
                found = True
            except InputError as error:
                refusal = refusal or error
    if refusal and not found:
        raise refusal


def _matching(candidates: list[Stated], certificate: Json) -> Json:
    """Our instance; or the certificate's own, if that only spells the same question otherwise."""
    theirs: Json = certificate["instance"]
    headline = certificate["claim"].get("objective")
    fitting = [own for own in candidates if headline in (None, own.headline)]
    if "parts" in certificate["claim"]:  # its own answer shows that no more parts are needed
        count = theirs["kinds"][0]["count"]
        fitting = [
            replace(own, model=with_at_most(own.model, count)) if counts_parts(own.model) else own
            for own in fitting
        ]
    written = [model_json(own.model) for own in fitting]
    if theirs in written:
        return theirs
    matroid = candidates[0].model.matroid
    if checkers.check(certificate, oracle=matroid.oracle if matroid else None):
        model = model_from(theirs)
        for own, data in zip(fitting, written):
            if data.get("matroid") == theirs.get("matroid") and same_question(own.model, model):
                return theirs
    raise InputError("", _difference(candidates[0], theirs))


def _difference(ours: Stated, theirs: Json) -> str:
    model = ours.model
    if list(model.elements) != theirs["elements"]:
        return "the certificate is about other items"
    own, other = {rule.name for rule in model.rules}, {rule["name"] for rule in theirs["rules"]}
    if missing := sorted(own - other):
        return f"the certificate's question lacks this rule: {missing[0]}"
    if extra := sorted(other - own):
        return f"the certificate's question has this further rule: {extra[0]}"
    return (
        "the certificate's parts, numbers or objectives are not those of this file and these flags"
    )


def _questions(kind: str, claim: Json) -> list[dict[str, Any]]:
    """The flags of each question that a claim answers."""
    if kind in ("optimum", "no-solution"):
        return [{}]
    if "max_load" in claim:
        return [{"max_load": claim["max_load"]}]
    unequal: Json = {key: claim[key] for key in ("sizes", "shares") if key in claim}
    own: Json = {"k": claim.get("k", claim.get("m")), **unequal}
    if kind == "no-partition" and "violated_set" not in claim:
        return [own | {"bases": True}]
    return [own, {"k": "least"}] if claim.get("fewest") else [own]


def _released(loaded: Loaded, asked: Asked, kind: str, claim: Json, is_open: bool) -> Json:
    command, size = COMMANDS[kind], asked.size if asked.places is None else asked.places
    limits = Asked(size=size, capacity=asked.capacity, max_degree=asked.max_degree)
    if kind == "bin-packing" and asked.max_load is not None and str(asked.k) == str(claim["m"]):
        asked = replace(asked, k=None)  # it insists on the answer
    if kind == "partition" and claim.get("bases"):
        asked = replace(asked, bases=False)
    for question in _questions(kind, claim):
        if "max_load" in question:
            question = {"max_load": rational(question["max_load"])}
        theirs = pose(loaded, replace(limits, **question), command)
        ours = replace(asked, **question) if is_open else asked
        if kind in ("optimum", "no-solution") and claim["objective"] != theirs.aim:
            raise InputError(
                "",
                f"asks for the least {theirs.aim}, but the certificate is about another objective",
            )
        if ours == theirs.asked or _is_same(pose(loaded, ours, command), theirs, kind):
            return _instance_of(theirs, kind, claim)
    stated = [f"{key} {_shown(value)}" for key, value in _questions(kind, claim)[0].items()]
    other = " with ".join([command, *[" and ".join(stated)] * bool(stated)])
    raise InputError(
        "", f"these flags ask one question, but the certificate is for another: {other}"
    )


def _shown(value: Any) -> str:
    return ",".join(value) if isinstance(value, list) else str(value)


def _is_same(ours: Posed, theirs: Posed, kind: str) -> bool:
    """A proof that there is no split is about the rules alone."""
    if ours.asked == theirs.asked:
        return True
    with suppress(InputError):
        models = [replace(own, released=None).stated.model for own in (ours, theirs)]
        if kind.startswith("no-"):
            models = [replace(own, objectives=()) for own in models]
        return same_question(*models)
    return False


def _instance_of(posed: Posed, kind: str, claim: Json) -> Json:
    is_roster = not posed.goods.matroid and posed.asked.given() <= {"k", "sizes", "shares"}
    if kind in ("teams", "no-teams") and posed.released in ("teams", "partition") and is_roster:
        return roster_of(posed).to_json()
    if kind in ("optimum", "no-solution") and posed.released == "optimum":
        return posed.goods.instance.to_json()
    if kind in ("optimum", "no-solution", "teams", "no-teams") or posed.released in (
        None,
        "teams",
        "optimum",
    ):
        raise InputError("", f"these rules are more than a certificate of the kind {kind} can hold")
    limited = limited_of(posed)
    if kind == "partition" and limited.even != claim["even"]:
        if claim["even"]:
            raise InputError(
                "", "the certificate's bound is only for even splits, and others count too"
            )
        if not _is_even(posed, claim["parts"]):
            cause = (
                "without --size or --capacity, the parts' sizes and their counts from each group"
            )
            raise InputError("", f"{cause} must differ by at most one, and these do not")
        limited = apply_limits(posed.goods.loaded)  # as `wrap_partition` claims it
    return limited.instance.to_json()


def _is_even(posed: Posed, parts: list[list[str]]) -> bool:
    part_of = {name: p for p, part in enumerate(parts) for name in part}
    groups = [
        range(len(part_of)),
        *(group.members for own in posed.draft.groups for group, _ in own),
    ]
    for group in groups:
        counts = [0] * len(parts)
        for e in group:
            counts[part_of[posed.goods.names[e]]] += 1
        if max(counts) - min(counts) > 1:
            return False
    return True
