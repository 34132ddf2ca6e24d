"""JSON instances, and that the checker knows the embedded one for the user's own file."""

import json

import pytest

import certify
import checkers
from certify.values.errors import Impossible

UNIFORM = {"type": "uniform", "rank": 2}
MATROIDS = [
    {"type": "uniform", "rank": "4/2"},
    {"type": "partition", "groups": [{"elements": ["x", 7], "capacity": 1.0}]},
    {
        "type": "laminar",
        "groups": [{"elements": ["x", "7"], "capacity": "1"}, {"elements": [], "capacity": 9}],
    },
    {"type": "quota", "rank": 2, "groups": [{"elements": ["x", 7], "minimum": 0, "maximum": 5}]},
    {"type": "graphic", "edges": [[2, 1], ["1", "007"], ["007", 2]]},
    {"type": "linear", "field": "Q", "columns": [[0.5, "2/4"], [1e2, 0], [" -1 ", "+3"]]},
    {"type": "linear", "field": "5", "columns": [[7, -1], [1, 0], ["4/2", 11]]},
    {"type": "transversal", "neighbours": [["q", "p"], [1], ["q", 1]]},
    {"type": "bases", "bases": [["x", 7], ["é", 7], ["x", "é"]]},
    {"type": "circuits", "circuits": [["x", "é", 7]]},
    {"type": "dual", "of": {"type": "uniform", "rank": 1}},
    {"type": "truncation", "rank": 9, "of": UNIFORM},
    {
        "type": "minor",
        "elements": ["b", 7, "a", "é", "x", "c"],
        "of": {"type": "uniform", "rank": 4},
        "contract": ["c", "b"],
        "delete": ["a"],
    },
    {
        "type": "sum",
        "summands": [
            {"elements": ["x", 7], "matroid": UNIFORM},
            {"elements": ["é"], "matroid": UNIFORM},
        ],
    },
]
ROUNDED = [
    {
        "elements": ["x", "b"],
        "x": [0.5, "5E-1"],
        "costs": [-0.0, "-.5"],
        "rows": [{"name": 12, "entries": {"b": 0, "x": 2.50}}],
    },
    {
        "machines": [1, "q"],
        "jobs": ["j"],
        "edges": [{"machine": "q", "job": "j", "size": 7.0, "cost": 0}],
        "capacities": {"q": "14/2", "1": 0},
    },
]
FLOW = {"source": 0, "arcs": [{"from": 0, "to": "t", "flow": 0.1}], "demands": {"t": "1/10"}}


def assert_round_trip(tmp_path, data, solve, encoding):
    path = tmp_path / "instance.json"
    path.write_text(json.dumps(data, ensure_ascii=False), encoding=encoding)
    try:
        certificate = solve(path).certificate
    except Impossible as proof:
        certificate = proof.certificate
    certificate.save(tmp_path / "proof.json")
    verdict = checkers.check_file(tmp_path / "proof.json", instance=path)
    assert verdict, str(verdict)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("matroid", MATROIDS, ids=lambda matroid: matroid["type"])
def test_the_checker_knows_the_users_matroid(tmp_path, matroid, encoding):
    data = {"weights": [0.1, " 6/4", 1e22], "matroid": matroid, "elements": [7, "é", "x"]}
    assert_round_trip(tmp_path, data, lambda path: certify.partition(path, k=3), encoding)


@pytest.mark.parametrize("data", ROUNDED)
def test_the_checker_knows_what_was_rounded(tmp_path, data):
    assert_round_trip(tmp_path, data, certify.round, "utf-8")


def test_the_checker_knows_the_users_flow(tmp_path):
    assert_round_trip(tmp_path, FLOW, certify.discrepancy, "utf-8")


@pytest.mark.parametrize(
    ("saved", "words"),
    [
        ('{"elements": [], "wieghts": []}', "unknown key 'wieghts'; did you mean 'weights'?"),
        ('{"elements": [], "matroid": {"type": "Graphic"}}', "did you mean 'graphic'?"),
        ('{"elements": ["a"], "weights": [NaN]}', "weights[0]: expected an integer"),
        ('{"elements": ["a"], "weights": [1e9999999999]}', "CERTIFY_MAX_DIGITS"),
        ('{"elements": ["a"], "weights": []}', "weights: has 0 entries for 1 elements"),
        ('{"elements": [], "elements": []}', "appears twice"),
        ('{"elements": ["a",\n]}', "line 2, column 1: not valid JSON: remove the comma"),
        ('// mine\n{"elements": []}', "remove the comment"),
        ("{'elements': []}", "double quotes"),
        ('{"elements": ["Zoë"]}'.encode("cp1252"), "save it as UTF-8"),
        ('{"elements": ["김민"]}'.encode("cp949"), "save it as UTF-8"),
        ('{"elements": [], "matroid": {"type": "uniform", "rank": 1e99}}', "CERTIFY_MAX_COUNT"),
        ('{"elements": ' + "[" * 100_000, "nested too deeply"),
        ("[" * 100_000, "nested too deeply"),
        (
            '{"elements": [], "matroid": ' + '{"type": "dual", "of": ' * 70 + "{}" + "}" * 71,
            "CERTIFY_MAX_DEPTH",
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals(refusal, saved, words):
    assert words in refusal(saved, "no-suffix")


def test_a_slip_in_a_vertex_is_pointed_out(reading):
    graph = {"type": "graphic", "edges": [["hub", 1], [" hub", 1]]}
    instance = reading(json.dumps({"elements": ["a", "b"], "matroid": graph}))
    assert instance.notes == ("Read as JSON: 'hub' and ' hub' are two names.",)


@pytest.mark.parametrize(
    "form", ['{"elements": ["a", "b"], "weights": [N, 1]}', "name,weight\na,N\nb,1"]
)
def test_ten_thousand_digits_from_file_to_verdict(cli, tmp_path, form):
    (tmp_path / "big").write_text(form.replace("N", "7" * 10_000))
    assert cli("partition", "big", "-k", 2, "--size", 1, "-o", "proof.json").code == 0
    assert "7" * 10_000 in json.loads((tmp_path / "proof.json").read_text())["claim"]["loads"]
    assert cli("check", "proof.json").code == 0


def test_the_limit_on_size(refusal, monkeypatch):
    monkeypatch.setenv("CERTIFY_MAX_BYTES", "10")
    assert "has over 10 bytes; CERTIFY_MAX_BYTES" in refusal('{"elements": []}')
