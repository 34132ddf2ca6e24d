"""Evening out many parts at once: each puts one item down, and the lightest takes the heaviest."""

from __future__ import annotations

from certify.engines import tariffs
from certify.engines.improving.splitting import Splitting
from certify.engines.work import Effort

# Passes that may fail in a row. Each draws other items, so a few failures mean little.
PATIENCE = 12


class Rematching:
    """A neighbourhood. Among alike items this matching is the best for makespan and spread."""

    def __init__(self, splitting: Splitting) -> None:
        self.splitting = splitting
        self._failures = 0

    def __call__(self, effort: Effort) -> bool:
        splitting = self.splitting
        while splitting.rules.classes and self._failures < PATIENCE and not effort.exhausted:
            before = splitting.best
            self._rematch(effort)
            if splitting.best is not before:
                self._failures = 0
                return True
            self._failures += 1
        return False

    def _rematch(self, effort: Effort) -> None:
        splitting, classes = self.splitting, self.splitting.rules.classes
        weights, random = splitting.weights, splitting.random
        effort.spend(tariffs.REMATCHING(splitting.k, len(weights)))
        label = random.choice(classes)
        offered = {}
        for at, part in enumerate(splitting.parts):
            if alike := [item for item in part if classes[item] == label]:
                offered[at] = random.choice(alike)
        takers = sorted(offered, key=lambda at: splitting.loads[at] - weights[offered[at]])
        items = sorted(offered.values(), key=weights.__getitem__, reverse=True)
        changed = {
            at: [item if own == offered[at] else own for own in splitting.parts[at]]
            for at, item in zip(takers, items)
            if item != offered[at]
        }
        splitting.adopt(changed, effort)
