"""The flags that say what is asked of a split, beside those that name columns."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Annotated, Any

import typer

from certify.cli.source import RULES_PANEL


def _rule(metavar: str | None, description: str, *spellings: str) -> Any:
    return typer.Option(
        *spellings,
        metavar=metavar,
        help=description,
        rich_help_panel=RULES_PANEL,
        show_default=False,
    )


@dataclass(frozen=True, kw_only=True)
class RuleOptions:
    """Each is the Python keyword of that name. `check` takes them too."""

    k: Annotated[
        str | None, _rule("K|least", "The number of parts, or the fewest.", "-k", "-m")
    ] = None
    sizes: Annotated[str | None, _rule("20,20,36", "Parts with so many members.")] = None
    shares: Annotated[str | None, _rule("80,20", "Parts with these shares of the weight.")] = None
    parts: Annotated[
        str | None,
        _rule("FILE", "A table of parts: name, count, min size, max size, max load, cost, speed."),
    ] = None
    max_load: Annotated[
        list[str] | None, _rule("L", "No load is above L. Without -k: as few parts as can be.")
    ] = None
    size: Annotated[int | None, _rule("R", "At most R members in a part.")] = None
    places: Annotated[int | None, _rule("N", "The same as --size.")] = None
    free_sizes: Annotated[bool, _rule(None, "Sizes need not be even.", "--free-sizes")] = False
    bases: Annotated[bool, _rule(None, "Insist that the parts are bases.", "--bases")] = False
    capacity: Annotated[list[int] | None, _rule("Q", "At most Q of each group in a part.")] = None
    minimum: Annotated[int | None, _rule("N", "At least N of each group in a part.")] = None
    max_degree: Annotated[int | None, _rule("D", "At most D edges of a part at a vertex.")] = None
    kerf: Annotated[str | None, _rule("W", "W is lost between two pieces of a part.")] = None
    each: Annotated[int | None, _rule("N", "Each row goes to N parts.")] = None
    max_moves: Annotated[int | None, _rule("N", "At most N rows leave their --from-column.")] = None
    balance: Annotated[str | None, _rule("totals|means", "What is levelled.")] = None
    variation: Annotated[
        bool, _rule(None, "Also level how much scores vary within a part.", "--variation")
    ] = False
    objective: Annotated[
        str | None, _rule("NAME", "What is to be least: spread, makespan, parts or cost.")
    ] = None

    def keywords(self) -> dict[str, Any]:
        """Those that were given. A flag that can be repeated and was not has its one value."""
        given = {
            key: own for key, own in asdict(self).items() if own is not None and own is not False
        }
        return {
            key: own[0] if isinstance(own, list) and not own[1:] else own
            for key, own in given.items()
        }
