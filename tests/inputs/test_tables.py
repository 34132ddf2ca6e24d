"""What a table means, what is asked, and the flags that answer."""

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from certify.inputs import read
from certify.models.instances import ItemList
from certify.values.errors import InputError
from certify.values.files import spreadsheet_text, write_csv


def weighing(*cells, delimiter=";"):
    rows = [("name", "weight"), *((f"i{at}", f'"{cell}"') for at, cell in enumerate(cells))]
    return "\n".join(map(delimiter.join, rows))


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,234", "2,5"], ["1.234", "2.5"]),
        (["1,234", "2.5"], ["1234", "2.5"]),
        (["1.234", "2,5"], ["1234", "2.5"]),
        (["1.234", "0.125"], ["1.234", "0.125"]),
        (["1,234", "1,234,567", "12,34,567"], ["1234", "1234567", "1234567"]),
        (["0,125", "1234,567"], ["0.125", "1234.567"]),
        (["1.5", "2,5"], ["1.5", "2.5"]),
        (["12,5 %", "1/3", "1,5E+03"], ["0.125", "1/3", "1500"]),
        (["$1,200.50", "$ 3", "4"], ["1200.5", "3", "4"]),
        (["１２．５", "٣", "+.5", "7.", "'8"], ["12.5", "3", "0.5", "7", "8"]),
        (["3,5 kg", "2kg", "0"], ["3.5", "2", "0"]),
        (["1 day", "2 days"], ["1", "2"]),
        (["1:30", "100:05"], ["90", "6005"]),
        (["0:01:30", "2:00:00"], ["90", "7200"]),
        (["9" * 10_000], ["9" * 10_000]),
    ],
)
def test_numbers(reading, cells, values):
    assert reading(weighing(*cells)).weights == [mpq(value) for value in values]


@pytest.mark.parametrize(
    "cell", ["1½", "10²", "1 1/2", "1,23,4", "12 34", "1:75", "5k", "inf", "1_000"]
)
def test_what_is_no_number(refusal, cell):
    message = refusal(weighing("1", cell))
    assert f"row 3, column 'weight': expected a number, found {cell!r}" in message


def test_signs(reading, refusal):
    items = reading("name;x;cost\na;1;−2,5\nb;0;(3)\nc;0;-€4\nd;0;5-")
    assert items.costs == [mpq(-5, 2), -3, -4, -5]
    assert "row 2, column 'size': must not be negative, found −2" in refusal(
        "machine,job,size\np,j,−2"
    )


@pytest.mark.parametrize(
    ("saved", "point", "comma"),
    [
        (weighing("1,234", delimiter=","), "1234", "1.234"),
        (weighing("1,234", "5"), "1234", "1.234"),
        (weighing("1.234"), "1.234", "1234"),
        (weighing("12.000", "350", delimiter="\t"), "12", "12000"),
    ],
)
def test_an_ambiguous_number_is_asked_for(reading, refusal, saved, point, comma):
    message = refusal(saved)
    assert "row 2, column 'weight'" in message and "ambiguous: --decimal point" in message
    assert reading(saved, decimal="point").weights[0] == mpq(point)
    assert reading(saved, decimal="comma").weights[0] == mpq(comma)


def test_three_decimals_in_a_plain_file_are_decimals(reading):
    items = reading("name,weight\na,1.234\nb,5\n")
    assert (items.weights, items.notes) == ([mpq(617, 500), 5], ())


def test_a_single_column_keeps_its_commas(reading):
    assert reading("weight\n1,5\n2\n").weights == [mpq(3, 2), 2]


