"""Least discrepancies, and the families for all k. See docs/format/cases.md."""
