"""`audit`: someone else's answer, as a column, a file or a Python value."""

import json
from pathlib import Path

import pytest

import certify
from tests.support import EXAMPLES

TABLE = "name,weight,team,rival\na,9,Red,x\nb,8,Red,x\nc,2,Blue,\nd,1,Blue,\n"


@pytest.fixture
def audit(cli):
    Path("t.csv").write_text(TABLE)
    return lambda *words: cli("audit", "t.csv", *words)


def test_an_uneven_split_is_valid_and_far_from_the_best(audit, cli):
    outcome = audit(
        "--answer-column", "team", "-o", "c.json", "--csv", "b.csv", "--report", "p.html"
    )
    claim = json.loads(Path("c.json").read_text())["claim"]
    assert (outcome.code, claim["value"], claim["lower_bound"]) == (0, "14", "0")
    assert "valid" in outcome.out and "INVALID" not in outcome.out and "is better" in outcome.out
    assert "valid, but not the best" in Path("p.html").read_text()
    better = [line.rpartition(",")[2] for line in Path("b.csv").read_text().split()[1:]]
    assert better[0] == better[3] != better[1] == better[2] and set(better) == {"Red", "Blue"}
    assert cli("check", "c.json", "--instance", "t.csv", "--answer-column", "team").code == 0
    Path("t.csv").write_text(TABLE.replace("b,8,Red", "b,8,Blue").replace("d,1,Blue", "d,1,Red"))
    assert cli("check", "c.json", "--instance", "t.csv", "--answer-column", "team").code == 1


def test_a_broken_rule_is_exit_1_with_its_rows(audit):
    outcome = audit("--answer-column", "team", "--apart-column", "rival")
    assert outcome.code == 1 and "part Red has a, b" in outcome.out
    assert "This one keeps every rule" in outcome.out


def test_an_answer_is_judged_even_if_no_answer_is_valid(audit):
    outcome = audit("--answer-column", "team", "--max-load", 8, "-k", 2, "--report", "p.html")
    assert (
        outcome.code == 1 and "no part can take a" in outcome.out and "Red has a, b" in outcome.out
    )


def test_sizes_are_a_rule_only_if_asked_for(audit):
    Path("a.csv").write_text("name,part\na,1\nb,2\nc,2\nd,2\n")
    free = audit("--answer", "a.csv", "--ignore-column", "team")
    assert free.code == 0 and "any sizes count" in free.out
    assert audit("--answer", "a.csv", "--ignore-column", "team", "-k", 2).code == 1


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ([["a", "b"], ["c"]], "d is in no part"),
        ([["a", "b"], ["c", "d", "a"]], "a is placed 2 times"),
        ([["a"], ["b"], ["c", "d"]], "there are 3 parts, not 2"),
    ],
)
def test_an_answer_that_is_no_split(answer, words):
    judged = certify.audit({"a": 9, "b": 8, "c": 2, "d": 1}, answer, k=2)
    assert not judged.valid and words in judged.broken[0] and judged.best_value == 0


def test_each_objective():
    jobs, answer = {"a": 9, "b": 8, "c": 2, "d": 1}, [["a", "c"], ["b"], ["d"]]
    assert certify.audit(jobs, answer, objective="makespan").value == 11
    packed = certify.audit(jobs, answer, max_load=11)
    assert (packed.value, packed.lower_bound, packed.valid) == (3, 2, True)
    sized = certify.audit(jobs, [["a"], ["b", "c", "d"]], sizes=[3, 1])
    assert sized.valid and sized.given == [["b", "c", "d"], ["a"]]


@pytest.mark.parametrize("name", ["workshop.csv", "links.csv"])
def test_our_own_answers_are_optimal(cli, name):
    assert cli("optimise", EXAMPLES / name, "--csv", "plan.csv").code == 0
    outcome = cli("audit", EXAMPLES / name, "--answer", "plan.csv")
    assert outcome.code == 0 and "That is optimal." in outcome.out and "better" not in outcome.out


def test_a_basis_with_a_cycle():
    graph = certify.Graphic([(1, 2), (2, 3), (1, 3), (3, 4)])
    judged = certify.audit(graph, {(1, 2), (2, 3), (1, 3)}, costs=[1, 2, 3, 4])
    assert "not independent" in judged.broken[0] and judged.lower_bound == 7


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "give either"),
        (["--answer", "t.csv", "--answer-column", "team"], "give either"),
        (["--answer-column", "team", "--objective", "beauty"], "expected one of spread"),
        (["--answer", "missing.csv"], "missing.csv"),
    ],
)
def test_bad_input(audit, words, cause):
    outcome = audit(*words)
    assert outcome.code == 2 and cause in outcome.err


@pytest.mark.parametrize(
    "stock", [None, "name,length,cost,count\nlong,4800,10,9\nshort,3000,7,9\n"]
)
def test_the_table_of_a_cut_list_can_be_audited(tmp_path, stock):
    cuts, flags = EXAMPLES / "cuts.csv", {"max_load": 4800}
    if stock:
        flags = {"parts": tmp_path / "stock.csv"}
        flags["parts"].write_text(stock)
    plan = certify.schedule(cuts, **flags)
    assert max(plan.repeats) > 1
    plan.save_csv(table := tmp_path / "plan.csv")
    for audit in (
        certify.audit(cuts, answer=table, **flags),
        certify.audit(table, answer_column="part", **flags),
    ):
        assert audit.broken == [] and audit.given_values == plan.values


def test_a_cell_of_endless_copies_is_refused(tmp_path):
    (table := tmp_path / "plan.csv").write_text("piece,part\nleg,9 × 1–99999999999\n", "utf-8")
    with pytest.raises(certify.InputError, match="lists over 10,000,000 copies"):
        certify.audit(EXAMPLES / "cuts.csv", answer=table, max_load=4800)


def test_the_items_of_a_knapsack_keep_their_names(tmp_path):
    (path := tmp_path / "knapsack.txt").write_text("3 10\n5 4\n6 6\n3 5\n")
    assert "Chosen (2): item 1, item 2" in certify.optimise(path, format="knapsack").summary()
