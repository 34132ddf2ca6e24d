"""The names of a matroid's groups. They serve messages and pages, and change no rule."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from certify.answers.certificate import Json
from certify.values.errors import InputError
from certify.values.names import name_of


def names_of_groups(labels: Iterable[Hashable] | None, count: int) -> list[str | None]:
    """A name for each of `count` groups; None for a group without one."""
    if labels is None:
        return [None] * count
    names = [None if label is None else name_of(label) for label in labels]
    if len(names) != count:
        raise InputError("group_names", f"has {len(names)} entries for {count} groups")
    return names


def with_names(groups: list[Json], names: list[str | None]) -> list[Json]:
    """The groups' JSON, each led by its name if it has one."""
    return [g if name is None else {"name": name, **g} for g, name in zip(groups, names)]
