"""Partitions, schedules and bin packings. See docs/format/equitable.md."""
