"""The records of docs/records.md, proved again from examples/hunted/ and from the ladders."""

from __future__ import annotations

from certify.answers.certificate import Certificate, Json
from certify.hunting import hunt
from certify.hunting.conjectures import CONJECTURES
from certify.hunting.constructions import ladders
from certify.problems.discrepancies import discrepancy
from tools.corpus import EXAMPLES


def examples() -> dict[str, Certificate]:
    """A file is named after its conjecture, and then after what sets its hunt apart."""
    results = {}
    for path in sorted((EXAMPLES / "hunted").iterdir()):
        conjecture = max((name for name in CONJECTURES if path.stem.startswith(name)), key=len)
        start = {"gadget" if path.stem.endswith("-gadget") else "start": path}
        uniform = path.stem.endswith("-uniform")
        results[path.stem] = hunt(conjecture, uniform=uniform, trials=0, **start)
    for conjecture, size in ("prefix-gap", 920), ("prefix-bases-cost", 102):
        results[f"{conjecture}-ladder"] = hunt(conjecture, ladder=size, trials=0)
    # Its exact value takes twice as long to prove.
    results["prefix-bases-ladder"] = discrepancy(ladders.basis(430), prefix=True, at_least="1.317")
    return {f"hunted-{name}": result.certificate for name, result in results.items()}


def forgeries() -> dict[str, Json]:
    """None: a hunt has no certificate kind of its own."""
    return {}
