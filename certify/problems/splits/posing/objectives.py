"""What is to be least, in order: unmet wishes, uneven groups, the command's own aim, and moves."""

from __future__ import annotations

from collections.abc import Iterator

from gmpy2 import mpq

from certify.models.splits.model import ONE, ZERO, Column, Measure, Objective, Term
from certify.problems.splits.posing.drafting import Draft
from certify.problems.splits.posing.rules import scale_of, squared_distances
from certify.values.errors import InputError
from certify.values.numbers import quoted
from certify.values.written import Notation

WISHES, COUNTS, MOVES = "number of unmet wishes", "miss of a group's share", "number of moves"


def objectives_of(draft: Draft, *, in_teams: bool) -> tuple[list[Objective], int]:
    """With the place of the command's own. The kind `teams` has none if there is no score."""
    first = [*_wishes(draft), *_counts(draft)]
    if draft.asked.is_least and draft.aim != "parts":
        first.insert(0, _stock(draft))
    if in_teams and not draft.scores:
        return first, 0
    main = {"spread": _spread, "makespan": _makespan, "parts": _stock, "cost": _cost}[draft.aim](
        draft
    )
    later = []
    if draft.aim != "spread" and (draft.asked.balance == "means" or draft.asked.variation):
        later.append(_spread(draft))
    if draft.aim != "cost" and draft.ranks:
        later.append(Objective.total("sum of ranks", _pair_costs(draft, with_costs=False)))
    if draft.origin:
        later.append(Objective.total(MOVES, draft.rules.moves(draft.homes)))
    return [*first, main, *later], len(first)


def _wishes(draft: Draft) -> Iterator[Objective]:
    """Several columns list one person's friends together."""
    columns = draft.goods.linked("wish")
    friends = (
        dict.fromkeys(f for own in row for f in own) for row in zip(*(c.others for c in columns))
    )
    if rules := [draft.rules.with_one_of(e, list(own)) for e, own in enumerate(friends) if own]:
        yield Objective(WISHES, "misses", rules=tuple(rules))
    elif columns:
        draft.notes.append(
            f"The column {quoted(columns[0].name)} names nobody, so it binds nobody."
        )


def _counts(draft: Draft) -> Iterator[Objective]:
    rules, shares = draft.rules, draft.shares
    pairs = (pair for own in draft.groups for pair in own if draft.spreads_groups)
    groups = [(group, column) for group, column in pairs if rules.placed(group.members) > 1]
    if draft.is_open and draft.spreads_groups and not (draft.has_limits or draft.asked.free_sizes):
        # Without a number of parts there are no shares, but counts can still be level.
        columns = [rules.size] * bool(draft.scores) + [column for _, column in groups]
        if measures := tuple(Measure(column.name, (Term(column),)) for column in columns):
            yield Objective("spread of sizes and counts", "spread", measures)
    elif groups and not draft.is_open:
        titled = ((group.title.replace("{", "{{").replace("}", "}}"), own) for group, own in groups)
        windows = (rules.shared_out(f"{{}} with {title}", own, shares) for title, own in titled)
        yield Objective(COUNTS, "worst-miss", rules=tuple(rule for own in windows for rule in own))


def _by_machine(draft: Draft, name: str, factors: list[mpq], mean: bool = False) -> Measure:
    terms = (Term(own, (at,), f) for at, (own, f) in enumerate(zip(draft.sizes_on, factors)))
    return Measure(name, tuple(terms), mean)


def _speeds(draft: Draft) -> list[mpq]:
    return [1 / (berth.speed or ONE) for berth in draft.berths]


def _spread(draft: Draft) -> Objective:
    rules, asked, shares = draft.rules, draft.asked, draft.shares
    by_means = asked.balance == "means"
    if not (draft.scores or draft.goods.assignment) and (by_means or asked.variation):
        raise InputError("variation" if asked.variation else "balance", "needs a column of weights")
    columns = [
        (column, by_means) for column in draft.scores or [rules.size] * (not draft.goods.assignment)
    ]
    columns += [
        (squared_distances(own, rules.copies), True) for own in draft.scores * asked.variation
    ]
    sizes = _fixed_sizes(draft)
    measures = []
    if draft.goods.assignment:
        measures.append(_by_machine(draft, "load", _speeds(draft), by_means))
    for column, is_mean in columns:
        scale = scale_of(column, len(columns) + len(measures[:1] * bool(draft.goods.assignment)))
        factors, constants = [speed / scale for speed in _speeds(draft)], [ZERO] * len(shares)
        if is_mean:
            factors = [1 / (scale * size) for size in sizes or [1] * len(shares)]
        elif len(set(shares)) > 1:
            total = sum((v * rules.copies_of(e).most for e, v in enumerate(column.values)), ZERO)
            constants = [-share * total / scale for share in shares]
        measures.append(rules.measure(column, factors, constants, is_mean and not sizes))
    if any(measure.mean for measure in measures) and not (draft.is_open or draft.is_even):
        rules.sizes(1, None)  # an empty part has no mean
    name = "spread" + " of means" * by_means + " of sizes" * (columns[:1] == [(rules.size, False)])
    if len(measures) > 1:
        return Objective(f"worst {name}", "spread", tuple(measures))
    draft.notations[f"of {name}"] = draft.notations.get(f"of {measures[0].name}", Notation())
    return Objective(name, "spread", tuple(measures))


