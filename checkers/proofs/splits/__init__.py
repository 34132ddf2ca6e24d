"""Answers to the model of a split, and refutations of it. See docs/format/splits.md."""
