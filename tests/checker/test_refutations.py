"""On random tiny models, every true bound is proved and verified, and no false one is either.

CERTIFY_TEST_EFFORT=30 runs thirty times as many models.
"""

import os
from collections import Counter
from itertools import product
from random import Random

import pytest
from gmpy2 import mpq

import checkers
from checkers.proofs.bounds.prices import Range
from checkers.proofs.splits.parts.halves import selections
from checkers.proofs.splits.parts.packed import Line
from checkers.reading.nodes import Node
from tests.checker.edges.building import certificate
from tests.checker.naive.cases import built, case_tree
from tests.checker.naive.models import bounded, random_instance, written
from tests.checker.naive.parts import Prover, Solved
from tests.checker.naive.questions import Question, floor_of
from tests.checker.truth import require_true
from tests.checker.truth import splits as truth
from tools.corpus import symmetries

EFFORT = int(os.environ.get("CERTIFY_TEST_EFFORT", "1"))
FORGED_SYMMETRIES = symmetries.forgeries()
# Less than any unit.
TINY = mpq(1, 10**6)


def by_parts(question, asked, merge, random):
    """The proof as far as it got, and whether that is to its end."""
    prover = Prover(question, random)
    try:
        prover.close(prover.start())
    except Solved:
        return {"steps": prover.steps}, False
    return {"steps": prover.steps}, True


def by_cases(question, asked, merge, random):
    size = len(question.instance["elements"])
    leaders = random.sample(range(size), random.randint(0, size))
    own = built(*asked, leaders, merge)
    proof = {"ranks": [], "totals": [], "sums": [], "lemmas": [], "leaders": leaders, "cases": []}
    if "matroid" in question.instance:
        names = question.instance["elements"]
        sets = [c for c in product((0, 1), repeat=size) if not truth.independent(asked[0], c)]
        for p, copies in product(range(len(own.parts)), sets):
            subsets = product(*(range(n + 1) for n in copies))
            rank = max(sum(c) for c in subsets if truth.independent(asked[0], c))
            proof["ranks"].append([p, [name for name, n in zip(names, copies) if n]])
            choices = own.parts[p].choices
            own.program.rows.append(({v: 1 for e, v in choices.items() if copies[e]}, rank))
    try:
        return proof | {"cases": case_tree(own.program)}, True
    except Solved:
        return proof, False


def claims(instance, random):
    """What is to be refuted, whether that is right, and how its proof becomes a certificate."""
    answers = truth.valid_answers(instance)
    rules = {"rules": list(range(len(instance["rules"])))}
    asked = instance | {"objectives": []}, [], None
    yield asked, not answers, lambda proof: certificate("no-split", instance, rules, **proof)
    if answers:
        parts, values = random.choice(answers)
        j = random.randrange(len(values))
        least = truth.least_among(instance, values, j)
        for bound in mpq(least), least + TINY:

            def finished(proof, bound=bound):
                bounds = [floor_of(instance, objective) for objective in instance["objectives"]]
                proofs = [None] * len(bounds)
                bounds[j], proofs[j] = bound, proof
                return bounded(instance, parts, values, bounds, proofs)

            earlier = instance | {"objectives": instance["objectives"][: j + 1]}
            yield (earlier, values[:j], bound), bound == least, finished


@pytest.mark.parametrize(("prove", "models"), [(by_parts, 150), (by_cases, 70)])
def test_a_bound_is_verified_exactly_if_it_is_true(prove, models):
    tally = Counter()
    for seed in range(models * EFFORT):
        random = Random(f"{prove.__name__} {seed}")
        for asked, is_true, finished in claims(random_instance(random), random):
            merge = random.random() < 0.3
            question = Question(*asked, merge)
            proof, closed = prove(question, asked, merge, random)
            verdict = checkers.check(data := finished(proof | {"merged": merge}))
            assert is_true or not closed, (seed, data)
            assert verdict.reason == ("" if closed else "missing-case"), (seed, verdict, data)
            # Merging drops the matroid, and no row says that the greatest of nothing is 0.
            relaxed = (merge and "matroid" in asked[0]) or min(question.caps, default=0) < 0
            assert closed or relaxed or not is_true, (seed, data)
            tally[is_true, closed] += 1
            if verdict:
                require_true(data, verdict.statements)
    assert min(tally[True, True], tally[False, False]) > models / 2


@pytest.mark.parametrize("name", FORGED_SYMMETRIES)
def test_a_forged_symmetry_would_prove_something_false(name):
    with pytest.raises(AssertionError):
        require_true(FORGED_SYMMETRIES[name], [])


def test_any_given_answer_is_judged_rightly():
    for seed in range(120 * EFFORT):
        random = Random(seed)
        instance = random_instance(random)
        size, kinds = len(instance["elements"]), len(instance["kinds"])
        parts = [
            (random.randrange(kinds), tuple(random.choices([0, 0, 0, 1, 1, 2], k=size)), repeats)
            for repeats in random.choices([1, 1, 1, 2], k=random.randint(0, 3))
        ]
        values = list(map(str, truth.values(instance, parts)))
        given = written(instance, parts) | {
            "values": values,
            "faults": truth.faults(instance, parts),
        }
        floor = floor_of(instance, instance["objectives"][0])
        claim = {"given": given, "objective": 0, "value": values[0], "lower_bound": str(floor)}
        verdict = checkers.check(certificate("split", instance, claim))
        assert verdict, (seed, verdict)
        assert ("is not valid" in verdict.statements[0]) == bool(given["faults"])


def _random_line(random, bounds, least_value):
    """Its limits are near the total of some selection."""
    scale = random.choice([1, 3, 50, 10**20])
    values = {e: value for e in bounds if (value := random.randint(least_value * scale, scale))}
    total = sum(value * random.randint(0, bounds[e]) for e, value in values.items())
    least, most = (
        total + sign * random.randint(0, scale) // random.choice([1, 4]) for sign in (-1, 1)
    )
    return Line(values, *random.choice([(least, most)] * 3 + [(least, None), (None, most)]))


def test_listing_finds_what_trying_everything_does():
    found = 0
    for seed in range(150 * EFFORT):
        random = Random(seed)
        bounds = {e: random.choice([1, 1, 1, 1, 2, 3]) for e in range(random.randint(0, 7))}
        lines = [
            _random_line(random, bounds, random.choice([0, -1]))
            for _ in range(random.randint(0, 4))
        ]
        knapsack = None
        if random.random() < 0.4:
            pair = (_random_line(random, bounds, least) for least in (0, -1))
            knapsack = tuple(own._replace(most=own.most or 0) for own in pair)
            lines += knapsack
        least = random.randint(0, 4)
        sizes, expected = Range(least, least + random.choice([0, 1, 9])), []
        for copies in product(*(range(bound + 1) for bound in bounds.values())):
            totals = [sum(own.values.get(e, 0) * n for e, n in enumerate(copies)) for own in lines]
            if sizes.least <= sum(copies) <= sizes.most and all(
                (low is None or low <= total) and (high is None or total <= high)
                for total, (_, low, high) in zip(totals, lines)
            ):
                expected.append(tuple(e for e, n in enumerate(copies) for _ in range(n)))
        listed = selections(Node(None, checkers.Limits()), bounds, sizes, lines, knapsack)
        assert sorted(listed) == sorted(expected), seed
        found += len(listed)
    assert found > 1000
