"""Several scores and categories, requests, negative scores, matrices, and the table as written."""

import datetime
from pathlib import Path

import pytest
from gmpy2 import mpq

from certify.inputs import costs_as_costs, load, matroid_problem, read_amount, require_plain
from certify.values.errors import InputError
from certify.values.written import Notation

ROSTER = """name,sex,dept,score,age,friends,rivals
Ann,F,Sales,9,30,a,
Bea,F,IT,1,41.5,,r
Cy,M,Sales,5,25,a,
Dan,M,IT,5,38,,r
"""


def test_every_named_column_is_kept_with_its_name(reading):
    items = reading(
        ROSTER,
        weight_column=["age", "score"],
        group_column=["sex", "dept"],
        together_column="friends",
        apart_column=["rivals"],
    )
    assert [s[:2] for s in items.scores] == [
        ("age", [30, mpq(83, 2), 25, 38]),
        ("score", [9, 1, 5, 5]),
    ]
    assert items.categories == (("sex", list("FFMM")), ("dept", ["Sales", "IT", "Sales", "IT"]))
    assert items.together == (("friends", ["a", None, "a", None]),)
    assert items.apart == (("rivals", [None, "r", None, "r"]),)
    assert (items.weights, items.groups) == (items.scores[0].values, list("FFMM"))
    assert not items.is_plain and not items.hints


def test_a_gap_in_a_later_score(reading, refusal):
    saved, both = ROSTER.replace("25", ""), {"weight_column": ["score", "age"]}
    assert "row 4, column 'age': the weight is missing" in refusal(saved, **both)
    assert reading(saved, missing_weight="skip", **both).elements == ["Ann", "Bea", "Dan"]
    assert reading(saved, missing_weight=7, **both).scores[1].values[2] == 7


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--weight-column score --weight-column age", "'score', 'age', but this command can use"),
        ("--group-column sex --group-column dept", "'sex', 'dept', but this command can use"),
        ("--together-column friends", "--together-column: this command cannot keep"),
        ("--apart-column rivals", "--apart-column: this command cannot keep"),
        ("--apart-column rival", "did you mean 'rivals'?"),
        ("--weight-column age --weight-column 5", "'age' is named twice"),
        ("--name-column name --name-column dept", "takes one value, but was given 'name' and"),
        ("--decimal point --decimal comma", "--decimal: takes one value"),
        ("--column x=age --column x=score", "are both named as the x"),
        ("--name-column name --column name=dept", "are both named as the name"),
        ("--totals some", "--totals: expected one of drop, keep"),
    ],
)
def test_no_flag_is_dropped(cli, flags, words):
    Path("t.csv").write_text(ROSTER)
    done = cli("blocks", "t.csv", *flags.split())
    assert done.code == 2 and words in done.err


def test_hints_name_the_columns_in_use_too(reading):
    assert reading(ROSTER).hints == (
        "Not used: 'sex' looks like a category; "
        "--group-column dept --group-column sex balances it too.",
        "Not used: 'age' looks like a score; "
        "--weight-column score --weight-column age balances it too.",
    )
    assert not reading("id,name,weight,room,mail\n1,a,3,101,a@x\n2,b,4,102,b@x\n").hints


def test_negative_weights_are_for_the_solver_to_refuse(reading):
    items = reading("name,weight\na,4\nb,−3\n")
    assert matroid_problem(items, negative=True).weights == [4, -3]
    assert matroid_problem(items, weights=[1, 2]).weights == [1, 2]
    for refuse in matroid_problem, require_plain:
        with pytest.raises(InputError, match=r"csv: row 3, column 'weight': must not be negative"):
            refuse(items)
    with pytest.raises(InputError, match=r"weights\['b'\]: must not be negative, found -1"):
        matroid_problem(items, weights={"a": 1, "b": -1})
    assert load({"elements": ["a"], "weights": [-1]}).negative_weight.place == "weights[0]"


def test_the_table_is_kept_as_written(reading):
    saved = "List\n\nname;weight;note\na;1,50; x \n\nb;2\nTotal;3,5;\n"
    table = matroid_problem(reading(saved, totals="drop")).table
    assert (table.headings, table.delimiter) == (["name", "weight", "note"], ";")
    assert list(table.rows) == [["a", "1,50", "x "], [], ["b", "2"], ["Total", "3,5", ""]]
    assert list(table.positions) == [0, 2]
    assert not reading("a,1\nb,2\n").table.has_header


def test_rows_that_are_no_edge_have_no_position(reading):
    table = reading("job,machine,size,capacity\n,idle,,3\nj,p,5,9\n").table
    assert (table.row_is, list(table.positions)) == ("edge", [1])
    table = reading("from,to,flow,demand\n,t,,3\ns,t,3,\n").table
    assert (table.row_is, list(table.positions)) == ("arc", [1])


