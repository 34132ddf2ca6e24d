"""Cells and the numbers in them, before any column has a meaning."""
