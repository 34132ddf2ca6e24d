"""Roundings, and claims about base polytopes. See docs/format/rounding.md."""

from __future__ import annotations

from checkers.kinds.rounding.claim import check_rounding
from checkers.kinds.rounding.plain import check_numbers
from checkers.kinds.rounding.polytope import (
    check_infeasible,
    check_inside,
    check_optimum,
    check_outside,
)
from checkers.reading.nodes import Rules

KINDS: dict[str, Rules] = {
    "rounding": check_rounding,
    "rounded-numbers": check_numbers,
    "infeasible-limits": check_infeasible,
    "lp-optimum": check_optimum,
    "inside-polytope": check_inside,
    "outside-polytope": check_outside,
}
