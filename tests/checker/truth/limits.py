"""The families whose bounds tend to a limit. A bound for all k is tried on a few."""

from functools import cache
from itertools import accumulate, product

from gmpy2 import mpq

from tests.checker.truth.common import remembered


def _formula(instance, field, k):
    def at(j):
        over, under = (mpq(c) + mpq(a) * j + mpq(b) * k for c, a, b in instance[field])
        assert 0 <= over / under <= 1
        return over / under

    return at


def _least_trap_error(instance, k):
    size, share, last = (
        _formula(instance, field, k) for field in ("rung_size", "rung_share", "last_share")
    )

    @cache
    def least(number, error):
        """For each error that the trap can leave its machine with, the least on the way."""
        if number == 0:
            return {error: abs(error)}
        states = {(error, 0): abs(error)}
        for s, x in *((size(j), share(j)) for j in range(number + 1, 2 * k + 1)), (1, last(number)):
            steps = (s * (1 - x), x - 1), (-s * x, x)
            moved = [((a + p, b + q), w) for (a, b), w in states.items() for p, q in steps]
            states = _best((ab, max(w, *map(abs, ab))) for ab, w in moved)
        return _best(
            (left, max(worst, own, least_of_all(number - 1, b)))
            for (a, b), worst in states.items()
            for left, own in least(number - 1, a).items()
        )

    @cache
    def least_of_all(number, error):
        return min(least(number, error).values())

    errors = [1 - mpq(1, k), *[-mpq(1, k)] * (k > 1)]
    return max(least_of_all(2 * k, error) for error in errors)


def _best(pairs):
    """The least value for each key."""
    best = {}
    for key, value in pairs:
        best[key] = min(value, best.get(key, value))
    return best


def _ladder(instance, k, reverse=False):
    """For each choice of elements, the errors on the way."""
    weight, share = (_formula(instance, field, k) for field in ("rung_weight", "rung_share"))
    rungs = [
        [(w * (1 - x), x - 1), (-w * x, x)]
        for w, x in ((weight(j), share(j)) for j in range(k - 1, 3, -1))
    ]
    changes = ([change for pair in choice for change in pair] for choice in product(*rungs))
    return [list(accumulate(each[:: -1 if reverse else 1], initial=0)) for each in changes]


def _then(reached, options):
    return _best(
        ((taken, start + errors[-1]), max(worst, *(abs(start + error) for error in errors)))
        for (taken, start), worst in reached.items()
        for errors in options
    )


def _least_ladder_error(instance, k):
    if instance["family"] == "prefix-bases-cost":
        start = 1 - mpq(1, k)  # only the free element keeps the cost
        return min(_then({(1, start): start}, _ladder(instance, k)).values())
    reached = {(0, 0): 0}
    for _ in range(k):
        reached = _then(reached, _ladder(instance, k, reverse=True))
        reached = _best(
            ((taken + take, error + take - mpq(1, k)), worst)
            for (taken, error), worst in reached.items()
            for take in range(2 - taken)
        )
        reached = _then(reached, _ladder(instance, k))
    return min(worst for (taken, _), worst in reached.items() if taken)


@remembered
def _least_error(instance, k):
    traps = instance["family"] == "prefix-gap"
    return (_least_trap_error if traps else _least_ladder_error)(instance, k)


def family_limit(instance, claim, said):
    first, base = claim["from_k"], mpq(claim["base"])
    further = 6 if instance["family"] == "prefix-bases-cost" else 1
    for k in first, first + further:
        harmonic = sum(mpq(1, j) for j in range(k + 1, 2 * k + 1)) if claim["harmonic"] else 0
        assert base - mpq(claim["shortfall"]) / k + harmonic <= _least_error(instance, k)
    assert ("ln 2" in said) == claim["harmonic"]


JUDGES = {"family-limit": family_limit}
