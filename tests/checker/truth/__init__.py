"""Decides by brute force whether a claim is true. It never looks at a proof.

Nothing here uses the checker or the solvers.
"""

from tests.support import gathered

JUDGES = gathered(__name__, "JUDGES")


def require_true(certificate, statements):
    """Fails unless the claim holds, and with it what the verdict's `statements` add."""
    JUDGES[certificate["kind"]](certificate["instance"], certificate["claim"], " ".join(statements))
