"""Well-known formats are read, or refused by name, and no text is read on a mere guess."""

import pytest
from gmpy2 import mpq

from certify.inputs import read
from certify.models.instances import ItemList
from certify.values.errors import InputError
from tests.support import ROOT

SHARED = ROOT.parent / "shared"


def shared(name):
    if not (SHARED / name).exists():
        pytest.skip("the shared files are absent")
    return SHARED / name


def edges(instance):
    weights = instance.weights or [None] * len(instance.elements)
    return [f"{name}:{w}".removesuffix(":None") for name, w in zip(instance.elements, weights)]


@pytest.mark.parametrize(
    ("name", "weights"),
    [
        ("four.tsp", "3 5 4 4 5 3"),
        ("shifts.csv", "8 8 8 4 4"),
        ("full-names.txt", "3 4 5 6"),
        ("padded-labels.gml", "1 1"),
        ("thirds.xlsx", "1/3 2/3"),
        ("hours-minutes.csv", "90 135 45 65"),
        ("seconds.csv", "25/2 3/10 37/4 1"),
        ("clock.csv", "225 250 3750 3500"),
        ("list.json", "18 12 22 22"),
        ("durations.json", "1/2 5/4 3/4"),
        ("people.ods", "9 1 5 4"),
        ("people.xls", "9 1 5 4"),
    ],
)
def test_known_cases(name, weights):
    instance = read(shared(f"cases/reading/{name}"))
    assert instance.weights == list(map(mpq, weights.split()))
    assert isinstance(instance, ItemList) == (not name.endswith((".tsp", ".gml")))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("unsaved-formulas.xlsx", "'=B2*8' is a formula with no saved value"),
        ("model.lp", "is an LP file"),
        ("rooms.csv", "though 'Room' may; --weight-column"),
        ("names.txt", "--unit-weights makes each 1"),
    ],
)
def test_known_refusals(cli, name, words):
    done = cli("partition", shared(f"cases/reading/{name}"), "-k", 2)
    assert done.code == 2 and words in done.err


@pytest.mark.parametrize(
    ("name", "vertices", "count", "lightest_tree"),
    [
        ("berlin52.tsp", 52, 1326, 6078),
        ("gr17.tsp", 17, 136, 1421),
        ("chesapeake.mtx", 39, 170, None),
        ("links.net", 4, 7, 1),
        ("myciel3.col", 11, 20, None),
        ("metis.graph", 766, 1314, None),
    ],
)
def test_public_graphs(reading, name, vertices, count, lightest_tree):
    graph = reading(shared(f"public/formats/{name}").read_bytes(), "no-suffix")
    assert (len(graph.matroid.vertices), len(graph.elements)) == (vertices, count)
    if weights := graph.weights:
        tree = graph.matroid.greedy(sorted(range(count), key=weights.__getitem__))
        assert sum(weights[e] for e in tree) == lightest_tree
    assert bool(weights) == bool(lightest_tree)


def test_public_lists():
    assert read(shared("public/formats/frangioni.txt")).machine_count == 5
    assert len(read(shared("public/formats/pytest-split.test_durations")).weights) == 129
    assert len(read(shared("public/formats/knapsack_rspec_report.json")).weights) == 113
    for path in shared("public/makespan").glob("p_cmax*"):
        jobs = read(path)
        assert f"-n{len(jobs.weights)}-m{jobs.machine_count}-" in path.name


def tsp(rule, section, body, n=3, kind="TSP"):
    return (
        f"NAME: t\nTYPE: {kind}\nDIMENSION: {n}\nEDGE_WEIGHT_TYPE: {rule}\n{section}\n{body}\nEOF"
    )


def points(rule, body):
    return tsp(rule, "NODE_COORD_SECTION", body)


def matrix(layout, body, **more):
    return tsp("EXPLICIT", f"EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION", body, **more)