@pytest.mark.parametrize(
    ("cells", "values", "notation"),
    [
        ("1.5;2", "3/2 2", Notation()),
        ("1,5;2", "3/2 2", Notation(decimal_comma=True)),
        ("1/3;0.5", "1/3 1/2", Notation(fractions=True)),
        ("25%;50%", "1/4 1/2", Notation(unit="%")),
        ("2 h;3 h", "2 3", Notation(unit="h")),
        ("3 m;5 m", "3 5", Notation(unit="m")),
        ("1:30;0:05", "90 5", Notation(duration="h:mm", seconds=60)),
        ("3:45;1:02:30", "225 3750", Notation(duration="h:mm:ss")),
        ("1:02.5;0:59", "125/2 59", Notation(duration="h:mm:ss")),
        ("0 days 01:00:00;1 day, 0:00:01", "3600 86401", Notation(duration="h:mm:ss")),
        ("1h 30m;45m;2h;0", "90 45 120 0", Notation(duration="units", seconds=60)),
        ("1h30;1 hour, 5 minutes;PT2H", "90 65 120", Notation(duration="units", seconds=60)),
        ("12.5s;300ms;1m 2s", "25/2 3/10 62", Notation(duration="units")),
        ("1d 4h;2h", "28 2", Notation(duration="units", seconds=3600)),
    ],
)
def test_how_numbers_were_written(reading, cells, values, notation):
    rows = "".join(f"i{at};{cell}\n" for at, cell in enumerate(cells.split(";")))
    items = reading(f"name;weight\n{rows}")
    assert items.weights == list(map(mpq, values.split()))
    assert items.notations["weight"] == items.scores[0].notation == notation


def test_a_timesheet_leaves_the_seconds_out(reading):
    assert reading("name,hours\na,8:00\nb,7:30:15\n").weights == [28800, 27015]


def test_a_matrix_of_numbers(reading):
    items = reading("region,Q1,Q2,Total\nnorth,1.5,2.5,4\nsouth,-3,4,1\n")
    assert [column[:2] for column in items.matrix] == [
        ("Q1", [mpq(3, 2), -3]),
        ("Q2", [mpq(5, 2), 4]),
    ]
    assert (items.elements, items.weights) == (["north", "south"], None)
    with pytest.raises(InputError, match="--weight-column NAME names one"):
        matroid_problem(items, needs=["weights"])
    forced = reading("name,weight,cost\na,1,2\n", kind="matrix")
    assert [column.name for column in forced.matrix] == ["weight", "cost"]


def test_a_matrix_with_a_gap_is_still_a_list_of_names(reading, refusal):
    saved = "name,Elo,Age\na,1,\nb,2,3\n"
    items = reading(saved)
    assert (items.elements, items.matrix) == (["a", "b"], ())
    assert "row 2, column 'Age': the entry is missing" in items.notes[-1]
    assert "row 2, column 'Age'" in refusal(saved, kind="matrix")


def test_a_cell_may_hold_any_character(reading):
    assert list(reading("name,weight,note\na,1,x\x1fy\n").table.rows) == [["a", "1", "x\x1fy"]]
    assert reading("name,weight\na,1\nb,2\n").table.rows[-1:] == [["b", "2"]]


MINUTES = Notation(duration="units", seconds=60)


@pytest.mark.parametrize(
    ("value", "notation", "wanted"),
    [
        ("1.234", None, "1.234"),
        ("12,5", Notation(), "12.5"),
        ("1.234", Notation(decimal_comma=True), "1234"),
        ("3", Notation(unit="kg"), "3"),
        ("3 kg", Notation(unit="kg"), "3"),
        ("90 min", Notation(unit="h"), "1.5"),
        ("50%", Notation(unit="%"), "0.5"),
        ("1h 30m", MINUTES, "90"),
        ("1:30:30", MINUTES, "90.5"),
        ("1:30", Notation(duration="h:mm", seconds=60), "90"),
        (datetime.timedelta(hours=2), MINUTES, "120"),
        (90, MINUTES, "90"),
        ("90", MINUTES, "with its units"),
        ("1:30", Notation(duration="h:mm:ss"), "with its units"),
        ("50", Notation(unit="%"), "a number in %"),
        ("3 g", Notation(unit="kg"), "a number in kg"),
        ("3 h", Notation(unit="m"), "a number in m"),
        ("3 h", None, "without a unit"),
        ("1,234", None, "ambiguous"),
        ("many", None, "expected an integer"),
    ],
)
def test_one_amount_in_a_columns_units(value, notation, wanted):
    if wanted[0].isdigit():
        assert read_amount(value, notation, "max_load") == mpq(wanted)
    else:
        with pytest.raises(InputError, match=f"^max_load: .*{wanted}"):
            read_amount(value, notation, "max_load")


@pytest.mark.parametrize(
    ("headings", "options", "weights", "costs"),
    [
        ("weight,profit", {}, [2], [-5]),
        ("weight,profit", {"columns": {"cost": "profit"}}, [2], [-5]),
        ("weight,profit", {"maximise": False}, [2], None),
        ("year,Net profit", {}, None, [-5]),
        ("cost,profit", {}, None, [2]),
        ("cost,year", {"maximise": True}, None, [-2]),
        ("weight,cost", {"maximise": True}, [2], [-5]),
        ("weight,year", {"maximise": True}, [2], [-2]),
    ],
)
def test_profits(reading, headings, options, weights, costs):
    graph = costs_as_costs(reading(f"source,target,{headings}\na,b,2,5\n", **options))
    assert (graph.weights, graph.costs) == (weights, costs)
    assert graph.notations.get("cost", Notation()).profits == (min(costs or [0]) < 0)


def test_profits_change_only_what_optimises(reading, refusal):
    saved = "machine,job,size,profit\np,j,1,5\nq,j,1,7\n"
    assert "'profit' as profits only for optimise" in reading(saved).notes[0]
    assert [edge.cost for edge in reading(saved).edges] == [None, None]
    assert [edge.cost for edge in reading(saved, maximise=True).edges] == [-5, -7]
    with pytest.raises(InputError, match="row 3, column 'profit': the cost is missing"):
        costs_as_costs(reading(saved.replace("7", "")))
    assert "no column holds profits" in refusal("machine,job,size\np,j,1\n", maximise=True)
