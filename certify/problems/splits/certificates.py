"""Claims of the kinds `split` and `no-split`."""

from __future__ import annotations

from collections import Counter

from certify.answers import claims
from certify.answers.certificate import Certificate, Json, issue
from certify.engines.splitting.conflicts import Conflict
from certify.engines.splitting.standing import Standing
from certify.models.splits.model import Answer, SplitModel
from certify.models.splits.tally import Tally
from certify.models.splits.written import answer_json, model_json
from certify.problems.splits.posing.pose import Stated
from certify.proofs.refutations import refutation_json
from certify.values.display import counted, listing
from certify.values.errors import Impossible
from certify.values.numbers import text, texts

# A conflict's message has a line for each of so many rules.
MOST_RULES = 12


def _issue(
    stated: Stated, kind: claims.CertificateKind[claims.Claim], claim: claims.Claim, proof: Json
) -> Certificate:
    matroid = stated.model.matroid
    return issue(
        kind,
        model_json(stated.model),
        claim,
        proof,
        oracle=matroid.oracle if matroid else None,
        table=stated.source.table,
        notations=stated.notations,
        notes=stated.notes,
        with_flags=stated.source.with_flags,
    )


def tidied(model: SplitModel, answer: Answer) -> Answer:
    """By kind, without unused parts. Where there are copies, equal parts are one with repeats."""
    used = [part for part in answer if part.members or not model.kinds[part.kind].optional]
    if any(own.most > own.each or own.each > 1 for own in model.copies or ()):
        repeats = Counter[tuple[int, tuple[tuple[int, int], ...]]]()
        first = {}
        for part in used:
            repeats[key := (part.kind, tuple(sorted(part.held())))] += part.repeats
            first[key] = part
        used = [first[key]._replace(repeats=count) for key, count in repeats.most_common()]
    return sorted(used, key=lambda part: part.kind)


def split_certificate(
    stated: Stated, standing: Standing, given: Answer | None = None
) -> Certificate:
    """Of the standing's answer, if it has one, and of the `given` one."""
    model, values, objectives = stated.model, standing.values, range(len(stated.model.objectives))
    bounds = list(map(standing.bound, objectives))
    claim: claims.SplitClaim = {}
    proof: Json = {}
    if standing.best:
        claim = {**claim, **answer_json(model, tidied(model, standing.answer))}
        claim |= {"values": texts(values), "lower_bounds": texts(own.value for own in bounds)}
        proof = {"bounds": [own.proof and refutation_json(own.proof) for own in bounds]}
    if given is not None:
        tally = Tally(model, given)
        values, faults = tally.all_values(), list(map(list, tally.faults()))
        claim["given"] = {**answer_json(model, given), "values": texts(values), "faults": faults}
    if objectives:
        at = stated.headline
        claim |= {"objective": at, "value": text(values[at]), "lower_bound": text(bounds[at].value)}
    return _issue(stated, claims.SPLIT, claim, proof)


def conflict_in_words(model: SplitModel, conflict: Conflict) -> str:
    names = list(dict.fromkeys(model.rules[at].name for at in conflict.rules))
    elements = listing([model.elements[e] for e in conflict.elements], 300)
    is_fixed = not any(kind.optional for kind in model.kinds)
    parts = counted(sum(kind.count for kind in model.kinds), "part") if is_fixed else "these parts"
    if conflict.elements[1:] and model.matroid:
        room = model.matroid.rank(conflict.elements)
        crowd = f"a part can take {room:,} of these {len(conflict.elements):,}"
        return f"{crowd}, so {parts} cannot hold them: {elements}."
    opening = f"no part can take {elements}" if elements else f"there is no split into {parts}"
    if not names:
        return f"{opening}."
    if len(names) == 1:
        return f"{opening}, by this rule: {names[0]}."
    lines = [f"  {name}" for name in names[:MOST_RULES]]
    lines += [f"  ... and {len(names) - MOST_RULES:,} more"] * (len(names) > MOST_RULES)
    return "\n".join([f"{opening}, by these rules together:", *lines])


def no_split(stated: Stated, conflict: Conflict) -> Impossible:
    claim: claims.NoSplitClaim = {"rules": list(conflict.rules)}
    proof = refutation_json(conflict.proof)
    message = conflict_in_words(stated.model, conflict)
    if any(stated.model.rules[at].name == stated.evenness for at in conflict.rules):
        option = "--free-sizes" if stated.source.with_flags else "free_sizes=True"
        message += f"\nSizes are even unless {option} is given."
    return Impossible(message, _issue(stated, claims.NO_SPLIT, claim, proof))
