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


def test_only_a_prescribed_beginning_is_mentioned():
    def sentence(**options):
        return certify.gabow(Uniform("abcd", 2), basis="ab", **options).verdict.statements[0]

    assert "prescribed" not in sentence() and sentence().count("in 2 swaps") == 1
    assert "prescribed" in sentence(leaving="b") and "prescribed" in sentence(entering="d")
