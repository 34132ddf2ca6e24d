import io

import networkx as nx
import pytest
from gmpy2 import mpq

EDGES = [("007", "NA", 0.1), ("007", "NA", 1e-05), ("007", "Zoë", 1400), ("Zoë", "Zoë", 1.234)]
WEIGHTS = [mpq(1, 10), mpq(1, 100_000), 1400, mpq(1234, 1000)]


def written(write, graph, **options):
    write(graph, out := io.BytesIO(), **options)
    return out.getvalue()


def ends(instance):
    return [tuple(pair) for pair in instance.matroid.to_json()["edges"]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "write", [nx.write_graphml, nx.write_gml, nx.write_edgelist, nx.write_weighted_edgelist]
)
def test_what_networkx_writes(reading, write, encoding):
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from(EDGES)
    instance = reading(written(write, graph).decode().encode(encoding), "no-suffix")
    assert ends(instance) == [edge[:2] for edge in EDGES]
    assert instance.weights == WEIGHTS


@pytest.mark.parametrize("write", [nx.write_graph6, nx.write_sparse6])
@pytest.mark.parametrize("header", [True, False])
def test_graph6(reading, write, header):
    content = written(write, nx.petersen_graph(), header=header)
    instance = reading(content, "no-suffix")
    assert {tuple(map(int, edge)) for edge in ends(instance)} == set(nx.petersen_graph().edges)
    assert instance.weights is None
    assert reading(content, "g.g6", unit_weights=True).weights == [1] * 15


def test_several_and_bad_graph6(reading, refusal):
    assert len(reading("Bw\r\nC~\r\n", "g.g6", problem=2).elements) == 6
    assert "graph 1 of 2" in reading("Bw\nC~\n", "g.g6").notes[0]
    assert "graphs 1 to 2" in refusal("Bw\nC~\n", "g.g6", problem=3)
    assert "neither graph6" in refusal("C~~~", "g.g6")
    assert "vertices" in refusal(":~~~~~~~~", "g.s6")


def test_edge_lists(reading, refusal):
    saved = '# roads, in km\n% more\n\nu  v\t3 # short\r\n"New York" u 2.5\n'
    instance = reading(saved, "g.txt")
    assert (ends(instance), instance.weights) == ([("u", "v"), ("New York", "u")], [3, mpq(5, 2)])
    assert ends(reading("# nodes\tedges\n0\t1\n1\t2\n", "g.txt")) == [("0", "1"), ("1", "2")]
    assert reading("a b 1,5\nb c 2\n", "g.txt").weights == [mpq(3, 2), 2]
    assert "line 2, column 'weight': the weight is missing" in refusal("a b 1\nb c\n", "g.txt")
    assert "line 1" in refusal("3 2\n1 2 5\n2 3 7\n", "g.txt")
    assert "line 2" in refusal("a b {'weight': 1}\nb c {}\n", "g.txt")
    assert "line 2" in refusal("a b 1\nb c 2 9\n", "g.edges")


def test_numbers_alone_are_edges_or_an_or_library_problem(reading, refusal):
    assert reading("1 3 5\n1 2 4\n2 3 6\n", "g.txt").weights == [5, 4, 6]
    one = "2 3\n1 2 3\n4 5 6\n7 8 9\n1 2 3\n20 30\n"
    assert reading(one, "gap.txt").capacities == [20, 30]
    two = f"2\n{one}{one.replace('20', '21')}"
    second = reading(two, "gap.txt", problem=2, maximise=True)
    assert (second.capacities, second.edges[0].cost) == ([21, 30], -1)
    assert refusal(two, "gap.txt", problem=3).count("gap.txt") == 1


