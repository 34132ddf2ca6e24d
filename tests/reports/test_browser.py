"""The pages in headless Chromium."""

import shutil
from pathlib import Path

import pytest

import certify
from tests.support import CERTIFICATES

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on PATH")

# Words of a picture that reach over its edge.
CLIPPED = """() => [...document.querySelectorAll('svg text')].filter(text => {
    const own = text.getBoundingClientRect(), all = text.closest('svg').getBoundingClientRect();
    return own.left < all.left - 1 || own.right > all.right + 1
        || own.top < all.top - 1 || own.bottom > all.bottom + 1;
}).map(text => text.textContent)"""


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


def test_each_kind_shows_its_verdict_first_and_fits_the_window(show):
    loaded = map(certify.Certificate.load, sorted(CERTIFICATES.glob("*.json")))
    for kind, certificate in {certificate.kind: certificate for certificate in loaded}.items():
        tab = show(certificate)
        assert tab.inner_text("body").startswith(f"Verified {kind}")
        assert tab.evaluate(CLIPPED) == [], kind
        assert tab.evaluate("document.documentElement.scrollWidth") <= 900


def test_the_case_tree_folds_open_to_exact_inequalities(show):
    tab = show(CERTIFICATES / "discrepancy-flow.json")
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
        assert tab.locator("script, img").count() == 0 and tab.title().startswith("Verified")
        text = tab.text_content("body")
        assert "<script>document.title='run'</script>" in text and "\x1b" not in text
        assert tab.evaluate("document.documentElement.scrollWidth") <= 900


def test_a_refusal_shows_its_step(show):
    tab = show(CERTIFICATES / "rejected" / "wrong-t.json")
    assert tab.inner_text("h1") == "Refused invalid"
    assert tab.inner_text("tr.marked").startswith("proof.repairs[0]")


def test_large_inputs_make_small_pages(show, large):
    for result in large:
        tab = show(result)
        assert tab.locator("*").count() < 10_000 and tab.evaluate(CLIPPED) == []
