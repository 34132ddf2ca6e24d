"""`python -m benchmarks.hunting`: how soon Goemans' conjecture falls, and what workers gain."""

from __future__ import annotations

from gmpy2 import mpq

from benchmarks.harness import certify, header, row

SPREAD = [("goemans", "--seed", 1, "--trials", 40), ("gabow", "--trials", 300)]


def time_to_pass_1(seed: int, workers: int) -> str:
    options = "--seed", seed, "--until", 1, "--time-limit", 40, "--workers", workers
    run = certify("hunt", "goemans", *options, "--json")
    ratio = mpq(run.json["lower_bound"]) / mpq(run.json["largest"])
    return f"{run.seconds:.1f} s ({ratio})" if ratio > 1 else "not within 40 s"


def main() -> None:
    header("`hunt goemans --until 1`", "1 worker (ratio)", "2 workers (ratio)")
    for seed in range(1, 6):
        row(f"`--seed {seed}`", time_to_pass_1(seed, 1), time_to_pass_1(seed, 2))

    header("Command", "1 worker", "2 workers", "Speed-up")
    for arguments in SPREAD:
        one, two = (certify("hunt", *arguments, "--workers", n, "-o", "-") for n in (1, 2))
        if one.output != two.output:
            raise RuntimeError(f"the certificate of {arguments} depends on the workers")
        command = " ".join(map(str, arguments))
        times = f"{one.seconds:.1f} s", f"{two.seconds:.1f} s"
        row(f"`hunt {command}`", *times, f"{one.seconds / two.seconds:.2f}")


if __name__ == "__main__":
    main()
