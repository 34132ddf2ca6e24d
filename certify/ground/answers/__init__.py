"""Giving an answer back in the user's own terms: their notation and their table."""