@pytest.mark.parametrize(
    ("saved", "words"),
    [
        (weighing("1.5", "2,5", "1.234"), "row 4, column 'weight': '1.234' is ambiguous"),
        (weighing("$1", "2 €"), "row 3, column 'weight': '2 €' and '$1' are in different units"),
        (weighing("1/0"), "row 2, column 'weight': '1/0' divides by zero"),
        (weighing("1e9999999999"), "CERTIFY_MAX_DIGITS"),
        ("name,weight\na,1,5\n", "row 2: 'a,1,5' has more cells"),
        ("name,weight,\na,1,5\nb,2,\n", "row 2: 'a,1,5' has more cells"),
        ("name,weight,note\na,1,5,\nb,2,\n", "row 2: 'a,1,5,' has more cells"),
        ('name,weight\n"a,1\nb,2\n', "row 2: a quote"),
        ('name,weight\n"a,1\nb,2\n"c,3\n', "row 2: a quote"),
        ("name,weight\na,1\nb,2\na,3\n", "row 4, column 'name': duplicate name 'a', also in row 2"),
        ("name,weight\na,1\n,2\nb,7\n", "row 3, column 'name': the name is missing"),
        ("name,score,hours\na,1,2\n", "'score' (column 2) or 'hours' (column 3); --weight-column"),
        ("target,weight\na,1\n", "no column gives the source"),
        ("machine,job\np,j\n", "no column gives the size"),
        ("Spieler,Jahr\na,2001\n", "no column gives the weight among 'Spieler', "),
        ("Stadt,Nachbar,km\na,b,1\nb,c,2\n", "'Stadt' and 'Nachbar' share names"),
        ("a,n/a\nb,2\nc,3\n", "row 1: expected a header"),
        (weighing("2 h", "30"), "row 3, column 'weight': '30' and '2 h' are in different units"),
        (weighing("2 kg", "300 g"), "different units"),
        (weighing("45:10", "2 h"), "different units"),
        ("name,weight\na,1\n\nAnn Marie Lee\n", "row 4, column 'weight': the weight is missing"),
        ("name,weight\nTotal,8\na,1\nb,7\n", "row 2: 'Total, 8' looks like a total"),
        ("name,x,cost\na,1,\n", "the cost is missing"),
        ("a,x,1\nb,y,2\n", "--header"),
        ("name,weight\n", "no data"),
        (" \n", "is empty"),
        (",,\n,,\n", "is empty"),
        (b"\xd0\xcf\x11\xe0rest", "no readable xls workbook"),
    ],
)
def test_refusals(refusal, saved, words):
    assert words in refusal(saved)


def test_missing_weights(reading, refusal):
    saved = "name,weight\na,1\nb,\nc,n/a\nd\n"
    assert "row 3, column 'weight': the weight is missing; --missing-weight" in refusal(saved)
    assert reading(saved, missing_weight=0.1).weights == [1, *[mpq(1, 10)] * 3]
    assert reading(saved, missing_weight=0).weights == [1, 0, 0, 0]
    assert reading(saved, missing_weight="skip").elements == ["a"]
    assert reading(saved, unit_weights=True).weights == [1, 1, 1, 1]
    assert reading(saved, skip_rows=[3, 4, 5]).elements == ["a"]
    assert reading("source,target\na,b\n").weights is None


@pytest.mark.parametrize(
    "last", ["Total,10,", "SUMME:,10,", ",10,", "Team total,10,g", "Total,99,", "All,10,"]
)
def test_a_total_is_asked_for(reading, refusal, last):
    saved = f"name,weight,group\na,1,g\nb,2,g\nc,7,g\n{last}\n"
    message = refusal(saved)
    assert "row 5: " in message and "looks like a total" in message and "--totals drop" in message
    assert reading(saved, totals="drop").elements == ["a", "b", "c"]
    if not last.startswith(","):
        assert len(reading(saved, totals="keep").elements) == 4


def test_subtotals_and_totals_of_graphs(reading, refusal):
    saved = "name,weight\na,1\nb,2\nRed total,3\nc,4\nBlue total,4\nGrand Total,7\n"
    assert reading(saved, totals="drop").elements == ["a", "b", "c"]
    assert "row 4" in refusal("source,target,weight\na,b,1\nb,c,2\nTotal,,3\n")


def test_what_only_resembles_a_total(reading):
    assert len(reading("name,weight\na,1\nb,5\nTotal Recall,2\n").elements) == 3
    assert len(reading("source,target,weight\na,b,1\nb,sum,2\n").elements) == 2
    items = reading("name,weight\na,1\nb,1\nc,2\nd,4\n")
    assert len(items.elements) == 4 and "--totals drop" in items.notes[0]


def test_dropping_totals_takes_statistics_and_nothing_else(reading):
    plain = "name,weight\na,1\nb,5\nMax,2\n"
    assert reading(plain, totals="drop").elements == reading(plain).elements == ["a", "b", "Max"]
    summed = plain + "Total,8\nCount,3\nMax,5\n"
    assert reading(summed, totals="drop").elements == ["a", "b", "Max"]
    assert reading(plain + "Lot,8\n", totals="drop").elements == ["a", "b", "Max"]


