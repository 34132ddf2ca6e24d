"""The steps that led to a partition: truncated loads along τ, and the spread after each step."""

from __future__ import annotations

from collections.abc import Iterator

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate, Json
from certify.reports.content import PageTable, Section
from certify.reports.drawing.canvas import BLUE, COLOURS, GREY, colour
from certify.reports.drawing.plots import Curve, Mark, curves
from certify.reports.views.common import numbers
from certify.values.display import counted
from certify.values.numbers import show

MOST_SAMPLES = 200
# A sample looks at every part, so there are fewer samples when there are very many parts.
_MOST_WORK = 10**6


def exchange_sequence(certificate: Certificate, noun: str) -> Iterator[Section]:
    proof, weights = certificate.proof, numbers(certificate.instance["weights"])
    k = len(certificate.claim_as(claims.LoadsFields)["parts"])
    samples = max(2, min(MOST_SAMPLES, _MOST_WORK // k))
    if "repairs" in proof:
        yield _sweep(TruncatedLoads(proof["start"], weights, k), proof["repairs"], samples, noun)
    kinds = [kind for kind in ("repairs", "rebalances", "swaps") if kind in proof]
    if steps := [(kind[:-1], step) for kind in kinds for step in proof[kind]]:
        spreads = _spreads(proof["start"], weights, k, [step for _, step in steps], samples)
        if "found" in proof:
            spreads.append(
                (mpq(len(steps) + 1), mpq(certificate.claim_as(claims.LoadsFields)["spread"]))
            )
        title = "The spread, step by step"
        picture = curves(title, [Curve("", spreads, BLUE)], ("step", "spread"))
        names = certificate.instance["elements"]
        rows = (
            (
                at,
                kind,
                mpq(step["tau"]) if "tau" in step else "",
                [str(part + 1) for part in step["pair"]],
                [names[e] for e in step["X"]],
            )
            for at, (kind, step) in enumerate(steps, 1)
        )
        table = PageTable(("step", "kind", "τ", f"{noun}s", "elements that move"), rows, len(steps))
        text = " and ".join(counted(len(proof[kind]), kind[:-1]) for kind in kinds)
        text = f"The checker replayed {text}."
        if "found" in proof:
            text += f" A search then moved {counted(len(proof['found']), 'element')} at once."
        yield Section("steps", title, text, picture, table)


class TruncatedLoads:
    """The parts' loads under the weights min(w, τ), as τ rises and elements move."""

    def __init__(self, start: list[int], weights: list[mpq], k: int) -> None:
        self.weights, self.tau, self._owner = weights, mpq(0), list(start)
        self._waiting = sorted(range(len(weights)), key=weights.__getitem__, reverse=True)
        self._settled, self._active = [mpq(0)] * k, [0] * k
        for part in start:
            self._active[part] += 1

    def raise_to(self, tau: mpq) -> None:
        self.tau = tau
        while self._waiting and self.weights[self._waiting[-1]] <= tau:
            element = self._waiting.pop()
            self._active[self._owner[element]] -= 1
            self._settled[self._owner[element]] += self.weights[element]

    def exchange(self, step: Json) -> None:
        for element in step["X"]:
            source = self._owner[element]
            self._owner[element] = target = sum(step["pair"]) - source
            for part, sign in (source, -1), (target, 1):
                if self.weights[element] <= self.tau:
                    self._settled[part] += sign * self.weights[element]
                else:
                    self._active[part] += sign

    def leads(self) -> list[mpq]:
        """How far each part is above the lightest."""
        loads = [settled + n * self.tau for settled, n in zip(self._settled, self._active)]
        least = min(loads)
        return [load - least for load in loads]


def _sweep(state: TruncatedLoads, repairs: list[Json], samples: int, noun: str) -> Section:
    taus = [mpq(step["tau"]) for step in repairs]
    end = max([mpq(0), *state.weights, *taus])
    corners = set(state.weights) if len(state.weights) <= samples else set()
    stops = sorted({end * at / samples for at in range(samples + 1)} | corners, reverse=True)
    every = -(-len(repairs) // samples)
    points: list[tuple[mpq, list[mpq]]] = []
    marks = []

    def sample(tau: mpq) -> None:
        state.raise_to(tau)
        points.append((tau, state.leads()[: len(COLOURS)]))

    for at, (step, tau) in enumerate(zip(repairs, taus)):
        while stops and stops[-1] < tau:
            sample(stops.pop())
        state.raise_to(tau)
        if at % every == 0:
            sample(tau)
            giver, taker = (part + 1 for part in step["pair"])
            tip = f"repair {at + 1} at τ = {show(tau)}: from {noun} {giver} to {noun} {taker}"
            marks.append(Mark(tau, tau, tip))
        state.exchange(step)
        if at % every == 0:
            sample(tau)
    while stops:
        sample(stops.pop())
    lines = [
        Curve(f"{noun} {part + 1}", [(tau, leads[part]) for tau, leads in points], colour(part))
        for part in range(len(points[0][1]))
    ]
    lines.append(Curve("the limit τ", [(mpq(0), mpq(0)), (end, end)], GREY, dashed=True))
    title, axes = "Truncated loads along τ", ("τ", "truncated load above the lightest")
    text = (
        f"Each element counts as min(weight, τ). When a {noun} is about to lead the lightest by"
        f" more than τ, a repair exchanges elements between the two: {counted(len(taus), 'time')}."
    )
    if every > 1:
        text += f" One repair in {every:,} is marked."
    if len(state.leads()) > len(COLOURS):
        text += f" The first {len(COLOURS)} {noun}s are drawn."
    picture = curves(title, lines, axes, marks=marks, marked="repair", whole=(False, False))
    return Section("sweep", title, text, picture)


def _spreads(
    start: list[int], weights: list[mpq], k: int, steps: list[Json], samples: int
) -> list[tuple[mpq, mpq]]:
    state = TruncatedLoads(start, weights, k)
    state.raise_to(max(weights, default=mpq(0)))
    spreads, every = [(mpq(0), max(state.leads()))], -(-len(steps) // samples)
    for at, step in enumerate(steps, 1):
        state.exchange(step)
        if at % every == 0 or at == len(steps):
            spreads.append((mpq(at), max(state.leads())))
    return spreads
