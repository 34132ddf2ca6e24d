"""`python -m benchmarks.coq [FOLDER]`: how long `coqc` takes on exported theorems."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random

import certify
from benchmarks.harness import ROOT, header, measure, public, row

STORED = {
    "Rybin's flow (nearly all of this is the library)": "discrepancy-flow",
    "The record for prefix assignments": "hunted-prefix-gap-ladder",
    "Theorem 17 for all k": "morell-skutella-all-k",
    "Theorem 18 for all k": "carpool-all-k",
}


def certificates(flows: list[Path]) -> Iterator[tuple[str, certify.Certificate]]:
    for title, name in STORED.items():
        yield title, certify.Certificate.load(ROOT / "certificates" / f"{name}.json")
    for flow in flows:
        found = certify.discrepancy(flow, one_sided=True, keep_cost=True)
        yield f"`{Path(flow).name}`", found.certificate
    for family in "morell-skutella", "carpool":
        for k in 20, 200:
            yield f"`{family}`, k = {k}", certify.family(family, k=k).certificate
    graph = ROOT / "examples" / "les-miserables.csv"
    yield "Les Misérables in 6 forests", certify.schedule(graph, m=6).certificate
    for count in 28, 32:
        random = Random(count)
        numbers = [random.randrange(10**13) for _ in range(count)]
        found = certify.partition(numbers, k=2, exact=True)
        yield f"The least spread of {count} 13-digit numbers in 2 parts", found.certificate


def main(flows: list[Path]) -> None:
    header("Claim", "Certificate, kB", "`Claim.v`, kB", "`coqc`, s", "Memory, MB")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "Claim.v"
        for title, certificate in certificates(flows):
            path.write_text(certify.export(certificate, coq=True), encoding="utf-8")
            run = measure("coqc", path)
            if run.output.strip() != "Closed under the global context":
                raise RuntimeError(f"{title}: {run.output}")
            sizes = len(certificate.to_text()), path.stat().st_size
            kilobytes = (f"{size / 1000:,.0f}" for size in sizes)
            row(title, *kilobytes, f"{run.seconds:.1f}", f"{run.megabytes:,.0f}")


if __name__ == "__main__":
    main(public("seventeen-terminals.json"))
