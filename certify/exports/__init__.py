"""Verified certificates, written for other checkers and for readers."""
