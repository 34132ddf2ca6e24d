"""Certificates of partitions and schedules. See docs/format/equitable.md."""

from checkers.equitable.claims import no_partition, partition, schedule
from checkers.reading import Rules

KINDS: dict[str, Rules] = {
    "partition": partition,
    "schedule": schedule,
    "no-partition": no_partition,
}
