"""The best finds of the long hunts: kept, proved, and listed as they are."""

import json
import re

import pytest
from gmpy2 import mpq

from certify.hunting.conjectures import CONJECTURES
from certify.hunting.constructions.gadget_tables import load_gadget
from tests.support import CERTIFICATES, EXAMPLES, ROOT
from tests.support.roundings import least_discrepancy

KEPT = sorted(CERTIFICATES.glob("hunted-*.json"))
PAGE = (ROOT / "docs" / "records.md").read_text()
LINKS = re.findall(r"\[([\d./]+)\]\(../certificates/(hunted-[^)]+)\)", PAGE)
LISTED = {name: ratio for ratio, name in LINKS}


@pytest.mark.parametrize("path", KEPT, ids=lambda path: path.stem)
def test_a_kept_certificate_counts_for_its_conjecture_and_has_its_listed_ratio(path):
    name = path.stem.removeprefix("hunted-")
    conjecture = CONJECTURES[max(filter(name.startswith, CONJECTURES), key=len)]
    record = conjecture.admit(json.loads(path.read_text()))
    assert mpq(LISTED[path.name]) == record.ratio if path.name in LISTED else record.ratio > 1
    for source in (EXAMPLES / "hunted").glob(f"{name}.*"):
        kept = record.amplified.gadget if record.amplified else record.instance
        assert load_gadget(source).to_json() == kept.to_json()


def test_each_ratio_on_the_page_is_that_of_a_kept_certificate():
    assert len(LISTED) > 5 and LISTED.keys() <= {path.name for path in KEPT}


@pytest.mark.parametrize(
    ("name", "ratio"), [("small-uniform", mpq(77, 75)), ("uniform", mpq(14191, 13122))]
)
def test_uniform_matroids_cannot_keep_the_cost_within_one_weight(name, ratio):
    instance = json.loads((EXAMPLES / "hunted" / f"prefix-bases-cost-{name}.json").read_text())
    x, largest = list(map(mpq, instance["x"])), max(map(mpq, instance["weights"]))
    assert instance["matroid"] == {"type": "uniform", "rank": sum(x)} and 0 <= min(x) <= max(x) <= 1
    assert least_discrepancy(instance, prefix=True, keep_cost=True) == ratio * largest
    assert least_discrepancy(instance, prefix=True) <= largest  # Theorem 16 stands
