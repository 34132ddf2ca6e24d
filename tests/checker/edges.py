"""Certificates on either side of a rule's boundary. A name starts with `ok`, or with a reason."""

CASES = {}
