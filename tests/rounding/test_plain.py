"""Columns and tables of plain numbers."""

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.models.instances import ItemList, Score
from certify.problems.rounding.seats import require_same_total
from tests.checker.truth import require_true
from tests.support import EXAMPLES

NUMBERS = st.builds(mpq, st.integers(-30, 90), st.sampled_from([1, 2, 3, 10]))


def from_text(tmp_path, content, **options):
    (tmp_path / "numbers.csv").write_text(content)
    return certify.round(tmp_path / "numbers.csv", **options)


@pytest.mark.parametrize("heading", ["percent", "share", "x"])
def test_percentages_keep_their_total(heading, tmp_path):
    content = f"party,{heading}\na,13.63\nb,47.99\nc,9.60\nd,28.78\n"
    result = from_text(tmp_path, content)
    assert result.rounded == result.labels == [14, 48, 9, 29] and result.total == 100
    tenths = from_text(tmp_path, content, step="0.1").rounded
    assert [10 * value for value in tenths] == [136, 480, 96, 288]


@pytest.mark.parametrize("heading", ["votes", "share"])
def test_cells_with_a_per_cent_sign_go_to_whole_per_cents(heading, tmp_path):
    result = from_text(tmp_path, f"party,{heading}\na,33.33%\nb,33.33%\nc,33.33%\n")
    assert "The total, 100%, is the nearest to 99.99%." in result.summary()
    assert result.table_bytes().decode("utf-8-sig").split()[1:3] == ["a,33.33%,34%", "b,33.33%,33%"]


def test_a_table_keeps_its_totals_and_comes_back_beside_the_original():
    result = certify.round(EXAMPLES / "budget.csv")
    assert list(map(sum, result.rounded)) == [36, 25, 7]
    assert list(map(sum, zip(*result.rounded))) == [21, 31, 16]
    header = result.table_bytes().decode("utf-8-sig").splitlines()[0]
    assert header == "item,north,south,west,north rounded,south rounded,west rounded"


@settings(max_examples=80)
@given(st.integers(1, 3), st.integers(1, 3), st.sampled_from([1, "1/2", 5]), st.data())
def test_no_rounding_is_nearer(height, width, step, data):
    column = st.lists(NUMBERS, min_size=height, max_size=height)
    matrix = tuple(Score(f"c{j}", data.draw(column)) for j in range(width))
    result = certify.round(ItemList(list("abc")[:height], matrix=matrix), step=step)
    require_true(result.certificate.data, result.verdict.statements)
    assert bool(result.tied) == ("There is a tie" in str(result.verdict))
    votes = tuple(Score(name, [abs(value) + 1 for value in values]) for name, values, _ in matrix)
    total = 5 * data.draw(st.integers(0, 4))
    result = certify.round(ItemList(list("abc")[:height], matrix=votes), step=step, total=total)
    require_true(result.certificate.data, result.verdict.statements)
    assert result.total == total


@pytest.mark.parametrize(
    ("problem", "step", "cause"),
    [([1.5, 2.5], 0, "must be positive"), (EXAMPLES / "rota.json", 1, "is for a plain column")],
)
def test_a_step_that_makes_no_sense_is_refused(problem, step, cause):
    with pytest.raises(certify.InputError, match=cause):
        certify.round(problem, step=step)


VOTES = "party,votes\na,5\nb,15\nc,30\nd,5\ne,45\n"


def test_seats_and_their_tie(cli, tmp_path):
    result = from_text(tmp_path, VOTES, total=50)
    assert result.rounded == [3, 8, 15, 2, 22] and result.tied == ["a", "b", "d", "e"]
    done = cli("round", "numbers.csv", "--total", 50, "-o", "seats.json")
    assert "a, b went up, and d, e did not" in done.out
    assert "a tie between 'a', 'b', 'd', 'e'" in cli("check", "seats.json").out
    assert from_text(tmp_path, VOTES, total=20).tied == []


def test_a_total_has_its_own_unit(tmp_path):
    result = from_text(tmp_path, "name,hours\na,1:00\nb,2:00\n", total="$100", step="0.01")
    assert result.rounded == [mpq("33.33"), mpq("66.67")] and "$66.67" in result.summary()
    assert from_text(tmp_path, "name,share\na,25%\nb,75%\n", total=8).rounded == [2, 6]


@pytest.mark.parametrize(
    ("numbers", "total", "cause"),
    [([1, 2], "2.5", "no multiple"), ([0, 0], 3, "no proportions"), ([-1, 2], 3, "negative")],
)
def test_what_cannot_be_shared_out_is_refused(numbers, total, cause):
    with pytest.raises(certify.InputError, match=f"^total: .*{cause}"):
        certify.round(numbers, total=total)


@pytest.mark.parametrize(("made", "asked"), [(50, "50"), (None, None), (None, 100), (100, None)])
def test_a_certificate_is_for_its_own_total_only(tmp_path, made, asked):
    data = from_text(tmp_path, VOTES, total=made).certificate.data
    scores = certify.read(tmp_path / "numbers.csv").scores
    require_same_total(data, asked, scores)
    for other in 49, None if made == 50 else 50:
        with pytest.raises(certify.InputError, match=f"shares out {made or 100}"):
            require_same_total(data, other, scores)


def test_the_least_change_is_only_for_that_total():
    said = certify.round({"a": "0.3", "b": "0.2"}).summary()
    assert "where a half goes up" in said and "0.9, the least possible with that total" in said