def test_gml_keeps_order_digits_and_parallel_edges(reading):
    saved = """Creator "someone" # a comment
    graph [ directed 0
      node [ id 1 label "a" ] node [ id 2 label "b [x]" graphics [ x 1.5 ] ] node [ id 3 ]
      edge [ source 3 target 2 value 0.12345678901234567890123 ]
      edge [ source 1 target 2 value 1e-5 ] edge [ source 1 target 2 value 2 ] ]"""
    instance = reading(saved, "g.gml")
    assert ends(instance) == [("3", "b [x]"), ("a", "b [x]"), ("a", "b [x]")]
    assert instance.weights == [mpq("0.12345678901234567890123"), mpq(1, 10**5), 2]
    assert ends(reading(saved.replace("b [x]", "a"), "g.gml"))[1] == ("1", "2")


GRAPHML = """<graphml><key id="weight" for="edge" attr.type="double">{default}</key>
<graph edgedefault="undirected">
<node id="c"><graph><edge source="c" target="d"><data key="weight"> 0.10000000000000000001
</data></edge></graph></node>
<edge id="e" source="b" target="a" directed="true"><data key="weight">2</data></edge>
<edge id="e" source="b" target="a"/></graph></graphml>"""


def test_graphml_keeps_every_edge(reading, refusal):
    instance = reading(GRAPHML.format(default="<default>7</default>"), "g.xml")
    assert ends(instance) == [("c", "d"), ("b", "a"), ("b", "a")]
    assert instance.weights == [mpq("0.10000000000000000001"), 2, 7]
    assert "edge 3, column 'weight': the weight is missing" in refusal(GRAPHML.format(default=""))


def test_a_flow_in_a_graph_file(reading):
    network = nx.DiGraph([("s", "t", {"flow": 2.5})])
    assert reading(written(nx.write_graphml, network), "f").demands == {"t": mpq(5, 2)}


@pytest.mark.parametrize(
    ("saved", "words"),
    [
        ("<graphml><graph>", "not valid XML"),
        ("<html></html>", "expected GraphML"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ("<graphml><graph/></graphml>", "no edges"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entities"),
        ("graph [ edge [ source 1 target 2 ] ]", "undefined source"),
        ("graph [ node 3 ]", "not valid GML"),
        ("graph [ " + "a [ " * 5000, "not valid GML"),
    ],
)
def test_damaged_graph_files(refusal, saved, words):
    assert words in refusal(saved, "g")


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_pajek])
def test_what_forests_do_not_keep_is_said(reading, write):
    graph = nx.DiGraph([("a", "b", {"weight": 1}), ("b", "a", {"weight": 2})])
    graph.add_node("c")
    instance = reading(written(write, graph), "g")
    assert instance.weights == [1, 2]
    assert "directions ignored, so opposite arcs are parallel edges" in instance.notes[0]
    assert "1 vertex without edges left out" in instance.notes[0]
    assert "direction" not in reading(written(write, graph.to_undirected()), "g").notes[0]


@pytest.mark.parametrize("other", ["a b ", " a b", "a\xa0b"])
@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_pajek])
def test_declared_vertices_stay_apart(reading, write, other):
    graph = nx.Graph([("a b", "c", {"weight": 1}), (other, "c", {"weight": 1})])
    assert len(reading(written(write, graph), "g").matroid.vertices) == 3
    merged = reading(written(write, graph), "g", similar_names="merge")
    assert len(merged.matroid.vertices) == 2


def test_padding_in_a_table_is_a_slip(reading):
    graph = reading("source,target,weight\nParis,c,1\nParis ,c,1\n")
    assert graph.matroid.rank() == 1 and "'Paris' and 'Paris ' as one vertex" in graph.notes[0]
    assert reading('Paris c 1\n"Paris " c 1\n', "g.txt").matroid.rank() == 2


def test_several_graphs_in_gml(reading, refusal):
    both = written(nx.write_gml, nx.path_graph(2)) + written(nx.write_gml, nx.path_graph(3))
    assert "graph 1 of 2" in reading(both, "g.gml").notes[0]
    assert len(reading(both, "g.gml", problem=2).elements) == 2
    assert "--problem: does not apply" in refusal("a b 1\n", "g.edges", problem=1)
