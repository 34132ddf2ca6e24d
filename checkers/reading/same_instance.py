"""Compares a certificate's instance with the user's own file, which spells numbers freely."""

from __future__ import annotations

import re
from typing import Any

from gmpy2 import mpq, mpz

from checkers.display import quoted
from checkers.reading.nodes import Node, too_long
from checkers.refusals import Invalid

# Everything below one of these keys is a number. All else is a name, compared as text.
NUMERIC = frozenset(
    "weights x costs entries lower upper size cost capacities flow demands "
    "rank capacity minimum maximum field columns least most factor constant".split()
)
_FRACTION = re.compile(r"([-+]?[0-9]+)\s*/\s*(0*[1-9][0-9]*)")
_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]+))?")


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
    if type(node.value) is bool:
        return node.value is other
    if type(node.value) not in (str, int) or isinstance(other, list | dict | bool | None):
        return False
    ours, theirs = (str(mpz(v) if type(v) is int else v) for v in (node.value, other))
    return ours == theirs or (numeric and _lowest_terms(theirs.strip(), node) == ours)


def _lowest_terms(written: str, node: Node) -> str | None:
    """A user's number as a certificate spells it; None if it is no number."""
    _require_digits(len(written), node)
    if fraction := _FRACTION.fullmatch(written):
        return str(mpq(mpz(fraction[1]), mpz(fraction[2])))
    if not (decimal := _DECIMAL.fullmatch(written)):
        return None
    sign, before, after, exponent = decimal.groups("")
    digits, power = mpz(sign + before + after), mpz(exponent or 0)
    _require_digits(len(before + after) + abs(power), node)
    return str(digits and digits * mpq(10) ** (power - len(after)))


def _require_digits(digits: int, node: Node) -> None:
    if digits > node.limits.digits:
        raise too_long(f"{node} in the instance file", node.limits)
