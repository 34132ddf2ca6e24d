"""Answers that someone brings."""

import json

import networkx
import numpy
import pandas
import pytest

import certify
from certify.inputs.answers import read_answer
from certify.values.errors import InputError

NAMES = ["Ann Berg", "Bob", "Cy", "Di"]
EDGES, ENDS = ["1-2", "2-3", "1-3", "3-4"], [("1", "2"), ("2", "3"), ("1", "3"), ("3", "4")]


def shown(parts):
    """Such as "1 2 - 1+2": the third item is left out, and the fourth is in two parts."""
    return " ".join("+".join(own).replace("chosen", "*") or "-" for own in parts)


@pytest.fixture
def answer(tmp_path):
    def read(content, names=NAMES, **keywords):
        (tmp_path / "answer.txt").write_text(content)
        return shown(read_answer(tmp_path / "answer.txt", names, **keywords))

    return read


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        ("name,part\nAnn Berg,1\nBob,2\nCy,2\nDi,1\n", "1 2 2 1"),
        ("Di,red\nBob,blue\nann berg,red\n", "red blue - red"),
        ("Di,part 1\nBob,part 2\n", "- part 2 - part 1"),
        ("Teams\n\nWer;Wo\nDi;a\nBob;b\nDi;b\n", "- b - a+b"),
        ("team\tname\n1\tBob\n2\tCy\n", "- 1 2 -"),
        ("Bob 1\nCy 2\n", "- 1 2 -"),
        ("name,count,part\nBob,3,2 × 1; A\nCy,2,2 × A\n", "- 1+1+A A+A -"),
        ("name,part\nBob,1.0\nCy,NaN\nDi,o\u0308\n", "- 1 - ö"),
        ("name,friend,part,part 2\nBob,Cy,9,1\nCy,Bob,9,2\ntotal,,,\n", "- 1 2 -"),
        ("first,last,score,machine\nAnn,Berg,3,m1\nBob,,4,m1; m2\n", "m1 m1+m2 - -"),
        ("name,weight,chosen\nBob,3,yes\nCy,1,0\nDi,1,TRUE\n", "- * - *"),
        ("machine,job,size,chosen\np,Bob,1,0\nq,Bob,1,1\np,Cy,1,1\n", "- q p -"),
        ("Ann Berg\nDi\n", "* - - *"),
        ("chosen\nAnn Berg\nDi\n", "* - - *"),
        ("name,weight\nDi,4\n", "- - - *"),
        ("Team 1,Team 2\nBob,Cy\nDi,\n", "- Team 1 Team 2 Team 1"),
        ("0\n1\n1\n0\n", "0 1 1 0"),
        ("part\nx\ny\ny\nx\n", "x y y x"),
        ('{"Bob": 1, "Cy": ["a", "b"], "Di": null}', "- 1 a+b -"),
        ('{"red": ["Bob", "Di"], "blue": ["Cy"]}', "- red blue red"),
        ('[["Bob", "Di"], ["Cy", "Ann Berg"]]', "2 1 2 1"),
        ('[["Bob", 7], ["Cy", 8]]', "- 7 8 -"),
        ('[{"name": "Bob", "team": 2}]', "- 2 - -"),
        ('["Cy"]', "- - * -"),
        ("[]", "- - - -"),
        ('{"parts": [["Bob"], [], ["Di"]], "spread": "1"}', "- 1 - 3"),
        ('{"chosen": ["Bob"]}', "- * - -"),
        ('{"claim": {"chosen": {"Bob": "m"}}}', "- m - -"),
        ('{"parts": [["Bob"], ["Cy"]], "copies": [[2], [1]], "repeats": [2, 1]}', "- 1+1+2+2 3 -"),
    ],
)
def test_files(answer, content, wanted):
    assert answer(content) == wanted


def test_the_parts_of_a_certificate_are_named_by_their_kinds(answer):
    kinds = [{"name": "6A", "count": 1}, {"name": "bar", "count": 2}]
    claim = {"parts": [["Bob"], ["Cy"], ["Di"]], "kinds": [1, 0, 1]}
    assert answer(json.dumps({"instance": {"kinds": kinds}, "claim": claim})) == "- bar 1 6A bar 2"
    kinds = [{"name": "", "count": 1}, {"name": "", "count": 2}]
    assert answer(json.dumps({"instance": {"kinds": kinds}, "claim": claim})) == "- 1 2 3"


@pytest.mark.parametrize(
    ("command", "content", "saved", "value"),
    [
        ("schedule", "2\n10\n6 3\n2 6\n", "answer.json", "3"),
        ("schedule", "2\n10\n5 2\n3 3\n", "answer.csv", "2"),
        ("optimise", "3\n0 6 5\n1 5 4\n2 4 3\n10\n", "answer.json", "-11"),
    ],
)
def test_copies_and_choices_pass_an_audit(cli, tmp_path, command, content, saved, value):
    (tmp_path / "items.txt").write_text(content)
    assert cli(command, "items.txt", "--csv", "answer.csv", "-o", "answer.json").code == 0
    done = cli("audit", "items.txt", "--answer", saved, "--json")
    assert (done.code, json.loads(done.out)["value"]) == (0, value)


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        ("2 1\n4 3\n", "* - - *"),
        ("source,target,weight\n2,1,5\n3,4,1\n", "* - - *"),
        ("u,v,weight,part\n1,2,3,1\n3,2,4,2\n", "1 2 - -"),
        ("1 2 1\n2 3 1\n3 1 2\n3 4 2\n", "1 1 2 2"),
        ("2-1\n3-4\n", "* - - *"),
        ("[[2, 1], [3, 4]]", "* - - *"),
        ("[[[2, 1], [3, 4]], [[1, 3]]]", "1 - 2 1"),
    ],
)
def test_edges_by_their_ends(answer, content, wanted):
    assert answer(content, EDGES, ends=ENDS) == wanted


