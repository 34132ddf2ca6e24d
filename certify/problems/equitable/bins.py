"""Bin packing: the fewest machines on which no load exceeds a limit."""

from __future__ import annotations

from bisect import bisect_left, insort
from contextlib import suppress

from gmpy2 import mpq

from certify.engines.improving.descent import Effort
from certify.engines.splitting.closing import WORK, Gap
from certify.engines.splitting.splits import Splits
from certify.ground.budget import Budget
from certify.ground.certificate import Certificate, Json
from certify.ground.errors import LimitReached
from certify.ground.numbers import text
from certify.inputs.part_limits import Limited
from certify.problems.equitable.certificates import describe_schedule, too_long
from certify.problems.equitable.guaranteed import first_fewest, first_parts, guaranteed
from certify.things.matroids import IndependentSet

# Work of making a first schedule for one number of machines: at least, and for each job.
START, START_PER_JOB = 50_000, 60


def pack_bins(
    limited: Limited, max_load: mpq, budget: Budget, exact: bool, memory_limit: int | None
) -> Certificate:
    """Raises `Impossible` if some job fits no machine."""
    instance, (weights, unit) = limited.instance, limited.scaled
    if max(weights, default=0) * unit > max_load:
        raise too_long(instance, weights.index(max(weights)), max_load)
    packing = _Packing(limited, int(max_load // unit), budget, memory_limit)
    with suppress(LimitReached, KeyboardInterrupt):
        effort = Effort(None, budget)
        packing.narrow(effort.share(WORK))
        while exact and packing.lower < len(packing.parts) and not effort.exhausted:
            if not packing.decide(len(packing.parts) - 1, effort, exact=True):
                break
    budget.report("checking")
    lower, proof = packing.bound
    splits = Splits(limited.matroid, weights, unit, len(packing.parts))
    claim = describe_schedule(instance, packing.parts, splits)
    claim |= {"max_load": text(max_load), "lower_bound": lower}
    return instance.issue("bin-packing", claim, proof)


class _Packing:
    """`parts` keep the limit, and `bound` is a least number of machines with its proof."""

    def __init__(self, limited: Limited, most: int, budget: Budget, memory: int | None) -> None:
        self.limited, self.most, self.memory_limit = limited, most, memory
        instance, weights = limited.instance, limited.scaled[0]
        fewest = first_fewest(limited, budget)
        self.bound: tuple[int, Json] = 1, {}
        if (by_weight := -(-sum(weights) // max(1, most))) > fewest.k:
            self.bound = by_weight, {"heaviest": [], "windows": []}
        elif fewest.k > 1:
            self.bound = fewest.k, {"violated_set": instance.names(fewest.violated)}
        self.parts = self._best_fit(budget) or [[]]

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
        limited, budget = self.limited, effort.budget
        budget.report(f"trying {m} machines")
        effort.spend(START + START_PER_JOB * limited.matroid.size)
        start = guaranteed(limited, first_parts(limited, m, budget), budget).parts
        splits = Splits(limited.matroid, *limited.scaled, m)
        gap = Gap(splits, start, by_spread=False, goal=self.most, memory_limit=self.memory_limit)
        gap.close(effort, exact=exact)
        if gap.upper <= self.most:
            self.parts = [part for part in gap.parts if part]
        elif gap.lower > self.most:
            self.bound = m + 1, gap.proof or {"heaviest": [], "windows": []}
        return gap.closed()
