"""The pages in headless Chromium."""

import json
import re
import shutil
from pathlib import Path

import pytest

import certify
from tests.support import CERTIFICATES

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on PATH")

# With every fold open: what is cut off, and the numbers that break across lines.
FAULTS = r"""() => {
    document.querySelectorAll('details').forEach(fold => fold.open = true);
    const faults = [], room = document.documentElement.clientWidth;
    if (document.documentElement.scrollWidth > room) faults.push('the page scrolls sideways');
    for (const svg of document.querySelectorAll('svg')) {
        const all = svg.getBoundingClientRect();
        if (all.right > room) faults.push('a picture is cut off');
        for (const text of all.width ? svg.querySelectorAll('text') : []) {
            const own = text.getBoundingClientRect();
            if (own.left < all.left - 1 || own.right > all.right + 1
                || own.top < all.top - 1 || own.bottom > all.bottom + 1)
                faults.push('cut off: ' + text.textContent);
        }
    }
    for (const table of document.querySelectorAll('table.leads'))
        if (table.getBoundingClientRect().right > room) faults.push('an answer is cut off');
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    for (let node; node = walker.nextNode();) {
        if (node.parentElement.closest('svg') || node.data.includes('SHA-256')) continue;
        for (const found of node.data.matchAll(/\b(\d+h \d+m|\d[\d.,:\/]*\d)\b/g)) {
            const range = new Range();
            range.setStart(node, found.index);
            range.setEnd(node, found.index + found[0].length);
            if (found[0].length < 30 && range.getClientRects().length > 1)
                faults.push('broken: ' + found[0]);
        }
    }
    return faults;
}"""


def faults(tab):
    found = []
    for width in 390, 900:
        tab.set_viewport_size({"width": width, "height": 700})
        found += [(width, fault) for fault in tab.evaluate(FAULTS)]
    return found


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a certificate's page. Asking for any other file, or an error, fails the test."""
    context = browser.new_context(offline=True, viewport={"width": 900, "height": 700})
    tab, path, events = context.new_page(), tmp_path / "page.html", []
    tab.on("request", lambda request: events.append(request.url))
    for event in "console", "pageerror", "dialog":
        tab.on(event, events.append)

    def open_page(certificate):
        certify.report(certificate).save(path)
        tab.goto(path.as_uri())
        return tab

    yield open_page
    context.close()
    assert set(events) == {path.as_uri()}


def test_each_kind_hides_its_proof_at_first_and_fits_wide_and_narrow(show):
    paths = sorted(CERTIFICATES.glob("*.json"), key=lambda path: -path.stat().st_size)
    for kind, path in {json.loads(path.read_text())["kind"]: path for path in paths}.items():
        tab = show(path)
        assert not re.search("Verified|SHA-256", tab.inner_text("body")), kind
        assert faults(tab) == [], kind
        assert f"Verified {kind}" in tab.inner_text("body")


def test_durations_and_long_numbers_stay_whole_on_a_telephone(show):
    times = {f"job-{n}": f"{n + 100}h {n + 1}m" for n in range(9)}
    large = [10**15 + n**9 for n in range(9)]
    for result in certify.schedule(times, m=3), certify.partition(large, k=3):
        assert faults(show(result)) == []


def test_the_case_tree_folds_open_to_exact_inequalities(show):
    tab = show(CERTIFICATES / "discrepancy-flow.json")
    tab.click("#cases > summary")
    leaves = tab.locator(".leaf:visible")
    assert leaves.count() < 6
    while (folded := tab.locator("details.case:not([open]) > summary:visible")).count():
        folded.first.click()
    assert leaves.count() == 6
    assert all(
        "≤" in text and "the left side is at least" in text for text in leaves.all_inner_texts()
    )


def test_a_saved_picture_is_the_exported_one(show):
    path = CERTIFICATES / "partition-wheel.json"
    tab = show(path)
    with tab.expect_download() as download:
        tab.click("#graph figcaption a")
    assert download.value.suggested_filename == "graph.svg"
    assert Path(download.value.path()).read_text() + "\n" == certify.export(path, svg="graph")


def test_names_stay_text(show, hostile):
    for result in hostile:
        tab = show(result)
        assert tab.locator("script, img").count() == 0 and tab.title() != "run"
        text = tab.text_content("body")
        assert "<script>document.title='run'</script>" in text and "\x1b" not in text
        assert faults(tab) == []


def test_a_refusal_shows_its_step(show):
    tab = show(CERTIFICATES / "rejected" / "wrong-t.json")
    assert tab.inner_text("h1") == "Refused invalid"
    assert tab.inner_text("tr.marked").startswith("proof.repairs[0]")


def test_large_inputs_make_small_pages(show, large):
    for result in large:
        tab = show(result)
        assert tab.locator("*").count() < 15_000 and faults(tab) == []
