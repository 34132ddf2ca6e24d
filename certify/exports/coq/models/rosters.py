"""A request for teams: as the reader's `roster`, and as the model that its refutations speak of."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.engines.splitting.capped import ceiling, floor
from certify.exports.coq.matroids import Elements
from certify.exports.coq.syntax import annotated, flag, integers, listed, name, rational
from certify.exports.coq.theorem import Theorem
from certify.models.splits.model import (
    ONE,
    ZERO,
    Column,
    Measure,
    Objective,
    PartKind,
    Rule,
    SplitModel,
    Term,
)
from certify.values.errors import InputError

# Coq's model has a kind for each team, and tests each one's rules.
MOST_TEAMS = 1000


def _groups(column: Json) -> dict[str, list[int]]:
    groups = defaultdict(list)
    for e, value in enumerate(column["values"]):
        groups[value].append(e)
    return {value: group for value, group in groups.items() if value}


def _several(columns: Sequence[Json]) -> list[list[int]]:
    return [group for column in columns for group in _groups(column).values() if len(group) > 1]


class RosterTerms:
    """`model` has the rules of sizes, `together` and `apart`, as docs/format/splits.md has them."""

    def __init__(self, instance: Json, claim: Json) -> None:
        if claim["k"] > MOST_TEAMS:
            raise InputError("--coq", f"Coq takes at most {MOST_TEAMS} teams")
        self._instance, self.elements = instance, Elements(instance)
        amounts = claim.get("shares") or claim.get("sizes") or [1] * claim["k"]
        self._amounts = list(map(mpq, amounts))
        if len(self._amounts) != claim["k"] or min(self._amounts) <= 0:
            raise InputError("claim", "each team needs a positive size or share")
        self._shares = [amount / sum(self._amounts) for amount in self._amounts]
        self.scores = [list(map(mpq, score["weights"])) for score in instance["scores"]]
        self._is_free = "shares" in claim and bool(self.scores)
        self._alike = len(set(self._shares)) == 1
        self._kinds = [PartKind("", claim["k"])] if self._alike else [PartKind("")] * claim["k"]
        rules = [] if self._is_free else self._windows(range(len(self.elements.names)))
        for first, *others in _several(instance.get("together", ())):
            rules += [Rule("", Column.sparse("", {first: 1, e: -1}), ZERO, ZERO) for e in others]
        for group in _several(instance.get("apart", ())):
            rules.append(Rule("", Column.counting("", group), None, ONE))
        self.model = SplitModel(self.elements.names, self._kinds, rules)

    def _windows(self, group: Sequence[int], miss: int = 0) -> list[Rule]:
        column = Column.counting("", group)
        fair = (share * len(group) for share in self._shares[: len(self._kinds)])
        return [
            Rule("", column, mpq(floor(own) - miss), mpq(ceiling(own) + miss), (kind,))
            for kind, own in enumerate(fair)
        ]

    def within(self, misses: Sequence[int]) -> list[Rule]:
        """The rules that each category misses by at most so much."""
        columns = zip(self._instance.get("categories", ()), misses, strict=True)
        groups = ((group, miss) for column, miss in columns for group in _several([column]))
        return [rule for group, miss in groups for rule in self._windows(group, miss)]

    def with_misses(self, *later: Objective) -> SplitModel:
        windows = self.within([0] * len(self._instance.get("categories", ())))
        worst = Objective("", "worst-miss", rules=tuple(windows))
        return replace(self.model, objectives=[worst, *later])

    def _factor(self, score: Sequence[mpq]) -> mpq:
        return 1 / (max(map(abs, score), default=ZERO) * (len(self.scores) > 1) or ONE)

    def spread(self) -> Objective:
        measures = []
        for score in self.scores:
            column, factor = Column.dense("", score), self._factor(score)
            whole = ZERO if self._alike else factor * sum(score, ZERO)
            shares = enumerate(self._shares[: len(self._kinds)])
            terms = (Term(column, (kind,), factor, -share * whole) for kind, share in shares)
            measures.append(Measure("", tuple(terms)))
        return Objective("", "spread", tuple(measures))

    def shifts(self) -> list[mpq]:
        """Coq takes each team's share off its total, also where all shares are equal."""
        taken = -self._shares[0] if self._alike else ZERO
        return [taken * self._factor(score) * sum(score, ZERO) for score in self.scores]

    def define(self, theorem: Theorem) -> None:
        """Define `instance`."""
        instance, names = self._instance, self.elements.names

        def groups(columns: Sequence[Json]) -> str:
            return annotated(
                (
                    integers(group),
                    f"{name(column['name'])} {name(value)}: "
                    + ", ".join(name(names[e]) for e in group),
                )
                for column in columns
                for value, group in _groups(column).items()
            )

        for at, score in enumerate(instance["scores"]):
            entries = self.elements.rationals(score["weights"])
            theorem.define(f"{name(score['name'])}.", f"score_{at} : list Q", entries)
        categories = instance.get("categories", ())
        for at, column in enumerate(categories):
            header = f"category_{at} : list (list Z)"
            theorem.define(f"The groups of {name(column['name'])}.", header, groups([column]))
        for key in "together", "apart":
            header = f"kept_{key} : list (list Z)"
            theorem.define(f"Who stays {key}.", header, groups(instance.get(key, ())))
        fields = (
            f"people := {len(names)}; proportions := {listed(map(rational, self._amounts))}%Q",
            f"sizes_free := {flag(self._is_free)}",
            f"scores := {listed(f'score_{at}' for at in range(len(self.scores)))}",
            f"categories := {listed(f'category_{at}' for at in range(len(categories)))}",
            "stay_together := kept_together; stay_apart := kept_apart",
        )
        theorem.define("The roster.", "instance : roster", "{| " + ";\n     ".join(fields) + " |}")