@pytest.mark.parametrize(
    ("saved", "said"),
    [
        ("Spieler;Stärke\na;1\nb;5", "column 'Stärke' as weight"),
        ("No.,name,Elo,year\n1,a,1,2020\n2,b,5,2021", "column 'Elo' as weight"),
        ("name,size,score\na,XL,1\nb,M,5", "column 'size' ignored"),
        ("name,weight,price,share\na,1,free,yes\nb,5,3,no", "column 'price' ignored"),
        ("name,weight,team,position\na,1,x,GK\nb,5,y,DF", "'team', 'position' ignored"),
        ("task,hours,start,end\na,1,9,10\nb,5,10,15", "'start', 'end' ignored"),
        ("task,hours,worker\na,1,Ann\nb,5,Bob", "column 'worker' ignored"),
        ("name,weight\na,1\n# so far\nb,5\n\nSource: HR\n* estimates", "rows 3, 6, 7 left out"),
        (" name | weight\n------+---\n a | 1\n b | 5\n(2 rows)", "row 5 left out"),
        ('"name" "weight"\n"1" "a" 1\n"2" "b" 5', "column 1 ignored"),
        ('"name,weight"\n"a,1"\n"b,5"', "split again"),
        ("name,weight;;\na,1;;\nb,5;;", "split again"),
    ],
)
def test_ordinary_tables_read_and_say_how(reading, saved, said):
    items = reading(saved)
    assert items == ItemList(["a", "b"], [1, 5])
    assert said in items.notes[0]


@pytest.mark.parametrize(
    "saved",
    [
        "First name,Surname,Rating\nAnn,Lee,3\nAnn,Wu,4",
        "name,weight\nAnn\xa0Lee,3\nAnn Wu,4",
        "name     weight\nAnn Lee  3\nAnn Wu   4",
    ],
)
def test_names_of_two_words(reading, saved):
    assert reading(saved) == ItemList(["Ann Lee", "Ann Wu"], [3, 4])


@pytest.mark.parametrize("header", ["city1,city2,km", "From city,To city,km", "i,j,w"])
def test_other_headings_of_edges(reading, header):
    graph = reading(f"{header}\na,b,3\nc,d,4")
    assert (graph.elements, graph.weights) == (["a-b", "c-d"], [3, 4])


def test_doubtful_readings_are_stated(reading):
    assert "--kind items" in reading("name,weight,from,to\na,1,May,June").notes[0]
    assert "'1.900' as a decimal" in reading("name;weight;x\na;1.900;0.5\nb;6;0.5").notes[0]


def test_columns_by_flag(reading, refusal):
    saved = "Spieler;Stärke;Alter;Verein\na;1;30;g\nb;2;40;h\n"
    wanted = ItemList(["a", "b"], [1, 2], ["g", "h"])
    assert reading(saved, weight_column="stärke", group_column="Verein") == wanted
    assert reading(saved, name_column="1", weight_column="2", group_column="4") == wanted
    assert "did you mean 'Stärke'?" in refusal(saved, name_column="Spieler", weight_column="Stärk")
    graph = reading("A,B,km\nu,v,3\n", source_column="A", target_column="B", weight_column="km")
    assert (graph.elements, graph.weights) == (["u-v"], [3])


def test_which_column_wins(reading):
    items = reading("id,Name,score,Weight (kg),x,y\n1,a,5,2,north,9\n")
    assert items == ItemList(["a"], [2])
    assert reading("source,target,cost\na,b,4\n").weights == [4]
    assert reading("name,x,cost\na,1,4\n") == ItemList(["a"], None, None, [1], [4])
    assert reading("name,weight,cost\na,1,?\n", ignore_columns=["cost"]) == ItemList(["a"], [1])
    assert reading("name,weight,from,to\na,1,May,June\n", kind="items") == ItemList(["a"], [1])


def test_files_without_a_header(reading):
    assert reading("a,1\nitem,2\nweight,3\n") == ItemList(["a", "item", "weight"], [1, 2, 3])
    assert reading("a;1,5;g\nb;2;h\n") == ItemList(["a", "b"], [mpq(3, 2), 2], ["g", "h"])
    assert reading("a,b,1\nb,c,2\nu,v,3\n").elements == ["a-b", "b-c", "u-v"]
    assert reading("5\n7\n").weights == [5, 7]
    wanted = ItemList(["a", "b"], [1, 2], ["x", "y"])
    assert reading("a,x,1\nb,y,2\n", header=["name", "group", "weight"]) == wanted


