"""The parts and rules that a file and flags ask for."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from gmpy2 import mpq

from certify.answers.notation import in_notation
from certify.inputs import read_amount
from certify.models.splits.model import ZERO, Answer, Column, Copies, Overall, Part, PartKind
from certify.problems.splits.posing.asked import Aim, Asked
from certify.problems.splits.posing.goods import Goods
from certify.problems.splits.posing.parts import berths_of, require_sizes_add_up
from certify.problems.splits.posing.rules import Group, Rules, groups_in, in_words
from certify.values.display import counted
from certify.values.errors import InputError
from certify.values.numbers import nonnegative, quoted
from certify.values.written import Notation

WITH_A_CUT = " with a cut"


class Draft:
    """`rules` has the kinds and the rules. `notes` say what the user might not expect of them.

    In a *choice*, elements may be left out. If the parts are *open*, their number is to be found.
    """

    def __init__(self, goods: Goods, asked: Asked, aim: Aim) -> None:
        self.goods, self.asked, self.aim = goods, asked, aim
        self.notes: list[str] = []
        self.notations: dict[str, Notation] = {}
        has_places = bool(goods.assignment or goods.marked("choice"))
        offers = goods.matroid, *(getattr(goods.instance, key, None) for key in ("costs", "rows"))
        self.is_choice = aim == "cost" and not has_places and any(own is not None for own in offers)
        self.is_open = not self.is_choice and (aim == "parts" or asked.is_least)
        if aim == "cost" and not (has_places or self.is_choice):
            self.is_open = True
        self.berths = berths_of(goods, asked, is_open=self.is_open, is_choice=self.is_choice)
        copies = self._copies()
        placed = sum(own.most for own in copies) if copies else len(goods.names)
        self.rules = Rules(
            goods.names,
            list(map(self._kind, range(len(self.berths)), [placed] * len(self.berths))),
            copies,
        )
        if not self.is_choice:
            require_sizes_add_up(asked, placed)
        for add in self._sizes, self._people, self._groups, self._loads, self._places:
            add()

    def _copies(self) -> list[Copies] | None:
        each, counts = self.asked.count("each", least=1) or 1, self.goods.counts
        if each == 1 and counts is None and not self.is_choice:
            return None
        return [
            Copies(
                count * each * (not self.is_choice),
                count * each,
                min(count, 1) if self.goods.matroid else count,
            )
            for count in counts or [1] * len(self.goods.names)
        ]

    def _kind(self, at: int, placed: int) -> PartKind:
        berth = self.berths[at]
        optional = self.is_open or (self.aim == "cost" and berth.cost is not None)
        count = max(1, placed) if berth.count is None else berth.count
        return PartKind(berth.name, count, optional, self._allowed[at], berth.share)

    @cached_property
    def _allowed(self) -> list[frozenset[int] | None]:
        """A job goes only along an edge, and a row with choices only to one of those."""
        goods, allowed = self.goods, [set(range(len(self.goods.names))) for _ in self.berths]
        if not (goods.assignment or goods.marked("choice")):
            return [None] * len(self.berths)
        for at, held in enumerate(allowed):
            if goods.assignment:
                held.intersection_update(self.by_machine[at])
            name = self.berths[at].name
            held.difference_update(e for e, own in enumerate(self.ranks) if own and name not in own)
        return [None if len(held) == len(goods.names) else frozenset(held) for held in allowed]

    @cached_property
    def by_machine(self) -> list[dict[int, Any]]:
        """For each machine of an assignment, the edge of each element that it can take."""
        edges: list[dict[int, Any]] = [{} for _ in self.berths]
        for edge in getattr(self.goods.assignment, "edges", ()):
            for e in self.goods.elements_of[edge.job]:
                edges[edge.machine][e] = edge
        return edges

    @cached_property
    def ranks(self) -> list[dict[str, int]]:
        """For each element, the rank of each part that it has chosen."""
        rows = zip(*(column.values for column in self.goods.marked("choice")))
        return [{p: rank for rank, p in reversed(list(enumerate(row, 1))) if p} for row in rows]

    @cached_property
    def scores(self) -> list[Column]:
        self.notations |= {f"of {score.name}": score.notation for score in self.goods.scores}
        return [Column.dense(score.name, score.values) for score in self.goods.scores]

    @cached_property
    def sizes_on(self) -> list[Column]:
        """For each machine of an assignment, the sizes of its jobs."""
        self.notations["of load"] = self.goods.instance.notations.get("size", Notation())
        return [
            Column.sparse("load", {e: edge.size for e, edge in edges.items()})
            for edges in self.by_machine
        ]

    @cached_property
    def shares(self) -> list[mpq]:
        """Of each kind's parts. Sizes that a table of parts fixes count as `sizes` do."""
        berths, counts = self.berths, [kind.count for kind in self.rules.kinds]
        if all(own.min_size and own.min_size == own.max_size for own in berths):
            total = sum(count * (own.max_size or 0) for own, count in zip(berths, counts))
            return [mpq(own.max_size, total) for own in berths]
        return [own.share or mpq(1, sum(counts)) for own in berths]

    @property
    def has_limits(self) -> bool:
        """Whether limits take the place of an even share."""
        return bool(self.goods.matroid or self.asked.given() & {"size", "places", "capacity"})

    @cached_property
    def is_even(self) -> bool:
        """Whether each part's size is its share of all, rounded down or up."""
        asked = self.asked
        if self.is_open or self.is_choice or asked.free_sizes or asked.sizes is not None:
            return False
        if asked.shares is not None:
            return self.aim == "cost" or not (self.scores or self.goods.assignment)
        is_sized = any(own.min_size or own.max_size is not None or own.speed for own in self.berths)
        return self.aim == "spread" and not (self.has_limits or is_sized or self.goods.assignment)

    def _sizes(self) -> None:
        rules, asked, matroid = self.rules, self.asked, self.goods.matroid
        most = min(
            (asked.count(own) or 0 for own in {"size", "places"} & asked.given()), default=None
        )
        if matroid and (
            asked.bases or (self.is_choice and not asked.free_sizes and asked.sizes is None)
        ):
            rank = matroid.rank() if most is None else min(most, matroid.rank())
            rules.limit(f"each part is a basis, of size {rank}", rules.size, rank, rank)
        elif asked.bases and most is not None:
            rules.sizes(most, most)
        elif asked.bases:
            # Every part is full: as large as any may be.
            full = -(-rules.placed(rules.size.elements) // sum(kind.count for kind in rules.kinds))
            rules.sizes(full, full)
        if self.is_even:
            rules.listed += rules.shared_out("a size of {}", rules.size, self.shares)
        for at, berth in enumerate(self.berths):
            rules.sizes(berth.min_size, berth.max_size, rules.scope(at))
        rules.sizes(None if self.goods.categories else asked.count("minimum"), most)

    def _people(self) -> None:
        goods, rules = self.goods, self.rules
        for role, add in ("together", rules.together), ("apart", rules.apart):
            for column in goods.marked(role):
                groups = [own for own in groups_in(column) if self._copies_in(own) > 1]
                for group in groups:
                    add(group.members, f" ({group.title})")
                self._note_if_idle(bool(groups), column.name, f"keeps nobody {role}")
        for role, add in ("with", rules.together), ("without", rules.apart):
            for name, others in goods.linked(role):
                pairs = dict.fromkeys(
                    tuple(sorted((e, f))) for e, own in enumerate(others) for f in own
                )
                for pair in pairs:
                    add(pair, "")
                self._note_if_idle(bool(pairs), name, "names nobody")
        for column in goods.marked("not_alone"):
            for group in groups_in(column):
                rules.not_alone(group.members, group.title)
            self._note_if_idle(any(column.values), column.name, "is empty")

    def _copies_in(self, group: Group) -> int:
        return sum(self.rules.copies_of(e).each for e in group.members)

    def _note_if_idle(self, binds: bool, column: str, cause: str) -> None:
        if not binds:
            self.notes.append(f"The column {quoted(column)} {cause}, so it binds nobody.")

    @cached_property
    def groups(self) -> list[list[tuple[Group, Column]]]:
        """For each category."""
        return [[(own, own.counting()) for own in groups_in(c)] for c in self.goods.categories]

    @property
    def spreads_groups(self) -> bool:
        """Whether each part is to get its share of each group. A limit takes the place of that."""
        has_limit = self.asked.given() & {"size", "places", "capacity"}
        return self.aim == "spread" and not has_limit

    def _groups(self) -> None:
        least, most = self.asked.count("minimum"), self.asked.count("capacity")
        if most is not None and not any(self.groups):
            raise InputError("capacity", "limits each group, but the instance has no group column")
        for group, column in (pair for own in self.groups for pair in own):
            name = f"each part has {in_words(least, most)} with {group.title}"
            self.rules.limit(name, column, least, most)
        if any(self.groups) and least is most is None and not self.spreads_groups:
            self.notes.append("The groups put no limit on a part; --capacity gives them one.")
        for row in getattr(self.goods.instance, "rows", None) or ():
            if self.is_choice or self.asked.given() & {"max_degree", "rows"}:
                self.rules.limit(
                    row.name, Column.sparse(row.name, row.entries), row.lower, row.upper
                )

    @cached_property
    def kerf(self) -> mpq:
        return ZERO if self.asked.kerf is None else self._amount(self.asked.kerf, "kerf")

    @property
    def shown(self) -> list[Column]:
        """With a kerf, no rule may name the pieces' own lengths, but an answer shows them."""
        return self.scores[:1] if self.kerf and not self.goods.assignment else []

    def _way(self, score: int) -> Notation | None:
        """How a column of weights is written."""
        if self.goods.assignment or not self.scores:
            return self.goods.instance.notations.get("size")
        return self.goods.scores[score].notation

    def _amount(self, value: Any, option: str, score: int = 0) -> mpq:
        return nonnegative(read_amount(value, self._way(score), option), option)

    def with_kerf(self, column: Column) -> Column:
        """Each piece with one cut; a part then has room for one more."""
        if not self.kerf:
            return column
        return Column(
            column.name + WITH_A_CUT, column.elements, [v + self.kerf for v in column.values]
        )

    def _greatest_loads(self) -> list[list[mpq | None]]:
        """For each column of weights, each kind's. A part's own limit is on the first column."""
        given, count = self.asked.max_load, 1 if self.goods.assignment else len(self.scores)
        listed = given if isinstance(given, list | tuple) else [given] * max(1, count)
        if len(listed) != max(1, count):
            cause = f"has {counted(len(listed), 'value')} for {counted(count, 'column')}"
            raise InputError("max_load", f"{cause} of weights; give one, or one for each")
        capacities = getattr(self.goods.assignment, "capacities", None) or [None] * len(self.berths)
        own = [(berth.max_load, capacity) for berth, capacity in zip(self.berths, capacities)]
        loads = []
        for at, value in enumerate(listed):
            most = None if value is None else self._amount(value, "max_load", at)
            limits = ((most, *(() if at else mine)) for mine in own)
            loads.append([min((n for n in ends if n is not None), default=None) for ends in limits])
        return loads

    def _loads(self) -> None:
        rules, by_machine, loads = self.rules, self.goods.assignment, self._greatest_loads()
        if all(most is None for limits in loads for most in limits):
            if self.asked.kerf is not None:
                cause = "is lost from a part's length; --max-load or --parts gives one"
                raise InputError("kerf", cause)
            return
        if not (by_machine or self.scores):
            raise InputError("weights", "missing from the instance, and needed for a greatest load")
        for at, limits in enumerate(loads):
            columns = self.sizes_on if by_machine else [self.scores[at]]
            columns = columns if at else list(map(self.with_kerf, columns))
            is_shared = not by_machine and len(set(limits)) == 1
            what = quoted(self.scores[at].name) if loads[1:] else "load"
            for kind, most in enumerate(limits[:1] if is_shared else limits):
                if most is not None:
                    kinds, shown = None if is_shared else (kind,), in_notation(most, self._way(at))
                    name = f"{rules.whose(kinds)} has a {what} of at most {shown}"
                    column = columns[kind if by_machine else 0]
                    rules.limit(name, column, None, most + self.kerf * (not at), kinds)

    @cached_property
    def origin(self) -> list[str | None]:
        return next((column.values for column in self.goods.marked("from")), [])

    @cached_property
    def homes(self) -> dict[int, int | None]:
        """The kind that each element comes from, if it is no newcomer."""
        kind_of = {berth.name: at for at, berth in enumerate(self.berths)}
        return {e: kind_of.get(name) for e, name in enumerate(self.origin) if name}

    def _places(self) -> None:
        rules, kind_of = self.rules, {berth.name: at for at, berth in enumerate(self.berths)}
        for name, values in self.goods.marked("fixed"):
            for e, value in enumerate(values):
                if value:
                    rules.fix(e, kind_of[value])
            self._note_if_idle(any(values), name, "is empty")
        if (most := self.asked.count("max_moves")) is not None:
            if not self.origin:
                raise InputError("max_moves", "needs --from-column, which says where each row is")
            name = f"at most {counted(most, 'row moves', 'rows move')}" if most else "nobody moves"
            rules.listed.append(Overall(name, rules.moves(self.homes), None, mpq(most)))

    def hint(self) -> Answer:
        """Everyone stays where they are."""
        held: dict[int, list[int]] = {}
        for e, kind in self.homes.items():
            if kind is not None:
                held.setdefault(kind, []).append(e)
        each = self.rules.copies_of
        return [Part(kind, own, [each(e).each for e in own]) for kind, own in sorted(held.items())]
