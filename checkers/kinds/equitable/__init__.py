"""Certificates of partitions and schedules. See docs/format/equitable.md."""

from checkers.kinds.equitable.claims import no_partition, partition, schedule
from checkers.kinds.equitable.schedules import bin_packing, exact_schedule, no_bin_packing
from checkers.reading.nodes import Rules

KINDS: dict[str, Rules] = {
    "partition": partition,
    "schedule": schedule,
    "no-partition": no_partition,
    "exact-schedule": exact_schedule,
    "bin-packing": bin_packing,
    "no-bin-packing": no_bin_packing,
}
