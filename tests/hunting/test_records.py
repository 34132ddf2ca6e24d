"""The best finds of the long hunts: kept, proved, and listed as they are."""

import json

import pytest
from gmpy2 import mpq

import checkers
from tests.support import CERTIFICATES, EXAMPLES, ROOT
from tests.support.roundings import least_discrepancy
from tools.corpus.hunts import records


def test_each_kept_certificate_is_about_its_instance_and_listed_with_its_ratio():
    lines = (ROOT / "docs" / "hunting.md").read_text().splitlines()
    found = records()
    assert set(found) == {path.stem for path in CERTIFICATES.glob("hunted-*.json")} != set()
    for name, result in found.items():
        kept = json.loads((CERTIFICATES / f"{name}.json").read_text())
        assert checkers.check(kept, instance=result.certificate.instance)
        assert kept["claim"]["value"] == result.certificate.claim["value"]
        assert any(f"[{result.ratio}](../certificates/{name}.json)" in line for line in lines), name


@pytest.mark.parametrize(
    ("name", "ratio"), [("small-uniform", mpq(77, 75)), ("uniform", mpq(14191, 13122))]
)
def test_uniform_matroids_cannot_keep_the_cost_within_one_weight(name, ratio):
    instance = json.loads((EXAMPLES / "hunted" / f"prefix-bases-cost-{name}.json").read_text())
    x, largest = list(map(mpq, instance["x"])), max(map(mpq, instance["weights"]))
    assert instance["matroid"] == {"type": "uniform", "rank": sum(x)} and 0 <= min(x) <= max(x) <= 1
    assert least_discrepancy(instance, prefix=True, keep_cost=True) == ratio * largest
    assert least_discrepancy(instance, prefix=True) <= largest  # Theorem 16 stands
