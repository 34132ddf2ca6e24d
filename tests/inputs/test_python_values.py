"""Lists, maps, records, arrays, data frames and graphs go straight in, also from JSON."""

import datetime
import json
from collections import namedtuple
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from gmpy2 import mpq

from certify.inputs import costs_as_costs, load, matroid_problem
from certify.models.instances import ItemList
from certify.values.errors import InputError

AB = ItemList(["a", "b"], [mpq(1234, 1000), 2])
RECORDS = [{"name": "a", "weight": 1.234}, {"name": "b", "weight": 2}]
PLAIN = [
    {"a": 1.234, "b": 2},
    {"a": "1.234", "b": "4/2"},
    [["a", 1.234], ["b", 2]],
    RECORDS,
    {"people": RECORDS},
    {"jobs": RECORDS},
    {"name": ["a", "b"], "weights": [1.234, 2]},
    {"a": {"hours": 1.234}, "b": {"hours": 2}},
    [["name", "weight"], ["a", 1.234], ["b", 2]],
]


@pytest.fixture(scope="module")
def pd():
    return pytest.importorskip("pandas")


def refused(data, **reading):
    with pytest.raises(InputError) as caught:
        load(data, **reading)
    return str(caught.value)


@pytest.mark.parametrize("data", PLAIN, ids=range(len(PLAIN)))
def test_items_in_python_and_in_json(reading, data):
    assert load(data) == AB
    assert reading(json.dumps(data), "no-suffix") == AB


def test_a_record_on_each_line(reading):
    assert reading("\n".join(map(json.dumps, RECORDS)), "items.jsonl") == AB


@pytest.mark.parametrize(
    "numbers",
    [
        [0.1, 2, Fraction(1, 4)],
        (Decimal("0.1"), "2", mpq(1, 4)),
        np.array([0.1, 2, 0.25]),
        np.array([0.1, 2, 0.25], dtype=np.float32),
        iter([0.1, np.int64(2), 0.25]),
    ],
)
def test_numbers_are_labelled_by_their_positions(numbers):
    items = load(numbers)
    assert (items.weights, items.labels) == ([mpq(1, 10), 2, mpq(1, 4)], [0, 1, 2])
    assert items.notes == ()


def test_keys_come_back_as_they_were():
    instance = matroid_problem({(1, 2): 3, 7: 4, " c": 5})
    assert instance.labels([0, 1, 2]) == [(1, 2), 7, " c"]
    assert load([{"id": 17, "weight": 1}, {"id": 4, "weight": 2}]).labels == [17, 4]
    assert matroid_problem(["a", "b"], weights={"b": 1, "a": 2}).weights == [2, 1]


def test_other_records():
    person = namedtuple("Person", "name weight")
    assert load([person("a", 1.234), person("b", 2)]) == AB
    typed = np.array([("a", 1.234), ("b", 2)], dtype=[("name", "U1"), ("weight", "f8")])
    assert load(typed) == AB


def test_a_typed_number_is_never_taken_for_thousands():
    assert load({"a": 1.234, "b": "2,5"}).weights == [mpq(1234, 1000), mpq(5, 2)]


def test_durations():
    items = load({"a": datetime.timedelta(minutes=90), "b": datetime.timedelta(seconds=1.5)})
    assert items.weights == [5400, mpq(3, 2)]
    assert load(np.array([1, 2], dtype="timedelta64[m]")).weights == [1, 2]


def test_edges_and_matrices():
    assert load([("a", "b", 3), ("b", "c", 4)]).elements == ["a-b", "b-c"]
    assert load([(1, 2), (3, 4)], kind="graph").elements == ["1-2", "3-4"]
    assert "kind='matrix' reads a table of numbers, kind='graph' edges" in refused([(1, 2), (3, 4)])
    columns = load(np.array([[1.5, 2.5], [3, 4]])).matrix
    assert [column.values for column in columns] == [[mpq(3, 2), 3], [mpq(5, 2), 4]]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ([1, None, 3], "entry 1, column 'weight': the weight is missing"),
        ([1, float("nan")], "the weight is missing"),
        ([1, float("inf")], "entry 1, column 'weight': expected an integer"),
        ([1, True], "truth value"),
        ([1, 2, [3]], "is a list, not a number"),
        ([], "problem: is empty"),
        (7, "problem: expected a path, a list"),
        ([{"name": "a"}, 3], "[1]: expected a record"),
        ({"a": 1, "b": [2]}, "'b': expected one number for each name"),
        ({"name": ["a"], "weight": [1, 2]}, "'weight': has 2 entries, but 'name' has 1"),
        ({"elemnts": ["a"], "weights": [1]}, "did you mean 'elements'?"),
        ({1: 2, "1": 3}, "duplicate name '1'"),
        ({"a": 1, "b": 2, "Total": 3}, "looks like a total"),
    ],
)
def test_refusals(data, words):
    assert words in refused(data)


