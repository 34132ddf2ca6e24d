"""`certify partition`, `schedule`, `optimise` and `audit`, which take the same rules."""

from __future__ import annotations

import time
from copy import copy
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from certify.cli.app import app
from certify.cli.common import command, conclude
from certify.cli.options import Exact, OptionalMemoryLimit, TableOutput
from certify.cli.rules import RuleOptions
from certify.cli.source import RuledSource

if TYPE_CHECKING:
    from certify.answers.results import Result

NoTrace = Annotated[bool, typer.Option("--no-trace", help="Leave the exchange sequence out.")]
BROKEN = 1


@dataclass(frozen=True)
class Searching:
    exact: Exact = False
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="Another answer by the same method.")
    ] = None
    memory_limit: OptionalMemoryLimit = None
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Share the proof of --exact among N processes.")
    ] = None
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Or among this running dask cluster.")
    ] = None


def _run(
    name: str,
    source: RuledSource,
    rules: RuleOptions,
    searching: Searching,
    output: TableOutput,
    **more: Any,
) -> int:
    """Every outcome says how the file was read, and reading counts towards the time limit."""
    import certify
    from certify.inputs import costs_as_costs

    notes: list[str] = []
    results: list[Result] = []

    def solve() -> Result:
        begun, loaded, limit = time.monotonic(), source.load(), output.time_limit
        notes.extend((costs_as_costs(loaded) if name == "optimise" else loaded).notes)
        if limit is not None and limit > 0:
            limit = max(0.0, limit - (time.monotonic() - begun))
        options = {**rules.keywords(), **vars(searching), **more}
        results.append(getattr(certify, name)(loaded, time_limit=limit, **options))
        return results[0]

    code = conclude(output, solve, notes=notes)
    return BROKEN if any(getattr(result, "broken", None) for result in results) else code


@command(app, "certify partition examples/people.csv -k 4 --csv teams.csv -o teams.json")
def partition(
    source: RuledSource,
    rules: RuleOptions,
    searching: Searching,
    output: TableOutput,
    no_trace: NoTrace = False,
    method: Annotated[
        Literal["sweep", "rebalance"],
        typer.Option(metavar="NAME", help="sweep (Algorithm 1), or rebalance (no promise of EF1)."),
    ] = "sweep",
) -> int:
    """Split into K teams or parts of nearly equal weight, and prove how close to the best.

    Repeat --weight-column or --group-column to balance several columns. All rules work together.
    """
    return _run("partition", source, rules, searching, output, method=method, trace=not no_trace)


@command(app, "certify schedule examples/jobs.csv -m 2 --exact -o plan.json")
def schedule(
    source: RuledSource,
    rules: RuleOptions,
    searching: Searching,
    output: TableOutput,
    no_trace: NoTrace = False,
) -> int:
    """Finish jobs early on M machines, or use the fewest machines, bins or bars; with a bound."""
    return _run("schedule", source, rules, searching, output, trace=not no_trace)


@command(app, "certify optimise examples/jobs.json --exact -o plan.json")
def optimise(
    source: RuledSource, rules: RuleOptions, searching: Searching, output: TableOutput
) -> int:
    """Find the cheapest assignment or network within every limit, and prove how close it is.

    An assignment without costs gets its least makespan. Also spelt `optimize`.
    """
    return _run("optimise", source, rules, searching, output)


_other_spelling = copy(app.registered_commands[-1])
_other_spelling.name, _other_spelling.hidden = "optimize", True
app.registered_commands.append(_other_spelling)


@command(app, "certify audit examples/my-teams.csv --answer-column team")
def audit(
    source: RuledSource,
    rules: RuleOptions,
    searching: Searching,
    output: TableOutput,
    answer: Annotated[
        str | None, typer.Option(metavar="FILE", help="Your answer, if it is not in a column.")
    ] = None,
) -> int:
    """Judge your own split, assignment or network: its rules, its value, and a better one.

    The exit code is 1 if it breaks a rule. --csv writes the best answer that was found.
    """
    return _run("audit", source, rules, searching, output, answer=answer)