def _fixed_sizes(draft: Draft) -> list[int] | None:
    """Where each kind has one size, a mean is a total with a factor."""
    sizes = [berth.min_size if berth.min_size == berth.max_size else 0 for berth in draft.berths]
    if draft.is_even:
        placed = draft.rules.placed(draft.rules.size.elements)
        sizes = [0 if placed * share % 1 else int(placed * share) for share in draft.shares]
    return [size or 0 for size in sizes] if all(sizes) else None


def _makespan(draft: Draft) -> Objective:
    """A part with a larger share works that much faster than the average one."""
    rules, factors = draft.rules, _speeds(draft)
    if draft.asked.shares is not None:
        parts = sum(kind.count for kind in rules.kinds)
        factors = [factor / (parts * share) for factor, share in zip(factors, draft.shares)]
    measures = [_by_machine(draft, "load", factors)] if draft.goods.assignment else []
    if not (measures or draft.scores):
        raise InputError("weights", "missing from the instance, and needed for a makespan")
    measures += [rules.measure(own, factors, [ZERO] * len(factors)) for own in draft.scores]
    written = {draft.notations[f"of {measure.name}"] for measure in measures}
    draft.notations["of makespan"] = written.pop() if len(written) == 1 else Notation()
    return Objective("makespan", "greatest", tuple(measures))


def _stock(draft: Draft) -> Objective:
    """The cost of the parts that are used; without costs their length, if that differs."""
    berths, name = (
        draft.berths,
        f"number of {draft.goods.noun if draft.aim == 'parts' else 'part'}s",
    )
    amounts: list[mpq | None] = [ONE] * len(berths)
    if any(own.cost is not None for own in berths):
        name, amounts = "cost", [own.cost for own in berths]
    elif len({own.max_load for own in berths}) > 1 and not draft.asked.is_least:
        name, amounts = "stock", [own.max_load for own in berths]
        draft.notations["of stock"] = draft.goods.instance.notations.get("weight", Notation())
    if None in amounts:
        what = "cost" if name == "cost" else "length"
        raise InputError("parts", f"some parts have a {what}, and others have none")
    if len(set(amounts)) == 1:
        return Objective.total(name, [Term(None, constant=amounts[0])])
    return Objective.total(
        name, (Term(None, (at,), constant=own) for at, own in enumerate(amounts))
    )


def _pair_costs(draft: Draft, *, with_costs: bool) -> Iterator[Term]:
    """For each kind: the ranks, and with costs those of the edges, the elements and its use."""
    goods, own_costs = draft.goods, getattr(draft.goods.instance, "costs", None)
    common = Column.dense("cost", goods.each(own_costs)) if own_costs and with_costs else None
    for at, berth in enumerate(draft.berths):
        entries: dict[int, mpq] = {
            e: own[berth.name] * ONE for e, own in enumerate(draft.ranks) if berth.name in own
        }
        extra = [(e, edge.cost) for e, edge in draft.by_machine[at].items() if with_costs]
        extra += zip(common.elements, common.values) if common and entries else ()
        for e, cost in extra:
            entries[e] = entries.get(e, ZERO) + (cost or ZERO)
        column = (
            Column.sparse("cost" if with_costs and not draft.ranks else "rank", entries)
            if entries
            else common
        )
        yield Term(column, draft.rules.scope(at), ONE, berth.cost or ZERO if with_costs else ZERO)


def _cost(draft: Draft) -> Objective:
    if draft.is_open and not (draft.is_choice or draft.ranks or draft.goods.assignment):
        return _stock(draft)
    notation = draft.goods.instance.notations.get("cost", Notation())
    edges = getattr(draft.goods.assignment, "edges", ())
    has_costs = getattr(draft.goods.instance, "costs", None) or any(
        e.cost is not None for e in edges
    )
    name = "sum of ranks" if draft.ranks and not has_costs else "cost"
    draft.notations["of cost"] = notation
    return Objective.total(name, _pair_costs(draft, with_costs=True))
