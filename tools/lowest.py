"""`python -m tools.lowest [PYTEST ARGUMENTS]` runs tests on the lowest declared dependencies.

Each `name>=version` of pyproject.toml is installed at exactly that version, into .venv-lowest.
"""

from __future__ import annotations

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv-lowest"
# Development tools that no test imports.
NOT_FOR_TESTS = re.compile(r"matroid-certify|build|import-linter|mutmut|mypy|ruff|types-|.*-stubs")


def at_floor(requirement: str) -> str:
    """The requirement held at its lower limit. Without one, any version is being promised."""
    floor = re.fullmatch(r"([\w.\[\],-]+)>=([\w.]+)(,<[\w.]+)?(;.*)?", requirement)
    if not floor:
        raise SystemExit(f"pyproject.toml: {requirement!r} needs a lowest version, as name>=1.2")
    return f"{floor[1]}=={floor[2]}{floor[4] or ''}"


def requirements() -> list[str]:
    """What users install, at its floors, and what the tests need, at any version."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    testing = [name for name in extras.pop("dev") if not NOT_FOR_TESTS.match(name)]
    optional = [name for names in extras.values() for name in names]
    return [*map(at_floor, [*project["dependencies"], *optional]), *testing]


def main(arguments: list[str]) -> int:
    python = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin") / "python"
    install = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    wanted = requirements()
    print("Installing", *wanted, flush=True)
    steps = [
        [sys.executable, "-m", "venv", ENVIRONMENT],
        [*install, "--no-compile", "--prefer-binary", *wanted],
        [*install, "--no-deps", "--editable", ROOT],
        [python, "-m", "pytest", "-q", *arguments],
    ]
    for step in steps:
        if code := subprocess.run(list(map(str, step)), cwd=ROOT).returncode:
            return code
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
