"""What a search can read off a model's rows: who stays together, and who may not go where."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable

from gmpy2 import mpq

from certify.models.matroids import Laminar, Matroid
from certify.models.splits.model import ZERO, Answer, Column, Overall, Rule, SplitModel


def tied_pair(rule: Rule) -> tuple[int, int] | None:
    """The two elements that a rule keeps in the same parts, if it says just that."""
    column = rule.column
    if rule.kinds is None and rule.least == rule.most == 0 and len(column.elements) == 2:
        first, second = column.elements
        return (first, second) if column.values[0] == -column.values[1] != 0 else None
    return None


def bundles_of(model: SplitModel) -> list[list[int]]:
    """The elements that stay together, directly or through others, in order of first members."""
    pairs = [pair for rule in model.part_rules if (pair := tied_pair(rule))]
    pairs = [(a, b) for a, b in pairs if model.copies_of(a) == model.copies_of(b)]
    if not pairs:
        return [[e] for e in range(model.size)]
    from networkx.utils import UnionFind

    tied = UnionFind(range(model.size))
    for pair in pairs:
        tied.union(*pair)
    return sorted(map(sorted, tied.to_sets()))


def barred(model: SplitModel) -> dict[int, set[int]]:
    """For some kinds, the elements that no such part can hold."""
    bars: dict[int, set[int]] = defaultdict(set)
    for at, kind in enumerate(model.kinds):
        if kind.only is not None and len(kind.only) < model.size:
            bars[at] = set(range(model.size)) - kind.only
    for rule in model.part_rules:
        for at in model.kinds_of(rule) if rule.forbids else ():
            bars[at].update(rule.column.units)
    for overall in model.overall_rules:
        terms = overall.terms
        is_positive = all(t.constant >= 0 and not (t.column and t.column.is_signed) for t in terms)
        if is_positive and overall.most is not None and overall.most <= 0:
            for at, term in model.by_kind(terms).items():
                bars[at].update(term.column.units if term.column else ())
    return bars


def open_choices(model: SplitModel) -> int:
    """The pairs of an element and a part that it may go to, for the elements that have a choice."""
    places = [sum(kind.count for kind in model.kinds)] * model.size
    for kind, elements in barred(model).items():
        for e in elements:
            places[e] -= model.kinds[kind].count
    return sum(n for e, n in enumerate(places) if n > 1 or not model.copies_of(e).least)


def as_rules(model: SplitModel) -> tuple[list[Rule | Overall], Matroid | None]:
    """The rules, with those of a matroid that only counts; and any other matroid."""
    rules, matroid = list(model.rules), model.matroid
    if isinstance(matroid, Laminar):
        limits = zip(matroid.groups, matroid.capacities)
        rules += [Rule("", Column.counting("", group), None, mpq(most)) for group, most in limits]
        return rules, None
    for at, kind in enumerate(model.kinds if matroid else ()):
        if kind.only is not None:
            others = Column.counting("", [e for e in range(model.size) if e not in kind.only])
            rules.append(Rule(kind.name, others, None, ZERO, (at,)))
    return rules, matroid


def overlap_matching(
    ours: Answer, theirs: Answer, may: Callable[[int, int], bool]
) -> dict[int, int]:
    """Pairs our parts with theirs, greedily by what they share, if their kinds `may` be paired."""
    homes = defaultdict(list)
    for q, part in enumerate(theirs):
        for e in part.members:
            homes[e].append(q)
    shared = Counter((p, q) for p, part in enumerate(ours) for e in part.members for q in homes[e])
    matched: dict[int, int] = {}
    taken = set()
    for (p, q), _ in shared.most_common():
        if p not in matched and q not in taken and may(ours[p].kind, theirs[q].kind):
            matched[p] = q
            taken.add(q)
    rest = [q for q in range(len(theirs)) if q not in taken]
    for p in (p for p in range(len(ours)) if p not in matched):
        if (q := next((q for q in rest if may(ours[p].kind, theirs[q].kind)), -1)) >= 0:
            matched[p] = q
            rest.remove(q)
    return matched
