"""Decides whether a certificate proves its claim, without trusting whoever wrote it.

Imports only the standard library and gmpy2. The format is specified in docs/format/.
"""

from checkers.kernel import check, check_bytes, check_file
from checkers.limits import Limits
from checkers.verdict import Verdict

__all__ = ["Limits", "Verdict", "check", "check_bytes", "check_file"]
