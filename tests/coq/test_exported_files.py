"""`certify export --coq`: what the file holds, and that `coqc` accepts it as it stands."""

import re
from pathlib import Path
from random import Random

import networkx
import pytest

import certify
from certify.exports.coq import theorem_of
from certify.exports.coq.kinds import KINDS
from tests.checker.stored import stored
from tests.coq.prover import CLOSED, coqc, long_proof, needs_coq, proved
from tests.support import CERTIFICATES

# Each would end a comment, open one, or open a string, in which the comment's end is not seen.
HOSTILE = ["*) Axiom no : False. (*", "(*", '"', "a\n*)\x00\u202e", "é*\\", "\ud800("]


def exported(name):
    return certify.export(CERTIFICATES / f"{name}.json", coq=True)


def to_read(text):
    return text[: text.index("(** * The proof *)")]


def test_the_file_opens_with_the_specification_the_instance_and_the_claim(cli):
    outcome = cli("export", CERTIFICATES / "discrepancy-flow.json", "--coq", "-o", "Claim.v")
    assert outcome == (0, "", "")
    text = Path("Claim.v").read_text()
    in_order = [
        "Definition goemans_conjecture",
        " 10 2 (* s -> x *)",
        "Definition claim :",
        "{| prefix := false; one_sided := true; keep_cost := true |}\n     16 16)",
        "(~ goemans_conjecture)",
    ]
    places = [to_read(text).index(words) for words in in_order]
    assert places == sorted(places)
    assert text.endswith("Print Assumptions certified.\n")


def test_a_long_bound_is_in_decimal_digits():
    arcs = [{"from": "s", "to": "t", "flow": f"{10**30 + 1}/7"}] * 2
    flow = {"source": "s", "arcs": arcs, "demands": {"t": f"{2 * 10**30 + 2}/7"}}
    assert f"({10**30 + 1} # 7) (" in to_read(certify.export(certify.discrepancy(flow), coq=True))


@pytest.mark.parametrize(
    ("name", "needed", "unneeded"),
    [
        ("discrepancy-flow", "check_flow_sound", "check_assignment|rank_of|theorem_17"),
        ("discrepancy-vector", "check_any_set", "rank_of|check_flow"),
        ("carpool-all-k", "theorem_18", "refutes_sound|theorem_17"),
        ("no-partition-k4", "no_split", "refutes_sound|nothing_fits"),
        ("schedule-by-prices", "nothing_fits", "refutes_sound"),
        ("exact-schedule", "refutes_sound", "nothing_fits|check_flow"),
    ],
)
def test_a_file_holds_only_the_proofs_that_it_needs(name, needed, unneeded):
    text = exported(name)
    assert needed in text and not re.search(unneeded, text)


def test_a_matroid_that_is_a_python_function_is_refused():
    def oracle(members):
        return len(members) <= 1

    found = certify.partition(certify.Oracle("ab", oracle), weights=[1, 2], k=2)
    with pytest.raises(certify.InputError, match=r"--coq: Coq cannot run .* `oracle` matroid"):
        certify.export(found, coq=True, oracle=oracle)


def test_a_kind_that_is_not_covered_is_refused(cli, monkeypatch):
    monkeypatch.delitem(KINDS, "rounding")
    outcome = cli("export", CERTIFICATES / "rounding-beck-fiala.json", "--coq", "-o", "Claim.v")
    assert outcome.code == 2 and not Path("Claim.v").exists()
    assert "kind is 'rounding'; Coq covers the kinds discrepancy" in " ".join(outcome.err.split())


@pytest.mark.parametrize("star", "\u2217\uff0a\u204e\u2731\u066d\u156f\u0416\u7c73")
@pytest.mark.parametrize("bracket", ")\uff09\u2769\ufd3f")
def test_no_name_seems_to_end_its_comment(star, bracket):
    names = [f"a {star}{bracket} ; 99 ({star} 1: b", "Zoë \u05d0"]
    text = to_read(certify.export(certify.partition(dict.fromkeys(names, 1), k=2), coq=True))
    assert f"{bracket} ; 99" not in text and f"({star}" not in text
    assert "1: Zoë \\u{5d0} *)" in text