def test_parallel_edges_count_in_turn_if_all_are_listed(answer):
    graph = {"names": ["a-b", "a-b#2"], "ends": [("a", "b")] * 2}
    assert answer("a,b,1\nb,a,2\n", **graph) == "1 2"
    with pytest.raises(InputError, match="may be 'a-b' or 'a-b#2'"):
        answer("a b\n", **graph)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,part\nBob,1\nAnn Burg,2\n", "row 3, column 'name': unknown .*mean 'Ann Berg'"),
        ("Ann Burg,1\nBob,1\n", "row 1, column 1: unknown name 'Ann Burg'"),
        ("Ann Burg\nBob\n", "1: unknown name 'Ann Burg'"),
        ("Zed\nBob\n", "1: unknown name 'Zed'"),
        ("name,part\nw,1\nx,1\ny,2\nz,2\n", "unknown name 'w'; the names are such as"),
        ("w\nx\ny\nz\n", "unknown name 'w'"),
        ("name,chosen\nBob,perhaps\n", "row 2, column 'chosen': expected yes or no"),
        ("name,a,b\nBob,1,2\n", "the part could be any of 'a', 'b'"),
        ("name,weight\nAnn Berg,1\nBob,1\nCy,2\nDi,2\n", "has no column 'part'"),
        ('[["Bob"], ["Cyy"]]', r"\[1\]\[0\]: unknown name 'Cyy'"),
        ('{"claim": {"value": "3"}}', "neither 'parts' nor 'chosen'"),
        ("[{}]", "is empty"),
        ("[1, 1, 2]", "has 3 entries for 4 items"),
    ],
)
def test_what_does_not_fit_is_refused_with_its_place(answer, content, message):
    with pytest.raises(InputError, match=f"answer.txt: .*{message}"):
        answer(content)


@pytest.mark.parametrize(
    ("content", "message"), [("1 2\n1 4\n", "no edge between"), ("1 2 5\n", "weight or its part")]
)
def test_doubtful_edges_are_refused(answer, content, message):
    with pytest.raises(InputError, match=message):
        answer(content, EDGES, ends=ENDS)


@pytest.mark.parametrize(
    ("value", "wanted"),
    [
        ([0, 1, 1, 0], "0 1 1 0"),
        (numpy.array([True, False, False, True]), "* - - *"),
        ({3, 1}, "- * - *"),
        ([3, 1], "- * - *"),
        ([[0, 3], [1, 2]], "1 2 2 1"),
        ([(0, 1), (1, 1), (2, 2), (3, 2)], "1 1 2 2"),
        ({0: 5, 2: 6}, "5 - 6 -"),
        ({0: [0, 3], 1: [1, 2]}, "0 1 1 0"),
        (pandas.Series([1.0, None, 2.0], index=[3, 2, 0]), "2 - - 1"),
        (pandas.DataFrame({"w": [0, 1], "part": ["a", "b"]}, index=[3, 2]), "- - b a"),
    ],
)
def test_python_values_for_items_that_are_positions(value, wanted):
    assert shown(read_answer(value, list("0123"), range(4))) == wanted


def test_a_series_whose_index_only_counts():
    assert shown(read_answer(pandas.Series(list("abcd"))[::-1], NAMES)) == "a b c d"
    assert shown(read_answer(pandas.Series(NAMES)[2:], NAMES)) == "- - * *"


def test_an_answer_that_is_longer_than_the_sample_of_it(answer):
    names = [f"{'long ' * 50}{n}" for n in range(600)]
    assert answer("".join(f"{name};x\n" for name in names), names) == " ".join("x" * 600)


def test_a_networkx_tree():
    labels = [(1, 2), (2, 3), (1, 3), (3, 4)]
    tree = networkx.Graph([(4, 3), (2, 1)])
    for value in tree, tree.edges, list(tree.edges(data=True)):
        assert shown(read_answer(value, EDGES, labels, ends=ENDS)) == "* - - *"


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("name;weight\n=Ann;1,5\n007;2\nBob;3\nBob;1\n", {"number_duplicates": True}),
        ("weight\n2\n3\n4\n5\n", {}),
        ("id,weight\n4,1\n3,2\n2,3\n1,4\n", {}),
        ("name,weight,team\na,1,x\nb,2,x\nc,3,y\nd,4,y\ntotal,10,\n", {"totals": "drop"}),
        ("source,target,weight\n1,2,1\n2,3,2\n1,2,3\n3,1,1\n", {}),
    ],
)
def test_what_certify_writes_is_read_back(reading, tmp_path, content, options, ending):
    items = reading(content, **options)
    result = certify.partition(items, k=2)
    result.save_csv(tmp_path / f"out.{ending}")
    result.certificate.save(tmp_path / "out.json")
    ends = result.certificate.instance.get("matroid", {}).get("edges")
    wanted = [[str(label)] for label in result.labels if label]
    for source in tmp_path / f"out.{ending}", tmp_path / "out.json", result:
        assert read_answer(source, items.elements, ends=ends) == wanted
