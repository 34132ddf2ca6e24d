"""Instances, built from tables and from JSON."""
