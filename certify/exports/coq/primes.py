"""A proof that a field's size is prime, for `all_prime` in Primes.v."""

from __future__ import annotations

from itertools import count
from math import gcd

from gmpy2 import is_prime

from certify.values.errors import InputError


def _divisor(n: int) -> int:
    """A proper one of a composite number, by Pollard's rho."""
    if n % 2 == 0:
        return 2
    shift, found = 0, n
    while found == n:
        shift, slow, fast, found = shift + 1, 2, 2, 1
        while found == 1:
            slow = (slow**2 + shift) % n
            fast = ((fast**2 + shift) ** 2 + shift) % n
            found = gcd(slow - fast, n)
    return found


def _factors(n: int) -> list[int]:
    if n == 1 or is_prime(n):
        return [n] * (n > 1)
    divisor = _divisor(n)
    return _factors(divisor) + _factors(n // divisor)


def lucas_steps(prime: int) -> list[tuple[int, int, list[int]]]:
    """Primes from this one down, each with a number of order p - 1 and the factors of p - 1."""
    if not is_prime(prime):
        raise InputError("instance.matroid.field", f"{prime} is not prime")
    steps, waiting = [], {prime}
    while waiting:
        waiting.remove(p := max(waiting))
        factors = _factors(p - 1)
        root = next(a for a in count(1) if all(pow(a, (p - 1) // q, p) != 1 for q in factors))
        steps.append((p, root, factors))
        waiting.update(factors)
    return steps
