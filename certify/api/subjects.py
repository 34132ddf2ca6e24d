"""The instance that a certificate must hold to be about the user's own file and flags.

Every rule comes from the user who checks, so a certificate cannot pass by choosing easier ones.
`split_subjects.py` has the kinds that are about splits.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from certify.answers.certificate import Json
from certify.inputs import Loaded, costs_as_costs, matroid_problem, require_no_rules
from certify.inputs.options import flag
from certify.inputs.part_limits import Limited, apply_limits
from certify.models.degrees import with_max_degree
from certify.models.instances import AssignmentInstance, Certifiable, FlowInstance, ItemList
from certify.values.errors import InputError
from certify.values.numbers import quoted, rational

# The kinds whose whole question `pose` makes, even where the checker has compared the instance.
SPLIT_KINDS = frozenset(
    "split no-split partition no-partition schedule exact-schedule bin-packing no-bin-packing "
    "teams no-teams optimum no-solution".split()
)


class Inapplicable(InputError):
    """An option was given that the certificate's command does not have."""


@dataclass(frozen=True)
class UsersQuestion:
    """What certificates must be about. `options` are those that were given, such as `size`.

    `content` is a JSON file's, which the checker compares itself. `loaded` is certify's reading
    of the instance: a verdict that leans on it says so. `other` is an intersection's second input.
    """

    loaded: Loaded
    content: bytes | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    other: Loaded | None = None

    @property
    def limits(self) -> dict[str, Any]:
        return {key: value for key, value in self.options.items() if key not in ("k", "total")}

    def instances(self, certificate: Json) -> list[Json]:
        """The instances that the certificate may hold. It need not have been verified."""
        kind, claim = certificate["kind"], certificate["claim"]
        takes, build = _COMMANDS.get(kind, ((), _as_read))
        if kind in SPLIT_KINDS:
            takes = tuple(self.options.keys() - {"total"})
        for option in [*self.options, *["other"] * (self.other is not None)]:
            if option not in takes:
                name = {"other": "a second --instance", "k": "-k"}.get(option, flag(option))
                raise Inapplicable(name, f"does not apply to a certificate of the kind {kind}")
        if kind in SPLIT_KINDS:
            from certify.api.split_subjects import split_instances

            built = split_instances(self.loaded, self.options, certificate)
        else:
            built = [instance.to_json() for instance in build(self, claim)]
        return [_named_like(instance, certificate["instance"]) for instance in built]

    def limited(self, even_parts: int | None = None) -> Limited:
        return apply_limits(self.loaded, even_parts=even_parts, **self.limits)


Instances = Iterator[Certifiable]


def _as_read(subject: UsersQuestion, claim: Json) -> Instances:
    yield _whole(subject.loaded)


def _whole(loaded: Loaded) -> Certifiable:
    require_no_rules(loaded)
    if isinstance(loaded, AssignmentInstance | FlowInstance):
        return loaded
    return matroid_problem(loaded)


def _halves(subject: UsersQuestion, claim: Json) -> Instances:
    yield subject.limited(even_parts=2).instance


def _with_rows(subject: UsersQuestion, claim: Json) -> Instances:
    """A lone column of costs holds the weights for some commands, and the costs for others."""
    as_costs = [costs_as_costs(subject.loaded)] if subject.loaded.weights_are_costs else []
    for loaded in *as_costs, subject.loaded:
        degree = subject.limits.get("max_degree")
        yield _whole(loaded) if degree is None else with_max_degree(_whole(loaded), degree)


def _numbers(subject: UsersQuestion, claim: Json) -> Instances:
    from certify.problems.rounding.plain import numbers_of
    from certify.problems.rounding.seats import require_same_total

    if not isinstance(subject.loaded, ItemList):
        raise InputError("", "this is no plain column or table of numbers")
    numbers = numbers_of(subject.loaded)
    require_same_total({"claim": claim}, subject.options.get("total"), numbers.scores)
    yield numbers


def _packing(subject: UsersQuestion, claim: Json) -> Instances:
    from certify.problems.packing import packing_instance

    wanted = subject.options.get("k", claim["k"])
    if not (claim.get("most") if wanted == "most" else rational(wanted, "-k") == claim["k"]):
        raise InputError("-k", f"is {quoted(wanted)}, but the certificate is for {claim['k']}")
    yield packing_instance(subject.loaded, **subject.limits)


def _intersection(subject: UsersQuestion, claim: Json) -> Instances:
    from certify.problems.packing import intersection_instance

    if subject.other is None:
        raise InputError("", "an intersection is of two inputs; give --instance for each")
    yield intersection_instance(subject.loaded, subject.other, **subject.limits)


def _for_each(
    kinds: str, takes: tuple[str, ...], build: Callable[[UsersQuestion, Json], Instances]
) -> dict[str, tuple[tuple[str, ...], Callable[[UsersQuestion, Json], Instances]]]:
    return dict.fromkeys(kinds.split(), (takes, build))


_PART = "size", "capacity"
# For each kind, the limits that its command has, and how that command builds its instance.
_COMMANDS = (
    _for_each("blocks outside-blocks separation", _PART, _halves)
    | _for_each("rounded-numbers", ("total",), _numbers)
    | _for_each("packing no-packing", (*_PART, "k"), _packing)
    | _for_each("intersection", (*_PART, "other"), _intersection)
    | _for_each("rounding lp-optimum infeasible-limits", ("max_degree",), _with_rows)
)


def _named_like(ours: Any, theirs: Any) -> Any:
    """Our instance, without the names of groups that the certificate leaves unnamed."""
    if not (isinstance(ours, dict) and isinstance(theirs, dict)):
        return ours
    alike = dict(ours)
    for key in ours.keys() & theirs.keys() & {"matroid", "of", "other"}:
        alike[key] = _named_like(ours[key], theirs[key])
    for key in ours.keys() & theirs.keys() & {"groups", "summands"}:
        if isinstance(theirs[key], list) and len(theirs[key]) == len(ours[key]):
            alike[key] = list(map(_named_like, ours[key], theirs[key]))
    if "name" not in theirs:
        alike.pop("name", None)
    return alike
