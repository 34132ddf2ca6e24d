"""Teams: against brute force, on known answers, and as a user asks for them."""

import csv
import json
from collections import Counter
from random import Random

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
import checkers
from benchmarks.teams import CATEGORIES, SCORES, WORDS, roster
from certify.cli.main import run
from certify.engines import solver
from certify.engines.arranging import arrangement
from certify.engines.work import Effort
from certify.problems.splits import make_teams
from tests.checker.truth import require_true
from tests.support import EXAMPLES, ROOT
from tests.support.teams import people, random_request

CLASS = EXAMPLES / "class.csv"
SCHAPER = ROOT.parent / "shared" / "public" / "formats" / "schaper2019.csv"


@pytest.fixture(autouse=True)
def little_work(monkeypatch):
    monkeypatch.setattr(solver, "WORK", 300_000)


@pytest.mark.parametrize("searching", [True, False])
def test_exact_answers_and_refusals_agree_with_brute_force(searching, monkeypatch):
    """Without the improving search, the exact one has to find everything itself."""
    monkeypatch.setattr(arrangement, "MOST_ROWS", arrangement.MOST_ROWS * searching)
    kinds = Counter()
    for seed in range(70):
        items, asked = random_request(Random(f"{seed} {searching}"))
        try:
            result = make_teams(items, exact=True, **asked)
            certificate = result.certificate
            assert result.optimal and not result.undecided and "members" in result.summary()
        except certify.Impossible as proof:
            certificate = proof.certificate
        require_true(certificate.data, certificate.verdict.statements)
        kinds[certificate.kind, bool(certificate.proof)] += 1
    assert len(kinds) >= 3


@settings(max_examples=60)
@given(st.integers(0, 80), st.integers(1, 12), st.integers(1, 9), st.randoms(use_true_random=False))
def test_two_categories_are_even_before_any_search(size, k, values, random):
    columns = ["".join(random.choices("abcdefghi"[:values] + ".", k=size)) for _ in range(2)]
    two, one = (people(size, categories=own) for own in (columns, columns[:1]))
    shares = [random.randint(1, 9) for _ in range(k)]
    for items, asked in (two, {"k": k}), (two, {"shares": shares[:2]}), (one, {"shares": shares}):
        assert not any(make_teams(items, time_limit=0, **asked).misses.values())


def test_two_group_columns_both_count(tmp_path):
    rows = "name,gender,team,skill Ann,F,Sales,9 Bea,F,IT,1 Cy,M,Sales,5 Dan,M,IT,5"
    (tmp_path / "four.csv").write_text("\n".join(rows.split()))
    result = certify.partition(tmp_path / "four.csv", k=2, group_column=["gender", "team"])
    assert sorted(result.parts) == [["Ann", "Dan"], ["Bea", "Cy"]] and result.optimal
    assert result.counts["team"] == {"Sales": [1, 1], "IT": [1, 1]}


def test_teams_need_not_claim_the_bound():
    data = certify.partition([-3, 4, 2, -1], k=2).certificate.data
    del data["claim"]["bound"]
    verdict = checkers.check(data)
    assert verdict.ok and "Theorem 10" not in str(verdict)


def test_negative_scores_are_balanced():
    for problem in [-3, 4, 2, -1], {"elements": list("abcd"), "weights": [-3, 4, 2, -1]}:
        result = certify.partition(problem, k=2)
        assert result.spread == 0 and result.loads == [1, 1] and len(result.parts[0]) == 2
    assert certify.partition([1, 1, 1, 1], weights=iter([-3, 4, 2, -1]), k=2).loads == [1, 1]


def test_three_categories_that_cannot_all_be_even_say_how_near():
    result = certify.partition(people(4, categories=["aabb", "abab", "abba"]), k=2)
    assert sorted(result.misses.values()) == [0, 0, 1]
    assert "differ by at most 2.\nNo split has all counts nearer." in result.summary()


def test_a_stratified_split_is_in_proportion():
    result = certify.partition(
        roster(200), shares="80%,20%", weight_column="skill", group_column="office"
    )
    assert result.optimal and abs(result.loads[0] - mpq(4, 5) * sum(result.loads)) <= mpq(1, 2)
    assert all(abs(5 * few - many - few) < 5 for many, few in result.counts["office"].values())


def test_shares_are_of_the_weight_and_sizes_of_the_count():
    assert certify.partition([80, 10, 10], shares=[80, 20]).parts == [[0], [1, 2]]
    assert certify.partition([80, 10, 10], sizes=[2, 1]).loads == [90, 10]


def test_a_medium_roster_is_far_inside_the_bound_with_all_requests_kept():
    rows = roster(120)
    for at, row in enumerate(rows):
        row |= {"couple": f"c{at // 2}" * (at < 30), "rivals": f"r{at % 9}" * (20 < at < 70)}
    columns = {"weight_column": SCORES, "group_column": CATEGORIES}
    result = certify.partition(
        rows, k=6, together_column="couple", apart_column="rivals", **columns
    )
    assert 50 * result.spread < mpq(result.certificate.claim["bound"])
    assert set(result.misses.values()) == {0} and set(map(len, result.parts)) == {20}


