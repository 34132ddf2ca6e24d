"""What the pages say and draw, read as text and as XML."""

import html
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.reports.drawing.plots import MOST_POINTS, thinned
from certify.reports.headlines import HEADLINES
from certify.reports.views import VIEWS
from certify.reports.views.exchange_sequence import TruncatedLoads
from certify.reports.views.measures import Rounded
from checkers.kernel import KINDS
from tests.reports.reading import lead, plain, shapes, tips
from tests.support import CERTIFICATES, EXAMPLES

GENUINE = sorted(CERTIFICATES.glob("*.json"))
FORGED = sorted((CERTIFICATES / "rejected").glob("*.json"))


def test_every_kind_has_a_view():
    assert set(VIEWS) == set(HEADLINES) == set(KINDS)


@pytest.mark.parametrize("path", GENUINE, ids=lambda path: path.stem)
def test_a_page_leads_with_the_answer_and_folds_the_verdict(path):
    page = certify.report(path)
    verdict = plain(page.html.partition('<details class="fold" id="verdict">')[2])
    assert all(line in verdict for line in (*page.verdict.statements, page.verdict.sha256))
    assert not re.search(r"Verified|[Mm]atroid|independent set|EF1|SHA|\[total", lead(page))
    kind = page.verdict.kind
    assert lead(page).startswith("Proved impossible") == kind.startswith(("no-", "infea", "outs"))
    assert page.pictures and "cannot be shown" not in page.html
    for svg in page.pictures.values():
        assert ElementTree.fromstring(svg).tag == "{http://www.w3.org/2000/svg}svg"
        assert not re.search(r"\b(nan|inf)\b", svg)


def test_every_forgery_gets_a_page_with_its_reason_and_no_claim():
    for path in FORGED:
        page = certify.report(path)
        assert f"Reason: {page.verdict.reason}." in page.html, path
        assert "Verified" not in page.html and not page.pictures
        assert ('class="marked"' in page.html) == (not page.verdict.place.startswith("the ")), path


def test_a_refusal_marks_the_failing_step_among_its_neighbours():
    data = json.loads((CERTIFICATES / "discrepancy-lemmas.json").read_text())
    steps = data["proof"]["lemmas"][0]["cases"]
    at = next(at for at, step in enumerate(steps) if step[0] == "row")
    steps[at][1] = 10**6
    page = html.unescape(certify.report(certify.Certificate.of(data)).html)
    marked = plain(re.search('<tr class="marked">.*', page)[0])
    assert marked == f'proof.lemmas[0].cases[{at}] | ["row", 1000000] |'
    assert f"cases[{at - 1}]" in page


def test_a_certificate_changed_in_memory_is_checked_again():
    result = certify.partition(EXAMPLES / "people.csv", k=4)
    result.certificate.claim["spread"] = "1/7"
    assert certify.report(result).verdict.reason == "wrong-value"


def test_bars_have_a_piece_for_each_element_in_proportion():
    result = certify.partition(certify.Uniform("abcd", 2), weights=[4, 3, 2, 1], k=2)
    svg = certify.export(result, svg="loads")
    widths = dict(zip(tips(svg, "piece"), (float(p.get("width")) for p in shapes(svg, "piece"))))
    ratios = {tip: round(width / widths["d: 1"], 2) for tip, width in widths.items()}
    assert ratios == {"a: 4": 4, "b: 3": 3, "c: 2": 2, "d: 1": 1}


def test_the_graph_has_a_colour_for_each_part_and_the_sweep_a_mark_for_each_repair():
    certificate = certify.Certificate.load(CERTIFICATES / "partition-wheel.json")
    pictures, colours = certify.report(certificate).pictures, {}
    for edge in shapes(pictures["graph"], "edge"):
        colours.setdefault(edge.get("stroke"), set()).add("".join(edge.itertext()).split(",")[0])
    assert sorted(map(sorted, colours.values())) == sorted(map(sorted, certificate.claim["parts"]))
    assert len(shapes(pictures["sweep"], "mark")) == len(certificate.proof["repairs"]) > 0


@given(st.lists(st.integers(0, 50), max_size=20), st.integers(2, 4))
@settings(max_examples=30)
def test_the_drawn_sweep_touches_its_limit_at_each_repair(weights, k):
    result = certify.partition(certify.Uniform(range(len(weights)), 20), weights=weights, k=k)
    proof = result.certificate.proof
    state = TruncatedLoads(proof["start"], list(map(mpq, weights)), k)
    for step in proof["repairs"]:
        state.raise_to(mpq(step["tau"]))
        assert max(state.leads()) == state.leads()[step["pair"][0]] == state.tau
        state.exchange(step)
    state.raise_to(mpq(50))
    for step in proof["swaps"]:
        state.exchange(step)
    if "found" not in proof:
        assert state.leads() == [load - min(result.loads) for load in result.loads]


