"""Packings of bases, and intersections. See docs/format/packing.md."""
