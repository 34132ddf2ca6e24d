"""The columns that rules name, in every kind of table, and tables of costs."""

from functools import partial
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import certify
from certify.inputs import load, matroid_problem, require_plain
from certify.values.errors import InputError

PUPILS = """name,score,team,pals
Ann Berg,9,1,"bo  lind; Cy"
Bo Lind,1,2,"Ann, Bo"
Cy Young,5,,none
"Dée, Di",5,2,
Ann Dahl,2,1,di dee
"""


def test_cells_that_name_other_rows(reading, refusal):
    saved = PUPILS.replace("Ann, Bo", "Ann B., Bo")
    items = reading(saved, wish_column="pals", without_column=["pals"])
    assert items.links["wish"] == items.links["without"] == (("pals", [[1, 2], [0], [], [], [3]]),)
    assert items.asks == ["--without-column", "--wish-column"]
    ambiguous = "row 3, column 'pals': 'Ann' is ambiguous: it could be 'Ann Berg', 'Ann Dahl'"
    assert ambiguous in refusal(PUPILS, with_column="pals")
    unknown = refusal(saved.replace("; Cy", "; Sy Young"), with_column="pals")
    assert "row 2, column 'pals': no row is named 'Sy Young'; the nearest is 'Cy Young'" in unknown


def test_a_repeated_name_is_ambiguous(reading, refusal):
    saved, options = "name,w,p\nAl,1,\nAl,2,\nBo,3,Al\n", {"number_duplicates": True}
    assert "'Al#1', 'Al#2'" in refusal(saved, with_column="p", **options)
    items = reading(saved.replace(",Al", ",Al#1"), with_column="p", **options)
    assert items.links["with"][0].others == [[], [], [0]]


def test_a_column_that_a_rule_names_has_no_guessed_role(reading):
    items = reading(PUPILS, answer_column="team", ignore_columns=["pals"])
    assert items.marks == {"answer": (("team", ["1", "2", None, "2", "1"]),)}
    assert items.groups is None
    both = reading(PUPILS, from_column="team", group_column="team", ignore_columns=["pals"])
    assert both.marks["from"] == both.categories


def test_choices_keep_their_order_and_need_no_weights(reading):
    items = reading("who,b,a\nAnn,X,Y\nBo,,X\n", choice_column=["a", "b"])
    assert items.marks["choice"] == (("a", ["Y", "X"]), ("b", ["X", None]))
    assert (items.elements, items.weights) == (["Ann", "Bo"], None)
    assert "weights" not in " ".join(items.notes)


def test_parts_are_text(reading):
    frame = pd.DataFrame({"weight": [1, 2, 3], "now": [None, 1, 2]})
    for items in load(frame, from_column="now"), reading(frame.to_csv(), from_column="now"):
        assert items.marks["from"][0].values == [None, "1", "2"]


def test_counts(reading, refusal):
    saved = 'length,n\n5,12\n4,0\n3,2 pcs\n2,"1,000"\n1,3.0\n'
    assert reading(saved, count_column="n").counts == [12, 0, 2, 1000, 3]
    for bad, words in ("-1", "whole number"), ("1.5", "whole number"), ("", "count is missing"):
        message = refusal(saved.replace("12", bad), count_column="n")
        assert "row 2, column 'n'" in message and words in message


def test_rules_on_a_graph(reading):
    saved = "source,target,a,b,kind,foe\nu,v,1,2,x,v-w\nv,w,3,4,,\n"
    rules = {"weight_column": ["a", "b"], "group_column": "kind", "without_column": "foe"}
    network = nx.Graph()
    network.add_edge("u", "v", a=1, b=2, kind="x", foe=[("w", "v")])
    network.add_edge("v", "w", a=3, b=4)
    for graph in reading(saved, **rules), load(network, **rules):
        assert (graph.matroid.rank(), graph.weights) == (2, [1, 3])
        assert [score[:2] for score in graph.scores] == [("a", [1, 3]), ("b", [2, 4])]
        assert graph.categories == (("kind", ["x", None]),)
        assert graph.links == {"without": (("foe", [[1], []]),)}
        assert graph.asks == ["--without-column", "--weight-column", "--group-column"]
        assert matroid_problem(graph, several=True).links == graph.links


def test_named_rows_with_groups_stay_items(reading):
    trips = reading("name,from,to,km,car\nt1,A,B,3,x\nt2,B,C,4,y\n", group_column="car")
    assert (trips.elements, trips.groups) == (["t1", "t2"], ["x", "y"])


