"""Searches and solvers that several problems share. Nothing here knows a kind of certificate."""
