"""Single options that several commands have."""

from typing import Annotated

import typer

Exact = Annotated[bool, typer.Option("--exact", help="Find the optimum, and prove it.")]
MaxDegree = Annotated[
    int | None, typer.Option(metavar="D", help="For a graph: at most D chosen edges at a vertex.")
]
PartSize = Annotated[int | None, typer.Option(metavar="R", help="At most R elements in a part.")]
PartCapacity = Annotated[
    int | None, typer.Option(metavar="Q", help="At most Q of each group in a part.")
]

_MEMORY_LIMIT = typer.Option(
    metavar="MB", min=1, help="Stop before the exact search needs more memory."
)
MemoryLimit = Annotated[int, _MEMORY_LIMIT]
OptionalMemoryLimit = Annotated[int | None, _MEMORY_LIMIT]
