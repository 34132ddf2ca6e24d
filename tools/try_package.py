"""`python -m tools.try_package [wheel] [sdist] [git]` installs the package as a user would.

Each goes into a fresh environment outside the checkout, and must run the main job there.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WAYS = ("wheel", "sdist", "git")


def run(*command: object, cwd: Path) -> str:
    # With the checkout on its path, an environment would not use what was installed.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    words = list(map(str, command))
    done = subprocess.run(words, cwd=cwd, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{command} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def requirement(way: str, folder: Path) -> str:
    if way == "git":
        return f"git+{ROOT.as_uri()}"
    # Without a flag, build makes the wheel from the source archive, so no stale file gets in.
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, cwd=folder)
    return str(next(folder.glob("*.whl" if way == "wheel" else "*.tar.gz")))


def contents(folder: Path) -> dict[Path, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in files}


def try_installing(way: str, folder: Path) -> None:
    tools = folder / "venv" / "bin"
    run(sys.executable, "-m", "venv", folder / "venv", cwd=folder)
    run(tools / "pip", "install", "--no-compile", requirement(way, folder), cwd=folder)
    run(tools / "certify", "examples", "examples", cwd=folder)
    if contents(folder / "examples") != contents(ROOT / "examples"):
        raise SystemExit(f"the examples of the {way} differ from those of the checkout")
    people = "examples/people.csv"
    run(tools / "certify", "partition", people, "-k", 4, "-o", "teams.json", cwd=folder)
    run(tools / "certify", "partition", people, "-k", 4, "--csv", "teams.xlsx", cwd=folder)
    run(tools / "certify", "export", "teams.json", "--latex", cwd=folder)
    run(tools / "certify", "report", "teams.json", "-o", "teams.html", cwd=folder)
    verdict = run(tools / "python", "-m", "checkers", "teams.json", cwd=folder)
    if not list(folder.glob("venv/lib/*/site-packages/certify/py.typed")):
        raise SystemExit(f"the {way} lacks py.typed")
    print(f"{way}: {verdict.splitlines()[0]}")


if __name__ == "__main__":
    for way in sys.argv[1:] or WAYS:
        if way not in WAYS:
            raise SystemExit(__doc__)
        with tempfile.TemporaryDirectory() as scratch:
            try_installing(way, Path(scratch))
