"""`separation`: the linear program from the proof of Theorem 2, solved exactly."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Unpack

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.results import Result
from certify.engines.lp import LinearProgram, Optimal
from certify.inputs import Problem, ReadingKeywords, Vector, load
from certify.problems.block_matroids.census import members_of, take_census, weigh
from certify.problems.block_matroids.problem import BlockProblem
from certify.values.budget import Budget
from certify.values.display import counted, listing, table
from certify.values.errors import InputError, SolverFault
from certify.values.numbers import common_scale, fraction, show, text, texts

Distribution = list[tuple[mpq, list[Hashable]]]


@dataclass(frozen=True, kw_only=True, repr=False)
class Separation(Result):
    """`u` in [0, 1] puts every heavy block `gamma` above every light one, and none does more.

    `heavy` and `light` are the dual: shares of blocks, whose products are the paper's λ.
    `below` and `above` are the block weights next to the split.
    """

    gamma: mpq
    u: list[mpq]
    heavy: Distribution
    light: Distribution
    below: mpq
    above: mpq

    def _answer(self) -> str:
        elements = self.certificate.instance["elements"]
        primal = [f"{name} = {text(value)}" for name, value in zip(elements, self.u) if value]
        dual = [
            [side, fraction(share), listing([elements[e] for e in members_of(marks)])]
            for side in ("heavy", "light")
            for marks, share in self.certificate.proof[side].items()
        ]
        return (
            f"The split lies between the block weights {self._show(self.below)}"
            f" and {self._show(self.above)}.\n"
            f"γ = {fraction(self.gamma)}, which is at most 1.\n"
            f"Primal: {listing(primal, 200)}; the rest of u is 0.\n"
            f"Dual, on {counted(len(dual), 'block')}:\n{table(['side', 'share', 'block'], dual)}"
        )


def separation(
    problem: Problem,
    *,
    split: Any = None,
    weights: Vector | None = None,
    size: int | None = None,
    capacity: int | None = None,
    time_limit: float | None = None,
    **reading: Unpack[ReadingKeywords],
) -> Separation:
    """How far weights in [0, 1] can put the blocks heavier than `split` above all the others.

    It lists every block, so the matroid must be small. By default the split is at the widest gap.
    `size` and `capacity` are as in `partition`.

    >>> from certify import Uniform
    >>> print(separation(Uniform("abcd", 2), weights=[1, 2, 3, 5], split=5).gamma)
    1
    """
    budget = Budget(time_limit)
    given = BlockProblem.weighted(load(problem, **reading), weights, None, size, capacity)
    split = None if split is None else given.amount(split, "split")
    scaled, unit = common_scale(given.weights)
    given.require_block(budget)
    census = take_census(given.matroid, budget)
    weight_of = {marks: weigh(marks, scaled) * unit for marks in census.blocks}
    levels = sorted(set(weight_of.values()))
    if len(levels) == 1:
        raise InputError(
            "weights", f"every block weighs {show(levels[0])}, so none can be split off"
        )
    if split is None:
        split = max(pairwise(levels), key=lambda pair: pair[1] - pair[0])[0]
    if not levels[0] <= split < levels[-1]:
        span = f"at least {show(levels[0])} and less than {show(levels[-1])}"
        raise InputError(
            "split", f"must be {span} to have blocks on both sides, found {show(split)}"
        )
    heavy = [marks for marks, weight in weight_of.items() if weight > split]
    light = [marks for marks, weight in weight_of.items() if weight <= split]
    below, above = max(map(weight_of.__getitem__, light)), min(map(weight_of.__getitem__, heavy))

    gamma, u, shares = _solve(heavy, light, given.matroid.size, budget)
    claim: claims.SeparationClaim = {
        "split": text(split),
        "below": text(below),
        "above": text(above),
        "gamma": text(gamma),
        "u": texts(u),
    }
    proof = {
        side: {marks: text(share) for marks, share in own.items()}
        for side, own in zip(("heavy", "light"), shares)
    }
    certificate = given.instance.issue(claims.SEPARATION, claim, {**proof, "census": census.leaves})
    upper, lower = (
        [(share, given.instance.labels(members_of(marks))) for marks, share in own.items()]
        for own in shares
    )
    return Separation(
        certificate=certificate,
        notes=given.instance.notes,
        gamma=gamma,
        u=u,
        heavy=upper,
        light=lower,
        below=below,
        above=above,
    )


def _solve(
    heavy: list[str], light: list[str], size: int, budget: Budget
) -> tuple[mpq, list[mpq], list[dict[str, mpq]]]:
    """Maximise b − d with u(B) ≥ b on heavy blocks and u(D) ≤ d on light ones, row by row."""
    program = LinearProgram()
    for _ in range(size):
        program.add_column(upper=1)
    levels = program.add_column(cost=-1, lower=None), program.add_column(cost=1, lower=None)
    rows: list[dict[str, int]] = [{}, {}]
    worst = heavy[0], light[0]
    while True:
        for sign, marks, level, own in zip((1, -1), worst, levels, rows):
            if marks not in own:
                entries = {**dict.fromkeys(members_of(marks), sign), level: -sign}
                own[marks] = program.add_row(entries, lower=0)
        answer = program.solve(budget)
        if not isinstance(answer, Optimal):
            raise SolverFault("the separation LP has no optimum")
        u = [answer.values[e] for e in range(size)]
        scaled, unit = common_scale(u)
        worst = (
            min(heavy, key=lambda b: weigh(b, scaled)),
            max(light, key=lambda d: weigh(d, scaled)),
        )
        gamma = (weigh(worst[0], scaled) - weigh(worst[1], scaled)) * unit
        if gamma == -answer.objective:
            duals = [{marks: answer.duals[i] for marks, i in sorted(own.items())} for own in rows]
            return gamma, u, [{marks: y for marks, y in own.items() if y} for own in duals]
        budget.report(f"γ is at most {show(-answer.objective)}")
