"""The commonest shape of a question: k alike parts, and one weight to level."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import accumulate
from random import Random

from gmpy2 import mpq

from certify.engines import tariffs
from certify.engines.improving.splitting import Part, PartRules, Range, Trade
from certify.engines.splitting.capped import Capped, ceiling
from certify.engines.splitting.refutations import ByWindows
from certify.engines.work import Effort
from certify.models.matroids import Graphic, IndependentSet, Laminar, Quota, Uniform
from certify.models.splits import model
from certify.models.splits.model import ZERO, Answer, Column, Rule, Term

# Trades that may break a limit, among those that cannot. Each halves a combination's chances.
RISKY_TRADES = 2
# In a general matroid, swaps that are each independent seldom stay so in larger numbers.
MOST_SWAPS = 8
# So many elements of a part for each trade offer swaps enough, and are quicker to sort than all.
SAMPLED_PER_TRADE = 8


class AlikeParts(PartRules):
    """A question about k alike parts and one weight, as the searches for that shape see it.

    Element e weighs `weights[e]` units, and each unit of a load adds `scale` to the objective.
    """

    def __init__(self, question: Capped, term: Term, column: Column, rules: list[Rule]) -> None:
        self.question, self.matroid, split = question, question.model.matroid, question.model
        self.by_spread = question.last.type == "spread"
        self.weights, self.scale = column.listed(split.size), column.unit * term.factor
        self._offset = ZERO if self.by_spread else term.constant
        self.k, self.total = question.classes[0].parts, sum(self.weights)
        self.kinds = [at for at, kind in enumerate(split.kinds) for _ in range(kind.count)]
        own = (rule for rule in rules if 0 in split.kinds_of(rule))
        self._rules = [rule for rule in own if rule.or_zero or not self._is_implied(rule)]
        self.is_counting = self.matroid is None or isinstance(self.matroid, Laminar | Quota)
        self.only_sizes = not self._rules and isinstance(self.matroid, Uniform | None)

    @classmethod
    def of(cls, question: Capped) -> AlikeParts | None:
        """None if the question has another shape."""
        split, objective = question.model, question.last
        if objective.type not in ("greatest", "spread") or len(objective.measures) != 1:
            return None
        if len(question.classes) > 1 or split.copies or not question.is_closed_system:
            return None
        term, rules = question.shared_term(objective.measures[0]), question.part_limits()
        if not term or not term.column or term.column.is_signed or rules is None:
            return None
        return None if split.kinds[0].only is not None else cls(question, term, term.column, rules)

    def _is_implied(self, rule: Rule) -> bool:
        if not self.question.model.is_size(rule.column):
            return False
        return not any(rule.miss(mpq(size)) for size in self.sizes)

    def value(self, load: int) -> mpq:
        """The objective at this makespan or spread."""
        return load * self.scale + self._offset

    def load(self, value: mpq) -> int:
        """The least makespan or spread at which the objective is at least this."""
        return ceiling((value - self._offset) / self.scale)

    def answer(self, parts: Iterable[Part]) -> Answer:
        return [model.Part(kind, sorted(part)) for kind, part in zip(self.kinds, parts)]

    @cached_property
    def sizes(self) -> Range:  # type: ignore[override]
        return self.question.sizes[0]

    @property
    def even_sizes(self) -> Range:
        return Range(len(self.weights) // self.k, -(-len(self.weights) // self.k))

    @cached_property
    def _entries(self) -> list[list[tuple[int, int]]]:
        """For each element, the rules that it has an entry in, with that entry."""
        entries: list[list[tuple[int, int]]] = [[] for _ in self.weights]
        for at, rule in enumerate(self._rules):
            for e, amount in rule.column.units.items():
                entries[e].append((at, amount))
        return entries

    @cached_property
    def _needed(self) -> list[int]:
        """The rules that a part breaks by having nothing to do with them."""
        return [at for at, rule in enumerate(self._rules) if rule.miss(ZERO)]

    @cached_property
    def classes(self) -> Sequence[Hashable]:  # type: ignore[override]
        matroid = self.matroid
        if isinstance(matroid, Quota) and all(own.column.is_count for own in self._rules):
            groups = set(map(tuple, matroid.groups))
            if all(tuple(own.column.elements) in groups for own in self._rules):
                return matroid.group_of
        labels: Sequence[Hashable] = [()] * len(self.weights) if self.is_counting else []
        if isinstance(matroid, Laminar | Quota):
            labels = matroid.chains if isinstance(matroid, Laminar) else matroid.group_of
        # Swaps within a label keep every count; a rule on other amounts is left to `allows`.
        small = [len(set(rule.column.scaled[0])) <= 2 for rule in self._rules]
        if not any(small):
            return labels
        entries = ((pair for pair in own if small[pair[0]]) for own in self._entries)
        return [(label, *own) for label, own in zip(labels, entries)]

    def plain_bound(self) -> tuple[int, ByWindows]:
        """By the mean load, and by the heaviest element."""
        if self.by_spread:
            return int(self.total % self.k != 0), ByWindows([], plain=True)
        mean, heaviest = -(-self.total // self.k), max(self.weights, default=0)
        return max(mean, heaviest), ByWindows([1] * (heaviest > mean), plain=True)

    def by_counting(self) -> tuple[Range, list[int]]:
        """Some load is at most the range's least, and some at least its most; and the proof.

        Of the t = q·k + j heaviest elements, the j parts with most of them hold j·(q + 1).
        """
        k, before = self.k, [0, *accumulate(sorted(self.weights, reverse=True))]
        lightest, heaviest = (self.total // k, 0), (-(-self.total // k), 0)
        for t in range(1, len(before)):
            q, j = (t - 1) // k, (t - 1) % k + 1
            held = before[t] - before[t - j * (q + 1)]
            if held > j * heaviest[0]:
                heaviest = -(-held // j), t
            if self.total - held < (k - j) * lightest[0]:
                lightest = (self.total - held) // (k - j), t
        return Range(lightest[0], heaviest[0]), sorted({lightest[1], heaviest[1]} - {0})

    def work_of_a_test(self, size: int) -> int:
        """Of testing so many elements for independence, in rough microseconds."""
        if self.is_counting or isinstance(self.matroid, Graphic):
            return (tariffs.COUNTING_TEST if self.is_counting else tariffs.FOREST_TEST)(size)
        return tariffs.GENERAL_TEST(size, size * size)

    def allows(self, part: Part, effort: Effort) -> bool:
        effort.spend(tariffs.TESTING_A_SIZE())
        if not self.sizes.least <= len(part) <= self.sizes.most:
            return False
        if self.only_sizes:
            return True
        totals = dict.fromkeys(self._needed, 0)
        for e in part if self._rules else ():
            for at, amount in self._entries[e]:
                totals[at] = totals.get(at, 0) + amount
        effort.spend(
            tariffs.JUDGING_A_PART(
                self.work_of_a_test(len(part)), len(totals), len(totals) * len(part)
            )
        )
        rules = ((self._rules[at], total) for at, total in totals.items())
        if any(rule.miss(total * rule.column.unit) for rule, total in rules):
            return False
        return self.matroid is None or self.matroid.is_independent(part)

    def trades(
        self, first: Part, second: Part, count: int, random: Random, effort: Effort
    ) -> list[Trade]:
        ours, theirs = (
            random.sample(p, min(len(p), SAMPLED_PER_TRADE * count)) for p in (first, second)
        )
        effort.spend(tariffs.COMPARING_PARTS(len(ours) + len(theirs)))
        if self.matroid and not self.is_counting:
            sets = [self.matroid.independent_set(part) for part in (first, second)]
            leaving = ours[: min(count, MOST_SWAPS)]
            effort.spend((2 + len(leaving)) * self.work_of_a_test(len(first)))
            return _by_circuits(sets[0], sets[1], leaving, random)
        trades: list[Trade] = []
        is_free = self.only_sizes and min(map(len, (first, second))) + count <= self.sizes.most
        singles = random.randint(0, count) if is_free else random.randint(0, RISKY_TRADES)
        for _ in range(singles):
            if ours and (not theirs or random.random() < 0.5):
                trades.append(((ours.pop(),), ()))
            elif theirs:
                trades.append(((), (theirs.pop(),)))
        if ours and theirs and random.random() < 0.5:
            trades.append(((ours.pop(),), (theirs.pop(),)))
        return (trades + self._within_classes(ours, theirs, random))[:count]

    def _within_classes(self, ours: list[int], theirs: list[int], random: Random) -> list[Trade]:
        """Swaps that change no count. Some join near weights, and so allow a fine aim."""
        classes: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, elements in enumerate((ours, theirs)):
            for element in elements:
                classes[self.classes[element]][side].append(element)
        swaps: list[Trade] = []
        for given, taken in classes.values():
            near = random.randint(0, min(len(given), len(taken)))
            for offered in given, taken:
                offered[:near] = sorted(offered[:near], key=self.weights.__getitem__)
            swaps += [((u,), (t,)) for u, t in zip(given, taken)]
        random.shuffle(swaps)
        return swaps


def _by_circuits(
    ours: IndependentSet, theirs: IndependentSet, leaving: list[int], random: Random
) -> list[Trade]:
    trades: list[Trade] = []
    used: set[int] = set()
    for element in leaving:
        circuit = theirs.circuit(element)
        options = sorted(set(theirs.members if circuit is None else circuit) - used)
        partners = [(t,) for t in ours.replacements(element, options)] if options else []
        if choices := [*partners, *([()] if circuit is None else [])]:
            trades.append(((element,), random.choice(choices)))
            used.update(trades[-1][1])
    return trades
