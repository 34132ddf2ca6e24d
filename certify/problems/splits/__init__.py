"""Elements go to parts: teams, schedules, packings and assignments, on the one model.

`posing/` makes the model, `answering.py` solves it, and `released/` keeps the earlier kinds.
"""

from certify.engines.splitting.edmonds import Overfull
from certify.engines.splitting.exchanges import Exchange, find_exchange
from certify.engines.splitting.first_partition import cover
from certify.problems.splits.api import audit, optimise, optimize, partition, schedule
from certify.problems.splits.audits import Audit
from certify.problems.splits.builder import Model
from certify.problems.splits.folds import Folds
from certify.problems.splits.released.equitable import prove_makespan, wrap_partition
from certify.problems.splits.released.equitable_claims import no_partition
from certify.problems.splits.released.equitable_results import (
    BinPackingResult,
    PartitionResult,
    ScheduleResult,
)
from certify.problems.splits.released.optima import posed
from certify.problems.splits.released.optimum_result import Optimum
from certify.problems.splits.released.team_results import Teams
from certify.problems.splits.released.teams import is_for_teams, make_teams
from certify.problems.splits.results import Split

__all__ = [
    "Audit",
    "BinPackingResult",
    "Exchange",
    "Folds",
    "Model",
    "Optimum",
    "Overfull",
    "PartitionResult",
    "ScheduleResult",
    "Split",
    "Teams",
    "audit",
    "cover",
    "find_exchange",
    "is_for_teams",
    "make_teams",
    "no_partition",
    "optimise",
    "optimize",
    "partition",
    "posed",
    "prove_makespan",
    "schedule",
    "wrap_partition",
]
