"""Exact numbers, names, errors, time limits, files and plain text."""
