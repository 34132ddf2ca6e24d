"""The names, arguments and flags of each release still work."""

import json
from importlib import import_module

import pytest

from tests.support import ROOT
from tools.interface import describe, flags

RELEASES = sorted((ROOT / "tests" / "stored").glob("*/interface*.json"))


def bare(parameter):
    return parameter.strip("*=")


def breaks(before, now):
    """The parameters through which a call that used to work now fails."""
    positional = [[bare(p) for p in listed if p[0] != "*"] for listed in (before, now)]
    moved = positional[0] if positional[0] != positional[1][: len(positional[0])] else []
    gone = set(map(bare, before)) - set(map(bare, now))
    required = [{bare(p) for p in listed if p[-1] != "="} for listed in (before, now)]
    return sorted({*moved, *gone, *(required[1] - required[0])})


def test_a_break_is_noticed():
    assert breaks(["a", "b=", "*c"], ["a", "b=", "d=", "*c=", "*e="]) == []
    assert breaks(["a", "b"], ["b", "a"]) == ["a", "b"]
    assert breaks(["*a=", "*b="], ["*a", "*c"]) == ["a", "b", "c"]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_released_names_and_arguments(release):
    broken = {}
    for path, members in json.loads(release.read_text())["names"].items():
        package, name = path.rsplit(".", 1)
        now = describe(getattr(import_module(package), name))
        for member, before in members.items():
            if faults := breaks(before, now[member]) if member in now else ["missing"]:
                broken[path, member] = faults
    assert broken == {}


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_released_flags(release):
    now = flags()
    for command, before in json.loads(release.read_text())["flags"].items():
        assert set(before) - set(now[command]) == set(), command
