"""`blocks`: the weights of blocks (Theorem 2), and a block near a target (Corollary 4)."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Unpack

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Json
from certify.answers.results import Result
from certify.inputs import Problem, ReadingKeywords, Vector, load
from certify.problems.block_matroids.census import marks_of, members_of, take_census, weigh
from certify.problems.block_matroids.ladder import climb, polish
from certify.problems.block_matroids.problem import BlockProblem
from certify.values.budget import Budget
from certify.values.display import counted, listing, wrapped
from certify.values.errors import Impossible, InputError
from certify.values.numbers import common_scale, show, text, texts


@dataclass(frozen=True, kw_only=True, repr=False)
class BlockWeights(Result):
    """`blocks[i]` weighs `weights[i]`; they run from the lightest block to the heaviest.

    With a `target`, `chosen` is a block that is `distance` away from it.
    """

    weights: list[mpq]
    blocks: list[list[Hashable]]
    largest_gap: mpq
    largest_weight: mpq
    target: mpq | None = None
    chosen: list[Hashable] | None = None
    distance: mpq | None = None

    def _answer(self) -> str:
        claim, least, most = (
            self.certificate.claim_as(claims.BlocksClaim),
            self.weights[0],
            self.weights[-1],
        )
        show = self._show
        title = "All" if claim["all"] else "A ladder of"
        title += f" {counted(len(self.weights), 'block weight')}: "
        lines = [
            f"The lightest block weighs {show(least)} and the heaviest {show(most)}.",
            wrapped(title, listing(list(map(show, self.weights)))),
        ]
        gap, largest = show(self.largest_gap), show(self.largest_weight)
        if self.undecided:
            lines.append(f"Undecided: a limit left a gap of {gap}, where Theorem 2 has {largest}.")
        else:
            lines.append(f"Largest gap {gap}; guaranteed at most the largest weight, {largest}.")
        if self.target is None:
            return "\n".join(lines)
        target = f"{'w·x = ' if claim['near'] == 'x' else ''}{show(self.target)}"
        found = (
            f"It weighs {show(claim['weight'])}, which is {show(claim['distance'])} from {target}"
        )
        if not least <= self.target <= most:
            found += "; that is outside the range, so no block is nearer"
        elif not self.undecided:
            found += f"; guaranteed at most {show(self.largest_weight / 2)}"
        return "\n".join([*lines, wrapped("Chosen block: ", listing(claim["chosen"])), f"{found}."])


def blocks(
    problem: Problem,
    *,
    weights: Vector | None = None,
    near: Any = None,
    x: Vector | None = None,
    ignore_x: bool = False,
    all: bool = False,
    size: int | None = None,
    capacity: int | None = None,
    time_limit: float | None = None,
    **reading: Unpack[ReadingKeywords],
) -> BlockWeights:
    """Blocks from the lightest to the heaviest, in steps of at most the largest weight.

    It also chooses a block near the value `near` or else, if the instance has an x and unless
    `ignore_x`, near w·x. `all` lists every block weight, for a small matroid. `size` and
    `capacity` are as in `partition`. Raises `Impossible`, with a certificate, if there is no block
    or if x is outside the base polytope of the matroid or of its dual.

    >>> from certify import Uniform
    >>> result = blocks(Uniform("abcd", 2), weights=[1, 2, 4, 8], near=7)
    >>> print(result.weights[0], result.weights[-1], result.chosen)
    3 12 ['b', 'c']
    """
    budget = Budget(time_limit)
    if x is not None and (near is not None or ignore_x):
        raise InputError("x", "is a target, so it cannot go with `near` or `ignore_x`")
    given = BlockProblem.weighted(load(problem, **reading), weights, x, size, capacity)
    instance, n = given.instance, given.matroid.size
    target = None if near is None else given.amount(near, "near")
    given.require_block(budget)

    proof: Json = {}
    notes = instance.notes
    if instance.x is not None and target is None and not ignore_x:
        proof["membership"] = _prove_membership(given, instance.x, budget)
        target = sum((w * share for w, share in zip(given.weights, instance.x)), mpq(0))
    elif instance.x is not None:
        notes = (*notes, "The instance's x is not used.")

    scaled, unit = common_scale(given.weights)
    if all:
        census = take_census(given.matroid, budget)
        found, proof["census"] = census.blocks, census.leaves
    else:
        goal = None if target is None else target / unit
        found, splitting = _ladder(given, scaled, goal, budget)
        proof["splitting"] = texts(share * unit / 2 for share in splitting)
    rungs = dict(sorted({weigh(marks, scaled) * unit: marks for marks in found}.items()))
    if not all:
        proof["ladder"] = list(rungs.values())

    gap = max((upper - lower for lower, upper in pairwise(rungs)), default=mpq(0))
    largest = max(given.weights, default=mpq(0))
    claim: claims.BlocksClaim = {
        "all": bool(all),
        "weights": texts(rungs),
        "largest_gap": text(gap),
        "largest_weight": text(largest),
        "complete": bool(gap <= largest),
    }
    nearest: dict[str, Any] = {}
    if target is not None:
        distance, weight = min((abs(weight - target), weight) for weight in rungs)
        chosen = members_of(rungs[weight])
        claim |= {"near": "x" if near is None else "value", "target": text(target)}
        claim |= {
            "chosen": instance.names(chosen),
            "weight": text(weight),
            "distance": text(distance),
        }
        nearest = {"target": target, "chosen": instance.labels(chosen), "distance": distance}
    budget.report(f"checking {counted(len(rungs), 'block')} of {n:,} elements")
    return BlockWeights(
        certificate=given.instance.issue(claims.BLOCKS, claim, proof),
        undecided=gap > largest,
        weights=list(rungs),
        blocks=[instance.labels(members_of(marks)) for marks in rungs.values()],
        largest_gap=gap,
        largest_weight=largest,
        notes=notes,
        **nearest,
    )


def _ladder(
    given: BlockProblem, weights: list[int], goal: mpq | None, budget: Budget
) -> tuple[list[str], list[int]]:
    """The marks of a ladder with a rung close to `goal`, and the splitting that proves its ends."""
    matroid, pair = given.same_blocks, given.heaviest_block(weights, budget)
    path = climb(matroid, weights, frozenset(pair.light), frozenset(pair.heavy), budget)
    if goal is not None:
        nearest = sorted(path, key=lambda block: abs(sum(weights[e] for e in block) - goal))[:2]
        fraction = int(goal.numerator), int(goal.denominator)
        path += [polish(matroid, weights, block, fraction, budget) for block in nearest]
    return [marks_of(block, matroid.size) for block in path], pair.splitting


def _prove_membership(given: BlockProblem, x: list[mpq], budget: Budget) -> list[Json]:
    """x is in the dual's base polytope exactly when 1 − x is in the matroid's."""
    from certify.engines.lp.membership import Outside, decide_membership
    from certify.proofs.membership import membership_json

    matroid, complement = given.matroid, [1 - value for value in x]
    proofs, obstacles = [], []
    for point in x, complement:
        answer = decide_membership(matroid, point, budget)
        if not isinstance(answer, Outside):
            proofs.append(membership_json(answer))
        elif answer.value > answer.limit:
            obstacles.append(answer.members)
            break
    if len(proofs) == 2:
        return proofs
    # With 2r elements, if x falls short somewhere then 1 − x exceeds a rank.
    members = obstacles[0]
    value, most = sum((x[e] for e in members), mpq(0)), matroid.rank(members)
    least, names = len(members) - most, matroid.names(members)
    claim: claims.OutsideBlocksClaim = {
        "violated_set": names,
        "value": text(value),
        "least": text(least),
        "most": text(most),
    }
    whose, limit = ("matroid", f"at most {most}") if value > most else ("dual", f"at least {least}")
    message = (
        f"x is outside the base polytope of the {whose}: it puts {show(value)} on"
        f" {{{listing(names)}}}, where every block has {limit}.\n"
        "--ignore-x gives the ladder alone, and --near VALUE another target."
    )
    raise Impossible(message, given.instance.issue(claims.OUTSIDE_BLOCKS, claim, {}))
