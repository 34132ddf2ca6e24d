"""Equitable partitions and schedules (sections 3 and 4 of the paper)."""

from certify.equitable.api import partition, schedule, wrap_partition
from certify.equitable.certificates import no_partition
from certify.equitable.edmonds import Overfull
from certify.equitable.exchanges import Exchange, find_exchange
from certify.equitable.first_partition import cover
from certify.equitable.results import PartitionResult, ScheduleResult

__all__ = [
    "Exchange",
    "Overfull",
    "PartitionResult",
    "ScheduleResult",
    "cover",
    "find_exchange",
    "no_partition",
    "partition",
    "schedule",
    "wrap_partition",
]
