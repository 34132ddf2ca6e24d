"""The shape of a 0/1 program that a search by prices looks for: knapsacks, or a basis."""

from __future__ import annotations

from certify.engines.exact.ranks import RankRows
from certify.engines.splitting.capped import Capped
from certify.engines.splitting.programs import SplitProgram
from certify.models.splits.model import Rule


def is_priced(question: Capped) -> bool:
    """Whether the question's program has only 0/1 choices of copies, and at most a basis."""
    model = question.model
    if question.last.type not in ("total", "greatest") or any(k.optional for k in model.kinds):
        return False
    if any(own.type in ("spread", "misses") for own in model.objectives):
        return False
    if any(m.mean for own in model.objectives for m in own.measures):
        return False
    if any(min(own[1:]) != 1 for own in model.copies or ()):
        return False
    if any(rule.or_zero for rule in model.part_rules):
        return False
    if model.matroid is None:
        return True
    (kind, *others), rank = model.kinds, model.matroid.rank()
    sized = (own for own in model.part_rules if model.is_size(own.column))
    is_one = not others and kind.count == 1 and kind.only is None
    return is_one and any(own.least == own.most == rank for own in sized)


class Choosing:
    """`limits` are the program's inequalities. `shelves` has, for each part, those on its load.

    No value is above `ceiling` units.
    """

    def __init__(self, program: SplitProgram) -> None:
        self.program, self.model, split = program, (model := program.model), program.split
        self.matroid, self.size = split.matroid, model.objective
        self.is_makespan = program.capped.last.type == "greatest"
        known = {*model.measured, *(row + side for row in model.equations for side in (0, 1))}
        self.limits = [row for row in range(1, len(model.rows)) if row not in known]
        amounts = (model.rows[row].terms.items() for row in model.measured)
        self.ceiling = sum(abs(a) for terms in amounts for v, a in terms if v < self.size)
        self.is_assignment = not self.matroid and all(
            own.least == own.most == 1 for own in split.copies or ()
        )
        self.shelves = self._shelves() if self.is_assignment else []
        self.has_side_rows = not set(self.limits) <= {row for own in self.shelves for row in own}

    def _shelves(self) -> list[list[int]]:
        program, rows, parts = self.program, self.model.rows, range(len(self.program.kinds))

        def fills(pair: tuple[int, Rule]) -> tuple[bool, int]:
            return not pair[1].column.is_count, len(pair[1].column.elements)

        loads = [
            [own for own in program.rule_rows[p] if not own[1].column.is_signed] for p in parts
        ]
        capacities = [max(own, key=fills)[0] for own in loads] if all(loads) else []
        measured = self.model.measured if self.is_makespan else []
        is_plain = all(
            a > 0 for row in measured for v, a in rows[row].terms.items() if v < self.size
        )
        if len(measured) != len(parts) or not is_plain:
            measured = []
        if measured and any(
            rows[one].terms.keys() | {self.size} != rows[other].terms.keys()
            for one, other in zip(capacities, measured)
        ):
            capacities = []
        return list(map(list, zip(*filter(None, [capacities, measured]))))

    def ranks(self) -> RankRows | None:
        return RankRows(self.matroid, 1, self.program.size_equation) if self.matroid else None