def test_keywords_that_cannot_apply():
    assert "sheet: does not apply to a Python value" in refused([1], sheet="x")
    assert "totals: says how to read" in refused(AB, totals="keep")
    with pytest.raises(TypeError, match="'wieght_column'; did you mean 'weight_column'"):
        load([1], wieght_column="a")


def test_data_frames(pd):
    frame = pd.DataFrame({"name": ["a", "b"], "weight": [1.234, 2]})
    assert load(frame) == load(frame.set_index("name")) == AB
    assert load(frame.set_index("name").rename_axis(None)) == AB
    assert load(frame.set_index("name")["weight"]) == AB
    assert load(frame.astype({"weight": "float32"})) == AB
    assert load(frame.convert_dtypes()) == AB
    assert len(load(frame).table.rows) == 2


def test_a_frame_without_names_is_labelled_by_its_index(pd):
    frame = pd.DataFrame({"sex": list("FMFM"), "score": [4, 3, 2, 1]}, index=[10, 30, 20, 40])
    items = load(frame, group_column="sex")
    assert (items.labels, items.groups) == ([10, 30, 20, 40], list("FMFM"))
    assert load(frame).labels == [10, 30, 20, 40]
    assert load(pd.concat([frame, frame])).labels == list(range(8))


def test_gaps_and_other_columns_of_a_frame(pd):
    frame = pd.DataFrame({"name": ["a", "b"], "Elo": [5, None], "age": [7, 8], "dept": ["x", None]})
    assert "entry 1, column 'Elo': the weight is missing" in refused(frame, weight_column="Elo")
    assert load(frame, weight_column="Elo", missing_weight="skip").elements == ["a"]
    assert load(frame, weight_column="age").groups == ["x", None]
    assert matroid_problem(frame, weights="age").weights == [7, 8]
    with pytest.raises(InputError, match="weights: element 1, column 'Elo': the weight is missing"):
        matroid_problem(frame, weights="Elo")
    edges = pd.DataFrame({"source": [1, 2], "target": [2, 3], "weight": [5, 6]})
    assert load(edges).elements == ["1-2", "2-3"]


def test_a_graph_brings_its_weights(reading):
    graph = nx.DiGraph([(1, 2, {"weight": 0.5, "km": 7}), (2, 1, {"weight": 2, "km": 8})])
    graph.add_node(3)
    instance = load(graph)
    assert instance.weights == [mpq(1, 2), 2]
    assert "directions ignored" in instance.notes[0] and "1 vertex without" in instance.notes[0]
    assert load(graph, weight_column="km").weights == [7, 8]
    assert load(graph, unit_weights=True).weights == [1, 1]
    # The key is "links" in older releases of networkx, and "edges" in newer ones.
    linked = reading(json.dumps(nx.node_link_data(graph)), "g.json")
    assert (linked.weights, linked.notes[0][-30:]) == (instance.weights, instance.notes[0][-30:])
    graph.add_edge(2, 3)
    assert load(graph).weights is None
    with pytest.raises(InputError, match=r"edge \(2, 3\): has no attribute 'weight'"):
        matroid_problem(graph, needs=["weights"])


def test_a_lone_column_of_costs(reading):
    saved = "source,target,cost\na,b,-4\n"
    graph = costs_as_costs(reading(saved))
    assert (graph.weights, graph.costs, graph.negative_weight) == (None, [-4], None)
    assert costs_as_costs(reading(saved, weight_column="cost")).weights == [-4]
    assert costs_as_costs(reading(saved.replace("cost", "km"))).weights == [-4]
