"""`certify optimise`."""

from __future__ import annotations

from copy import copy
from typing import TYPE_CHECKING

from certify.cli.app import app
from certify.cli.common import TableOutput, command, solve_file
from certify.cli.options import Exact, MaxDegree, OptionalMemoryLimit
from certify.cli.source import Source

if TYPE_CHECKING:
    from certify.ground.results import Result
    from certify.inputs import Loaded


@command(app, "certify optimise examples/jobs.json --exact -o plan.json")
def optimise(
    source: Source,
    output: TableOutput,
    exact: Exact = False,
    max_degree: MaxDegree = None,
    memory_limit: OptionalMemoryLimit = None,
) -> int:
    """Find the cheapest assignment or network within every limit, and prove how close it is.

    An assignment without costs gets its least makespan. Also spelt `optimize`.
    """
    import certify

    def solve(loaded: Loaded) -> Result:
        return certify.optimise(
            loaded,
            exact=exact,
            max_degree=max_degree,
            time_limit=output.time_limit,
            memory_limit=memory_limit,
        )

    return solve_file(source, output, solve)


_other_spelling = copy(app.registered_commands[-1])
_other_spelling.name, _other_spelling.hidden = "optimize", True
app.registered_commands.append(_other_spelling)
