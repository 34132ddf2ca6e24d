"""`certify examples`."""
