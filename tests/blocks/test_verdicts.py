"""What the checker says at the edges: no elements, exact halves, and targets at the ends."""

import pytest

import certify
import checkers
from certify import Uniform
from tools.corpus import altered

HALF, NEAREST = "That is at most half the largest weight.", "No block is nearer."


@pytest.mark.parametrize(
    ("near", "every", "extras"),
    [
        (-1, False, [HALF, NEAREST]),
        (-2, False, [HALF, NEAREST]),
        (-3, False, [NEAREST]),
        (0, False, [HALF, NEAREST]),
        (2, False, [HALF]),
        (2, True, [HALF, NEAREST]),
        (6, False, [HALF]),
        (8, False, [HALF, NEAREST]),
    ],
)
def test_the_sentences_about_a_chosen_block(near, every, extras):
    result = certify.blocks(Uniform("abcd", 2), weights=[0, 0, 4, 4], near=near, all=every)
    assert result.weights == [0, 4, 8] and list(result.verdict.statements[4:]) == extras


@pytest.mark.parametrize("every", [False, True])
def test_the_empty_matroid_has_one_block(every):
    claim = certify.blocks(Uniform("", 0), weights=[], all=every).certificate.claim
    assert (claim["weights"], claim["largest_gap"], claim["largest_weight"]) == (["0"], "0", "0")


def test_a_dual_may_use_every_block():
    assert certify.separation(Uniform("ab", 1), weights=[0, 3]).gamma == 1


def test_a_splitting_that_misses_says_by_how_much():
    certificate = certify.blocks(Uniform("abcd", 2), weights=[0, 0, 4, 4]).certificate
    verdict = checkers.check(altered(certificate, "proof.splitting", ["9", "9", "0", "0"]))
    assert verdict.message == "it bounds blocks by -18 and 26, but the ladder runs from 0 to 8"


@pytest.mark.parametrize(
    ("options", "scope"),
    [
        ({}, ""),
        ({"leaving": "b"}, " in which the first to leave B is 'b'"),
        (
            {"leaving": "ba", "entering": "d"},
            " in which the first to leave B are 'b', 'a' and the first to enter B is 'd'",
        ),
    ],
)
def test_an_exchange_names_its_bases_and_its_beginning(options, scope):
    assert certify.gabow(Uniform("abcd", 2), basis="ab", **options).verdict.statements == (
        f"The bases B = {{'a', 'b'}} and D = {{'c', 'd'}} have a serial symmetric exchange{scope}:"
        " they change places in 2 swaps, and stay bases after each.",
    )


def test_equal_bases_are_called_that():
    (said,) = certify.gabow(Uniform("abc", 2), basis="ab", other="ba").verdict.statements
    assert said.endswith("D = {'a', 'b'} are the same set, so there is nothing to exchange.")


def test_a_long_basis_is_counted():
    (said,) = certify.gabow(Uniform(range(28), 14), basis=range(14)).verdict.statements
    assert "'10', '11' and 2 more} and D = {'14', " in said


def test_a_ladder_with_a_gap_is_less_than_the_theorems():
    full = certify.blocks(Uniform("abcd", 2), weights=[0, 0, 4, 4], x=["1/2"] * 4).certificate
    assert not any("less than" in said for said in full.verdict.statements)
    ends = full.proof["ladder"][::2]
    claim = full.claim | {"weights": ["0", "8"], "largest_gap": "8", "complete": False}
    claim |= {"chosen": ["a", "b"], "weight": "0", "distance": "4"}
    said = checkers.check(altered(altered(full, "proof.ladder", ends), "claim", claim)).statements
    assert [line.split(",")[0] for line in said if "less than" in line] == [
        "This is less than Theorem 2",
        "This is less than Corollary 4",
    ]
