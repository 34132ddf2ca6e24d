"""Each limit admits what is just within it, refuses what is just past it, and can be raised."""

import json
import os
import sys
from itertools import combinations

import pytest

import checkers
from checkers import Limits
from tests.checker.edges.cases import BY_LEMMAS
from tests.checker.stored import stored
from tests.support import CERTIFICATES
from tools import hostile
from tools.corpus import altered

GOOD = CERTIFICATES / "partition-k4.json"


def listed(kind, size, members):
    """Every set of so many members."""
    data = hostile.long_basis(size)
    sets = list(map(list, combinations(data["instance"]["elements"], members)))
    data["instance"]["matroid"] = {"type": kind, kind: sets}
    data["claim"]["rank"] = members - (kind == "circuits")
    return data


def matrix(column, width):
    linear = {"type": "linear", "field": "Q", "columns": [column] * width}
    return altered(altered(hostile.long_basis(width), "instance.matroid", linear), "claim.rank", 1)


def long_total(coefficient):
    return altered(hostile.growing_totals(1), "proof.totals", [[[0, str(coefficient)]]])


def long_line():
    data = hostile.long_prefixes(2)
    data["instance"]["edges"][0]["size"] = data["claim"]["largest"] = "1"
    data["instance"]["edges"][1]["size"] = f"1/{2**127}"
    return altered(data, "claim.prefix", False)


SIXTHS = ["1/2", "1/3"] * 8
# A certificate, a limit, the least value of it that will do, and the reason for a smaller one.
THRESHOLDS = {
    "depth": (stored("partition-k4"), "depth", 5, "limit-depth"),
    "digits": (stored("partition-k4"), "digits", len("15/2"), "limit-digits"),
    "count": (hostile.huge_rank(77), "count", 77, "limit-count"),
    # 16 entries over a denominator of 3 bits
    "x": (altered(hostile.long_basis(16), "instance.x", SIXTHS), "bytes", 6, "limit-denominator"),
    "matrix": (matrix(SIXTHS, 2), "bytes", 2 * 6, "limit-denominator"),
    # The axioms, and then one test of each element.
    "bases": (listed("bases", 17, 2), "steps", 2 * 136 * 2 + 17 * 4, "limit-steps"),
    "many bases": (listed("bases", 64, 2), "steps", 2 * 2016 * (8 + 1) + 64 * 5, "limit-steps"),
    # 30 pairs of circuits share an element
    "circuits": (listed("circuits", 5, 2), "steps", 2 * 30 + 30 * 10 + 5 * 8, "limit-steps"),
    # 7·190 pairs do, with at most 7·64 unions
    "more circuits": (listed("circuits", 7, 4), "steps", 2660 + 448 * 14 + 7 * 24, "limit-steps"),
    # A line; the bounds of a total; then twice a limit and 5 coefficients.
    "sums": (BY_LEMMAS, "bytes", 16 * (4 + 2 + 2 * 6), "limit-program"),
    # A line. The upper bounds of the totals have 30, 60, ..., 270 bits.
    "totals": (hostile.growing_totals(9), "bytes", 16 * (2 + 2 * 9 + 4 + 2), "limit-program"),
    "a long total": (long_total(2**127), "bytes", 16 * (2 + 3), "limit-program"),
    # Two sizes and a value, each counted as the longest: 128 bits in their unit
    "lines": (long_line(), "bytes", 16 * 3 * 2, "limit-program"),
    # 3·257 arcs, one demand and 257 terminals; two thirds of the arcs are on no path
    "flow": (hostile.many_terminals(257), "bytes", 16 * 257 * (3 * 3 + 2 * 2), "limit-program"),
    # The program, and its sums
    "schedule": (stored("exact-schedule"), "bytes", 16 * (2 * (18 + 1600) + 41), "limit-program"),
}


@pytest.mark.parametrize("name", THRESHOLDS)
def test_a_limit_is_sharp(name):
    data, limit, least, reason = THRESHOLDS[name]
    assert checkers.check(data, limits=Limits(**{limit: least})).ok
    verdict = checkers.check(data, limits=Limits(**{limit: least - 1}))
    assert verdict.reason == reason and f"CERTIFY_MAX_{limit.upper()}" in verdict.message


def test_the_size_of_either_file(tmp_path):
    content = GOOD.read_bytes()
    (padded := tmp_path / "padded.json").write_bytes(content + b" ")
    limits = Limits(bytes=len(content))
    too_long = f"has over {len(content)} bytes; CERTIFY_MAX_BYTES raises that limit [limit-bytes]"
    assert checkers.check_file(GOOD, limits=limits) and checkers.check_bytes(content, limits=limits)
    for check, good, long in (
        (checkers.check_file, GOOD, padded),
        (checkers.check_bytes, content, content + b" "),
    ):
        assert str(check(long, limits=limits)) == f"MALFORMED at the file: {too_long}"
        verdict = check(good, instance=long, limits=limits)
        assert str(verdict) == f"MALFORMED at the instance file: {too_long}"


def test_an_endless_stream_is_not_read_to_its_end():
    verdict = checkers.check_file("/dev/zero", limits=Limits(bytes=3 * 2**20))
    assert (verdict.place, verdict.reason) == ("the file", "limit-bytes")


def test_a_file_longer_than_one_read(tmp_path):
    (path := tmp_path / "padded.json").write_bytes(b" " * 2**21 + GOOD.read_bytes())
    assert checkers.check_file(path, limits=Limits(bytes=path.stat().st_size))


def test_each_function_takes_its_limits_from_the_argument_or_the_environment(monkeypatch):
    monkeypatch.setitem(os.environ, "CERTIFY_MAX_DIGITS", "3")
    assert Limits.from_environment() == Limits(digits=3)
    for check, source in (
        (checkers.check, stored("partition-k4")),
        (checkers.check_bytes, GOOD.read_bytes()),
        (checkers.check_file, GOOD),
    ):
        assert check(source).reason == "limit-digits" and check(source, limits=Limits()).ok


def test_nesting_past_what_python_can_follow():
    deep = hostile.nested_duals(sys.getrecursionlimit())
    for verdict in (
        checkers.check(deep, limits=Limits(depth=10**6)),
        checkers.check_bytes(b"[" * 100_000),
    ):
        assert (verdict.place, verdict.reason) == ("the file", "limit-depth")


def test_a_list_that_holds_itself():
    loop = []
    loop += [loop, loop]
    assert checkers.check(loop).reason == "limit-depth"


def test_a_json_integer_has_at_most_40_characters():
    for k, reason in (10**39, "limit-count"), (10**40, "bare-number"):
        content = json.dumps(stored("partition-k4", {"claim.k": k})).encode()
        assert checkers.check_bytes(content).reason == reason
