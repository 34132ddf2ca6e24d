"""`python -m benchmarks.cases [FOLDER]`: proved least discrepancies beside CP-SAT."""

from __future__ import annotations

import json
import tempfile
from pathlib import Path

from gmpy2 import mpq

from benchmarks import harness
from certify.answers.certificate import Json
from tests.support.case_instances import (
    THREE_JOBS,
    amplified,
    disguised_family,
    star,
    two_exit_path,
)

GOEMANS = "--one-sided", "--keep-cost"


def _answer(claim: Json) -> str:
    lower, upper = (f"{float(mpq(claim[key])):.7g}" for key in ("lower_bound", "upper_bound"))
    return upper if "value" in claim else f"undecided: {lower} to {upper}"


class Bench:
    """Times are of whole commands: start-up, search, the check and writing the certificate."""

    def __init__(self, folder: Path, seconds: float) -> None:
        self.file, self.proof = folder / "instance.json", folder / "proof.json"
        self.seconds = seconds

    def run(self, *arguments: object) -> harness.Run:
        options = "--json", "-o", self.proof, "--time-limit", self.seconds
        return harness.certify(*arguments, *options, codes=(0, 3, 4))

    def solve(self, instance: Json, *flags: str) -> harness.Run:
        self.file.write_text(json.dumps(instance))
        return self.run("discrepancy", self.file, *flags)

    def cells(self, run: harness.Run) -> list[str]:
        checked = harness.certify("check", self.proof)
        size = f"{self.proof.stat().st_size / 1000:.0f} kB"
        return [f"{run.seconds:.2f} s", f"{run.megabytes:.0f} MB", size, f"{checked.seconds:.2f} s"]

    def cp_sat(self, *flags: str) -> str:
        found = harness.peer("cp_sat_discrepancy", self.file, self.seconds, *flags)
        if found["optimal"]:
            return f"{found['upper']:.6g} in {found['seconds']:.2f} s, no proof"
        return f"undecided after {self.seconds:g} s: {found['lower']:.6g} to {found['upper']:.6g}"

    def from_files(self) -> None:
        titles = "Time", "Memory", "Certificate", "`check`"
        harness.header("From the file alone", "Value", *titles, "CP-SAT, 2 workers")
        for name, flags in ("morell-skutella", ()), ("carpool", ("--prefix",)):
            for k in 10, 50:
                run = self.solve(disguised_family(name, k), *flags)
                label = f"{name}, k = {k}, renamed and shuffled"
                harness.row(label, _answer(run.json), *self.cells(run), self.cp_sat())
        run = self.solve(two_exit_path(40, 0, digits=9), *GOEMANS)
        label = "path, 40 terminals, 9 digits"
        harness.row(label, _answer(run.json), *self.cells(run), self.cp_sat("--goemans"))
        for path in harness.public("seventeen-terminals.json"):
            run = self.run("discrepancy", path, *GOEMANS)
            harness.row(path.name, _answer(run.json), *self.cells(run), "exceeds 64 bits")
        run = self.solve(star(range(1, 4001)))
        harness.row("star, demands 1 to 4,000", _answer(run.json), *self.cells(run), "not run")
        harness.header("`family`", *titles)
        for name in "morell-skutella", "carpool":
            for options in ("-k", "200"), ("--all-k",):
                run = self.run("family", name, *options)
                harness.row(" ".join([name, *options]), *self.cells(run))

    def thresholds(self) -> None:
        """The default beside runs with `--at-least`, at values on either side of the answer."""
        harness.header("24 gadgets and a hub, 49 machines, 72 jobs", "Bounds", "Time")
        instance = amplified(THREE_JOBS, 24, tiny="0.000001")
        for flags in (), ("--at-least", "1.1367"), ("--at-least", "1.13678"):
            run = self.solve(instance, "--prefix", *flags)
            claim = json.loads(self.proof.read_text())["claim"]
            label = f"`{' '.join(flags)}`" if flags else "default"
            harness.row(label, _answer(claim).removeprefix("undecided: "), f"{run.seconds:.2f} s")

    def random_paths(self) -> None:
        harness.header("Terminals, 30 digits", "Proved, of 5", "Median", "Slowest", "Most memory")
        for terminals in 25, 30, 40, 60, 80:
            runs = [self.solve(two_exit_path(terminals, seed), *GOEMANS) for seed in range(5)]
            times = sorted(run.seconds for run in runs)
            harness.row(
                terminals,
                sum(run.code == 0 for run in runs),
                f"{times[2]:.2f} s",
                f"{times[-1]:.2f} s",
                f"{max(run.megabytes for run in runs):.0f} MB",
            )


def main(seconds: float = 30) -> None:
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), seconds)
        bench.from_files()
        bench.thresholds()
        bench.random_paths()


if __name__ == "__main__":
    main()
