"""All work comes out of one budget. Large honest certificates take little of it."""

from random import Random

import pytest

import checkers
from checkers import Limits
from checkers.proofs.bounds import prices
from tests.checker.stored import stored
from tools import hostile
from tools.corpus import altered
from tools.corpus._models import answer, certificate, impossible, measured, optimal, rule, tree

SMALL = Limits(steps=200_000, bytes=16 * 100_000)


def names(size):
    return [f"e{e}" for e in range(size)]


def model(size, columns, kinds, **fields):
    """Column 0 counts the elements."""
    every = [
        ["1"] * size,
        *(own if isinstance(own, dict) else list(map(str, own)) for own in columns),
    ]
    listed = [{"name": "c", "entries": entries} for entries in every]
    instance = {"elements": names(size), "kinds": [{"name": "k", **kind} for kind in kinds]}
    return instance | {"columns": listed, "rules": [], "objectives": [], **fields}


def repeated_leaf(leaf, times, matroid=None, size=300, **fields):
    """One basis, said to cost at least 0. Row 3 is its cost, and row 0 fails."""
    instance = {"elements": names(size), "costs": ["1"] * size}
    instance["matroid"] = matroid or {"type": "uniform", "rank": 1}
    claim = {"objective": "cost", "chosen": ["e0"], "cost": "1", "lower_bound": "0"}
    proof = tree(*[["if", [0, "<=", "1"]], leaf] * times, ["row", 0], **fields)
    del proof["leaders"]
    return certificate("optimum", instance, claim, proof)


def repeated_rank(matroid, size, members, times):
    return repeated_leaf(["row", 0], 0, matroid, size, ranks=[[0, names(members)]] * times)


LEMMA = {"given": [[e, "<=", "1"] for e in range(300)], "cases": [["row", 0]]}
CHAIN = {"type": "laminar", "groups": [{"elements": ["e0"], "capacity": 1}] * 500}
ONE_LEFT = {"type": "dual", "of": {"type": "uniform", "rank": 299}}
SQUARES = [[str((a * b) ** 2 % 11 + (a == b)) for a in range(20)] for b in range(20)]
MATRIX = {
    "type": "truncation",
    "rank": 1,
    "of": {"type": "linear", "field": 101, "columns": SQUARES},
}
# Each is verified within the default limits, and refused within SMALL.
COSTLY = {
    "rows": repeated_leaf(["row", 3], 1000),
    "greedy leaves": repeated_leaf(["greedy", 3], 100),
    "leaves by prices": repeated_leaf(["prices", [3, [[1, "1"]]]], 1000),
    "lemmas": repeated_leaf(["lemma", 0], 500, lemmas=[LEMMA]),
    "sums": repeated_leaf(["row", 0], 0, sums=[[[1, "1"]] * 500]),
    "long bounds": altered(
        repeated_leaf(["row", 0], 1000, size=1), "claim.lower_bound", "-" + "9" * 9000
    ),
    "ranks in a dual": repeated_rank(ONE_LEFT, 300, 1, 200),
    "ranks in a matrix": repeated_rank(MATRIX, 20, 20, 100),
    "ranks in nested groups": repeated_rank(CHAIN, 1, 1, 300),
}


@pytest.mark.parametrize("name", COSTLY)
def test_work_of_every_sort_is_counted(name):
    assert checkers.check(COSTLY[name])
    assert checkers.check(COSTLY[name], limits=SMALL).reason == "limit-steps"


def test_the_steps_of_different_sorts_add_up():
    rows, sums = {"times": 400}, {"sums": [[[1, "1"]] * 200]}
    assert checkers.check(repeated_leaf(["row", 3], **rows), limits=SMALL)
    assert checkers.check(repeated_leaf(["row", 3], 0, **sums), limits=SMALL)
    both = repeated_leaf(["row", 3], **rows, **sums)
    assert checkers.check(both, limits=SMALL).reason == "limit-steps"


