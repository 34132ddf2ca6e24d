"""`pose`: the one place where a file and flags become a model."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from certify.inputs import Loaded, require_settled_counts
from certify.inputs.building.table_instances import NO_WEIGHTS
from certify.models.instances import Instance, ItemList, MatroidInstance
from certify.models.splits.model import Answer, SplitModel
from certify.problems.splits.posing.asked import Aim, Asked
from certify.problems.splits.posing.drafting import Draft
from certify.problems.splits.posing.goods import Goods
from certify.problems.splits.posing.objectives import objectives_of
from certify.values.errors import InputError
from certify.values.written import Notation

Command = Literal["partition", "schedule", "optimise", "audit"]
Released = Literal["partition", "schedule", "bin-packing", "teams", "optimum"]

_OF_TEAMS = {"--together-column", "--apart-column", "--weight-column", "--group-column"}


@dataclass(frozen=True)
class Stated:
    """A model, with all that it takes to tell the user of an answer in the user's own terms.

    `headline` is the objective that the command is for. Rows start from `origin`. Element e is of
    the input's row `rows[e]`, where the two differ.
    """

    model: SplitModel
    labels: Sequence[Hashable]
    headline: int = 0
    source: Instance = field(default_factory=Instance)
    notes: tuple[str, ...] = ()
    notations: Mapping[str, Notation] = field(default_factory=dict)
    origin: Sequence[str | None] = ()
    hint: Answer = ()
    rows: Sequence[int] | None = None
    # The name of the rule on sizes, if the user never asked for it.
    evenness: str | None = None


@dataclass(frozen=True)
class Posed:
    """A question. `stated` has its model; `released` names the kind that it had before `split`."""

    goods: Goods
    asked: Asked
    aim: Aim
    released: Released | None

    @cached_property
    def draft(self) -> Draft:
        return Draft(self.goods, self.asked, self.aim)

    @cached_property
    def stated(self) -> Stated:
        draft, goods = self.draft, self.goods
        objectives, headline = objectives_of(draft, in_teams=self.released == "teams")
        rules = draft.rules
        model = SplitModel(
            goods.names,
            rules.kinds,
            rules.listed,
            objectives,
            rules.copies,
            goods.matroid,
            draft.shown,
        )
        source = goods.instance
        notes = (*source.notes, *draft.notes, *source.hints * (self.aim == "spread"))
        notations = {**source.notations, **draft.notations}
        evenness = rules.listed[0].name if draft.is_even and draft.asked.shares is None else None
        start = draft.origin, draft.hint()
        return Stated(
            model, goods.labels, headline, source, notes, notations, *start, goods.rows, evenness
        )


def pose(loaded: Loaded, asked: Asked, command: Command) -> Posed:
    """The command says what is to be least, unless `asked` or the file does."""
    if (
        isinstance(loaded, ItemList)
        and not {"k", "sizes", "shares", "max_load", "parts"} & asked.given()
    ):
        asked = replace(asked, max_load=loaded.max_load, k=loaded.machine_count)
    aim = asked.objective or _aim(loaded, asked, command)
    if aim == "parts" and not asked.is_least:
        require_settled_counts(loaded)
    goods = Goods.of(loaded, asked, as_costs=aim == "cost")
    instance = goods.instance
    if aim == "cost" and isinstance(instance, MatroidInstance):
        _require_a_choice(instance, asked)
        if (
            instance.costs is None
            and instance.weights is not None
            and (instance.matroid or instance.rows)
        ):
            notes = *instance.notes, "There are no costs, so the weights are taken as costs."
            goods = replace(goods, instance=replace(instance, costs=instance.weights, notes=notes))
    return Posed(goods, asked, aim, _released(goods, asked, aim))


def _require_a_choice(instance: MatroidInstance, asked: Asked) -> None:
    if instance.matroid or instance.rows or "choice" in instance.marks or asked.parts is not None:
        return
    if instance.costs is None or not (instance.asks or asked.given() - {"costs"}):
        cause = "is a plain list, so nothing limits the choice"
        needs = "jobs and machines, a graph, or items with costs or profits and a --max-load"
        raise InputError("instance", f"{cause}; `optimise` needs {needs}")


def _aim(loaded: Loaded, asked: Asked, command: Command) -> Aim:
    given = asked.given()
    edges = getattr(loaded, "edges", None)
    has_costs = any(edge.cost is not None for edge in edges or ()) or "choice" in loaded.marks
    has_costs |= bool(loaded.maximised)
    if command == "optimise" and edges is None:
        offered = (getattr(loaded, key, None) for key in ("matroid", "rows", "costs"))
        has_costs |= any(own is not None for own in offered) or loaded.weights_are_costs
        has_costs |= bool(given & {"costs", "rows", "max_degree"})
    if command == "partition":
        return "spread"
    if has_costs and command != "schedule":
        return "cost"
    is_counted = bool(given & {"k", "sizes", "shares"}) and not asked.is_least
    is_filled = "max_load" in given or ("parts" in given and _is_stock(loaded, asked))
    if asked.is_least or (is_filled and not is_counted and edges is None):
        return "parts"
    if command == "audit":
        return (
            "spread" if edges is None and not getattr(loaded, "machine_count", None) else "makespan"
        )
    if edges is None and not (
        is_counted or "parts" in given or loaded.marks.keys() & {"fixed", "from"}
    ):
        if command == "schedule":
            raise InputError(
                "m", "give the number of machines (-m), or their most load (--max-load)"
            )
        if command == "optimise":
            return "cost"
    return "makespan"


def _is_stock(loaded: Loaded, asked: Asked) -> bool:
    """Parts with a length or a cost, and without a speed, are used only as far as needed."""
    from certify.inputs.part_tables import read_parts

    rows = read_parts(asked.parts, loaded.notations.get("weight"))
    is_priced = any(row.max_load is not None or row.cost is not None for row in rows)
    return is_priced and all(row.speed is None for row in rows)


def _only_groups(goods: Goods, asked: Asked) -> bool:
    """Whether there are groups to spread, and the reader has missed no weights."""
    loaded = goods.loaded
    if not isinstance(loaded, ItemList) or loaded.weights or asked.given() != {"k"}:
        return False
    lacks_weights = any(note.startswith(NO_WEIGHTS) for note in loaded.notes)
    return bool(loaded.categories) and not (lacks_weights or asked.is_least)


def _released(goods: Goods, asked: Asked, aim: Aim) -> Released | None:
    instance = goods.instance
    given, asks = asked.given(), set(goods.loaded.asks)
    if goods.assignment:
        has_costs = any(edge.cost is not None for edge in goods.assignment.edges)
        is_own = aim == ("cost" if has_costs else "makespan")
        return "optimum" if is_own and not given and not asks else None
    if aim == "cost":
        is_limited = goods.matroid or getattr(instance, "rows", None)
        is_plain = given <= {"max_degree", "costs", "rows"} and not asks
        return "optimum" if is_limited and is_plain else None
    if not asks and not instance.negative_weight:
        rest = given - {"weights", "size", "capacity"}
        if aim == "spread" and rest - {"bases"} <= {"k"} and not _only_groups(goods, asked):
            return "partition"
        if aim == "makespan" and rest <= {"k"} and not asked.is_least:
            return "schedule"
        if aim == "parts" and rest == {"max_load"} and not isinstance(asked.max_load, list):
            return "bin-packing"
    is_roster = not goods.matroid and asks <= _OF_TEAMS and not asked.is_least
    is_teams = aim == "spread" and given <= {"k", "sizes", "shares", "weights"}
    return "teams" if is_roster and is_teams else None
