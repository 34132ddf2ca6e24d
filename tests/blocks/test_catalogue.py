"""The catalogue has every small matroid once, and says so when its package is missing."""

import pickle
import sys

import pytest

from certify import InputError
from certify.models import catalogue

database = pytest.importorskip("matroid_database")


def test_the_counts_are_the_known_numbers_of_matroids():
    counts = [sum(1 for _ in catalogue.entries(size)) for size in range(9)]
    assert counts == [1, 2, 4, 8, 17, 38, 98, 306, 1724]
    assert len({entry.name for entry in catalogue.standard()}) == sum(counts) + 1275
    assert sum(1 for _ in catalogue.block_entries()) == 751


def test_bases_agree_with_the_package_and_with_duality():
    listed = list(database.all_matroids_bases(7, 3))
    assert [entry.bases() for entry in catalogue.entries(7, 3)] == listed
    for entry, bases in zip(catalogue.entries(7, 4), listed, strict=True):
        assert [tuple(sorted({*range(7)} - {*b})) for b in entry.bases()] == bases
        assert pickle.loads(pickle.dumps(entry)).matroid().rank() == 4


@pytest.mark.parametrize(("size", "rank"), [(10, 5), (10, None), (3, 4), (13, 1), (4, -1)])
def test_beyond_the_catalogue(size, rank):
    with pytest.raises(InputError, match="has no matroids of rank"):
        catalogue.entries(size, rank)


def test_without_the_package(monkeypatch):
    monkeypatch.setitem(sys.modules, "matroid_database", None)
    with pytest.raises(InputError, match=r"pip install 'matroid-certify\[catalogue\]'"):
        catalogue.block_entries()
