"""Instances that are built in exact numbers, and not searched for."""
