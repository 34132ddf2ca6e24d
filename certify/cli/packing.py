"""`certify pack` and `certify intersect`."""