def test_a_longer_file_has_more_steps():
    data = stored("split-by-list")
    assert checkers.check(data, limits=Limits(steps=10)).message.startswith("takes over 10 steps")
    data["proof"]["bounds"][0]["steps"] += [0] * 400_000
    assert checkers.check(data, limits=Limits(steps=10)).message.startswith("takes over 30 steps")


def long_spread(size):
    """In the unit of the first weight, all the others are long."""
    weights, parts = [f"1/{hostile.LONG[:20_000]}"] + ["1"] * (size - 1), [[e] for e in names(size)]
    instance = {"elements": names(size), "matroid": {"type": "uniform", "rank": 1}}
    claim = {
        "k": size,
        "bases": False,
        "even": False,
        "ef1": True,
        "parts": parts,
        "loads": weights,
    }
    claim |= {"spread": "9" * 19_999 + weights[0][1:], "lower_bound": "0"}
    return certificate(
        "partition", instance | {"weights": weights}, claim, {"bound": hostile.NO_CASES}
    )


def long_costs(count):
    data = hostile.many_demands(count)
    data["instance"]["arcs"][-1]["cost"] = hostile.LONG
    return data


def many_teams(k):
    """Nobody is in them, but each pair of teams has its rows."""
    claim = {"k": k, "parts": [[]] * k, "misses": [], "loads": ["0"] * k, "spreads": ["0"]}
    instance = {"elements": [], "scores": [{"name": "s", "weights": []}]}
    proof = {"spread": {"totals": [], "sums": [], "lemmas": [], "cases": [["row", 0]]}}
    return certificate("teams", instance, claim | {"spread": "0", "lower_bound": "0"}, proof)


def long_values(size):
    objective = measured("long", "spread", {"column": 0, "factor": hostile.LONG})
    own = {"parts": [[name] for name in names(size)], "kinds": [0] * size}
    return optimal(model(size, [], [{"count": size}], objectives=[objective]), own, ["0"], None)


def spread_of_means(most, proof):
    objective = measured("mean", "spread", {"column": 0}, mean=True)
    instance = model(1, [], [{"count": 1}], copies=[[0, most, most]], objectives=[objective])
    return optimal(instance, answer(""), ["0"], proof)


# Each would take gigabytes or hours, and is refused at once.
HUGE = {
    "long weights in many parts": (long_spread(300), "limit-program"),
    "one long factor": (
        repeated_leaf(["row", 0], 0, size=9000, sums=[[[1, hostile.LONG]]]),
        "limit-program",
    ),
    "a long cost of many demands": (long_costs(90), "limit-program"),
    "pairs of teams": (many_teams(2000), "limit-program"),
    "the sizes of a mean": (spread_of_means(10**9, {"steps": []}), "limit-steps"),
    "pairs of means": (spread_of_means(3000, tree(["row", 0])), "limit-program"),
    "a long factor in many parts": (long_values(9000), "limit-program"),
    "a huge part": (
        impossible(model(1, [], [{"count": 2}], copies=[[10**9] * 3]), {"steps": [0]}),
        "limit-program",
    ),
}


@pytest.mark.parametrize("name", HUGE)
def test_a_short_file_cannot_fill_the_machine(name):
    data, reason = HUGE[name]
    assert checkers.check(data, limits=Limits()).reason == reason


def test_windows_that_will_be_too_many_are_refused_in_the_first(monkeypatch):
    def windows(count):
        weights = [str(2**e) for e in range(20)]
        total = 2**20 - 1
        instance = {"elements": names(20), "matroid": {"type": "uniform", "rank": 20}}
        claim = {"m": 1, "parts": [names(20)], "loads": [str(total)], "makespan": str(total)}
        ends = ([str(total + w)] * 2 for w in range(1, count + 1))
        listed = [{"loads": own, "counted": False, "prices": weights} for own in ends]
        claim |= {"spread": "0", "lower_bound": "0"}
        proof = {"heaviest": [], "windows": listed}
        return certificate("exact-schedule", instance | {"weights": weights}, claim, proof)

    monkeypatch.setattr(prices, "REMEMBERED", 10_000)  # so that tables are forgotten too
    assert checkers.check(windows(10), limits=SMALL)
    verdict = checkers.check(windows(100), limits=SMALL)
    assert (verdict.reason, verdict.place) == ("limit-prices", "proof.windows[0]")