def test_header_row(reading):
    saved = "name,weight,group\nold,1,g\n\nname,weight\nnew,2\n"
    assert reading(saved, header_row=4) == ItemList(["new"], [2])


def test_repeated_and_similar_names(reading, refusal):
    saved = "name,weight\na,1\na,2\na#2,9\n"
    assert reading(saved, number_duplicates=True).elements == ["a", "a#3", "a#2"]
    saved = "name,weight,group\na,1,Sales\nb,2,sales\nc,9,\n"
    assert "row 3, column 'group': 'Sales' and 'sales' are nearly the same" in refusal(saved)
    assert reading(saved, similar_names="merge").groups == ["Sales", "Sales", None]
    assert reading(saved, similar_names="keep").groups == ["Sales", "sales", None]
    graph = reading("source,target,weight\nBonn,bonn,1\n")
    assert graph.matroid.rank() == 1 and "'Bonn' and 'bonn' kept apart" in graph.notes[0]


def test_names_that_we_wrote_come_back(tmp_path):
    names = ["=1+1", "-5", "@home", "'tis", "007", 'a "b", c', "Zoë", "two\nlines"]
    rows = [(spreadsheet_text(name), 1) for name in names]
    write_csv(tmp_path / "out.csv", [("name", "weight"), *rows, ('="042"', 1)])
    assert read(tmp_path / "out.csv").elements == [*names, "042"]


def test_assignments(reading, refusal):
    saved = "job,machine,size,cost,capacity\nj,p,5,2,9\nk,p,1,0,\nj,q,7,-1,8\n,idle,,,3\n"
    assert reading(saved).to_json() == {
        "machines": ["p", "q", "idle"],
        "jobs": ["j", "k"],
        "edges": [
            {"machine": "p", "job": "j", "size": "5", "cost": "2"},
            {"machine": "p", "job": "k", "size": "1", "cost": "0"},
            {"machine": "q", "job": "j", "size": "7", "cost": "-1"},
        ],
        "capacities": {"p": "9", "q": "8", "idle": "3"},
    }
    assert "capacity of 'p' is 4 here, but 9 in row 2" in refusal(saved.replace("0,\n", "0,4\n"))
    assert "'q' has no capacity" in refusal(saved.replace(",8", ","))
    assert "'j' on 'p' is also in row 2" in refusal(saved.replace("k,p", "j,p"))
    assert "row 3, column 'cost': the cost is missing" in refusal(saved.replace("1,0,", "1,,"))


def test_flows(reading, refusal):
    wanted = {
        "source": "s",
        "arcs": [{"from": "a", "to": "t", "flow": "3"}, {"from": "s", "to": "a", "flow": "5"}],
        "demands": {"a": "2", "t": "3"},
    }
    assert reading("from,to,flow\na,t,3\ns,a,5\n").to_json() == wanted
    assert reading("from,to,flow,demand\na,t,3,3\ns,a,5,\n,a,,2\n").to_json() == wanted
    assert "vertex 'a': flow is not conserved" in refusal("from,to,flow,demand\na,t,3,3\ns,a,5,\n")
    assert "'s' by 1, 'r' by 2; --source-vertex" in refusal("from,to,flow\ns,t,1\nr,t,2\n")
    assert "vertex 'r'" in refusal("from,to,flow\ns,t,1\nr,t,2\n", source_vertex="s")
    assert "cycle" in refusal("from,to,flow\ns,a,1\na,b,2\nb,a,1\n")


def test_an_option_that_cannot_apply_is_refused(refusal):
    assert "--sheet: does not apply" in refusal("name,weight\na,1\n", sheet="x")
    assert "--totals: does not apply" in refusal('{"elements": []}', totals="keep")
    assert "expected one of point, comma" in refusal("name,weight\na,1\n", decimal=",")
    assert "row 9 holds nothing" in refusal("name,weight\na,1\n", skip_rows=[9])


PIECES = [
    *"name weight group source target flow machine job size x cost demand capacity Total".split(),
    *'\n\n,,;\t "1-aé#|',
    *["2,5", "1.234", "{}"],
]


@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join) | st.binary(max_size=60))
def test_any_content_is_read_or_refused(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "anything.txt"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    try:
        instance = read(path)
    except InputError as error:
        assert error.place.startswith(str(path))
    else:
        assert all(note.isprintable() for note in instance.notes)
