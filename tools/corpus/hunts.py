"""The best instances that long hunts found, from examples/hunted/, proved again."""

from __future__ import annotations

from certify.certificate import Certificate, Json
from certify.hunting import HuntResult, hunt
from certify.hunting.conjectures import CONJECTURES
from tools.corpus import EXAMPLES


def records() -> dict[str, HuntResult]:
    """A file is named after its conjecture, and then after what sets its hunt apart."""
    results = {}
    for path in sorted((EXAMPLES / "hunted").glob("*.json")):
        conjecture = max((name for name in CONJECTURES if path.stem.startswith(name)), key=len)
        uniform = path.stem.endswith("-uniform")
        results[f"hunted-{path.stem}"] = hunt(conjecture, start=path, uniform=uniform, trials=0)
    return results


def examples() -> dict[str, Certificate]:
    return {name: result.certificate for name, result in records().items()}


def forgeries() -> dict[str, Json]:
    """None: a hunt has no certificate kind of its own."""
    return {}
