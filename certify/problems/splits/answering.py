"""From a question to a checked result, in the kind of certificate that it has."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from certify.answers.results import Result
from certify.engines.solver import Manner, solve
from certify.engines.splitting.conflicts import Conflict
from certify.inputs import Loaded
from certify.inputs.answers import CHOSEN, each_copy, read_answer
from certify.models.matroids import Graphic
from certify.problems.splits.audits import Places, given_answer
from certify.problems.splits.certificates import no_split, split_certificate
from certify.problems.splits.posing.asked import Asked
from certify.problems.splits.posing.goods import Goods
from certify.problems.splits.posing.pose import Posed, Stated, pose
from certify.problems.splits.results import Split
from certify.values.budget import Budget
from certify.values.errors import InputError
from certify.values.names import naturally

_YES, _NO = {"yes", "y", "true", "x", "1"}, {"no", "n", "false", "0"}


def answer(posed: Posed, budget: Budget, manner: Manner, trace: bool = True) -> Result:
    """Raises `Impossible`, with a certificate, if the rules cannot be kept."""
    from certify.problems.splits.released import bins, equitable, optima, teams

    if "answer" in posed.goods.instance.marks:
        raise InputError(
            "--answer-column", "is for `certify audit`; --from-column starts from an answer"
        )
    match posed.released:
        case "partition":
            return equitable.equitable_partition(posed, budget, manner, trace)
        case "schedule":
            return equitable.equitable_schedule(posed, budget, manner, trace)
        case "bin-packing":
            return bins.pack_bins(posed, budget, manner)
        case "teams":
            return teams.teams(posed, budget, manner)
        case "optimum":
            return optima.optimum(posed, budget, manner)
    return solved(posed.stated, budget, manner)


def solved(stated: Stated, budget: Budget, manner: Manner) -> Split:
    try:
        standing = solve(stated.model, budget, manner, stated.hint)
    except Conflict as conflict:
        raise no_split(stated, conflict) from None
    budget.report("checking")
    stated = replace(stated, model=standing.model)
    fields = Split.fields_of(stated, split_certificate(stated, standing))
    return Split(**fields, undecided=manner.exact and not standing.is_optimal)


def pose_audit(loaded: Loaded, asked: Asked, given: Any) -> tuple[Stated, Places]:
    """The question that an answer is to, and that answer. It supplies what the flags leave open."""
    places = _places(loaded, asked, given)
    names = tuple(naturally(name for own in places for name in own if name != CHOSEN))
    asked = replace(asked, part_names=names)
    posed = replace(pose(loaded, asked, "audit" if names else "optimise"), released=None)
    stated = posed.stated
    if posed.draft.is_even and not {"k", "shares", "parts"} & asked.given():
        sizes = [part.size for part in given_answer(stated, places)[0]]
        if max(sizes) - min(sizes) > 1:
            stated = replace(posed, asked=replace(posed.asked, free_sizes=True)).stated
            note = "Your parts differ in size, so any sizes count; -k asks for even ones."
            stated = replace(stated, notes=(*stated.notes, note))
    return stated, places


def _places(loaded: Loaded, asked: Asked, given: Any) -> Places:
    columns = loaded.marks.get("answer", ())
    if (given is None) == (not columns):
        raise InputError("answer", "give either --answer-column NAME or --answer FILE")
    if given is not None:
        goods = Goods.of(replace(loaded, counts=None), Asked(), as_costs=False)
        graph, ends = goods.matroid, None
        if isinstance(graph, Graphic):
            ends = [
                (graph.vertices[u], graph.vertices[v]) for u, v in zip(graph.tails, graph.heads)
            ]
        return read_answer(given, goods.names, goods.labels, ends=ends)
    cells = [cell or "" for cell in columns[0].values]
    words = {cell.casefold() for cell in cells} - {""}
    is_limited = (
        getattr(loaded, "matroid", None) or getattr(loaded, "costs", None) or loaded.maximised
    )
    if words <= _YES | _NO and (asked.objective == "cost" or (is_limited and words != {"0", "1"})):
        return [[CHOSEN] * (cell.casefold() in _YES) for cell in cells]
    if not (loaded.counts or asked.each):
        return [[cell] * bool(cell) for cell in cells]
    return [each_copy(map(str.strip, cell.split(";")), "the answer column") for cell in cells]
