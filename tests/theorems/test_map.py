"""The table in docs/theorems.md names every result, and only things that exist."""

import re
from pathlib import Path

from checkers.kernel import KINDS
from tests.support import ROOT


def test_the_map_of_results_is_complete_and_current():
    section = (ROOT / "docs" / "theorems.md").read_text().split("## Conjectures")[0]
    rows = [line.split("|")[1:-1] for line in section.splitlines() if re.match(r"\| \d", line)]
    assert {int(row[0]) for row in rows} == set(range(1, 20))
    sources = "".join(path.read_text() for path in Path(__file__).parent.glob("test_*.py"))
    for row in rows:
        kinds, files, tests = (re.findall("`(.*?)`", cell) for cell in row[3:])
        assert kinds and set(kinds) <= set(KINDS), row
        assert files and all((ROOT / "checkers" / name).is_file() for name in files), row
        assert tests and all(f"def {name}" in sources for name in tests), row