PLANE = "1 0 0\n2 2.5 0\n3 1 1e0"
MARKET = "%%MatrixMarket matrix coordinate real general\n% made up\n"
GRAPHS = [
    (points("EUC_2D", PLANE), "1-2:3 1-3:1 2-3:2"),
    (points("CEIL_2D", PLANE), "1-2:3 1-3:2 2-3:2"),
    (points("MAN_2D", PLANE), "1-2:3 1-3:2 2-3:3"),
    (points("MAX_2D", PLANE), "1-2:3 1-3:1 2-3:2"),
    (points("EUC_3D", "1 0 0 0\n2 1 2 2\n3 0 0 0"), "1-2:3 1-3:0 2-3:3"),
    (points("ATT", "1 0 0\n2 30 10\n3 31 10"), "1-2:10 1-3:11 2-3:1"),
    # The first three cities of TSPLIB's burma14.
    (points("GEO", "1 16.47 96.10\n2 16.47 94.44\n3 20.09 92.54"), "1-2:153 1-3:510 2-3:422"),
    (matrix("FULL_MATRIX", "0 4 5\n4 0 6\n5 6 0"), "1-2:4 1-3:5 2-3:6"),
    (matrix("UPPER_ROW", "1 2 3 4 5 6", n=4), "1-2:1 1-3:2 1-4:3 2-3:4 2-4:5 3-4:6"),
    (matrix("UPPER_COL", "1 2 3 4 5 6", n=4), "1-2:1 1-3:2 1-4:4 2-3:3 2-4:5 3-4:6"),
    (matrix("UPPER_DIAG_ROW", "0 4 5 0 6 0"), "1-2:4 1-3:5 2-3:6"),
    (matrix("FULL_MATRIX", "9 1\n2 9", n=2, kind="ATSP"), "1-2:1 2-1:2"),
    ("c x\np edge 3 2\ne 1 2\ne 3 2\n", "1-2 3-2"),
    ("p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "1-2 2-3"),
    ("p sp 2 2\na 1 2 5\na 2 1 6\n", "1-2:5 2-1:6"),
    ("p tw 3 2\n1 2\n2 3\n", "1-2 2-3"),
    (MARKET + "3 3 2\n1 2 1.234\n3 3 1e-1\n", "1-2:617/500 3-3:1/10"),
    (MARKET + "2 3 2\n1 1 4\n2 3 5\n", "r1-c1:4 r2-c3:5"),
    ("3 3\n2 3\n1 3\n1 2\n", "1-2 1-3 2-3"),
    ("% m\n4 2 011\n9 2 5\n9 1 5 3 6\n9 2 6\n9\n", "1-2:5 2-3:6"),
    ('*Vertices 3\n1 "a b"\n2 c 0.1 0.2\n*Edges\n1 2 0.5\n2 3 2 c Red\n', "a b-c:1/2|c-3:2"),
    ("*vertices 3\n*edgeslist\n1 2 3\n", "1-2 1-3"),
    ("*Vertices 2\n*Matrix\n0 7\n7 0\n", "1-2:7"),
    ("a -> b\nb -> c\n", "a-b b-c"),
    ("Paris Lyon 3\nLyon Nice 4\nNice Paris 5\n", "Paris-Lyon:3 Lyon-Nice:4 Nice-Paris:5"),
    ("a b 1\nc d 2\ne f 3\n", "a-b:1 c-d:2 e-f:3"),
    ("source,target,weight\n9:00,10:00,1\n", "9:00-10:00:1"),
]


@pytest.mark.parametrize("ends", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("saved", "wanted"), GRAPHS, ids=range(len(GRAPHS)))
def test_graphs_by_content(reading, saved, wanted, ends):
    graph = reading(saved.replace("\n", ends), "no-suffix")
    assert edges(graph) == wanted.split("|" if "|" in wanted else None)


JOBS = [
    "p p_cmax 3 2\n5 6 7 0",
    "c made up\np p_cmax 3 2\n5\n6\n7\n",
    "2\n3\n 5 6 7\n",
    "2 3\n5 6 7",
]


@pytest.mark.parametrize("saved", JOBS)
def test_makespan_formats(reading, saved):
    jobs = reading(saved, "jobs.txt")
    assert (jobs, jobs.machine_count) == (ItemList(["j1", "j2", "j3"], [5, 6, 7]), 2)


def test_a_column_of_numbers_stays_a_list(reading):
    items = reading("2\n3\n5\n6\n7\n", "w.txt")
    assert len(items.weights) == 5 and "--format makespan" in items.notes[0]
    assert reading("2\n3\n5\n6\n7\n", "w.txt", format="makespan").weights == [5, 6, 7]
    assert reading("18 12 22 22 9\n", "w.txt").weights == [18, 12, 22, 22, 9]


REFUSED = [
    ("Minimize\n obj: x\nSubject To\n c: x >= 1\nEnd\n", "an LP file"),
    ("/* name */\nmax: 3x + 2y;\nc1: x <= 4;\n", "an LP file"),
    ("NAME demo\nROWS\n N cost\nCOLUMNS\n", "an MPS file"),
    ("set I := a b;\nparam w := a 1 b 2;\n", "AMPL"),
    ("p cnf 2 1\n1 -2 0\n", "CNF"),
    ("p max 2 1\nn 1 s\na 1 2 5\n", "network of capacities"),
    ("digraph G {\n graph [rankdir=LR];\n a -> b;\n}\n", "Graphviz"),
    ("name: CI\non:\n  push: x\n", "YAML"),
    ("@relation r\n@attribute name string\n@data\n", "ARFF"),
    ('<?xml version="1.0"?><gexf></gexf>', "'gexf'"),
    (b"\x93NUMPY\x01\x00", "numpy"),
    (b"SQLite format 3\0", "SQLite"),
    ("name = demo\nversion = one two\n[tool]\nx = 1\n", "no table, list or graph"),
    ("NAME: t\nTYPE: TOUR\nDIMENSION: 2\nTOUR_SECTION\n1\n2\n-1\n", "the type 'TOUR'"),
    (points("EUC_2D", "1 0 0\n2 1 1"), "announces 3 cities, but lists 2"),
    (points("XRAY1", PLANE), "EDGE_WEIGHT_TYPE: expected"),
    (tsp("EUC_2D", "NODE_COORD_SECTION", "", n=10**6), "CERTIFY_MAX_BYTES"),
    (matrix("UPPER_ROW", "1 2"), "has 2 numbers, but UPPER_ROW needs 3"),
    (matrix("FULL_MATRIX", "0 1\n2 0", n=2), "that needs TYPE: ATSP"),
    ("p edge 3 3\ne 1 2\n", "announces 3 edges, but lists 1"),
    ("p edge 3 1\ne 1 4\n", "line 2: expected a vertex from 1 to 3, found '4'"),
    (MARKET + "3 3 2\n1 2 1\n", "announces 2 entries, but lists 1"),
    (MARKET.replace("real", "complex") + "1 1 1\n1 1 1 1\n", "complex"),
    ("*Vertices 2\n*Partition x\n", "line 2: expected *Vertices, *Edges"),
    ("p p_cmax 3 2\n5 6 0", "announces 3 jobs, but lists 2"),
    ("5 9\n1 2 3 4 5 6\n7 8\n", "--format orlib, --format metis and --format makespan"),
    ("5 4\n1 2\n2 3\n3 4\n4 5\n", "--skip-row 1 leaves it out, and --kind graph"),
    ("1 30\n2 45\n3 12\n", "--kind items a number and a weight"),
    ("red apple 3\ngreen pear 4\n", "--kind graph reads edges, and --kind items names"),
    ("source target\nAnn Bob 3\n", "more cells than the header"),
    ("Wheel-Version: 1.0\nGenerator: tool\nTag: any\n", "no table, list or graph"),
    ("9:00,13:00,4\n13:00,17:00,4\n", "expected a header"),
]


@pytest.mark.parametrize("flags", [{}, {"unit_weights": True}])
@pytest.mark.parametrize(("saved", "words"), REFUSED, ids=range(len(REFUSED)))
def test_refused_by_name(refusal, saved, words, flags):
    message = refusal(saved, "no-suffix", **flags)
    assert words in message and "--unit-weights" not in message


def test_the_flags_that_a_question_names_answer_it(reading):
    fruit = "red apple 3\ngreen pear 4\n"
    assert reading(fruit, "f.txt", kind="items") == ItemList(["red apple", "green pear"], [3, 4])
    assert edges(reading(fruit, "f.txt", kind="graph")) == ["red-apple:3", "green-pear:4"]
    assert reading("1 30\n2 45\n3 12\n", "f.txt", kind="items").weights == [30, 45, 12]
    counted = "5 4\n1 2\n2 3\n3 4\n4 5\n"
    assert len(reading(counted, "g.txt", skip_rows=[1]).elements) == 4
    assert len(reading(counted, "g.txt", kind="graph").elements) == 5
    shifts = "From,To,Hours\n9:00,13:00,4\n"
    assert isinstance(reading(shifts), ItemList)
    assert edges(reading(shifts, kind="graph")) == ["9:00-13:00:4"]
    assert reading("Name,Hours per month\na,7\n").weights == [7]
    assert reading("1 0.5\n2 7\n", "w.txt") == ItemList(["1", "2"], [mpq(1, 2), 7])
    assert reading("Name,Room\na,101\n", weight_column="Room").weights == [101]


@pytest.mark.parametrize(
    ("saved", "names"),
    [
        ("Ann\nBob\nPlayer\nCy\n", ["Ann", "Bob", "Player", "Cy"]),
        ("Name\nAnn\nBob\n", ["Ann", "Bob"]),
        ("Students\nAnn\nBob\n", ["Ann", "Bob"]),
        ("Ann Berg\nBob\nMary Ann Lee\n", ["Ann Berg", "Bob", "Mary Ann Lee"]),
        ("t/a.py::test[x=1]\nt/b.py::test\n", ["t/a.py::test[x=1]", "t/b.py::test"]),
        ("Name Hours\nAnn Berg 3\nCy 4\n", ["Ann Berg", "Cy"]),
        ("[new]\nold\n", ["[new]", "old"]),
        ("a = 3\nb = 4\n", ["a", "b"]),
    ],
)
def test_lists_of_names(reading, saved, names):
    assert reading(saved, "list.txt", unit_weights=True).elements == names


def test_impossible_on_a_guess_names_the_other_reading(cli, tmp_path):
    (tmp_path / "g.txt").write_text("a b 1\nb c 2\nc a 3\n")
    done = cli("partition", "g.txt", "-k", 1)
    assert done.code == 3 and "--kind items makes each line an item" in done.out


def test_tables_of_numbers(reading):
    def columns(*arguments, **options):
        return {c.name: c.values for c in reading(*arguments, **options).matrix}

    assert columns("town,2020,2021\na,1,2\nb,3,4\n") == {"2020": [1, 3], "2021": [2, 4]}
    titled = "Votes\n\n2021\t2020\ttown\t\n1\t2\ta\t\n3\t4\tb\t\n"
    assert columns(titled) == {"2021": [1, 3], "2020": [2, 4]}
    assert not isinstance(reading("1990 2001 2005\n2001 2003 2007\n", "g.txt"), ItemList)
    assert columns(",1,2\na,1,2\nb,3,4\n") == {"1": [1, 3], "2": [2, 4]}
    unnamed = {"column 1": [mpq(1, 2), 3], "column 2": [2, 4]}
    assert columns("0.5,2\n3,4\n") == columns("0.5 2\n3 4\n", "m.txt") == unnamed
    assert columns("%%MatrixMarket matrix array real general\n2 2\n.5\n3\n2\n4\n") == unnamed
    assert columns("a,1,2\nb,3,4\n", kind="matrix") == {"column 2": [1, 3], "column 3": [2, 4]}
    assert not reading("name,sex,Elo,Age\na,F,1,2\n").matrix


def test_jobs_by_machines(reading, refusal):
    saved = "job,M1,M2\na,3,\nb,4,2.5\ncapacity,7,8\n"
    wanted = {
        "machines": ["M1", "M2"],
        "jobs": ["a", "b"],
        "edges": [
            {"machine": "M1", "job": "a", "size": "3"},
            {"machine": "M1", "job": "b", "size": "4"},
            {"machine": "M2", "job": "b", "size": "5/2"},
        ],
        "capacities": {"M1": "7", "M2": "8"},
    }
    instance = reading(saved)
    assert instance.to_json() == wanted
    assert (instance.table.row_is, list(instance.table.positions)) == ("job", [0, 1])
    assert reading(saved.replace("M1", "Ann"), kind="assignment").machines == ["Ann", "M2"]
    assert reading("M1,note,job,M2\n1,x,a,2\n").machines == ["M1", "M2"]
    assert "1 cell without a size" in instance.notes[0]
    assert isinstance(reading("task,best,worst\na,1,2\n"), ItemList)
    assert reading(saved, weight_column="M1").weights == [3, 4, 7]
    assert "row 2, column 'job': no machine has a size" in refusal(saved.replace("3", ""))
    assert "row 2, column 'M1': must not be negative" in refusal(saved.replace("3", "-3"))
    assert "row 4, column 'M2': the capacity is missing" in refusal(saved.replace("8", ""))


def test_clocks_in_a_matrix_share_one_unit(reading):
    with pytest.raises(InputError, match="different units"):
        reading("job,M1,M2\na,1:30,2 h\n")