@long_proof
def test_names_stay_in_their_comments():
    a, b, c, d, *_ = HOSTILE
    graph = certify.Graphic([(a, b), (a, c), (a, d), (b, c), (b, d), (c, d)], HOSTILE)
    groups = certify.Partition(HOSTILE, [(HOSTILE[:4], 2)], group_names=[a])
    weights, halves = [1, 9, 2, 3, 8, 7], ["1/2"] * 6
    rows = [{"name": name, "entries": {name: 1, a: 2}} for name in HOSTILE]
    edges = [{"machine": m, "job": j, "x": "1/2", "size": 3} for m in (a, b) for j in HOSTILE]
    arcs = [{"from": u, "to": v, "flow": 2} for u, v in [(a, b), (b, c), (a, c), (a, d)]]
    with pytest.raises(certify.Impossible) as obstacle:
        certify.partition(graph, weights=weights, k=1)
    results = [
        obstacle.value,
        certify.partition(groups, weights=weights, k=2),
        certify.discrepancy(graph, x=halves, rows=rows),
        certify.discrepancy({"machines": [a, b], "jobs": HOSTILE, "edges": edges}, prefix=True),
        certify.discrepancy({"source": a, "arcs": arcs, "demands": {c: 4, d: 2}}),
    ]
    theorems = {i: theorem_of(result.certificate.data) for i, result in enumerate(results)}
    for theorem in theorems.values():
        code = re.sub(r"\(\*.*?\*\)", "", "".join(theorem.instance), flags=re.S)
        assert "Axiom" not in code and '"' not in "".join(theorem.instance).encode().decode()
    assert proved(theorems) == set(theorems)


@long_proof
def test_a_point_whose_proof_is_by_arrivals_gets_a_mean_of_bases():
    data = stored("inside-polytope-arrivals")
    instance = data["instance"] | {"weights": ["1"] * len(data["instance"]["elements"])}
    found = certify.discrepancy(instance).certificate.data
    found = found | {"proof": found["proof"] | data["proof"]}
    assert certify.Certificate.of(found).verdict
    assert proved({0: theorem_of(found)}) == {0}


def check_alone(folder, text):
    (folder / "Claim.v").write_text(text, encoding="utf-8")
    return coqc(folder / "Claim.v")


def assert_closed(folder, text):
    run = check_alone(folder, text)
    assert (run.returncode, run.stdout, run.stderr) == (0, CLOSED, "")


@needs_coq
def test_coqc_accepts_a_file_alone(tmp_path):
    assert_closed(tmp_path, exported("discrepancy-flow"))


# The others are checked against the library, which is built once.
@long_proof
@pytest.mark.parametrize(
    "name",
    ["carpool-all-k", "partition-by-cases", "matroid-minor", "optimum-tree", "blocks-near-x"],
)
def test_coqc_accepts_other_kinds_alone(tmp_path, name):
    assert_closed(tmp_path, exported(name))


@long_proof
def test_coqc_refuses_a_file_whose_bound_is_raised(tmp_path):
    run = check_alone(tmp_path, exported("discrepancy-flow").replace(" 16 16", " 17 16"))
    assert run.returncode == 1 and CLOSED not in run.stdout


@long_proof
def test_the_flow_with_seventeen_terminals(tmp_path, shared_case):
    flow = shared_case("seventeen-terminals.json")
    text = certify.export(certify.discrepancy(flow, one_sided=True, keep_cost=True), coq=True)
    assert "(160325086265636045340018727271 # 125000000000000000000000000000)" in to_read(text)
    assert_closed(tmp_path, text)


@long_proof
def test_long_lists_are_proved():
    random = Random(1)
    graph = certify.Graphic(networkx.random_regular_graph(6, 700, seed=1))
    weights = [f"{random.randrange(10**4)}/100" for _ in range(2100)]
    results = [certify.partition(graph, weights=weights, k=7), certify.family("carpool", k=30)]
    theorems = {i: theorem_of(result.certificate.data) for i, result in enumerate(results)}
    assert proved(theorems) == set(theorems)
