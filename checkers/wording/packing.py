"""Packings of bases and intersections, in words."""

from __future__ import annotations

from checkers.display import counted, shown
from checkers.kinds.packing.bases import Packing
from checkers.reading.matroids import Matroid
from checkers.reading.matroids.counting import Quota
from checkers.reading.nodes import Node
from checkers.wording.common import figure


def say_packing(claim: Node, packing: Packing) -> list[str]:
    instance, k = packing.instance, claim["k"].value
    said = [
        f"The parts are {counted(k, 'disjoint basis', 'disjoint bases')} of size {instance.rank},"
        f" and leave {len(claim['left_over'].value)} of {counted(instance.size, 'element')}."
    ]
    if packing.bottleneck:
        said.append(_no_bases(k + 1, *packing.bottleneck))
    if "cost" in claim:
        verb, cost = "weigh" if instance.costs is None else "cost", figure(claim["cost"])
        said.append(f"They {verb} {cost} in all; no choice of as many disjoint bases {verb}s less.")
    if packing.weight_range:
        least, greatest = packing.weight_range
        noun = "cost" if instance.weights is None else "weight"
        bound = f"range of the {noun}s" if least else f"largest {noun}"
        said.append(
            f"Their {noun}s have the spread {figure(claim['spread'])},"
            f" within the {bound}, {shown(greatest - least)}."
        )
    return said


def say_no_packing(claim: Node, bottleneck: tuple[int, int]) -> list[str]:
    return [_no_bases(claim["k"].value, *bottleneck)]


def _no_bases(k: int, needed: int, others: int) -> str:
    source = f"a set of {counted(others, 'element')}"
    return f"There are no {k} disjoint bases: each needs at least {needed} from {source}."


def say_intersection(claim: Node, matroids: tuple[Matroid, Matroid]) -> list[str]:
    size, largest = counted(len(claim["chosen"].value), "element"), claim["largest"].flag()
    rivals = "none of its size" if largest else "none"
    best = f"It weighs {figure(claim['weight'])}, and {rivals} is heavier."
    if "cost" in claim:
        best = f"It costs {figure(claim['cost'])}, and {rivals} is cheaper."
    has_minimums = any(isinstance(m, Quota) and any(m.minimums) for m in matroids)
    return [
        f"The chosen set of {size} is independent in both matroids.",
        *["No such set is larger."] * largest,
        best,
        *["An independent set need not meet a quota's minimums."] * has_minimums,
    ]
