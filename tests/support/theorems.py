"""Runs one test of a theorem on matroids from hypothesis and from the catalogue.

By default a seeded slice is used. CERTIFY_THEOREMS=all takes the whole catalogue.
"""

import os
import random
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import checkers
from certify.models import catalogue
from tests.support.blocks import bases_of, block_instances, total
from tests.support.matroids import matroid_instances, subsets, weight_lists

EVERYTHING = os.environ.get("CERTIFY_THEOREMS") == "all"
EXAMPLES, ENTRIES = (400, None) if EVERYTHING else (40, 60)

many = settings(max_examples=EXAMPLES)


@dataclass
class Case:
    """A weighted matroid, all its bases, and the source of any further choices."""

    instance: dict
    bases: list[frozenset]
    rng: random.Random

    @property
    def names(self):
        return self.instance["elements"]

    @property
    def largest(self):
        return max(map(mpq, self.instance["weights"]), default=0)

    @cached_property
    def blocks(self):
        known = set(self.bases)
        return [basis for basis in self.bases if frozenset(self.names) - basis in known]

    @cached_property
    def ranks(self):
        return {s: max(len(s & basis) for basis in self.bases) for s in subsets(self.names)}

    def weigh(self, members):
        return total(self.instance, members)

    def mean_of(self, sets):
        """A random convex combination of a few of these sets."""
        shares = [(self.rng.randint(1, 9), self.rng.choice(sets)) for _ in range(5)]
        whole = sum(share for share, _ in shares)
        return [mpq(sum(share for share, s in shares if name in s), whole) for name in self.names]

    def numbers(self, least, most):
        return [self.rng.randint(least, most) for _ in self.names]


def verified(certificate, kind):
    """The claim, once the checker has accepted the certificate's very bytes."""
    verdict = checkers.check_bytes(certificate.to_text().encode())
    assert verdict.ok and verdict.kind == kind, str(verdict)
    return certificate.claim


def dot(first, second):
    return sum((mpq(a) * mpq(b) for a, b in zip(first, second, strict=True)), mpq(0))


@st.composite
def _weighted(draw):
    instance = draw(matroid_instances(min_size=2))
    return {**instance, "weights": draw(weight_lists(len(instance["elements"])))}


@st.composite
def _unions_of_bases(draw):
    """Parallel copies of the elements of two to four bases, which then partition the ground set."""
    bases = bases_of(draw(matroid_instances(min_size=3, max_size=6).filter(_has_small_rank)))
    rank = len(bases[0])
    drawn = draw(st.lists(st.sampled_from(bases), min_size=2, max_size=min(4, 9 // rank)))
    names = sorted(f"{name}{copy}" for copy, basis in enumerate(drawn) for name in basis)
    listed = [list(s) for s in combinations(names, rank) if {name[0] for name in s} in bases]
    matroid = {"type": "bases", "bases": listed}
    return {"elements": names, "matroid": matroid, "weights": draw(weight_lists(len(names)))}


def _has_small_rank(instance):
    return 1 <= len(bases_of(instance)[0]) <= 3


def _splits_into_bases(entry):
    def splits(rest):
        return not rest or any(min(rest) in b and b <= rest and splits(rest - b) for b in bases)

    if not entry.rank or entry.size % entry.rank:
        return False
    bases = list(map(frozenset, entry.bases()))
    return splits(frozenset(range(entry.size)))


# For each population: its strategy, and which entries of the catalogue belong to it.
POPULATIONS = {
    "any": (_weighted(), lambda entry: True),
    "block": (block_instances(), lambda entry: entry.blocks()),
    "partitionable": (
        _unions_of_bases() | block_instances().filter(lambda instance: instance["elements"]),
        _splits_into_bases,
    ),
}


@cache
def _entries(population):
    pytest.importorskip("matroid_database")
    return list(filter(POPULATIONS[population][1], catalogue.standard()))


def _from_entry(entry, seed):
    rng, matroid = random.Random(f"{seed} {entry.name}"), entry.matroid()
    draw = rng.choice(
        [
            lambda: rng.randint(0, 3),
            lambda: mpq(rng.randint(0, 100), rng.randint(1, 4)),
            lambda: rng.choice([0, 90]) + rng.randint(0, 10),
        ]
    )
    instance = {"elements": list(matroid.elements), "matroid": matroid.to_json()}
    instance["weights"] = [str(draw()) for _ in range(entry.size)]
    return Case(instance, list(map(frozenset, instance["matroid"]["bases"])), rng)


def on(population):
    """Turn a function of a `Case` into two tests, one for each source of matroids."""

    def decorate(check):
        @many
        @given(POPULATIONS[population][0], st.integers(0, 2**32))
        def with_hypothesis(instance, seed):
            check(Case(instance, bases_of(instance), random.Random(seed)))

        def with_catalogue():
            entries = _entries(population)
            for entry in random.Random(check.__name__).sample(entries, ENTRIES or len(entries)):
                try:
                    check(_from_entry(entry, check.__name__))
                except Exception as failure:
                    failure.add_note(f"on the catalogue's matroid {entry.name}")
                    raise

        @pytest.mark.parametrize(
            "source", [with_hypothesis, with_catalogue], ids=["hypothesis", "catalogue"]
        )
        def test(source):
            source()

        return test

    return decorate
