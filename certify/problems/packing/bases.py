"""`pack`: disjoint bases out of a larger set."""

from __future__ import annotations

from typing import Literal, Unpack, cast

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Json
from certify.inputs import Problem, ReadingKeywords, Vector, load
from certify.inputs.part_limits import MOST_PARTS
from certify.models.instances import MatroidInstance
from certify.models.matroids import Graphic, Matroid
from certify.problems.packing.evening import even_out
from certify.problems.packing.problems import packing_instance
from certify.problems.packing.results import Packing, Shortage, Words
from certify.problems.packing.unions import Bottleneck, cheapest_bases, disjoint_bases, most_bases
from certify.values.budget import Budget
from certify.values.display import counted
from certify.values.errors import Impossible, InputError
from certify.values.numbers import common_scale, quoted, text, texts, whole


def pack(
    problem: Problem,
    *,
    k: int | Literal["most"],
    weights: Vector | None = None,
    costs: Vector | None = None,
    lightest: bool = False,
    size: int | None = None,
    capacity: int | None = None,
    time_limit: float | None = None,
    **reading: Unpack[ReadingKeywords],
) -> Packing:
    """k disjoint bases, such as spanning trees, or the "most" that there are.

    With costs they are the cheapest; `lightest` takes the weights for costs. Their weights, or else
    their costs, differ by at most the largest one. `size` limits a part, and `capacity` each group
    of a table in it. Raises `Impossible`, with a certificate, if there are not k.

    >>> from certify import Uniform
    >>> result = pack(Uniform("abcde", 2), k=2, costs=[1, 2, 9, 3, 4])
    >>> result.left_over, int(result.cost), int(result.spread)
    (['c'], 10, 0)
    """
    budget = Budget(time_limit)
    wanted = _count(k)
    loaded = load(problem, **reading)
    instance = packing_instance(loaded, weights=weights, costs=costs, size=size, capacity=capacity)
    matroid = cast(Matroid, instance.matroid)
    words = Words.of(matroid, is_table=getattr(loaded, "matroid", None) is None)
    minimised = _minimised(instance, lightest)
    scaled_costs, cost_unit = common_scale(minimised or [])
    proof: Json = {}
    shortage = None
    try:
        if wanted is None:
            if not matroid.rank():
                cause = "no element can be used, so there are any number of empty parts"
                raise InputError("k", f'cannot be "most": {cause}')
            parts, violated = most_bases(matroid, budget)
            proof["violated_set"] = instance.names(violated)
            shortage = Shortage.outside(matroid, violated)
        if minimised is not None:
            cheapest = cheapest_bases(matroid, wanted or len(parts), scaled_costs, budget)
            parts = cheapest.parts
            proof["prices"] = texts(price * cost_unit for price in cheapest.prices)
        elif wanted is not None:
            parts = disjoint_bases(matroid, wanted, budget)
    except Bottleneck as bottleneck:
        raise _no_packing(instance, cast(int, wanted), bottleneck.elements, words) from None

    measured: claims.MeasuredFields = {}
    loads = None
    if (measure := instance.costs if instance.weights is None else instance.weights) is not None:
        scaled, unit = common_scale(measure)
        parts = even_out(matroid, parts, scaled, scaled_costs, budget)
        loads = [sum(map(scaled.__getitem__, part)) * unit for part in parts]
        measured |= {"loads": texts(loads), "spread": text(max(loads) - min(loads))}
    used = {e for part in parts for e in part}
    left_over = [e for e in range(matroid.size) if e not in used]
    cost = None
    if minimised is not None:
        cost = mpq(sum(map(scaled_costs.__getitem__, used)) * cost_unit)
        measured["cost"] = text(cost)
    claim: claims.PackingClaim = {
        "k": len(parts),
        "most": wanted is None,
        **measured,
        "parts": list(map(instance.names, parts)),
        "left_over": instance.names(left_over),
    }
    budget.report("checking")
    return Packing(
        certificate=instance.issue(claims.PACKING, claim, proof),
        notes=(*instance.notes, *_unreached(problem, matroid)),
        parts=list(map(instance.labels, parts)),
        left_over=instance.labels(left_over),
        loads=loads,
        cost=cost,
        shortage=shortage,
        words=words,
    )


def _count(k: int | str) -> int | None:
    if k == "most":
        return None
    if isinstance(k, str) and not k.strip().lstrip("+-").isdecimal():
        raise InputError("k", f'expected a whole number or "most", found {quoted(k)}')
    return whole(k, "k", least=1, most=MOST_PARTS)


def _minimised(instance: MatroidInstance, lightest: bool) -> list[mpq] | None:
    if not lightest:
        return instance.costs
    if instance.weights is None and instance.costs is None:
        raise InputError("--lightest", "needs weights, and the instance has none")
    if instance.weights is not None and instance.costs is not None:
        cause = "the costs are minimised already; --ignore-column leaves them out"
        raise InputError("--lightest", cause)
    return instance.costs if instance.weights is None else instance.weights


def _no_packing(instance: MatroidInstance, k: int, violated: list[int], words: Words) -> Impossible:
    shortage = Shortage.outside(cast(Matroid, instance.matroid), violated)
    claim: claims.NoPackingClaim = {
        "k": k,
        "needed": shortage.needed,
        "violated_set": instance.names(violated),
    }
    message = f"there are no {words.parts(k)}. {shortage.in_words(words)}"
    message += "\n-k most finds as many as there are."
    return Impossible(message, instance.issue(claims.NO_PACKING, claim, {}))


def _unreached(problem: Problem, matroid: Matroid) -> list[str]:
    """Someone who asks for spanning trees should hear that the graph has none."""
    if not isinstance(matroid, Graphic):
        return []
    # A networkx graph may also have vertices without any edge.
    pieces = len(getattr(problem, "nodes", matroid.vertices)) - matroid.rank()
    note = f"The graph falls into {counted(pieces, 'piece')}, and each part spans every piece."
    return [note] if pieces > 1 else []
