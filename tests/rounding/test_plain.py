"""Columns and tables of plain numbers."""

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.things.instances import ItemList, Score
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


@pytest.mark.parametrize(
    ("problem", "step", "cause"),
    [([1.5, 2.5], 0, "must be positive"), (EXAMPLES / "rota.json", 1, "is for a plain column")],
)
def test_a_step_that_makes_no_sense_is_refused(problem, step, cause):
    with pytest.raises(certify.InputError, match=cause):
        certify.round(problem, step=step)