def test_the_worst_drawn_error_is_the_checked_one():
    certificates = [certify.Certificate.load(p) for p in GENUINE if p.stat().st_size < 50_000]
    shown = [c for c in certificates if "prefix" in c.claim and "arcs" not in c.instance]
    assert len(shown) > 12
    for certificate in shown:
        rounded, claim = Rounded(certificate), certificate.claim
        checked = mpq(claim["discrepancy" if "discrepancy" in claim else "upper_bound"])
        assert max(0, rounded.badness(*rounded.worst(1))) == checked


def test_a_counterexample_marks_its_worst_place():
    flow = certify.export(CERTIFICATES / "discrepancy-flow.json", svg="network")
    assert tips(flow, "mark") == ["s → a carries 40; its fractional flow is 24"]
    pictures = certify.report(CERTIFICATES / "carpool-4.json").pictures
    [band], [mark] = shapes(pictures["errors"], "band"), shapes(pictures["errors"], "mark")
    assert not 0 <= float(mark.get("cy")) - float(band.get("y")) <= float(band.get("height"))
    assert [len(shapes(pictures["matrix"], kind)) for kind in ("solid", "mark")] == [6, 1]


def test_thinning_keeps_the_peaks():
    points = [(at, {1234: 99, 4321: -99}.get(at, at % 7)) for at in range(10_000)]
    kept = thinned(points)
    assert len(kept) <= MOST_POINTS + 2 and {(1234, 99), (4321, -99)} <= set(kept)


@pytest.mark.parametrize("scale", [0, mpq(1, 10**400), 10**5000], ids=["zero", "tiny", "huge"])
def test_numbers_that_no_float_holds(scale):
    graph = certify.Graphic(["ab", "ab", "bc", "ac"], "pqrs")
    weights = [scale * w for w in (5, 3, 2, 1)]
    options = {"weights": weights, "x": ["1/2"] * 4, "prefix": True}
    for result in (
        certify.schedule(graph, weights=weights, m=2, exact=True),
        certify.round(graph, **options, improve=False),
        certify.discrepancy(graph, **options),
        certify.blocks(graph, weights=weights),
    ):
        page = certify.report(result)
        assert page.pictures and not re.search(r"\b(nan|inf)\b", "".join(page.pictures.values()))
        assert len(page.html) < 200_000


def test_empty_instances():
    nothing, empty = certify.Uniform([], 0), {"weights": [], "x": []}
    for result in (
        certify.partition(nothing, weights=[], k=2),
        certify.round(nothing, **empty),
        certify.round(nothing, **empty, prefix=True),
        certify.round({"machines": ["p"], "jobs": [], "edges": []}),
        certify.discrepancy(nothing, **empty),
        certify.discrepancy({"source": "s", "arcs": [], "demands": {}}),
        certify.blocks(nothing, weights=[]),
        certify.membership(nothing, x=[]),
        certify.gabow(nothing),
    ):
        assert "Verified" in certify.report(result).html
        assert "Claim" in certify.export(result, latex=True)


def test_a_loop_is_drawn():
    with pytest.raises(certify.Impossible) as proof:
        certify.partition(certify.Graphic(["aa"], ["loop"]), weights=[1], k=3)
    assert tips(certify.export(proof.value.certificate, svg="graph"), "edge") == [
        "loop, weight 1, the set"
    ]


def test_a_matroid_that_is_a_python_function(tmp_path):
    def small(names):
        return len(names) <= 2

    result = certify.discrepancy(certify.Oracle("abcd", small), x=["1/2"] * 4, weights=[1, 2, 3, 5])
    assert "the given oracle" in certify.report(result).html
    result.certificate.save(tmp_path / "c.json")
    assert certify.report(tmp_path / "c.json").verdict.reason == "oracle-needed"
    assert certify.report(tmp_path / "c.json", oracle=small).verdict


def test_large_inputs_are_summarised(large):
    for result in large:
        page = certify.report(result).html
        assert len(page.encode()) < 900_000 and "The first 100 of" in page


def test_a_notebook_gets_words_and_a_picture(hostile):
    for shown in *hostile, hostile[0].certificate:
        markup = shown._repr_html_()
        assert markup.startswith("<pre>") and markup.count("</svg>") == 1
        assert "<script" not in markup and "<img" not in markup
    assert "<script" not in certify.report(hostile[0])._repr_html_()


def test_the_command_writes_a_page_and_exits_as_check_does(cli):
    assert cli("report", CERTIFICATES / "partition-k4.json", "-o", "p.html").code == 0
    assert "Verified" in Path("p.html").read_text()
    for name, code in ("wrong-t", 1), ("not-json", 2):
        outcome = cli("report", CERTIFICATES / "rejected" / f"{name}.json", "-o", "p.html")
        assert outcome.code == code and name in outcome.err and name in Path("p.html").read_text()
    outcome = cli("report", "absent.json", "-o", "q.html")
    assert outcome.code == 2 and "absent.json" in outcome.err and not Path("q.html").exists()
