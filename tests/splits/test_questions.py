"""Questions that people bring, with answers that a separate program computed."""

import csv
import json
from pathlib import Path
from random import Random

import pytest
from gmpy2 import mpq

import certify
from benchmarks.teams import roster
from tests.support import EXAMPLES, ROOT

CASES = ROOT.parent / "shared" / "cases"
QUESTIONS, OVERCLAIMS = CASES / "questions", CASES / "overclaims"
needs_cases = pytest.mark.skipif(not CASES.exists(), reason="the cases are not beside the checkout")


@needs_cases
@pytest.mark.parametrize(
    ("request_", "value"),
    [
        ("partition friends.csv -k 2 --with-column friend --without-column avoid", 8),
        ("partition already-placed.csv --fixed-column arm", 42),
        ("partition shards.csv -k 3 --from-column node", 1),
        ("schedule tests-by-file.csv -m 2 --together-column file", "17/2"),
        ("schedule junit.xml -m 2 --together-column file", "17/2"),
        ("schedule cut-list.csv --max-load 6000 --count-column quantity", 8),
        ("schedule pieces.csv --parts stock.csv --count-column quantity", 1840),
        ("optimise cost-matrix.csv --costs --places 1", 265),
        ("optimise ranks.csv --costs --places 2", 9),
        ("optimise choices.csv --places 2" + "".join(f" --choice-column {c}" for c in "234"), 5),
        ("optimise reviewers.csv --costs --maximise --each 2 --minimum 1", -28),
        ("optimise knapsack.csv --max-load 2", -3),
    ],
)
def test_known_optima(cli, request_, value):
    command, *words = (QUESTIONS / w if (QUESTIONS / w).is_file() else w for w in request_.split())
    outcome = cli(command, *words, "-o", "c.json", "--csv", "c.csv", "--report", "c.html")
    claim = json.loads(Path("c.json").read_text())["claim"]
    assert outcome.code == 0 and "That is optimal." in outcome.out
    assert claim["value"] == claim["lower_bound"] == str(value)
    assert cli("check", "c.json", "--instance", *words).code == 0
    assert cli("check", "c.json", "--instance", *words, "--size", 1, "--each", 3).code == 1


@needs_cases
def test_means_variation_and_company():
    means = certify.partition(QUESTIONS / "mice.csv", k=3, balance="means")
    assert means.spread <= mpq(1, 5) and "mean volume" in means.summary()
    assert 'balance="means"' in certify.partition(QUESTIONS / "mice.csv", k=3).summary()
    varied = certify.partition(QUESTIONS / "ratings.csv", k=2, variation=True)
    assert ["a", "b", "c"] not in varied.parts
    asked = {"k": 2, "not_alone_column": "gender"}
    parts = certify.partition(QUESTIONS / "not-alone.csv", free_sizes=True, **asked).parts
    assert any({"A", "B"} <= set(part) for part in parts)
    with pytest.raises(certify.Impossible, match="free_sizes=True"):
        certify.partition(QUESTIONS / "not-alone.csv", **asked)


@needs_cases
def test_data_splits():
    rare = certify.partition(
        QUESTIONS / "rare-label.csv", shares=[80, 20], minimum=1, group_column=list("abc")
    )
    assert all(min(own["1"]) >= 1 for own in rare.counts.values())
    asked = {"name_column": "sample", "together_column": "patient", "free_sizes": True}
    folds = certify.partition(QUESTIONS / "folds.csv", k=10, ignore_columns=["label"], **asked)
    assert sorted(map(len, folds.parts)) == [9] * 9 + [12]


@needs_cases
def test_starting_from_today():
    asked = {"from_column": "part", "weight_column": "Maths", "group_column": "Gender"}
    asked["ignore_columns"] = ["Friends"]
    placed = certify.partition(QUESTIONS / "new-pupils.csv", max_moves=0, **asked)
    assert placed.optimal and [move.origin for move in placed.moves] == [None] * 3
    with (QUESTIONS / "new-pupils.csv").open(encoding="utf-8-sig") as file:
        before = [row["part"] for row in csv.DictReader(file)]
    assert all(old in ("", new) for old, new in zip(before, placed.labels, strict=True))
    shards = certify.partition(QUESTIONS / "shards.csv", k=3, from_column="node")
    assert len(shards.moves) == 4 and shards.names == ["n1", "n2", "n3"] and shards.optimal
    assert "Who moves" in certify.report(shards).html


@pytest.mark.parametrize("seed", [1, 3])
def test_equal_sizes_are_proved_as_k_is(seed):
    numbers = Random(seed).sample(range(100, 1000), 24)
    by_k, by_sizes = certify.partition(numbers, k=8), certify.partition(numbers, sizes=[3] * 8)
    assert by_sizes.certificate.kind == "teams" and by_sizes.optimal
    assert by_sizes.spread == by_k.spread == by_k.lower_bound > 1
    assert certify.check(by_sizes, instance=numbers, k=8)
    assert certify.check(by_k, instance=numbers, sizes=[3] * 8)


def test_everyone_gets_a_friend():
    random, rows = Random(0), roster(120)
    for row in rows:
        others = [other["name"] for other in rows if other is not row]
        row["friends"] = "; ".join(random.sample(others, 3))
    result = certify.partition(rows, k=4, wish_column="friends", weight_column="skill")
    part_of = dict(zip((row["name"] for row in rows), result.labels))
    for row in rows:
        assert part_of[row["name"]] in map(part_of.get, row["friends"].split("; "))


def test_a_flow_is_proved_by_one_leaf():
    random = Random(0)
    rows = [
        {"who": f"s{e}", **{f"p{p}": random.randint(1, 99) for p in range(12)}} for e in range(120)
    ]
    result = certify.optimise(rows, costs=True, places=10)
    assert result.optimal and len(result.certificate.proof["bounds"][0]["steps"]) == 1


