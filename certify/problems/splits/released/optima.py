"""An assignment or a basis within its own limits: the kinds `optimum` and `no-solution`."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from gmpy2 import mpq

from certify.answers import claims
from certify.engines.solver import PRICING_WORK, Manner
from certify.engines.splitting.capped import Capped
from certify.engines.splitting.programs import Released, SplitProgram
from certify.engines.splitting.refutations import ByCases
from certify.engines.splitting.standing import Standing
from certify.engines.work import Effort
from certify.inputs import Vector
from certify.inputs.building.table_instances import NO_WEIGHTS
from certify.models.instances import AssignmentInstance, MatroidInstance, chosen_by
from certify.problems.splits.posing.asked import Asked
from certify.problems.splits.posing.pose import Posed, pose
from certify.problems.splits.released.optimum_result import Optimum
from certify.proofs.refutations import case_tree_json
from certify.values.budget import Budget
from certify.values.display import listing
from certify.values.errors import Impossible, LimitReached
from certify.values.numbers import text


def optimum_program(posed: Posed) -> SplitProgram:
    """Its choices are the instance's edges or elements, in their order."""
    model, assignment = posed.stated.model, posed.goods.assignment
    cells = [(e, 0) for e in range(model.size)]
    if assignment:
        cells = [(edge.job, edge.machine) for edge in assignment.edges]
    return SplitProgram(Capped(model), released=Released(cells))


def optimum(posed: Posed, budget: Budget, manner: Manner) -> Optimum:
    """Raises `Impossible` if there is no solution, and `LimitReached` if none was found."""
    from certify.engines.costing.choosing import Choosing  # numpy is slow to import
    from certify.engines.costing.incumbent import Incumbent
    from certify.engines.costing.search import Search

    instance, program = posed.goods.instance, optimum_program(posed)
    incumbent = Incumbent(Standing(program.split), Choosing(program))
    with suppress(LimitReached, KeyboardInterrupt):
        is_counted = budget.time_limit is None and not manner.exact
        search = Search(incumbent, manner.memory(), exact=manner.exact, seed=manner.seed)
        search.close(Effort(PRICING_WORK if is_counted else None, budget))

    (upper, point), (lower, step) = incumbent.best, incumbent.bound
    noun = "assignment" if posed.goods.assignment else "basis" if posed.goods.matroid else "set"
    if point is None and lower < upper:
        more = "" if manner.exact else "; --exact or a longer --time-limit searches further"
        raise LimitReached(f"no {noun} within the limits was found, nor ruled out{more}")
    budget.report("checking the proof")
    proof = case_tree_json(ByCases(program, step))
    if point is None:
        limits = "every machine's capacity" if posed.goods.assignment else "every row's limits"
        certificate = instance.issue(
            claims.NO_SOLUTION, claims.NoSolutionClaim(objective=posed.aim), proof
        )
        raise Impossible(f"no {noun} keeps {limits}.{_obstacle(instance)}", certificate)
    chosen, names = chosen_by(instance, point.tolist())
    claim: claims.OptimumClaim = {
        "objective": posed.aim,
        "chosen": names,
        "cost": text(program.amount(upper)),
        "lower_bound": text(program.amount(lower)),
    }
    return Optimum(
        certificate=instance.issue(claims.OPTIMUM, claim, proof),
        chosen=chosen,
        cost=mpq(claim["cost"]),
        lower_bound=mpq(claim["lower_bound"]),
        undecided=manner.exact and lower < upper,
        notes=(*(n for n in instance.notes if not n.startswith(NO_WEIGHTS)), *_unused(instance)),
    )


def _obstacle(instance: AssignmentInstance | MatroidInstance) -> str:
    """A sentence on why there is no solution, if one job or one row is the cause."""
    if isinstance(instance, AssignmentInstance):
        capacities = instance.capacities
        fitting = {
            e.job for e in instance.edges if not capacities or e.size <= capacities[e.machine]
        }
        stuck = [name for job, name in enumerate(instance.jobs) if job not in fitting]
        return f" No machine can take {listing(stuck)}." if stuck else ""
    for row in instance.rows or ():
        if row.upper is not None and row.upper < 0:
            return f" Nothing can meet {listing([row.name])}, from above."
        if row.lower is not None and row.lower > sum(row.entries.values()):
            return f" Nothing can meet {listing([row.name])}, from below."
    return ""


def _unused(instance: AssignmentInstance | MatroidInstance) -> list[str]:
    if isinstance(instance, AssignmentInstance):
        has_x = any(edge.x is not None for edge in instance.edges)
    else:
        has_x = instance.x is not None
    return ["The shares x play no part here; `round` stays close to them."] * has_x


def posed(
    loaded: Any, max_degree: int | None = None, costs: Vector | None = None, rows: Any = None
) -> AssignmentInstance | MatroidInstance:
    """The instance that `optimise` answers for."""
    return pose(
        loaded, Asked(max_degree=max_degree, costs=costs, rows=rows), "optimise"
    ).goods.instance
