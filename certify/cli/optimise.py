"""`certify optimise`."""
