"""Bin packing: the fewest machines on which no load exceeds a limit."""

from __future__ import annotations

from bisect import bisect_left, insort
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Json
from certify.engines import tariffs
from certify.engines.closing import WORK, Gap, alike_gap
from certify.engines.solver import Manner
from certify.engines.splitting.guaranteed import guaranteed
from certify.engines.work import Effort
from certify.inputs import read_amount
from certify.inputs.part_limits import Limited
from certify.models.matroids import IndependentSet
from certify.problems.splits.posing.pose import Posed
from certify.problems.splits.released.equitable import (
    equitable_model,
    first_fewest,
    first_parts,
    limited_of,
    proved,
)
from certify.problems.splits.released.equitable_claims import describe_schedule, too_long
from certify.problems.splits.released.equitable_results import BinPackingResult, result_fields
from certify.values.budget import Budget
from certify.values.errors import LimitReached
from certify.values.numbers import nonnegative, text


def max_load_of(posed: Posed) -> mpq:
    notation = posed.goods.instance.notations.get("weight")
    return nonnegative(read_amount(posed.asked.max_load, notation, "max_load"), "max_load")


def pack_bins(posed: Posed, budget: Budget, manner: Manner) -> BinPackingResult:
    """Raises `Impossible` if some job fits no machine."""
    limited, max_load, noun = limited_of(posed), max_load_of(posed), posed.goods.noun
    instance, (weights, unit) = limited.instance, limited.scaled
    if max(weights, default=0) * unit > max_load:
        raise too_long(instance, weights.index(max(weights)), max_load, noun)
    packing = _Packing(limited, int(max_load // unit), budget, manner)
    with suppress(LimitReached, KeyboardInterrupt):
        effort = Effort(None, budget)
        packing.narrow(effort.share(WORK // 3 if manner.exact else WORK))
        while manner.exact and packing.lower < len(packing.parts) and not effort.exhausted:
            if not packing.decide(len(packing.parts) - 1, effort, exact=True):
                break
    budget.report("checking")
    lower, proof = packing.bound
    claim: claims.BinPackingClaim = {
        **describe_schedule(limited, packing.parts),
        "max_load": text(max_load),
        "lower_bound": lower,
    }
    return BinPackingResult(
        **result_fields(
            limited, replace(instance.issue(claims.BIN_PACKING, claim, proof), noun=noun)
        ),
        makespan=mpq(claim["makespan"]),
        max_load=max_load,
        lower_bound=mpq(lower),
        undecided=manner.exact and lower < claim["m"],
        noun=noun,
    )


class _Packing:
    """`parts` keep the limit, and `bound` is a least number of machines with its proof."""

    def __init__(self, limited: Limited, most: int, budget: Budget, manner: Manner) -> None:
        self.limited, self.most, self.manner = limited, most, manner
        instance, weights = limited.instance, limited.scaled[0]
        fewest = first_fewest(limited, budget)
        self.bound: tuple[int, Json] = 1, {}
        if (by_weight := -(-sum(weights) // max(1, most))) > fewest.k:
            self.bound = by_weight, {"heaviest": [], "windows": []}
        elif fewest.k > 1:
            self.bound = fewest.k, {"violated_set": instance.names(fewest.violated)}
        self.parts = self._best_fit(budget) or [[]]
        self._gaps: dict[int, Gap] = {}

    @property
    def lower(self) -> int:
        return self.bound[0]

    def _best_fit(self, budget: Budget) -> list[list[int]]:
        """Heaviest first, each job to the fullest machine that can take it."""
        weights = self.limited.scaled[0]
        machines: list[IndependentSet] = []
        by_room: list[tuple[int, int]] = []
        for job in sorted(range(len(weights)), key=weights.__getitem__, reverse=True):
            budget.check()
            roomy = range(bisect_left(by_room, (weights[job], 0)), len(by_room))
            at = next((at for at in roomy if machines[by_room[at][1]].can_add(job)), None)
            if at is None:
                machines.append(self.limited.matroid.empty_set())
            room, machine = (self.most, len(machines) - 1) if at is None else by_room.pop(at)
            machines[machine].add(job)
            insort(by_room, (room - weights[job], machine))
        return [sorted(machine.members) for machine in machines]

    def narrow(self, effort: Effort) -> None:
        """Try the bound itself, which is usually the answer or just below it, and then bisect."""
        least, tries = self.lower, 0
        while least < len(self.parts) and not effort.exhausted:
            m = least if tries < 2 else (least + len(self.parts)) // 2
            last = least + 1 == len(self.parts)
            self.decide(m, effort if last else effort.share(WORK // 2), exact=False)
            least, tries = (least if len(self.parts) <= m else m + 1), tries + 1

    def decide(self, m: int, effort: Effort, *, exact: bool) -> bool:
        """Whether m machines could be shown to suffice, or not to."""
        effort.budget.report(f"trying {m} machines")
        gap = self._gaps.get(m) or self._gaps.setdefault(m, self._gap(m, effort))
        gap.close(effort, exact=exact, pool=self.manner.pool)
        if gap.upper <= self.most:
            self.parts = [list(part.members) for part in gap.standing.answer if part.members]
        elif gap.lower > self.most:
            self.bound = m + 1, proved(gap)[1] or {"heaviest": [], "windows": []}
        return gap.closed()

    def _gap(self, m: int, effort: Effort) -> Gap:
        limited, manner, budget = self.limited, self.manner, effort.budget
        effort.spend(tariffs.FIRST_SCHEDULE(limited.matroid.size))
        start = first_parts(limited, m, budget, seed=manner.seed)
        start = guaranteed(limited.matroid, limited.scaled[0], start, budget).parts
        model = equitable_model(limited, m, by_spread=False)
        return alike_gap(model, start, goal=self.most, memory=manner.memory(), seed=manner.seed)
