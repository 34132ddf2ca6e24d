"""Judging an answer that someone else has made."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from gmpy2 import mpq

from certify.answers import claims
from certify.engines.solver import Manner, solve
from certify.engines.splitting.capped import Capped
from certify.engines.splitting.conflicts import Conflict
from certify.engines.splitting.standing import Standing
from certify.engines.splitting.structure import overlap_matching
from certify.models.splits.model import ZERO, Answer, Part, SplitModel
from certify.models.splits.written import answer_from
from certify.problems.splits.certificates import MOST_RULES, conflict_in_words, split_certificate
from certify.problems.splits.posing.pose import Stated
from certify.problems.splits.results import Split
from certify.problems.splits.telling import Overview, Quality, part_names
from certify.values.budget import Budget
from certify.values.display import counted, printable
from certify.values.errors import InputError, LimitReached
from certify.values.names import naturally, suggestion
from certify.values.numbers import quoted

# For each row, the parts that it is in, each once for each copy.
Places = Sequence[Sequence[str]]


def given_answer(stated: Stated, places: Places) -> tuple[Answer, list[str]]:
    """The user's parts as parts of the model, and the user's names for them."""
    model, held = stated.model, defaultdict[str, list[int]](list)
    rows = stated.rows or range(model.size)
    turns = Counter[int]()
    for e, row in enumerate(rows):
        own = list(places[row])
        if stated.rows is not None and own[1:]:  # each copy of the row is an element
            own, turns[row] = own[turns[row] : turns[row] + 1], turns[row] + 1
        for name in own:
            held[name] += [e] * (model.copies_of(e).each if len(places[row]) == 1 else 1)
    kind_of = _kinds(model, {name: held[name] for name in naturally(held)})
    named = [(Part.holding(kind, held[name]), name) for name, kind in kind_of.items()]
    for at, kind in enumerate(model.kinds):
        missing = 0 if kind.optional else kind.count - list(kind_of.values()).count(at)
        named += [(Part(at, []), kind.name or "(empty)")] * missing
    named.sort(key=lambda pair: pair[0].kind)
    return [part for part, _ in named], [name for _, name in named]


def _kinds(model: SplitModel, held: dict[str, list[int]]) -> dict[str, int]:
    """A part has the kind of its name. The others, largest first, get the kinds that suit them."""
    index = {kind.name: at for at, kind in enumerate(model.kinds) if kind.name}
    stems = {name: name if name in index else re.sub(r" [0-9]+$", "", name) for name in held}
    kind_of = {name: index[stem] for name, stem in stems.items() if stem in index}
    free = [at for at, kind in enumerate(model.kinds) if not kind.name]
    others = [name for name in held if name not in kind_of]
    if others and not free:
        cause = f"there is no part {quoted(others[0])}{suggestion(others[0], index)}"
        raise InputError("answer", cause)
    sizes, left = Capped(model).sizes, Counter({at: model.kinds[at].count for at in free})
    column = next((own for own in model.columns if not own.is_count), None)

    def load(name: str) -> mpq:
        return (
            sum((column.units.get(e, 0) for e in held[name]), ZERO) * column.unit
            if column
            else ZERO
        )

    def room(at: int) -> tuple[mpq, ...]:
        rules = (
            own for own in model.part_rules if own.column is column and at in model.kinds_of(own)
        )
        most = min((own.most for own in rules if own.most is not None), default=ZERO)
        return mpq(sizes[at].least), most, model.kinds[at].share or ZERO, mpq(sizes[at].most)

    is_sized = len({sizes[at].least for at in free}) > 1
    for name in sorted(
        others, key=lambda own: (len(held[own]) * is_sized, load(own)), reverse=True
    ):
        open_kinds = sorted((at for at in free if left[at] > 0), key=room) or free
        fitting = [
            at for at in open_kinds if model.kinds[at].optional and room(at)[1] >= load(name)
        ]
        kind_of[name] = fitting[0] if fitting else open_kinds[-1]
        left[kind_of[name]] -= 1
    return {name: kind_of[name] for name in held}


def audited(stated: Stated, places: Places, budget: Budget, manner: Manner) -> Audit:
    model, (given, names) = stated.model, given_answer(stated, places)
    try:
        standing = solve(model, budget, manner, stated.hint, given)
    except (Conflict, LimitReached) as stop:
        standing = Standing(model)
        cause = f"{stop}." if isinstance(stop, LimitReached) else conflict_in_words(model, stop)
        stated = replace(
            stated, notes=(*stated.notes, f"There is no answer to compare with: {cause}")
        )
    budget.report("checking")
    stated = replace(stated, model=(model := standing.model))
    certificate = split_certificate(stated, standing, given)
    best = answer_from(model, certificate.claim_as(claims.PartsFields)) if standing.best else ()
    certificate = replace(certificate, part_names=(names, _named_alike(model, best, given, names)))
    fields = Split.fields_of(stated, certificate, certificate.part_names[1])
    judged = Overview(model, given, stated.notations, names)
    return Audit(
        **fields,
        undecided=manner.exact and not standing.is_optimal,
        broken=list(map(judged.fault_in_words, judged.tally.faults())),
        _given=judged,
    )


def _named_alike(model: SplitModel, best: Answer, given: Answer, names: list[str]) -> list[str]:
    """A part without a name of its own takes that of the given part that it is most like."""
    own = part_names(model, best)
    matched = overlap_matching(best, given, lambda a, b: a == b and not model.kinds[a].name)
    spare = (str(n) for n in range(1, len(best) + len(names) + 1) if str(n) not in names)
    return [
        own[p]
        if model.kinds[part.kind].name
        else names[matched[p]]
        if p in matched
        else next(spare)
        for p, part in enumerate(best)
    ]


@dataclass(frozen=True, kw_only=True, repr=False)
class Audit(Split):
    """`value` is the given answer's, and `broken` has a sentence for each rule that it breaks.

    `parts`, `values` and the rest are of the best answer that was found, which keeps every rule.
    """

    broken: list[str]
    _given: Overview

    @property
    def valid(self) -> bool:
        return not self.broken

    @property
    def given(self) -> list[list[Hashable]]:
        return [[self._stated.labels[e] for e in part.listed()] for part in self._given.answer]

    @property
    def given_values(self) -> dict[str, mpq]:
        names = (own.name for own in self._stated.model.objectives)
        return dict(
            zip(names, map(mpq, self.certificate.claim_as(claims.SplitClaim)["given"]["values"]))
        )

    @property
    def best_value(self) -> mpq | None:
        """None if no valid answer is known."""
        return list(self.values.values())[self._stated.headline] if self.values else None

    @property
    def optimal(self) -> bool:
        """Whether the given answer is proved to be the best."""
        return self.valid and self.given_values == self.lower_bounds

    def _answer(self) -> str:
        return "\n".join([*self._parts(self._given), *self._judgement(), *self._comparison()])

    def _judgement(self) -> Iterator[str]:
        quality = Quality(
            self._stated.model, self.certificate.claim_as(claims.SplitClaim), self._stated.notations
        )
        if self.valid:
            yield "Your answer is valid: it keeps every rule."
        else:
            yield f"Your answer breaks {counted(len(self.broken), 'rule')}:"
            yield from (f"  {printable(line)}" for line in self.broken[:MOST_RULES])
            if len(self.broken) > MOST_RULES:
                yield f"  ... and {len(self.broken) - MOST_RULES:,} more, which --json lists"
        yield from map(quality.stated, range(len(self.given_values)), self.given_values.values())

    def _comparison(self) -> Iterator[str]:
        if "parts" not in self.certificate.claim_as(claims.SplitClaim):
            return
        quality = Quality(
            self._stated.model, self.certificate.claim_as(claims.SplitClaim), self._stated.notations
        )
        if self.valid and self.given_values == self.values:
            yield from ["No better answer was found."] * (not self.optimal)
        else:
            yield "\nThis one is better:" if self.valid else "\nThis one keeps every rule:"
            yield from self._parts(self._layout)
            yield from map(quality.stated, range(len(self.values)), self.values.values())
        yield from quality.closeness()
        if not quality.is_optimal:
            yield "A limit ended the search." if self.undecided else "--exact finds the optimum."
