"""`certify optimise`."""

from __future__ import annotations

from copy import copy
from typing import TYPE_CHECKING

from certify.cli.app import app
from certify.cli.common import command, conclude
from certify.cli.options import Exact, MaxDegree, OptionalMemoryLimit, TableOutput
from certify.cli.source import RuledSource

if TYPE_CHECKING:
    from certify.ground.results import Result


@command(app, "certify optimise examples/jobs.json --exact -o plan.json")
def optimise(
    source: RuledSource,
    output: TableOutput,
    exact: Exact = False,
    max_degree: MaxDegree = None,
    memory_limit: OptionalMemoryLimit = None,
) -> int:
    """Find the cheapest assignment or network within every limit, and prove how close it is.

    An assignment without costs gets its least makespan. Also spelt `optimize`.
    """
    import certify
    from certify.inputs import costs_as_costs

    def solve() -> Result:
        loaded = source.load()
        notes.extend(costs_as_costs(loaded).notes)
        return certify.optimise(
            loaded,
            exact=exact,
            max_degree=max_degree,
            time_limit=output.time_limit,
            memory_limit=memory_limit,
        )

    notes: list[str] = []
    return conclude(output, solve, notes=notes)


_other_spelling = copy(app.registered_commands[-1])
_other_spelling.name, _other_spelling.hidden = "optimize", True
app.registered_commands.append(_other_spelling)
