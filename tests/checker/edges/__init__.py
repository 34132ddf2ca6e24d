"""Certificates on either side of a rule's boundary. A name starts with `ok`, or with a reason."""

from tests.support import gathered

CASES = gathered(__name__, "CASES")
