"""Equitable partitions and schedules (sections 3 and 4 of the paper)."""

from certify.engines.splitting.edmonds import Overfull
from certify.engines.splitting.exchanges import Exchange, find_exchange
from certify.engines.splitting.first_partition import cover
from certify.problems.equitable.api import partition, wrap_partition
from certify.problems.equitable.certificates import no_partition
from certify.problems.equitable.results import BinPackingResult, PartitionResult, ScheduleResult
from certify.problems.equitable.schedules import prove_makespan, schedule

__all__ = [
    "BinPackingResult",
    "Exchange",
    "Overfull",
    "PartitionResult",
    "ScheduleResult",
    "cover",
    "find_exchange",
    "no_partition",
    "partition",
    "prove_makespan",
    "schedule",
    "wrap_partition",
]
