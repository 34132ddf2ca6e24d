"""Evening out two parts of any size, by the best combination of a few trades between them."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import nsmallest

from certify.engines import tariffs
from certify.engines.improving.meeting import narrowing, subset_sums
from certify.engines.improving.splitting import Splitting, Trade
from certify.engines.work import Effort

# Trades on offer in successive rounds. Their 2^count combinations cost 2^(count/2) steps, so the
# cheap rounds come first; a round at the last count takes about 10 ms for each pair.
ROUNDS = 8, 12, 16, 16, 20, 20, 24, 26
# Of the combinations with the best weights, so many are tested against the rules.
TESTED = 8


class Trading:
    """A neighbourhood. It gives up once every round has passed without an improvement."""

    def __init__(self, splitting: Splitting) -> None:
        self.splitting = splitting
        self._round = 0
        self._tried: set[tuple[int, int]] = set()

    def __call__(self, effort: Effort) -> bool:
        while self._round < len(ROUNDS):
            for pair in self._pairs(effort):
                if effort.exhausted:
                    return False
                if self._even_out(*pair, effort):
                    self._tried = {other for other in self._tried if set(pair).isdisjoint(other)}
                    self._round = max(0, self._round - 1)
                    return True
                self._tried.add(pair)
            # In small parts, later rounds would only repeat the earlier ones.
            items = 2 * max(map(len, self.splitting.parts))
            self._round = self._round + 1 if items > ROUNDS[self._round] // 2 else len(ROUNDS)
            self._tried.clear()
        return False

    def _pairs(self, effort: Effort) -> Iterator[tuple[int, int]]:
        """A heaviest or a lightest part with another, the heavier one first."""
        loads = self.splitting.loads
        effort.spend(tariffs.QUICK_PASS(len(loads)))
        order = sorted(range(len(loads)), key=loads.__getitem__)
        for light, heavy in zip(order, reversed(order)):
            for pair in (order[-1], light), (heavy, order[0]):
                if loads[pair[0]] - loads[pair[1]] > 1 and pair not in self._tried:
                    yield pair

    def _even_out(self, i: int, j: int, effort: Effort) -> bool:
        splitting = self.splitting
        trades = splitting.rules.trades(
            splitting.parts[i], splitting.parts[j], ROUNDS[self._round], splitting.random, effort
        )
        shifts = [splitting.weigh(given) - splitting.weigh(taken) for given, taken in trades]
        effort.spend(tariffs.TRADING(1 << (len(trades) + 1) // 2))
        for chosen in _nearest_half(shifts, splitting.loads[i] - splitting.loads[j]):
            given = tuple(item for at in chosen for item in trades[at][0])
            trade: Trade = given, tuple(item for at in chosen for item in trades[at][1])
            if changed := splitting.traded(i, j, trade, effort):
                splitting.adopt(changed, effort)
                return True
        return False


def _nearest_half(shifts: list[int], gap: int) -> Iterator[list[int]]:
    """Sets of shifts that narrow the gap, the best first."""
    half = len(shifts) // 2
    second = subset_sums(shifts[half:])
    order = sorted(range(len(second)), key=second.__getitem__)
    found = []
    for shift, low, high in narrowing(subset_sums(shifts[:half]), sorted(second), gap // 2, gap):
        bits = low | order[high] << half
        found.append((abs(gap - 2 * shift), bits.bit_count(), bits))
    for _, _, bits in nsmallest(TESTED, found):
        yield [at for at in range(len(shifts)) if bits >> at & 1]
