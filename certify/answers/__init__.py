"""Giving an answer back in the user's own terms: their notation, their table, their notebook."""
