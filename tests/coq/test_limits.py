"""Coq and the Python checker accept the same bounds for the families that tend to a limit."""

from itertools import product

import pytest
from gmpy2 import mpq

import checkers
from certify.exports.coq import theorem_of
from tests.checker.stored import stored
from tests.coq.prover import long_proof, proved

# What is added to the base and to the shortfall.
CHANGES = list(product(map(mpq, ["-1/4", "0", "1/1000"]), map(mpq, ["-2", "-1/8", "0", "7"])))


@long_proof
@pytest.mark.parametrize("name", ["prefix-gap", "prefix-bases", "prefix-bases-cost"])
def test_both_accept_the_same_bounds(name):
    data, claims = stored(f"{name}-all-k"), {}
    for change in CHANGES:
        changed = zip(("base", "shortfall"), change)
        bound = {field: str(mpq(data["claim"][field]) + more) for field, more in changed}
        claims[change] = data | {"claim": data["claim"] | bound}
    accepted = {change for change, claim in claims.items() if checkers.check(claim)}
    assert len(accepted) == 5
    assert proved({change: theorem_of(claim) for change, claim in claims.items()}) == accepted