def test_many_small_teams_are_levelled_all_at_once():
    result = certify.partition(roster(1000), k=250, weight_column=SCORES[:2], group_column="gender")
    assert result.spread <= mpq(1, 8) and result.misses == {"gender": 0}


def test_a_column_with_an_outlier_does_not_stop_the_others():
    random = Random(0)
    ordinary = [random.randint(1, 100) for _ in range(40)]
    result = certify.partition(people(40, [[1000] + [0] * 39, ordinary]), k=4)
    assert result.spreads["score 0"] == 1000 and result.spreads["score 1"] <= 1


def test_numbers_beyond_floats_are_balanced():
    scores = [[e * 10**400 + 1 for e in range(20)], [mpq(e % 7, 10**400) for e in range(20)]]
    # A part's two totals agree modulo 7, so 92 and 29 against 98 and 28 is the best.
    assert certify.partition(people(20, scores), k=2).spreads["score 0"] == 6 * 10**400


@pytest.mark.skipif(not SCHAPER.exists(), reason="the public files are not here")
def test_the_public_word_lists_are_split_optimally():
    result = certify.partition(SCHAPER, k=3, weight_column=WORDS, group_column="room")
    assert result.optimal and max(result.spreads[name] for name in WORDS[:2]) <= mpq(1, 100)


@pytest.mark.parametrize(
    ("columns", "k", "named", "words"),
    [
        ({"together": ["aa...."], "apart": ["xx...."]}, 2, 2, "together, but also apart"),
        ({"together": ["aa....", ".bb..."], "apart": ["x.x..."]}, 2, 3, "'p0' and 'p2'"),
        ({"apart": ["xxx..."]}, 2, 3, "only 2 parts: p0, p1, p2"),
        ({"together": ["aaaa.."]}, 2, 4, "no part holds more than 3"),
        ({"together": ["aabbcc"]}, 2, 6, "at most 3 hold only 2 groups of 2"),
        (
            {"together": ["aabb.."], "apart": ["x.x...", "y...y.", "z....z"]},
            2,
            6,
            "no 2 parts of 3",
        ),
        ({"apart": ["xx.zz.", ".yy...", "w.w..."]}, 2, 3, "as asked: p0, p1, p2."),
    ],
)
def test_requests_that_cannot_be_met_name_the_people(columns, k, named, words):
    with pytest.raises(certify.Impossible) as raised:
        certify.partition(people(6, **columns), k=k)
    assert words in str(raised.value) and len(raised.value.certificate.claim["people"]) == named


def test_requests_that_are_not_decided_are_a_limit():
    with pytest.raises(certify.LimitReached, match="none is ruled out"):
        certify.partition(people(3, apart=["xx.", ".yy", "z.z"]), k=2, time_limit=0)


def test_a_limit_or_ctrl_c_keeps_the_teams_so_far(monkeypatch):
    asked = {"k": 6, "weight_column": SCORES, "group_column": CATEGORIES[:2], "exact": True}
    dealt = certify.partition(roster(60), time_limit=0, **asked)
    assert dealt.undecided and set(dealt.misses.values()) == {0}
    spend = Effort.spend

    def interrupted(self, work):
        spend(self, work)
        if self.spent > 20_000:
            raise KeyboardInterrupt

    monkeypatch.setattr(Effort, "spend", interrupted)
    stopped = certify.partition(roster(60), **asked)
    assert stopped.undecided and stopped.spread < dealt.spread


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({}, "k: missing"),
        ({"sizes": "2,3"}, "sizes: add up to 5, but there are 4 items"),
        ({"sizes": "2,2", "k": 3}, "k: is 3, but there are 2 sizes"),
        ({"sizes": [1.5, 2.5]}, r"sizes\[0\]: must be a positive whole number"),
        ({"sizes": 4}, "expected a number for each part"),
        ({"shares": "80,x"}, r"shares\[1\]: expected"),
        ({"shares": [1, 0]}, "must be positive"),
        ({"shares": []}, "is empty"),
        ({"shares": [1, 1], "sizes": [2, 2]}, "cannot be used with shares"),
        ({"shares": [1, 1], "k": "least"}, "k: least cannot be used"),
    ],
)
def test_bad_requests_name_their_place(asked, cause):
    with pytest.raises(certify.InputError, match=cause):
        certify.partition([1, 2, 3, 4], **asked)


def test_the_command_writes_the_teams_back_and_hints_at_unused_columns(tmp_path, capsys):
    table, saved = tmp_path / "teams.csv", tmp_path / "teams.json"
    flags = [str(CLASS), "--weight-column", "maths", "--group-column", "gender"]
    assert run(["partition", *flags, "--sizes", "8,4", "--csv", str(table), "-o", str(saved)]) == 0
    with table.open(encoding="utf-8-sig") as file:
        second = [row["name"] for row in csv.DictReader(file) if row["part"] == "2"]
    assert second == json.loads(saved.read_text())["claim"]["parts"][1] and len(second) == 4
    assert "'house' looks like a category" in capsys.readouterr().out
    assert run(["partition", *flags, "-k", "2"]) == 0
    assert "'reading' looks like a score" in capsys.readouterr().out
    assert run(["partition", *flags, "-k", "2", "--apart-column", "rivals"]) == 3
