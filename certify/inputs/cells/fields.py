"""Typed access to a JSON instance. Every error names its place."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Integral
from typing import Any, TypeVar

from gmpy2 import mpq

from certify.values.errors import InputError
from certify.values.names import index_names, look_up, name_of, suggestion
from certify.values.numbers import quoted, rational

T = TypeVar("T")


class WrittenNumber(str):
    """A JSON number, kept as its text so that no float ever holds it."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


def _found(value: object) -> str:
    if isinstance(value, bool) or value is None:
        return {True: "true", False: "false", None: "null"}[value]
    return quoted(value)


@dataclass(frozen=True, slots=True)
class Field:
    """A value and its place, such as `matroid.groups[2]`."""

    value: Any
    place: str = ""

    def error(self, cause: str) -> InputError:
        return InputError(self.place, cause)

    def _mapping(self) -> Mapping[Any, Any]:
        if not isinstance(self.value, Mapping):
            raise self.error(f"expected an object, found {_found(self.value)}")
        return self.value

    def _inner(self, key: str) -> str:
        return f"{self.place}.{key}" if self.place else key

    def only(self, *allowed: str) -> Field:
        """Refuse any other key, and offer the nearest allowed one."""
        for key in self._mapping():
            if key not in allowed:
                hint = suggestion(str(key), allowed) or f"; the keys here are {', '.join(allowed)}"
                raise self.error(f"unknown key {quoted(key)}{hint}")
        return self

    def __contains__(self, key: str) -> bool:
        return key in self._mapping()

    def __getitem__(self, key: str) -> Field:
        if key not in self:
            raise self.error(f"the key {quoted(key)} is missing")
        return Field(self.value[key], self._inner(key))

    def values(self) -> list[Any]:
        """A list's raw entries."""
        if isinstance(self.value, str | bytes | Mapping) or not hasattr(self.value, "__iter__"):
            raise self.error(f"expected a list, found {_found(self.value)}")
        return list(self.value)

    def items(self) -> list[Field]:
        return [Field(value, f"{self.place}[{at}]") for at, value in enumerate(self.values())]

    def entries(self) -> list[tuple[Field, Field]]:
        """An object's keys and values."""
        places = [f"{self.place}[{quoted(key)}]" for key in self._mapping()]
        return [(Field(k, p), Field(v, p)) for (k, v), p in zip(self.value.items(), places)]

    def name(self) -> str:
        """A string. An integer stands for its digits."""
        value = self.value
        if isinstance(value, Integral) and not isinstance(value, bool):
            return name_of(int(value))
        if not isinstance(value, str) or (
            isinstance(value, WrittenNumber) and not value.lstrip("-").isdigit()
        ):
            raise self.error(f"expected a name, found {_found(value)}")
        return str.__str__(value)

    def names(self) -> list[str]:
        return [
            value if type(value) is str else Field(value, f"{self.place}[{at}]").name()
            for at, value in enumerate(self.values())
        ]

    def new_names(self) -> dict[str, int]:
        """Distinct names, as the position of each."""
        return index_names(self.names(), self.place)

    def known(self, index: Mapping[str, int], noun: str) -> int:
        return look_up(index, self.name(), self.place, noun)

    def number(self, read: Callable[[Any, str], mpq] = rational) -> mpq:
        if self.value is None or isinstance(self.value, bool):
            raise self.error(f"expected a number, found {_found(self.value)}")
        return read(self.value, self.place)

    def optional(self, key: str, read: Callable[[Any, str], mpq] = rational) -> mpq | None:
        return self[key].number(read) if key in self else None

    @contextmanager
    def enclosing(self) -> Iterator[None]:
        """Place the errors of a constructor, which knows only its own arguments, in this field."""
        try:
            yield
        except InputError as error:
            raise InputError(self._inner(error.place), error.cause) from None


class Records:
    """A long list of objects, read a column at a time."""

    def __init__(self, field: Field, *allowed: str) -> None:
        self._place, self._records, keys = field.place, field.values(), set(allowed)
        for at, record in enumerate(self._records):
            if type(record) is not dict or not record.keys() <= keys:
                self[at].only(*allowed)

    def __getitem__(self, at: int) -> Field:
        return Field(self._records[at], f"{self._place}[{at}]")

    def column(self, key: str, read: Callable[[Field], T]) -> list[T]:
        """Every object's value for `key`. A spelling that recurs is read only once."""
        return self._column(key, lambda record: read(record[key]))

    def optional(self, key: str) -> list[mpq | None]:
        return self._column(key, lambda record: record.optional(key))

    def written(self, key: str) -> set[Any]:
        """The distinct raw values of a column of numbers that has been read."""
        return {record.get(key) for record in self._records}

    def _column(self, key: str, read: Callable[[Field], T]) -> list[T]:
        absent = object()
        values = [record.get(key, absent) for record in self._records]
        kinds = set(map(type, values))
        if not kinds <= {str, WrittenNumber, int, object}:
            return [read(self[at]) for at in range(len(values))]
        spellings = values if len(kinds) == 1 else list(zip(map(type, values), values))
        first = dict(zip(reversed(spellings), reversed(range(len(values)))))
        # In the file's order, so that an error is the first one.
        known = {spellings[at]: read(self[at]) for at in sorted(first.values())}
        return list(map(known.__getitem__, spellings))
