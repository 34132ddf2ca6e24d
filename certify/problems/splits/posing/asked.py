"""The options that say what is asked of a split, beside the columns that the reader finds."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, get_args

from gmpy2 import mpq

from certify.inputs import ReadingKeywords, Vector
from certify.inputs.part_limits import MOST_PARTS
from certify.values.errors import InputError
from certify.values.numbers import quoted, rational, show, whole

# What is to be least.
Aim = Literal["spread", "makespan", "parts", "cost"]
Balance = Literal["totals", "means"]
# Numbers in a list, or as the command line has them: "20,20,36".
Amounts = Iterable[Any] | str


class RuleKeywords(ReadingKeywords, total=False):
    """The rules that `partition`, `schedule`, `optimise`, `audit` and `check` all take."""

    objective: Aim | None
    free_sizes: bool
    parts: Any
    kerf: Any
    max_moves: int | None
    minimum: int | None
    balance: Balance | None
    variation: bool
    places: int | None
    each: int | None


@dataclass(frozen=True, kw_only=True)
class Asked:
    """docs/rules.md describes each. None and False ask nothing."""

    objective: Aim | None = None
    k: int | str | None = None
    sizes: Amounts | None = None
    shares: Amounts | None = None
    max_load: Any = None
    parts: Any = None
    size: int | None = None
    places: int | None = None
    free_sizes: bool = False
    bases: bool = False
    capacity: int | None = None
    minimum: int | None = None
    max_degree: int | None = None
    kerf: Any = None
    each: int | None = None
    max_moves: int | None = None
    balance: Balance | None = None
    variation: bool = False
    weights: Vector | None = None
    costs: Vector | None = None
    rows: Any = None
    # Of an answer that is to be judged.
    part_names: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for option, words in ("objective", Aim), ("balance", Balance):
            if (value := getattr(self, option)) not in (None, *get_args(words)):
                allowed = ", ".join(get_args(words))
                raise InputError(option, f"expected one of {allowed}; found {quoted(value)}")
        for first, second in ("sizes", "shares"), ("sizes", "free_sizes"), ("sizes", "parts"):
            if {first, second} <= self.given():
                raise InputError(first, f"cannot be used with {second}")
        for option in {"sizes", "shares"} & self.given() if self.is_least else ():
            raise InputError(
                "k", f"least cannot be used with {option}, which fix the parts' number"
            )
        # Some iterables can be read only once.
        for option in "weights", "costs", "rows", "sizes", "shares":
            if isinstance(value := getattr(self, option), Iterator):
                object.__setattr__(self, option, list(value))

    @classmethod
    def taken_from(cls, keywords: dict[str, Any]) -> Asked:
        """Removes its own from the keywords. `costs=True` says how to read, and stays."""
        own = {f.name for f in fields(cls)} - (
            {"costs"} if keywords.get("costs") is True else set()
        )
        if keywords.get("costs") is False:
            del keywords["costs"]
        return cls(**{name: keywords.pop(name) for name in own & keywords.keys()})

    def given(self) -> set[str]:
        values: Mapping[str, Any] = vars(self)
        given = {name for name, value in values.items() if value is not None and value is not False}
        return (
            given
            - {"objective", "part_names"}
            - ({"balance"} if self.balance == "totals" else set())
        )

    @property
    def is_least(self) -> bool:
        return isinstance(self.k, str) and self.k.strip() == "least"

    def count(self, option: str, least: int = 0) -> int | None:
        value = getattr(self, option)
        return None if value is None else whole(value, option, least=least)

    def part_count(self, place: str = "k") -> int | None:
        if self.k is None or self.is_least:
            return None
        if isinstance(self.k, str) and self.k.strip().isalpha():
            raise InputError(
                place, f'expected a number of parts or "least", found {quoted(self.k)}'
            )
        return whole(self.k, place, least=1, most=MOST_PARTS)

    def amounts(self) -> list[mpq] | None:
        """The sizes or the shares."""
        key, given = ("shares", self.shares) if self.sizes is None else ("sizes", self.sizes)
        if given is None:
            return None
        if not isinstance(given, Iterable):
            raise InputError(key, f"expected a number for each part, found {quoted(given)}")
        entries = given.split(",") if isinstance(given, str) else list(given)
        if not entries:
            raise InputError(key, "is empty; give a number for each part")
        if key == "shares" and all(isinstance(e, str) and e.strip().endswith("%") for e in entries):
            entries = [entry.strip()[:-1] for entry in entries]
        amounts = [rational(entry, f"{key}[{at}]") for at, entry in enumerate(entries)]
        for at, amount in enumerate(amounts):
            if amount <= 0 or (key == "sizes" and amount % 1):
                kind = "a positive whole number" if key == "sizes" else "positive"
                raise InputError(f"{key}[{at}]", f"must be {kind}, found {show(amount)}")
        if (count := self.part_count()) not in (None, len(amounts)):
            raise InputError("k", f"is {count}, but there are {len(amounts)} {key}")
        return amounts
