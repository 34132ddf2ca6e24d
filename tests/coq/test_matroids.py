"""Each class of matroid means in Coq what it means to the solvers, and Coq tests its axioms."""

from random import Random

import pytest
from gmpy2 import is_prime

from certify.exports.coq.matroids import rank_function, with_matroid
from certify.exports.coq.primes import lucas_steps
from certify.exports.coq.syntax import integers
from tests.coq.prover import long_proof, proved
from tests.support.matroids import subsets

NAMES = list("abcdef")
# The last has two factors of 31 bits in p - 1.
PRIMES = 2, 3, 7, 2**61 - 1, 2**64 - 59, 2 * 2147483647 * 1073741939 + 1


def given_by_data(random, names):
    def each(draw):
        return [draw() for _ in names]

    def columns(entries):
        return each(lambda: random.choices(entries, k=3))

    mixed = random.sample(names, len(names))
    nested = [mixed[:2], mixed[:4], mixed[4:], mixed[2:3]]
    quotas = [{"elements": mixed[i::3], "minimum": 1 - i, "maximum": 1 + i} for i in range(2)]
    return [
        {"type": "uniform", "rank": random.randint(0, len(names))},
        {"type": "laminar", "groups": [{"elements": g, "capacity": len(g) // 2} for g in nested]},
        {"type": "quota", "rank": 2, "groups": quotas},
        {"type": "graphic", "edges": each(lambda: random.choices("pqrs", k=2))},
        {"type": "linear", "field": "Q", "columns": columns(["0", "0", "1/2", "-1", "2/3"])},
        *(
            {"type": "linear", "field": p, "columns": columns(["0", "1", "-1", str(p)])}
            for p in PRIMES[::4]
        ),
        {
            "type": "transversal",
            "neighbours": each(lambda: random.sample("pqrs", random.randint(0, 2))),
        },
    ]


def every_class(random):
    def some(names):
        return random.choice(given_by_data(random, names))

    rank = rank_function({"elements": NAMES, "matroid": some(NAMES)})
    sets = list(map(sorted, subsets(NAMES)))
    dependent = [set(s) for s in sets if rank(s) < len(s)]
    whole, halves = [*"xy", *NAMES, "z"], [NAMES[::-2], NAMES[::2]]
    minor = {"type": "minor", "elements": whole, "contract": ["x", "z"], "delete": ["y"]}
    return [
        *given_by_data(random, NAMES),
        {"type": "bases", "bases": [s for s in sets if len(s) == rank(s) == rank(NAMES)]},
        {
            "type": "circuits",
            "circuits": [sorted(s) for s in dependent if not any(t < s for t in dependent)],
        },
        {"type": "dual", "of": some(NAMES)},
        {
            "type": "truncation",
            "of": {"type": "dual", "of": {"type": "dual", "of": some(NAMES)}},
            "rank": 2,
        },
        minor | {"of": some(whole)},
        minor | {"of": {"type": "dual", "of": some(whole)}},
        {"type": "sum", "summands": [{"elements": h, "matroid": some(h)} for h in halves]},
    ]


def with_ranks(matroid, names, rank):
    theorem, elements = with_matroid({"elements": names, "matroid": matroid})
    sets = list(subsets(names))
    listed = "; ".join(integers(map(elements.number.get, members)) for members in sets)
    statement = f"map (rank_of instance) [{listed}] = {integers(map(rank, sets))}"
    theorem.hints.append(f"Lemma ranks : {statement}. Proof. vm_compute. reflexivity. Qed.")
    theorem.state("ranks_agree", "", "True", "exact (let _ := ranks in I)")
    return theorem


@long_proof
def test_every_set_has_the_same_rank_in_coq():
    matroids = [matroid for seed in range(5) for matroid in every_class(Random(seed))]
    theorems = {
        str(matroid): with_ranks(
            matroid, NAMES, rank_function({"elements": NAMES, "matroid": matroid})
        )
        for matroid in matroids
    }
    wrong = with_ranks({"type": "uniform", "rank": 5}, NAMES, len)
    assert proved(theorems | {"wrong": wrong}) == set(theorems)


def modulo(p, steps=None):
    matroid = {"type": "linear", "field": p, "columns": [["1"]]}
    if steps is None:
        return with_ranks(matroid, ["a"], len)
    theorem = with_ranks(matroid | {"field": 2}, ["a"], len)
    theorem.instance = [text.replace("modulo 2", f"modulo {p}") for text in theorem.instance]
    theorem.hints = [text.replace("[(2, 1, [])]", steps) for text in theorem.hints]
    return theorem


@long_proof
def test_a_field_must_be_proved_prime():
    below = "(5, 2, [2; 2]); (2, 1, [])]"
    theorems = {p: modulo(p) for p in PRIMES} | {11: modulo(11, f"[(11, 2, [2; 5]); {below}")}
    false = {
        "Carmichael": modulo(
            561, f"[(561, 2, [2; 2; 2; 2; 5; 7]); (7, 3, [2; 3]); (3, 2, [2]); {below}"
        ),
        "a factor is not prime": modulo(9, "[(9, 8, [8])]"),
        "another prime": modulo(4, f"[{below}"),
    }
    assert proved(theorems | false) == set(theorems)


@pytest.mark.parametrize("prime", PRIMES)
def test_the_steps_for_a_prime_end_at_two(prime):
    steps = lucas_steps(prime)
    assert (steps[0][0], steps[-1]) == (prime, (2, 1, []))
    assert all(is_prime(p) for p, _, _ in steps)