def test_a_job_has_one_value(reading, refusal):
    saved = "job,machine,size,set,risk\nj,p,1,a,5\nj,q,2,,\nk,p,3,b,6\nk,q,4,b,6\n"
    jobs = reading(saved, apart_column="set", weight_column=["size", "risk"])
    assert (jobs.apart, jobs.scores[0].values) == ((("set", ["a", "b"]),), [5, 6])
    message = refusal(saved.replace("4,b", "4,c"), apart_column="set")
    assert "row 5, column 'set': 'k' has 'c' here, but 'b' in row 4" in message
    matrix = reading("job,M1,M2,pin\ncapacity,5,5,\nj,1,2,M2\nk,3,,\n", fixed_column="pin")
    assert matrix.marks["fixed"][0].values == ["M2", None]


def test_rules_in_json():
    column = [{"name": "t", "values": ["x", None]}]
    scores = [{"name": "s", "weights": [1, 2]}]
    matroid = {"elements": ["a", "b"], "matroid": {"type": "uniform", "rank": 1}}
    instance = load({**matroid, "scores": scores, "apart": column})
    assert (instance.weights, instance.apart) == ([1, 2], (("t", ["x", None]),))
    edges = [{"machine": "p", "job": job, "size": 1, "x": 1} for job in "ab"]
    jobs = {"machines": ["p"], "jobs": ["a", "b"], "edges": edges, "together": column}
    assert load(jobs).asks == ["--together-column"]
    for refuse in certify.round, certify.discrepancy, certify.carpool_to_flow, certify.relax:
        with pytest.raises(InputError, match="partition, schedule and optimise can"):
            refuse(jobs)
    for refuse in matroid_problem, require_plain, partial(certify.pack, k=1):
        with pytest.raises(InputError, match=r"apart.column: this command cannot keep"):
            refuse(instance)


def costs_of(instance):
    assert {edge.size for edge in instance.edges} == {1}
    return {(instance.jobs[e.job], instance.machines[e.machine]): e.cost for e in instance.edges}


@pytest.mark.parametrize(
    ("saved", "options"),
    [
        ("worker,1,2\na,5,-3\nb,,4\n", {"costs": True}),
        ("Costs\n\n,1,2,Total\na,5,-3,2\nb,-,4,4\n", {"costs": True}),
        ("a,5,-3\nb,,4\n", {"costs": True}),
        ("who,1,2\na,-5,3\nb,,-4\n", {"costs": True, "maximise": True, "header_row": 1}),
        ("paper,reviewer,rank\na,1,5\na,2,-3\nb,2,4\n", {"costs": True}),
        ("paper,reviewer,rank\na,1,5\na,2,-3\nb,2,4\n", {"kind": "assignment"}),
        ("paper,reviewer,score\na,1,-5\na,2,3\nb,2,-4\n", {"maximise": True}),
        ("machine,job,cost\n1,a,5\n2,a,-3\n2,b,4\n", {}),
    ],
)
def test_tables_of_costs(reading, saved, options):
    instance = reading(saved, **options)
    assert costs_of(instance) == {("a", "1"): 5, ("a", "2"): -3, ("b", "2"): 4}
    assert instance.capacities is None


def test_costs_from_python_and_places_in_a_row(reading):
    assert costs_of(load([[1, 2], [3, 4]], costs=True))["1", "2"] == 4
    frame = pd.DataFrame({"Blue room": [1, 2], "Table": [3, 4]}, index=["a", "b"])
    assert costs_of(load(frame, costs=True))["b", "Blue room"] == 2
    assert reading("student,A,B\nAnn,1,2\ncapacity,2,3\n", costs=True).capacities == [2, 3]


@pytest.mark.parametrize(
    "saved",
    [
        "worker,p,q\na,5,1\nb,5,2\n",
        "worker,p,q,remark\na,5,1,ok\nb,5,2,ok\n",
        ",Costs\nworker,p,q\na,5,1\nb,5,2\n",
        "Plan,Costs\nworker,p,q\na,5,1\nb,5,2\n",
    ],
)
def test_a_value_that_repeats_makes_no_long_table(reading, saved):
    wanted = {("a", "p"): 5, ("a", "q"): 1, ("b", "p"): 5, ("b", "q"): 2}
    assert costs_of(reading(saved, costs=True)) == wanted


def test_counts_follow_the_decimal_mark_of_their_table(reading, refusal):
    assert reading("length;qty\n2,5;1.000\n3;2\n").counts == [1000, 2]
    assert "'1.000' is ambiguous" in refusal("length;qty\n2;1.000\n3;2\n")


def test_only_commands_that_keep_rules_show_them(cli):
    for command in "partition", "schedule", "optimise", "check":
        assert "--wish-column" in cli(command, "--help").out.partition("─ Rules ")[2]
    assert "--together-column" not in cli("pack", "--help").out
    Path("t.csv").write_text(PUPILS)
    done = cli("round", "t.csv", "--together-column", "team", "--ignore-column", "pals")
    assert done.code == 2 and "partition, schedule and optimise can" in done.err
