"""The full verdict on each stored certificate and each edge case, as verdicts.txt records it.

`python -m tests.checker.pinned` writes that file anew; read the difference before committing it.
"""

import json
import re
from collections import defaultdict
from functools import cache
from pathlib import Path

import checkers
from tests.checker.edges import CASES
from tests.support import CERTIFICATES

RECORD = Path(__file__).with_name("verdicts.txt")
_KIND = re.compile(rb'"kind": "([a-z-]+)"')


@cache
def groups():
    """Files by name, grouped by kind, with the long ones apart. Hunts may find other ones."""
    paths = sorted(CERTIFICATES.rglob("*.json"))
    names = {path: path.relative_to(CERTIFICATES).as_posix() for path in paths}
    files = {name: path.read_bytes() for path, name in names.items() if not name.startswith("hunt")}
    files |= {f"edge/{name}": json.dumps(data).encode() for name, data in CASES.items()}
    grouped = defaultdict(dict)
    for name, content in files.items():
        group = name if len(content) > 20_000 else _KIND.search(content)[1].decode()
        grouped[group][name] = content
    return grouped


@cache
def recorded():
    entries = RECORD.read_text(encoding="utf-8").removesuffix("\n").split("\n\n")
    return dict(entry.split("\n", 1) for entry in entries)


if __name__ == "__main__":
    every = sorted(file for group in groups().values() for file in group.items())
    verdicts = [f"{name}\n{checkers.check_bytes(content)}\n" for name, content in every]
    RECORD.write_text("\n".join(verdicts), encoding="utf-8")
