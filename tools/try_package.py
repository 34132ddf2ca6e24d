"""`python -m tools.try_package [wheel] [sdist] [git]` installs the package as a user would.

Each goes into a fresh environment outside the checkout, and must run the main job there.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WAYS = ("wheel", "sdist", "git")


def run(*command: object, cwd: Path) -> str:
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{command} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def requirement(way: str, folder: Path) -> str:
    if way == "git":
        return f"git+{ROOT.as_uri()}"
    # Without a flag, build makes the wheel from the source archive, so no stale file gets in.
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, cwd=folder)
    return str(next(folder.glob("*.whl" if way == "wheel" else "*.tar.gz")))


def try_installing(way: str, folder: Path) -> None:
    tools = folder / "venv" / "bin"
    run(sys.executable, "-m", "venv", folder / "venv", cwd=folder)
    run(tools / "pip", "install", "--no-compile", requirement(way, folder), cwd=folder)
    people = ROOT / "examples" / "people.csv"
    run(tools / "certify", "partition", people, "-k", 4, "-o", "teams.json", cwd=folder)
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
