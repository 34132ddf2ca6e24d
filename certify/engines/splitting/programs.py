"""The integer program of a question about a split, as docs/format/splits.md numbers it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, permutations
from typing import NamedTuple

from gmpy2 import mpq

from certify.engines.exact.model import Choice, IntegerProgram, ProgramRow, Terms, greatest, negated
from certify.engines.splitting.capped import Capped, ceiling, floor
from certify.models.splits.model import (
    ONE,
    ZERO,
    Answer,
    Column,
    Measure,
    Objective,
    Overall,
    Part,
    Rule,
    Term,
)
from certify.values.numbers import common_scale

# Coefficients that are not yet whole.
Form = dict[int, mpq]


class Released(NamedTuple):
    """The numbering of docs/format/optima.md: each kind a part, rules first, and given choices.

    `cells` are the pairs of element and part, in order.
    """

    cells: Sequence[tuple[int, int]]


class PartValue(NamedTuple):
    """A part's value is `form` + `constant`, where the `flags` are 1."""

    part: int
    form: Form
    constant: mpq
    flags: list[int]


class SplitProgram:
    """Part p is of the kind `kinds[p]`, and `choice[p][e]` counts its copies of element e.

    `rule_rows[p]` has the upper limits on the totals of part p, each with its rule. Where the
    last objective is a sum of misses, no value above `top` is of interest.
    """

    def __init__(
        self,
        capped: Capped,
        leaders: Sequence[int] = (),
        released: Released | None = None,
        top: mpq = ZERO,
    ) -> None:
        self.capped, self.leaders, self.split = capped, leaders, (split := capped.model)
        classes = [[k] for k in range(len(split.kinds))] if released else None
        self._classes = classes or [own.kinds for own in capped.classes]
        parts = [
            (own, k) for own in self._classes for k in own for _ in range(split.kinds[k].count)
        ]
        self.kinds = [kind for _, kind in parts]
        self._parts_of: dict[int, list[int]] = defaultdict(list)
        for p, (own, _) in enumerate(parts):
            self._parts_of[own[0]].append(p)
        self.names = [self._name(p) for p in range(len(parts))]
        cells = ((e, p) for p, kind in enumerate(self.kinds) for e in split.may_hold(kind))
        self.cells = list(released.cells if released else cells)
        self._choices: list[Choice] = []
        self._add_choices(top)
        name = capped.last.name if split.objectives else "objective"
        self.model = IntegerProgram(
            self._choices, f"{name} plus {-capped.base}" if capped.base else name
        )
        self.model.unit = capped.unit
        self.rule_rows: dict[int, list[tuple[int, Rule]]] = defaultdict(list)
        self.size_equation: int | None = None
        # For each optional part, the row that keeps it empty unless its flag `used` is 1.
        self.use_rows: dict[int, int] = {}
        # For each measure of the last objective, if it is a spread: each reading's total.
        self.totals: list[list[int]] = []
        self._add_elements()
        self._add_flags()
        sections = [self._add_last, self._add_leaders, self._add_rules]
        for section in reversed(sections) if released else sections:
            section()
        for j, cap in enumerate(capped.caps):
            self._add_objective(j, floor(cap / capped.units[j]))

    @property
    def is_plain(self) -> bool:
        """Whether the only choices are those of copies."""
        return len(self.cells) == self.model.objective

    def _name(self, p: int) -> str:
        kind = self.split.kinds[self.kinds[p]]
        return kind.name if kind.name and kind.count == 1 else f"{kind.name or 'part'} {p + 1}"

    def _parts(self, owner: Rule | Term) -> list[int]:
        """A class has the rules and terms of its first kind."""
        if owner.kinds is None:
            return list(range(len(self.kinds)))
        return sorted(p for kind in owner.kinds for p in self._parts_of.get(kind, ()))

    def _new(self, name: str, most: int = 1, guess: mpq = ZERO) -> int:
        self._choices.append(Choice(name, most, guess))
        return len(self._choices) - 1

    def _add_choices(self, top: mpq) -> None:
        split, capped, names = self.split, self.capped, self.names
        self.choice: list[dict[int, int]] = [{} for _ in names]
        # Among alike parts it does no harm to try an element in the first that is open.
        guess, places = (
            mpq(bool(self.leaders)),
            [f" in {name}" * (len(names) > 1) for name in names],
        )
        for e, p in self.cells:
            most = min(split.copies_of(e)[1:])
            self.choice[p][e] = self._new(split.elements[e] + places[p], most, guess)
        optional = (p for p, kind in enumerate(self.kinds) if split.kinds[kind].optional)
        self.used = {p: self._new(f"{names[p]} is used") for p in optional}
        self._on = {
            (at, p): self._new(f"{rule.name} counts in {names[p]}")
            for at, rule in enumerate(split.rules)
            if isinstance(rule, Rule) and rule.or_zero
            for p in self._parts(rule)
        }
        self._sized: list[dict[int, int]] = []
        if any(measure.mean for own in split.objectives for measure in own.measures):
            for name, (least, most) in zip(names, map(capped.sizes.__getitem__, self.kinds)):
                sizes = range(least, most + 1)
                self._sized.append({s: self._new(f"{name} has the size {s}") for s in sizes})
        most_missed = [max(0, floor(cap / u)) for cap, u in zip([*capped.caps, top], capped.units)]
        self._missed = {
            (j, at, p): self._new(f"the miss of {rule.name} in {names[p]}", most_missed[j])
            for j, own in enumerate(split.objectives)
            for at, rule in enumerate(own.rules if own.type == "misses" else ())
            for p in self._parts(rule)
        }

    def _guard(self, p: int) -> list[int]:
        return [self.used[p]] if p in self.used else []

    def _size(self, p: int) -> Terms:
        return dict.fromkeys(self.choice[p].values(), 1)

    def _total(self, column: Column | None, p: int, factor: mpq = ONE) -> Form:
        if column is None:
            return {}
        choice, unit = self.choice[p], column.unit * factor
        return {choice[e]: amount * unit for e, amount in column.units.items() if e in choice}

    def _sum(self, terms: Iterable[Term]) -> tuple[Form, mpq]:
        """The values of all parts together: a form, and a constant."""
        form: Form = {}
        constant = ZERO
        for term, p in ((own, p) for own in terms for p in self._parts(own)):
            form |= self._total(term.column, p, term.factor)
            if p not in self.used:
                constant += term.constant
            elif term.constant:
                form[self.used[p]] = term.constant
        return form, constant

    def _add_row(
        self, row: ProgramRow, under: Sequence[int] = (), unless: Sequence[int] = ()
    ) -> None:
        terms, limit, label = row
        if under or unless:
            slack = max(0, greatest(terms, self.model.low, self.model.high) - limit)
            flags = dict.fromkeys(under, slack) | dict.fromkeys(unless, -slack)
            row = ProgramRow(terms | flags if slack else terms, limit + slack * len(under), label)
        self.model.rows.append(row)

    def _add_limit(
        self,
        form: Form,
        limits: tuple[mpq | None, mpq | None],
        label: str,
        under: Sequence[int] = (),
        unless: Sequence[int] = (),
    ) -> None:
        model, (least, most) = self.model, limits
        values, unit = common_scale(list(form.values()))
        terms, first = dict(zip(form, values)), len(model.rows)
        if most is not None:
            self._add_row(
                ProgramRow(terms, floor(most / unit), f"{label}, from above"), under, unless
            )
        if least is not None:
            row = ProgramRow(negated(terms), -ceiling(least / unit), f"{label}, from below")
            self._add_row(row, under, unless)
        model.row_units |= dict.fromkeys(range(first, len(model.rows)), unit)

    def _add_elements(self) -> None:
        model, split = self.model, self.split
        homes: list[Terms] = [{} for _ in split.elements]
        for choice, (e, _) in enumerate(self.cells):
            homes[e][choice] = 1
        self.element_rows: dict[int, int] = {}
        for e, (name, terms) in enumerate(zip(split.elements, homes)):
            least, most, _ = split.copies_of(e)
            if not least and sum(model.high[choice] for choice in terms) <= most:
                continue
            self.element_rows[e] = len(model.rows)
            if least == most:
                model.add_equation(terms, most, f"{name} is placed")
            else:
                model.rows += (
                    ProgramRow(terms, most, name),
                    ProgramRow(negated(terms), -least, name),
                )

    def _add_flags(self) -> None:
        model = self.model
        for p, used in self.used.items():
            size, label = self._size(p), f"{self.names[p]} is used if it holds anything"
            room, self.use_rows[p] = sum(model.high[choice] for choice in size), len(model.rows)
            model.rows.append(ProgramRow(size | ({used: -room} if room else {}), 0, label))
            model.rows.append(ProgramRow(negated(size) | {used: 1}, 0, label))
        for p, flags in enumerate(self._sized):
            one = dict.fromkeys(flags.values(), 1) | dict.fromkeys(self._guard(p), -1)
            model.add_equation(one, int(p not in self.used), f"{self.names[p]} has one size")
            sizes = {flag: -size for size, flag in flags.items() if size}
            model.add_equation(self._size(p) | sizes, 0, f"the size of {self.names[p]}")

    def _add_leaders(self) -> None:
        for parts in self._parts_of.values():
            for before, p in pairwise(parts):
                held = [e for e in self.leaders if e in self.choice[p]]
                label = f"{self.names[p]} is numbered after {self.names[before]}"
                for at, e in enumerate(held):
                    own, earlier = (
                        self.choice[p][e],
                        held[: at + (self.split.copies_of(e).most > 1)],
                    )
                    most = self.model.high[own]
                    others = {self.choice[before][f]: -most for f in earlier if most}
                    self.model.rows.append(ProgramRow({own: 1, **others}, 0, label))

    def _add_rules(self) -> None:
        model = self.model
        for at, rule in enumerate(self.split.rules):
            if isinstance(rule, Overall):
                form, constant = self._sum(rule.terms)
                least, most = (None if own is None else own - constant for own in rule[2:])
                self._add_limit(form, (least, most), rule.name)
                continue
            for p in self._parts(rule):
                total, first = self._total(rule.column, p), len(model.rows)
                is_own = len(self.names) == 1 or self.names[p] in rule.name
                label = rule.name if is_own else f"{rule.name}, in {self.names[p]}"
                flags = [self._on[at, p]] if rule.or_zero else self._guard(p)
                self._add_limit(total, (rule.least, rule.most), label, flags)
                if rule.or_zero:
                    self._add_limit(total, (ZERO, ZERO), label, unless=flags)
                elif self._is_basis_size(rule) and not flags and self.size_equation is None:
                    self.size_equation = first
                    model.equations.append(first)
                elif rule.most is not None and not flags:
                    self.rule_rows[p].append((first, rule))

    def _is_basis_size(self, rule: Rule) -> bool:
        split = self.split
        if split.matroid is None or len(self.kinds) > 1 or not split.is_size(rule.column):
            return False
        return bool(rule.least == rule.most == split.matroid.rank())

    def _add_last(self) -> None:
        if self.split.objectives:
            self._add_objective(len(self.capped.caps), None)

    def _add_objective(self, j: int, cap: int | None) -> None:
        """Without a `cap`, in units, the objective D takes its place."""
        model, unit, first = self.model, self.capped.units[j], len(self.model.rows)
        base = floor(self.capped.base / unit) if cap is None else cap
        for form, constant, flags, label, miss in self._amounts(j, self.split.objectives[j]):
            terms = {v: int(a / unit) for v, a in form.items() if a}
            limit = -int(constant / unit)
            if miss is not None:
                self._add_row(ProgramRow(terms | {miss: -1}, limit, label), flags)
                continue
            if cap is None:
                model.measured.append(len(model.rows))
                terms[model.objective] = -1
            self._add_row(ProgramRow(terms, limit + base, label), flags)
        model.row_units |= dict.fromkeys(range(first, len(model.rows)), unit)

    def _amounts(
        self, j: int, objective: Objective
    ) -> Iterator[tuple[Form, mpq, list[int], str, int | None]]:
        """Each is a form and a constant, its flags, its label, and its choice of a miss if any."""
        unit = self.capped.units[j]
        if objective.type == "total":
            yield *self._sum(objective.measures[0].terms), [], f"the {objective.name}", None
        for measure in objective.measures if objective.type == "greatest" else ():
            for p, form, constant, flags in self.readings(measure):
                yield form, constant, flags, self.names[p], None
        for measure in objective.measures if objective.type == "spread" else ():
            totals = [(self._add_total(measure, own, unit), own) for own in self.readings(measure)]
            if j == len(self.capped.caps):
                self.totals.append([total for total, _ in totals])
            for (high, one), (low, other) in permutations(totals, 2):
                if one.part != other.part:
                    label = f"{self.names[one.part]} above {self.names[other.part]}"
                    form, flags = {high: unit, low: -unit}, one.flags + other.flags
                    yield form, one.constant - other.constant, flags, label, None
        for at, rule in enumerate(objective.rules):
            for p in self._parts(rule):
                for sign, limit in (1, rule.most), (-1, rule.least):
                    if limit is not None:
                        form, label = self._total(rule.column, p, sign * ONE), rule.name
                        yield (
                            form,
                            -sign * limit,
                            self._guard(p),
                            label,
                            self._missed.get((j, at, p)),
                        )
        if objective.type == "misses":
            misses = {choice: unit for key, choice in self._missed.items() if key[0] == j}
            yield misses, ZERO, [], f"the {objective.name}", None

    def _add_total(self, measure: Measure, reading: PartValue, unit: mpq) -> int:
        terms = {v: int(a / unit) for v, a in reading.form.items()}
        return self.model.add_total(terms, f"{measure.name} of {self.names[reading.part]}")

    def readings(self, measure: Measure) -> Iterator[PartValue]:
        seen = sorted(((p, t) for t in measure.terms for p in self._parts(t)), key=lambda s: s[0])
        for p, term in seen:
            if not measure.mean:
                total = self._total(term.column, p, term.factor)
                yield PartValue(p, total, term.constant, self._guard(p))
            for size, flag in self._sized[p].items() if measure.mean else ():
                total = self._total(term.column, p, term.factor / size) if size else {}
                yield PartValue(p, total, term.constant, [flag])

    def units(self, value: mpq) -> int:
        """A value of the last objective, as D counts it."""
        return ceiling((value - self.capped.base) / self.capped.unit)

    def amount(self, units: int) -> mpq:
        return self.capped.base + units * self.capped.unit

    def answer(self, choices: Sequence[int]) -> Answer:
        held: list[list[int]] = [[] for _ in self.kinds]
        for (e, p), copies in zip(self.cells, choices):
            if copies:
                held[p] += [e] * copies
        parts = map(Part.holding, self.kinds, held)
        return [part for p, part in enumerate(parts) if part.members or p not in self.used]

    def choices(self, answer: Answer) -> list[int]:
        """The copies in each part, with alike parts numbered as the leaders' rows ask."""
        rank = {e: at for at, e in enumerate(self.leaders)}
        places = [iter(self._parts_of[own[0]]) for own in self._classes]
        free = {kind: place for own, place in zip(self._classes, places) for kind in own}
        values = [0] * len(self.cells)

        def first_leader(part: Part) -> int:
            return min((rank[e] for e in part.members if e in rank), default=len(rank))

        for part in sorted(answer, key=first_leader):
            for _ in range(part.repeats):
                choice = self.choice[next(free[part.kind])]
                for e, copies in part.held():
                    values[choice[e]] = copies
        return values
