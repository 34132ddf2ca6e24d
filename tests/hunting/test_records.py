"""The best finds of the long hunts: kept, proved, and listed as they are."""

import json
import re

import pytest
from gmpy2 import mpq

from certify.hunting.conjectures import CONJECTURES
from certify.hunting.gadget_tables import load_gadget
from tests.support import CERTIFICATES, EXAMPLES, ROOT
from tests.support.roundings import least_discrepancy

KEPT = sorted(CERTIFICATES.glob("hunted-*.json"))
PAGE = (ROOT / "docs" / "records.md").read_text()


@pytest.mark.parametrize("path", KEPT, ids=lambda path: path.stem)
def test_a_kept_certificate_counts_for_its_conjecture_and_is_listed_with_its_ratio(path):
    name = path.stem.removeprefix("hunted-")
    conjecture = CONJECTURES[max(filter(name.startswith, CONJECTURES), key=len)]
    record = conjecture.admit(json.loads(path.read_text()))
    (listed,) = set(re.findall(rf"\[([\d./]+)\]\(../certificates/{path.name}\)", PAGE))
    assert mpq(listed) == record.ratio
    for source in (EXAMPLES / "hunted").glob(f"{name}.*"):
        kept = record.amplified.gadget if record.amplified else record.instance
        assert load_gadget(source).to_json() == kept.to_json()


def test_the_printed_ladder_is_the_kept_one():
    """Built from the page alone, as a reader would."""
    rows = re.findall(r"^\| T(\d) \| ([ab].*) \| ([\d.]+) \|$", PAGE, re.M)
    traps = {int(level): (rungs.split(", "), mpq(last)) for level, rungs, last in rows}

    def jobs(level):
        rungs, last = traps[level]
        for _, share, size in map(str.split, [*rungs, f"b {last} 1"]):
            yield from [(mpq(size), mpq(share)), (1, 1 - mpq(share))]
        for _ in range(2 if level > 1 else 0):
            yield from jobs(level - 1)

    edges = json.loads((CERTIFICATES / "hunted-prefix-gap-ladder.json").read_text())["instance"]
    kept = [(mpq(edge["size"]), mpq(edge["x"])) for edge in edges["edges"]]
    assert kept == [(1, mpq(1, 6))] * 6 + [*jobs(3)] * 6


@pytest.mark.parametrize(
    ("name", "ratio"), [("small-uniform", mpq(77, 75)), ("uniform", mpq(14191, 13122))]
)
def test_uniform_matroids_cannot_keep_the_cost_within_one_weight(name, ratio):
    instance = json.loads((EXAMPLES / "hunted" / f"prefix-bases-cost-{name}.json").read_text())
    x, largest = list(map(mpq, instance["x"])), max(map(mpq, instance["weights"]))
    assert instance["matroid"] == {"type": "uniform", "rank": sum(x)} and 0 <= min(x) <= max(x) <= 1
    assert least_discrepancy(instance, prefix=True, keep_cost=True) == ratio * largest
    assert least_discrepancy(instance, prefix=True) <= largest  # Theorem 16 stands
