"""First splits of a model, by the best method that its shape allows. They may break rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from gmpy2 import mpq

from certify.engines.splitting.capped import Capped
from certify.engines.splitting.dealing import deal
from certify.engines.splitting.fewest import fewest_parts
from certify.engines.splitting.filling import Filling
from certify.engines.splitting.first_partition import cover
from certify.engines.splitting.guaranteed import Method, guaranteed
from certify.models.matroids import Matroid, Uniform
from certify.models.splits.model import ONE, Answer, Column, Part, SplitModel
from certify.values.budget import Budget

# Dealing evens out two families of groups, and sorts by a few more.
MOST_FAMILIES = 8


def first_splits(
    model: SplitModel, hint: Answer, budget: Budget, method: Method, seed: int
) -> Iterator[Answer]:
    """The likeliest first. Raises `Overfull` if the matroid leaves none."""
    column = _main_column(model)
    weights = column.listed(model.size) if column else [0] * model.size
    order = list(range(model.size))
    if seed:
        Random(seed).shuffle(order)
    is_free = not model.copies and all(kind.only is None for kind in model.kinds)
    optional = any(kind.optional for kind in model.kinds)
    adds_up = any(own.type == "total" for own in model.objectives[:1])
    if hint or not is_free or adds_up or optional:
        if is_free and optional and model.matroid and not hint:
            yield from _in_kinds(model, fewest_parts(model.matroid, budget, weights).parts)
        heaviest = order if seed else sorted(order, key=lambda e: -abs(weights[e]))
        if (filled := Filling(model, budget).fill(heaviest, hint)) is not None:
            yield filled
    count = sum(kind.count for kind in model.kinds)
    matroid, even = (model.matroid, False) if model.matroid else _as_uniform(model, count)
    if is_free and matroid:
        parts = cover(matroid, min(count, model.size + 1), budget, order if seed else weights)
        if min(weights, default=0) >= 0 and not optional:
            parts = guaranteed(matroid, weights, parts, budget, method, even=even).parts
        yield from _in_kinds(model, parts)
    elif is_free and not optional:
        yield _dealt(model, order, None if seed or column is None else weights)


def _main_column(model: SplitModel) -> Column | None:
    """What is to be levelled or, failing that, what fills a part."""
    levelled = (own for own in model.objectives if own.type in ("greatest", "spread"))
    columns = [term.column for own in levelled for m in own.measures for term in m.terms]
    columns += [rule.column for rule in model.part_rules if len(rule.column.elements) == model.size]
    return next((own for own in columns if own and not own.is_count), None)


def _as_uniform(model: SplitModel, count: int) -> tuple[Matroid | None, bool]:
    """The sweep suits alike parts of even or free size, with one weight and no other rule."""
    objectives, sizes = model.objectives, Capped(model).sizes[0]
    is_plain = len(model.kinds) == len(objectives) == 1 and len(objectives[0].measures) == 1
    if not is_plain or not all(model.is_size(rule.column) for rule in model.part_rules):
        return None, False
    if model.overall_rules or objectives[0].measures[0].mean or count * sizes.most < model.size:
        return None, False
    column = _main_column(model)
    even = sizes.most < model.size and sizes.most - sizes.least <= 1
    if column is None or column.is_signed or (sizes.least and not even):
        return None, False
    return Uniform(range(model.size), sizes.most), even


def _in_kinds(model: SplitModel, parts: Sequence[Sequence[int]]) -> Iterator[Answer]:
    """The largest parts take the kinds with most room; nothing, if there are too few."""
    sizes, left = (
        Capped(model).sizes,
        sorted(parts, key=len) if model.kinds[1:] else list(parts)[::-1],
    )
    answer = []
    for at in sorted(range(len(sizes)), key=lambda at: -sizes[at].most):
        kind = model.kinds[at]
        for _ in range(min(kind.count, len(left)) if kind.optional else kind.count):
            answer.append(Part(at, sorted(left.pop()) if left else []))
    if not any(left):
        yield [part for part in answer if part.members or not model.kinds[part.kind].optional]


def _families(model: SplitModel) -> list[list[int]]:
    """The counted groups, in families of disjoint ones: each element's group in each, or −1.

    Those that are hardest to mend come first: the rules', and then those with most groups.
    """
    soft = [rule for own in model.objectives for rule in own.rules]
    found: list[list[int]] = []
    for rules in model.part_rules, soft:
        families: list[list[int]] = []
        columns = dict.fromkeys(
            rule.column for rule in rules if not rule.or_zero and not rule.forbids
        )
        for at, column in enumerate(
            own for own in columns if own.is_count and not model.is_size(own)
        ):
            free = (own for own in families if all(own[e] < 0 for e in column.elements))
            if (family := next(free, None)) is None:
                if len(families) == MOST_FAMILIES:
                    continue
                families.append(family := [-1] * model.size)
            for e in column.elements:
                family[e] = at
        found += sorted(families, key=lambda own: -len(set(own))) if rules is soft else families
    return found


def _dealt(model: SplitModel, order: list[int], weights: list[int] | None) -> Answer:
    kinds = [at for at, kind in enumerate(model.kinds) for _ in range(kind.count)]
    sizes = Capped(model).sizes
    wanted = [own.share or mpq(sum(room)) or ONE for own, room in zip(model.kinds, sizes)]
    total = sum(wanted[kind] for kind in kinds)
    families = _families(model)
    # Neighbours in this order are alike in the other columns, and will be dealt to different parts.
    keys = [*families[2:], *([weights] if weights else [])]
    order = sorted(order, key=lambda e: [key[e] for key in keys])
    held: list[list[int]] = [[] for _ in kinds]
    for e, part in enumerate(
        deal(model.size, [wanted[k] / total for k in kinds], families[:2], order)
    ):
        held[part].append(e)
    return list(map(Part, kinds, held))
