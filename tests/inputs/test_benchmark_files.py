"""Bins, knapsacks, reports of tests and symmetric arrays. No count is ever read as an item."""

import json

import pytest
from gmpy2 import mpq

from certify.inputs import load, read
from tests.inputs.test_formats import edges, shared


def lines(numbers):
    return numbers.replace(" ", "\n").replace("_", " ") + "\n"


@pytest.mark.parametrize("name", ["bins.txt", "bins.csv"])
@pytest.mark.parametrize(
    ("numbers", "weights", "counts"),
    [("4 10 6 5 5 4", [6, 5, 5, 4], None), ("2 10 6_3 4_3", [6, 4], [3, 3])],
)
def test_both_forms_of_bpplib(reading, numbers, weights, counts, name):
    items = reading(lines(numbers), name)
    assert (items.weights, items.counts, items.max_load) == (weights, counts, 10)


@pytest.mark.parametrize(
    ("command", "bound"),
    [
        ("schedule bins.txt", "2"),
        ("schedule cuts.txt", "3"),
        ("optimise knapsack.txt --format knapsack", "-11"),
    ],
)
def test_known_answers(cli, shared_case, command, bound):
    name, file, *flags = command.split()
    done = cli(name, shared_case(f"misreads/{file}"), *flags, "--json")
    claim = json.loads(done.out)
    assert str(claim["lower_bound"]) == str(claim.get("value", claim.get("m"))) == bound


def test_public_bins():
    for path in shared("public/bins").glob("*.txt"):
        items, (count, capacity) = read(path), map(int, path.read_text().split()[:2])
        assert (len(items.weights), items.max_load) == (count, capacity)
    plain, by_size = (read(shared(f"public/bins/Falkenauer_u120_00{s}.txt")) for s in ("", "_CSP"))
    assert plain.weights == [w for w, n in zip(by_size.weights, by_size.counts) for _ in range(n)]


@pytest.mark.parametrize(
    "numbers", ["3 3 2 2 2", "5 5 4 4 3 3 3", "1 2 3 4", "2 9 1 4", "7 9 1 4 5"]
)
def test_plain_lists_stay_lists(reading, numbers):
    items = reading(lines(numbers), "w.txt")
    assert items.weights == list(map(int, numbers.split())) and items.max_load is None


@pytest.mark.parametrize(
    ("numbers", "flag", "options", "weights"),
    [
        ("4 9 5 6 7", "--skip-row 1", {"skip_rows": [1]}, [9, 5, 6, 7]),
        ("4 9 5 6 7", "--kind items", {"kind": "items"}, [4, 9, 5, 6, 7]),
        ("3 9 5 7 6", "--format bpplib", {"format": "bpplib"}, [5, 7, 6]),
        ("3 9 15 7 6", "--format bpplib", {"format": "bpplib"}, [15, 7, 6]),
        ("2 3 9 5 7", "--format makespan", {"format": "makespan"}, [9, 5, 7]),
        ("2 4 3_1 2_1", "--format bpplib", {"format": "bpplib"}, [3, 2]),
        ("10_4 6_5 5_4 4_3 3_6", "--format knapsack", {"format": "knapsack"}, [5, 4, 3, 6]),
        ("10_4 6_5 5_4 4_3 3_6", "--kind graph", {"kind": "graph"}, None),
    ],
)
def test_a_possible_count_is_asked_about(reading, refusal, numbers, flag, options, weights):
    assert flag in refusal(lines(numbers), "w.txt")
    assert reading(lines(numbers), "w.txt", **options).weights == weights


def test_bins_that_were_cut_short(refusal):
    assert "announces 3 items, but lists 2" in refusal(lines("3 10 6_3 4_3"), "w.txt")
    assert "may announce more items" in refusal(lines("12 20 9 9 8 7 5 5 4 2 1"), "w.txt")
    assert "line 4: expected a weight," in refusal(lines("2 10 6 4_3"), "w.txt", format="bpplib")


@pytest.mark.parametrize(
    ("numbers", "options"),
    [
        ("3_10 6_5 5_4 4_3", {"format": "knapsack"}),
        ("10_3 6_5 5_4 4_3 1_1_0", {"format": "knapsack"}),
        ("3_10 5_6 4_5 3_4", {"format": "knapsack", "header": ["weight", "profit"]}),
        ("3 0_6_5 1_5_4 2_4_3 10", {}),
    ],
)
def test_knapsacks(reading, numbers, options):
    items = reading(lines(numbers), "k.txt", **options)
    assert (items.weights, items.costs, items.max_load) == ([5, 4, 3], [-6, -5, -4], 10)


REPORT = """<?xml version="1.0"?><!-- made up -->
<testsuites time="99"><testsuite name="pytest" time="99"><testsuite name="pytest" time="99">
<testcase classname="t.a.TestX" name="one" time="1,200.5"><system-out>7</system-out></testcase>
<testcase classname="t.a" name="one" time="0.25"/></testsuite>
<testcase classname="t.b" name="total"><skipped/></testcase>
<testcase classname="t.b" name="total" time="2"/></testsuite></testsuites>"""


def test_junit(reading, refusal, shared_case):
    tests = reading(REPORT, "report.xml", together_column="file")
    assert tests.elements == ["t.a.TestX::one", "t.a::one", "t.b::total", "t.b::total#2"]
    assert tests.weights == [mpq("1200.5"), mpq("0.25"), 0, 2]
    assert tests.together[0].values == ["t.a", "t.a", "t.b", "t.b"]
    assert "test 2, column 'time': the weight is missing" in refusal(REPORT.replace("0.25", ""))
    assert "has no testcase" in refusal("<testsuite/>")
    tests = read(shared_case("questions/junit.xml"), together_column="file")
    assert tests.weights == [7, mpq("1.5"), 4]
    assert tests.together[0].values == ["a.js", "a.js", "b.js"]


def test_the_names_in_a_file_of_durations_give_the_files():
    durations = {"t/a.py::x[p::q]": 1, "t/a.py::C::y": 2, "s/b_spec.rb[1:2]": 3}
    files = load(durations, together_column="file").together[0].values
    assert files == ["t/a.py", "t/a.py", "s/b_spec.rb"]


def test_symmetric_arrays(reading, refusal):
    saved = "%%MatrixMarket matrix array real symmetric\n%\n3 3\n0\n2\n0.0e0\n0\n1.5\n0\n"
    assert edges(reading(saved)) == ["2-1:2", "3-2:3/2"]
    assert reading(saved, kind="matrix").matrix[1].values == [2, 0, mpq("1.5")]
    skew = reading("%%MatrixMarket matrix array real skew-symmetric\n2 2\n-4\n")
    assert [column.values for column in skew.matrix] == [[0, -4], [4, 0]]
    assert "announces 6 entries, but lists 5" in refusal(saved.removesuffix("0\n"))
    known = read(shared("cases/misreads/symmetric-array.mtx"))
    assert edges(known) == ["2-1:2", "4-1:3/2", "3-2:3", "4-3:4"]
