"""What the exact search is asked, and what it answers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from certify.engines.exact.model import IntegerProgram
from certify.engines.exact.presolve import Inequality
from certify.engines.exact.proof import Step
from certify.engines.exact.ranks import RankRows

WORK_SPENT = "the allowed work was spent"


@dataclass
class Task:
    """A model, valid choices to start from, and what else helps to search it.

    `order` lists the choices in a natural order. `implied` rows follow from the model's own.
    `floor` is a lower bound with its proof. If no valid choices are known, `start` is None, and
    `ceiling` is the greatest objective, in units, that is of any interest.
    """

    model: IntegerProgram
    start: list[int] | None
    order: Sequence[int] = ()
    ranks: RankRows | None = None
    implied: list[Inequality] = field(default_factory=list)
    floor: tuple[int, Step] | None = None
    ceiling: int | None = None


@dataclass(frozen=True)
class Outcome:
    """`choices` attain `upper`, and `proof` shows that nothing is below `lower`, both in units.

    `stopped` says which limit ended the search, and `work` how much of it was counted.
    Until valid choices are `found`, `choices` is empty and `upper` is one above the task's
    ceiling: if `lower` reaches it, there are none.
    """

    choices: list[int]
    upper: int
    lower: int
    proof: Step
    stopped: str | None = None
    found: bool = True
    work: int = 0