def test_large_forests_keep_edges_apart_and_together():
    with (EXAMPLES / "les-miserables.csv").open() as file:
        rows = list(csv.DictReader(file))
    for at, row in enumerate(rows):
        row |= {"duct": f"d{at // 3}" * (at < 30), "pair": f"p{at // 2}" * (200 <= at < 220)}
    result = certify.partition(rows, k=7, apart_column="duct", together_column="pair")
    labels = result.labels
    assert all(len(set(labels[at : at + 3])) == 3 for at in range(0, 30, 3))
    assert labels[200:220:2] == labels[201:220:2] and result.optimal
    with pytest.raises(certify.Impossible, match="cannot hold them"):
        certify.partition(rows, k=5, apart_column="duct")
    fewest = certify.schedule(rows, k="least", apart_column="duct")
    assert fewest.value == fewest.lower_bound == 6
    assert certify.check(fewest, instance=rows, k="least", apart_column="duct")


def test_a_conflict_in_a_large_roster_names_only_its_rules():
    rows = roster(400)
    for at, row in enumerate(rows):
        row["avoid"] = f"person {at + 200}" * (at < 100)
    for one, other in (110, 120), (120, 130), (130, 110):
        rows[one]["avoid"] = f"person {other}"
    with pytest.raises(certify.Impossible) as raised:
        certify.partition(rows, k=2, without_column="avoid", weight_column="skill")
    assert len(raised.value.certificate.claim["rules"]) == 3
    assert "person 110, person 120 stay apart" in str(raised.value)


def test_a_rule_that_binds_nobody_is_reported_as_that():
    rows = [{"name": name, "score": 1, "pair": name.upper()} for name in "abcd"]
    for more in {}, {"free_sizes": True}:
        result = certify.partition(rows, k=2, together_column="pair", **more)
        for text in result.summary(), certify.report(result).html:
            assert "nobody" in text and "stay together" not in text and "is met" not in text


def test_a_seed_gives_another_answer_of_the_same_kind():
    for asked in {"weight_column": "skill"}, {"weight_column": ["skill", "age"], "size": 20}:
        results = [certify.partition(roster(40), k=2, seed=seed, **asked) for seed in (1, 1, 2)]
        assert results[0].parts == results[1].parts != results[2].parts


def test_copies_of_rows_that_name_each_other():
    rows = [
        {"name": "acid", "mass": 1, "n": 2, "avoid": "base"},
        {"name": "base", "mass": 1, "n": 3, "avoid": ""},
    ]
    result = certify.schedule(rows, max_load=9, count_column="n", without_column="avoid")
    assert sorted(result.parts) == [["acid"] * 2, ["base"] * 3] and result.optimal


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"k": 2, "max_moves": 1}, "max_moves: needs"),
        ({"k": 2, "kerf": 1}, "kerf: is lost"),
        ({"k": 2, "balance": "medians"}, "balance: expected one of totals, means"),
        ({"k": 2, "each": 0}, "each: must be a whole number, at least 1"),
        ({"k": 2, "max_load": [9, 9]}, "max_load: has 2 values for 1 column"),
        ({"sizes": [2, 2], "free_sizes": True}, "sizes: cannot be used with free_sizes"),
        ({"k": 1, "fixed_column": "room"}, "k: is 1, but the rows name 2 parts: A, B"),
        (
            {"parts": [{"name": "A"}], "fixed_column": "room"},
            "'b', column 'room': there is no part",
        ),
        ({"k": 3, "parts": [{"name": "A"}, {"name": "B"}]}, "k: is 3, but the input has 2 parts"),
        ({"k": 2, "answer_column": "room"}, "is for `certify audit`"),
    ],
)
def test_bad_requests_name_their_place(asked, cause):
    rows = [
        {"name": name, "score": 1, "room": room} for name, room in zip("abcd", ["A", "B", "", ""])
    ]
    with pytest.raises(certify.InputError, match=cause):
        certify.partition(rows, **asked)


@needs_cases
@pytest.mark.parametrize(
    "words",
    [
        "weights-forged.json --instance weights.json",
        "makespan-forged.json --instance makespan.csv",
        "other-sizes.json --instance class.csv -k 2 --weight-column maths --together-column gender",
    ],
)
def test_a_true_claim_about_another_question_is_refused(cli, words):
    forged, *rest = (OVERCLAIMS / w if "." in w else w for w in words.split())
    assert cli("check", forged).code == 0
    outcome = cli("check", forged, *rest)
    assert outcome.code == 1 and "other-instance" in outcome.err


@needs_cases
def test_the_order_of_categories_does_not_change_the_optimum():
    for order in ["g1", "g2", "g3"], ["g3", "g2", "g1"]:
        result = certify.partition(
            OVERCLAIMS / "three-groups.csv",
            k=2,
            exact=True,
            weight_column="score",
            group_column=order,
        )
        assert result.optimal and result.spread == 9


def test_long_decimals_are_shortened_unless_asked_for():
    result = certify.schedule(["1.2345678901234567", "2.000000000000001"], m=1)
    assert "Makespan about 3.23457" in result.summary()
    assert "Makespan 3.2345678901234577" in result.summary(full=True)


def test_pieces_are_not_called_jobs():
    rows = [{"name": name, "length": 700} for name in "abc"]
    result = certify.schedule(rows, max_load=1500)
    assert result.certificate.kind == "bin-packing"
    for text in result.summary(), certify.report(result).html.partition('id="proof"')[0]:
        assert "2 bars" in text and "machine" not in text and "job" not in text
