"""A point as a weighted mean of sets, in steps for `mixture` in Means.v."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from certify.answers.certificate import Json
from certify.exports.coq.syntax import Number, integer, rational
from certify.exports.coq.theorem import Theorem


def mean_steps(instance: Json, x: Sequence[Number], proof: Json) -> Iterator[Json]:
    """The steps of a membership proof. For one by `arrivals`, the solver first finds some."""
    if "bases" in proof:
        yield from proof["bases"]
        return
    from certify.problems.rounding import membership

    number = {element: e for e, element in enumerate(instance["elements"])}
    problem = {key: instance[key] for key in ("elements", "matroid")} | {"x": list(map(str, x))}
    before: set[int] = set()
    for weight, basis in membership(problem).bases:
        after = {number[str(member)] for member in basis}
        yield {"weight": weight, "remove": sorted(before - after), "add": sorted(after - before)}
        before = after


def of_complements(steps: Iterable[Json], size: int) -> Iterator[Json]:
    yield {"weight": 0, "remove": [], "add": range(size)}
    for step in steps:
        yield {"weight": step["weight"], "remove": step["add"], "add": step["remove"]}


def mean_hint(theorem: Theorem, steps: Iterable[Json]) -> str:
    type_ = "Q * list Z * list Z"

    def hint(step: Json) -> str:
        changes = (theorem.hint_list("Z", map(integer, step[key])) for key in ("remove", "add"))
        return theorem.hint(type_, f"({rational(step['weight'])}%Q, {', '.join(changes)})")

    return theorem.hint_list(type_, map(hint, steps))
