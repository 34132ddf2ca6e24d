"""Lower bounds on the makespan or the spread of every split. Loads are counted in units."""

from __future__ import annotations

from checkers.kinds.equitable.programs import refute_by_cases
from checkers.kinds.equitable.splits import Splits
from checkers.proofs.bounds.windows import Loads, refute_by_windows
from checkers.proofs.splits import refutations
from checkers.reading.nodes import Node
from checkers.reading.units import units_below


def require_bound(claimed: Node, proof: Node | None, splits: Splits, *, spread: bool) -> None:
    """No split is below `claimed`. Without a proof it must be the bound by the mean load."""
    if proof is not None:
        refute(proof, splits, units_below(claimed.nonnegative(), splits.unit), spread=spread)
    elif spread:
        claimed.must_equal(bool(splits.total % splits.k) * splits.unit, "the plain lower bound")
    else:
        plain = max(-(-splits.total // splits.k) * splits.unit, splits.largest)
        claimed.must_equal(plain, "the bound by the mean load and the longest job")


def refute(proof: Node, splits: Splits, threshold: int, *, spread: bool) -> None:
    """Returns only if no split has a makespan, or a spread, of at most `threshold` units."""
    if "refutation" in proof:
        model = splits.model("spread" if spread else "greatest")
        refutations.refute(proof.only("refutation")["refutation"], model, [threshold * splits.unit])
    elif "windows" in proof:
        loads = Loads(splits.in_units, splits.unit, splits.k, splits.sizes)
        refute_by_windows(proof.only("heaviest", "windows"), loads, threshold, spread=spread)
    else:
        refute_by_cases(proof, splits, threshold, spread=spread)
