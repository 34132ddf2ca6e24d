"""Decides by brute force whether a claim is true. It never looks at a proof.

Nothing here uses the checker or the solvers.
"""

from tests.checker.truth import blocks, cases, equitable, rounding

JUDGES = equitable.JUDGES | rounding.JUDGES | cases.JUDGES | blocks.JUDGES


def require_true(certificate, statements):
    """Fails unless the claim holds, and with it what the verdict's `statements` add."""
    JUDGES[certificate["kind"]](certificate["instance"], certificate["claim"], " ".join(statements))
