"""The instance that a certificate must hold to be about the user's own file and flags.

A certificate supplies its question, which the verdict states: the kind, and the number of parts or
their sizes. Every rule comes from the user who checks, so it cannot pass by choosing easier ones.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from certify.ground.certificate import Json
from certify.ground.errors import InputError
from certify.ground.numbers import quoted, rational, whole
from certify.inputs import Loaded, costs_as_costs, matroid_problem, read_amount, require_no_rules
from certify.inputs.options import flag
from certify.inputs.part_limits import MOST_PARTS, Limited, apply_limits
from certify.things.degrees import with_max_degree
from certify.things.instances import AssignmentInstance, Certifiable, FlowInstance, ItemList

# The field of a claim that says that its number of parts is the best.
_EXTREMES = {"least": "fewest", "most": "most"}


class Inapplicable(InputError):
    """A limit was given that the certificate's command does not have."""


@dataclass(frozen=True)
class Subject:
    """What certificates must be about. `limits` are the options that were given, such as `size`.

    `content` is a JSON file's, which the checker compares itself. `loaded` is certify's reading
    of the instance: a verdict that leans on it says so. `other` is an intersection's second input.
    `question` has what the user insists on of `k`, `sizes`, `shares` and `max_load`.
    """

    loaded: Loaded
    content: bytes | None = None
    limits: Mapping[str, Any] = field(default_factory=dict)
    other: Loaded | None = None
    question: Mapping[str, Any] = field(default_factory=dict)

    def instances(self, certificate: Json) -> list[Json]:
        """The instances that the certificate may hold. It need not have been verified."""
        kind = certificate["kind"]
        takes, build = _COMMANDS.get(kind, ((), _as_read))
        for limit in [*self.limits, *["other"] * (self.other is not None)]:
            if limit not in takes:
                name = "a second --instance" if limit == "other" else flag(limit)
                raise Inapplicable(name, f"does not apply to a certificate of the kind {kind}")
        for option, wanted in self.question.items():
            self._require_question(option, wanted, kind, certificate["claim"])
        built = [instance.to_json() for instance in build(self, certificate["claim"])]
        return [_named_like(instance, certificate["instance"]) for instance in built]

    def _require_question(self, option: str, wanted: Any, kind: str, claim: Json) -> None:
        name = "-k" if option == "k" else flag(option)
        stated = claim.get("k", claim.get("m")) if option == "k" else claim.get(option)
        if stated is None and not ("parts" in claim and option in ("sizes", "shares")):
            raise Inapplicable(name, f"does not apply to a certificate of the kind {kind}")
        if option == "k" and wanted in _EXTREMES:
            same = claim.get(_EXTREMES[wanted]) is True
        elif option in ("k", "max_load"):
            notation = self.loaded.notations.get("weight") if option == "max_load" else None
            same = read_amount(wanted, notation, name) == rational(stated)
        else:
            listed = wanted.replace("%", "").split(",") if isinstance(wanted, str) else wanted
            same = [rational(entry, name) for entry in listed] == list(map(rational, stated or ()))
        if not same:
            found = "equal parts" if stated is None else quoted(stated)
            raise InputError(name, f"is {quoted(wanted)}, but the certificate is for {found}")

    def limited(self, even_parts: int | None = None) -> Limited:
        return apply_limits(self.loaded, even_parts=even_parts, **self.limits)


Instances = Iterator[Certifiable]


def _as_read(subject: Subject, claim: Json) -> Instances:
    yield _whole(subject.loaded)


def _whole(loaded: Loaded) -> Certifiable:
    require_no_rules(loaded)
    if isinstance(loaded, AssignmentInstance | FlowInstance):
        return loaded
    return matroid_problem(loaded)


def _limited(subject: Subject, claim: Json) -> Instances:
    yield subject.limited().instance


def _halves(subject: Subject, claim: Json) -> Instances:
    yield subject.limited(even_parts=2).instance


def _no_partition(subject: Subject, claim: Json) -> Instances:
    yield subject.limited(even_parts=whole(claim.get("k"), "k", least=1, most=MOST_PARTS)).instance


def _partition(subject: Subject, claim: Json) -> Instances:
    """Without a limit, `partition` asks for even sizes and counts, and so must the claim."""
    limited = subject.limited(even_parts=whole(claim.get("k"), "k", least=1, most=MOST_PARTS))
    if not limited.even or claim.get("even") is True:
        yield limited.instance
    elif _is_even(subject.loaded, claim["parts"]):  # as `wrap_partition` claims it
        yield subject.limited().instance
    else:
        cause = "without --size or --capacity, the parts' sizes and their counts from each group"
        raise InputError("", f"{cause} must differ by at most one, and these do not")


def _is_even(loaded: Loaded, parts: list[list[str]]) -> bool:
    groups = dict(zip(loaded.elements, loaded.groups or ())) if isinstance(loaded, ItemList) else {}
    counts = [Counter(map(groups.get, part)) for part in parts]
    rows = [[count[group] for count in counts] for group in set(groups.values()) - {None}]
    return all(max(row) - min(row) <= 1 for row in [list(map(len, parts)), *rows])


def _with_rows(subject: Subject, claim: Json) -> Instances:
    """A lone column of costs holds the weights for some commands, and the costs for others."""
    as_costs = [costs_as_costs(subject.loaded)] if subject.loaded.weights_are_costs else []
    for loaded in *as_costs, subject.loaded:
        degree = subject.limits.get("max_degree")
        yield _whole(loaded) if degree is None else with_max_degree(_whole(loaded), degree)


def _optimum(subject: Subject, claim: Json) -> Instances:
    from certify.problems.optimising import posed

    yield posed(subject.loaded, **subject.limits)


def _numbers(subject: Subject, claim: Json) -> Instances:
    from certify.problems.rounding.plain import numbers_of

    if not isinstance(subject.loaded, ItemList):
        raise InputError("", "this is no plain column or table of numbers")
    yield numbers_of(subject.loaded)


def _teams(subject: Subject, claim: Json) -> Instances:
    from certify.problems.teams.request import roster_of

    yield roster_of(subject.loaded)


def _packing(subject: Subject, claim: Json) -> Instances:
    from certify.problems.packing import packing_instance

    yield packing_instance(subject.loaded, **subject.limits)


def _intersection(subject: Subject, claim: Json) -> Instances:
    from certify.problems.packing import intersection_instance

    if subject.other is None:
        raise InputError("", "an intersection is of two inputs; give --instance for each")
    yield intersection_instance(subject.loaded, subject.other, **subject.limits)


def _for_each(
    kinds: str, takes: tuple[str, ...], build: Callable[[Subject, Json], Instances]
) -> dict[str, tuple[tuple[str, ...], Callable[[Subject, Json], Instances]]]:
    return dict.fromkeys(kinds.split(), (takes, build))


_PART = "size", "capacity"
# For each kind, the limits that its command has, and how that command builds its instance.
_COMMANDS = (
    _for_each("partition", _PART, _partition)
    | _for_each("no-partition", _PART, _no_partition)
    | _for_each("schedule exact-schedule bin-packing no-bin-packing", _PART, _limited)
    | _for_each("blocks outside-blocks separation", _PART, _halves)
    | _for_each("optimum no-solution", ("max_degree",), _optimum)
    | _for_each("teams no-teams", (), _teams)
    | _for_each("rounded-numbers", (), _numbers)
    | _for_each("packing no-packing", _PART, _packing)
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
