"""A question in whole numbers, as a `puzzle` of Puzzles.v. Coq tests that the model implies it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from gmpy2 import mpq

from certify.engines.splitting.capped import Capped, ceiling, floor
from certify.exports.coq.syntax import flag, listed, quick_integer, rational
from certify.exports.coq.theorem import Theorem
from certify.models.splits.model import ONE, ZERO, Column, Measure, Objective, Overall, Rule, Term
from certify.values.numbers import common_scale


@dataclass(frozen=True)
class Band:
    """One class's limit in a row: number `at` of its limits, or of the spreads.

    A factor on the row is `scale` times as much on the line that Coq makes of it. The scale is 0
    where Coq cannot round that line as the page does.
    """

    form: str
    at: int
    scale: mpq

    def __str__(self) -> str:
        return self.form if self.form == "SizeBand" else f"{self.form} {self.at}"


@dataclass
class RowTerms:
    """A row of a proof by parts: each class's band, or else the sums of its two sides."""

    unit: mpq = ONE
    bands: dict[int, Band] = field(default_factory=dict)
    sums: dict[bool, int] = field(default_factory=dict)
    spread: int | None = None


def _end(value: int | None) -> str:
    return "None" if value is None else f"Some {quick_integer(value)}"


def _limit(gauge: str, least: int | None, most: int | None, or_zero: bool = False) -> str:
    return f"Limit {gauge} ({_end(least)}, {_end(most)}) {flag(or_zero)}"


