"""A certificate as a theorem that Coq checks. The specification and proofs are in checkers/coq/.

This package is trusted only to print the instance and the claim. Whatever else it writes is a hint
that Coq tests, so a fault there can cause nothing but a refusal.
"""

from certify.exports.coq.document import standalone
from certify.exports.coq.kinds import theorem_of

__all__ = ["standalone", "theorem_of"]
