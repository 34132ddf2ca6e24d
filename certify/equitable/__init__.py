"""Equitable partitions and schedules (sections 3 and 4 of the paper)."""

from certify.equitable.api import partition, wrap_partition
from certify.equitable.certificates import no_partition
from certify.equitable.edmonds import Overfull
from certify.equitable.exchanges import Exchange, find_exchange
from certify.equitable.first_partition import cover
from certify.equitable.results import BinPackingResult, PartitionResult, ScheduleResult
from certify.equitable.schedules import prove_makespan, schedule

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
