"""Compares a certificate's instance with the user's own file, which spells numbers freely."""

from __future__ import annotations

import re
from typing import Any

from gmpy2 import mpq, mpz

from checkers.reading import Node
from checkers.refusals import Invalid
from checkers.wording import quoted

# Everything below one of these keys is a number. All else is a name, compared as text.
NUMERIC = frozenset(
    "weights x costs entries lower upper size cost capacities flow demands "
    "rank capacity minimum maximum field columns".split()
)
_FRACTION = re.compile(r"\+?(-?[0-9]+)\s*/\s*(0*[1-9][0-9]*)")
_DECIMAL = re.compile(r"(?:\+|(-))?(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eE]\+?(-?[0-9]{1,9}))?")


def require_same(stored: Node, given: Any) -> None:
    """Refuse unless both have the same fields, lists in the same order, and equal values."""
    pending = [(stored, given, False)]
    while pending:
        node, other, numeric = pending.pop()
        value = node.value
        if isinstance(value, dict) and isinstance(other, dict) and value.keys() == other.keys():
            pending += [(node[key], other[key], numeric or key in NUMERIC) for key in value]
        elif isinstance(value, list) and isinstance(other, list) and len(value) == len(other):
            pending += [(item, theirs, numeric) for item, theirs in zip(node.items(), other)]
        elif not _same_scalar(node, other, numeric):
            message = f"the certificate has {_outline(value)}, the instance {_outline(other)}"
            raise Invalid("other-instance", node, message)


def _outline(value: Any) -> str:
    if isinstance(value, dict):
        return f"the fields {', '.join(sorted(map(quoted, value))[:8])}"
    return f"{len(value)} entries" if isinstance(value, list) else quoted(value)


def _same_scalar(node: Node, other: Any, numeric: bool) -> bool:
    if type(node.value) not in (str, int) or type(other) not in (str, int):
        return False
    ours, theirs = (text if type(text) is str else str(mpz(text)) for text in (node.value, other))
    return ours == theirs or (numeric and _lowest_terms(theirs.strip(), node.limits.digits) == ours)


def _lowest_terms(written: str, digits: int) -> str | None:
    """A user's number as a certificate spells it; None if it is no number within the limit."""
    if len(written) > digits:
        return None
    if fraction := _FRACTION.fullmatch(written):
        return str(mpq(mpz(fraction[1]), mpz(fraction[2])))
    decimal = _DECIMAL.fullmatch(written)
    if not decimal or abs(int(decimal[4] or 0)) > digits:
        return None
    sign, before, after, exponent = decimal.groups("")
    return str(mpz(sign + before + after) * mpq(10) ** (int(exponent or 0) - len(after)))
