"""Roundings, and claims about base polytopes. See docs/format/rounding.md."""