@pytest.mark.parametrize(
    ("name", "reason"), [("memory", "limit-program"), ("slow-prices", "limit-prices")]
)
def test_the_published_costly_files(name, reason, shared_case):
    assert checkers.check_file(shared_case(f"overclaims/{name}.json")).reason == reason


def test_a_list_that_does_not_fit_is_refused():
    """Any four of twelve are a part. Were the list cut short, e11 would have no option."""
    instance = model(12, [], [{"count": 3}], rules=[rule("size", 0, most="4")])
    data = impossible(instance, {"steps": [["list"], 11]})
    reasons = {checkers.check(data, limits=Limits(bytes=16 * 2**n)).reason for n in range(4, 16)}
    assert reasons == {"limit-program", "missing-case"}


def test_sparse_rules_cost_their_entries():
    size = 2000
    pairs = [{f"e{e}": "1", f"e{e + 1}": "1"} for e in range(size - 1)]
    rules = [rule("apart", 1 + at, most="1") for at in range(len(pairs))]
    instance = model(size, pairs, [{"count": 1000}], rules=rules)
    claim = {"parts": [names(size)[p::1000] for p in range(1000)], "kinds": [0] * 1000}
    data = certificate(
        "split", instance, claim | {"values": [], "lower_bounds": []}, {"bounds": []}
    )
    assert checkers.check(data, limits=Limits(steps=30 * size))


def test_copies_and_repeats_are_not_written_out():
    data = stored("split-by-prices")
    data["instance"]["copies"] = [[3 * 10**8] * 3, [2 * 10**8] * 3]
    data["claim"] |= {"repeats": [10**8] * 2, "value": "200000000", "lower_bound": "200000000"}
    data["claim"] |= {"values": ["200000000"], "lower_bounds": ["200000000"]}
    assert checkers.check(data, limits=Limits(steps=1000))


def test_narrow_windows_are_listed_without_trying_every_part():
    """Of 3.8 million teams of six, some 30 have these two totals. None has the first person."""
    random = Random(0)
    scores = [[5000, *(random.randint(100, 999) for _ in range(39))] for _ in range(2)]
    rules = [rule("size", 0, least="6", most="6")]
    rules += [rule("score", column, least="3300", most="3303") for column in (1, 2)]
    instance = model(40, scores, [{"count": 7, "optional": True}], rules=rules)
    data = impossible(instance, {"steps": [["list"], 0]})
    assert checkers.check(data, limits=Limits(steps=10**6))


def test_long_lists_in_a_verdict_are_cut():
    objectives = [measured(f"o{j}", "greatest", {"constant": "0"}) for j in range(14)]
    rules = [rule(f"r{r}", 0, most="1") for r in range(13)]
    instance = model(2, [], [{"count": 2}], rules=rules, objectives=objectives)
    data = optimal(instance, {"parts": [["e0"], ["e1"]], "kinds": [0, 0]}, ["0"] * 14, *[None] * 14)
    given = {"parts": [names(2), []], "kinds": [0, 0], "values": ["0"] * 14}
    data["claim"]["given"] = given | {"faults": [["rule", r] for r in range(13)]}
    said = " ".join(checkers.check(data).statements)
    assert "It has 1 more fault." in said and "'r11' and 1 more" in said and "'r12'" not in said
    assert "values in 2 more objectives" in said and "'o12'" not in said
