"""`python -m tools.corpus [AREA...]` rebuilds certificates/, or those areas' files in it."""

from __future__ import annotations

import pkgutil
import sys
from importlib import import_module
from pathlib import Path

from certify.answers.certificate import serialise
from tools import corpus

AREAS = [m.name for m in pkgutil.iter_modules(corpus.__path__) if m.name[0] != "_"]


def build(areas: list[str]) -> dict[Path, bytes]:
    """The files of these areas, by their path inside certificates/."""
    files: dict[Path, bytes] = {}
    for area in areas:
        module = import_module(f"tools.corpus.{area}")
        made = {Path(f"{name}.json"): example.data for name, example in module.examples().items()}
        made |= {
            Path("rejected", f"{name}.json"): data for name, data in module.forgeries().items()
        }
        for path, data in made.items():
            if path in files:
                raise SystemExit(f"{path} is made by two areas")
            files[path] = data if isinstance(data, bytes) else serialise(data).encode()
    return files


def main(areas: list[str]) -> None:
    folder = corpus.ROOT / "certificates"
    files = build(areas or AREAS)
    if not areas:
        for stale in folder.rglob("*.json"):
            stale.unlink()
    for path, content in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(content)
    print(f"wrote {len(files)} files")


if __name__ == "__main__":
    main(sys.argv[1:])