class PuzzleTerms:
    """`caps` count the objectives' units. Element i of the puzzle stands for those of `lots[i]`."""

    def __init__(
        self, theorem: Theorem, question: Capped, caps: Sequence[int], lots: Sequence[Sequence[int]]
    ) -> None:
        self.theorem, self.question, self.caps, self.lots = theorem, question, caps, lots
        model = question.model
        self.kinds = [own.kind for own in question.classes]
        self._class_of = {kind: c for c, kind in enumerate(self.kinds)}
        self._amounts: dict[Column | None, str] = {None: "(fun _ => 0)"}
        self._labels: dict[object, int] = {}
        self._limits: list[list[str]] = [[] for _ in self.kinds]
        self._spreads: list[list[str]] = [[] for _ in self.kinds]
        self._outlays: list[list[str]] = [[] for _ in self.kinds]
        self._spread_caps: list[int] = []
        self._allowances: list[int] = []
        self._sum_units: list[str] = []
        self.spread_units: list[mpq] = []
        self.rows = [
            RowTerms(bands=dict.fromkeys(range(len(self.kinds)), Band("SizeBand", 0, ONE)))
        ]
        for rule in model.rules:
            if isinstance(rule, Rule):
                self._add_rule(rule, rule.column.unit, 0)
            else:
                self._add_overall(rule)
        for objective, unit, cap in zip(model.objectives, question.units, caps, strict=True):
            self._add_objective(objective, unit, cap)

    def classes_of(self, owner: Rule | Term) -> list[int]:
        kinds = self.question.model.kinds_of(owner)
        return sorted(self._class_of[kind] for kind in kinds if kind in self._class_of)

    def terms_of(self, terms: Iterable[Term]) -> dict[int, Term]:
        return dict(sorted((c, term) for term in terms for c in self.classes_of(term)))

    def takes(self, c: int) -> list[int]:
        only = self.question.model.kinds[self.kinds[c]].only
        return [i for i, lot in enumerate(self.lots) if only is None or lot[0] in only]

    def stock(self) -> tuple[list[int], list[int], list[int]]:
        """For each lot: the least and the most copies in all, and the most in one part."""
        copies = [list(map(self.question.model.copies_of, lot)) for lot in self.lots]
        return (
            [sum(own.least for own in lot) for lot in copies],
            [sum(own.most for own in lot) for lot in copies],
            [sum(min(own.each, own.most) for own in lot) for lot in copies],
        )

    def _numbers(self, values: Iterable[int]) -> str:
        numbers = list(values)
        pairs = [f"({i}, {quick_integer(a)})" for i, a in enumerate(numbers) if a]
        if 2 * len(pairs) < len(numbers):
            body = f"from_pairs {self.theorem.hint_list('Z * Z', pairs)}"
        else:
            body = f"indexed 0 {self.theorem.hint_list('Z', map(quick_integer, numbers))}"
        return self.theorem.hint("Z -> Z", body)

    def _gauge(self, term: Term, unit: mpq, mean: bool = False, idle_stride: int = 0) -> str:
        """A column without entries allows any stride, and gets `idle_stride`."""
        column = term.column
        if column and column not in self._amounts:
            self._amounts[column] = self._numbers(column.units.get(lot[0], 0) for lot in self.lots)
        stride = idle_stride if column else 0
        if column and column.units:
            stride = floor(term.factor * column.unit / unit)
        key = column.key if column and column.units else None
        label = self._labels.setdefault((key, term.factor), len(self._labels))
        numbers = f"{quick_integer(stride)} {quick_integer(floor(term.constant / unit))}"
        return f"(Gauge {self._amounts[column]} {numbers} {flag(mean)} {rational(unit)} {label})"

    def _rule_limit(self, rule: Rule, unit: mpq, margin: int) -> str:
        gauge = self._gauge(Term(rule.column), unit, idle_stride=floor(rule.column.unit / unit))
        least = None if rule.least is None else ceiling(rule.least / unit) - margin
        most = None if rule.most is None else floor(rule.most / unit) + margin
        return _limit(gauge, least, most, rule.or_zero)

    def _add_limit(self, c: int, limit: str, scale: mpq) -> None:
        self.rows[-1].bands[c] = Band("LimitBand", len(self._limits[c]), scale)
        self._limits[c].append(limit)

    def _add_rule(self, rule: Rule, unit: mpq, margin: int) -> None:
        self.rows.append(RowTerms(unit))
        for c in self.classes_of(rule):
            self._add_limit(c, self._rule_limit(rule, unit, margin), rule.column.unit)

    def _add_sum(
        self, upper: bool, terms: Sequence[Term], rules: Sequence[Rule], allowance: int
    ) -> None:
        row, seen = self.rows[-1], self.terms_of(terms)
        row.sums[upper] = len(self._allowances)
        self._allowances.append(allowance)
        self._sum_units.append(f"{rational(row.unit)}%Q")
        soft: list[list[str]] = [[] for _ in self.kinds]
        for rule in rules:
            for c in self.classes_of(rule):
                soft[c].append(self._rule_limit(rule, row.unit, 0))
        for c, outlays in enumerate(self._outlays):
            unit = row.unit if upper else -row.unit
            linear = self._gauge(seen[c], unit) if c in seen else "no_gauge"
            outlays.append(f"Outlay {linear} {self.theorem.hint_list('limit', soft[c])}")

    def _add_overall(self, rule: Overall) -> None:
        numbers = [end for end in (rule.least, rule.most) if end is not None]
        for term in rule.terms:
            numbers += [term.constant, term.factor * term.column.unit if term.column else ONE]
        self.rows.append(RowTerms(unit := common_scale(numbers)[1]))
        for upper, end in (True, rule.most), (False, rule.least):
            if end is not None:
                self._add_sum(upper, rule.terms, (), floor((end if upper else -end) / unit))

    def _add_objective(self, objective: Objective, unit: mpq, cap: int) -> None:
        for rule in objective.rules:
            self._add_rule(rule, unit, cap)
        if objective.type in ("total", "misses"):
            self.rows.append(RowTerms(unit))
            terms = objective.measures[0].terms if objective.measures else ()
            self._add_sum(True, terms, objective.rules, cap)
        else:
            for measure in objective.measures:
                self._add_measure(measure, unit, cap, objective.type == "spread")

    def _add_measure(self, measure: Measure, unit: mpq, cap: int, is_spread: bool) -> None:
        self.rows.append(row := RowTerms(unit))
        gauges = {}
        for c, term in self.terms_of(measure.terms).items():
            scale, stride = term.column.unit if term.column and not measure.mean else unit, 0
            if term.column and not term.column.units and not measure.mean:
                # Its limit is still rounded, to whole units of the column.
                ratio = term.factor / unit
                stride, parts = int(ratio.numerator), int(ratio.denominator)
                scale = mpq(parts) if 1 in (stride, parts) else ZERO
            gauges[c] = self._gauge(term, unit, measure.mean, stride)
            if is_spread:
                row.bands[c] = Band("SpreadBand", len(self._spread_caps), scale)
            else:
                self._add_limit(c, _limit(gauges[c], None, cap), scale)
        if is_spread:
            row.spread = len(self._spread_caps)
            self._spread_caps.append(cap)
            self.spread_units.append(unit)
            for c, spreads in enumerate(self._spreads):
                spreads.append(f"Some {gauges[c]}" if c in gauges else "None")

    def _asked_size(self, kind: int) -> int:
        model = self.question.model
        sizes = [
            ceiling(rule.least)
            for rule in model.part_rules
            if rule.least is not None and not rule.or_zero and model.is_size(rule.column)
            if kind in model.kinds_of(rule)
        ]
        return max([int(model.kinds[kind].optional), *sizes])

    def _class(self, c: int) -> str:
        theorem, own = self.theorem, self.question.classes[c]
        kind = self.question.model.kinds[own.kind]
        takes = "(fun _ => true)"
        if kind.only is not None:
            takes = f"(among {theorem.hint_list('Z', map(str, self.takes(c)))})"
        sizes = self._asked_size(own.kind), *self.question.sizes[own.kind]
        fields = (
            f"{quick_integer(own.parts)} {flag(kind.optional)} {takes}",
            " ".join(map(quick_integer, sizes)),
            theorem.hint_list("limit", self._limits[c]),
            f"(indexed None {listed(self._spreads[c])})",
            f"(indexed no_outlay {theorem.hint_list('outlay', self._outlays[c])})",
        )
        return theorem.hint("part_class", f"PartClass {' '.join(fields)}")

    def written(self) -> str:
        classes = self.theorem.hint_list("part_class", map(self._class, range(len(self.kinds))))
        fields = (
            f"{len(self.lots)} {' '.join(map(self._numbers, self.stock()))}",
            f"{len(self.kinds)} (indexed no_class {classes})",
            f"{len(self._spread_caps)} {self._numbers(self._spread_caps)}",
            f"{len(self._allowances)} {self._numbers(self._allowances)}",
        )
        return self.theorem.hint("puzzle", f"Puzzle {' '.join(fields)}")

    def translation(self, keeps_matroid: bool, scales: Iterable[tuple[mpq, mpq]]) -> str:
        """`scales` has each spread's unit and shift in the model that Coq reads."""
        classes = {k: c for c, own in enumerate(self.question.classes) for k in own.kinds}
        lots = {e: i for i, lot in enumerate(self.lots) for e in lot}
        spreads = listed(f"({rational(unit)}, {rational(shift)})%Q" for unit, shift in scales)
        fields = (
            *(self._numbers(own[key] for key in sorted(own)) for own in (classes, lots)),
            flag(keeps_matroid),
            f"(indexed (1, 0)%Q {spreads})",
            f"(indexed 1%Q {self.theorem.hint_list('Q', self._sum_units)})",
        )
        return self.theorem.hint("translation", f"Translation {' '.join(fields)}")
