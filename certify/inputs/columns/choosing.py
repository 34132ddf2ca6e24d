"""One column for each role, or a message that says which is missing or in doubt."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from certify.inputs.columns.headings import (
    KEYS,
    ROLES,
    Match,
    column_flag,
    find_column,
    for_kind,
    is_rule,
)
from certify.inputs.options import REPEATABLE, ReadOptions, plain_role
from certify.values.errors import InputError
from certify.values.names import suggestion
from certify.values.numbers import quoted


def _present(headings: Sequence[str]) -> str:
    return ", ".join(quoted(heading) for heading in headings[:20] if heading)


def require_columns(headings: Sequence[str], wanted: Iterable[str]) -> None:
    for heading in wanted:
        if not find_column(headings, heading):
            hint = suggestion(heading, headings) or f"; the columns are {_present(headings)}"
            raise InputError("", f"there is no column {quoted(heading)}{hint}")


def choose_columns(headings: Sequence[str], found: Match, options: ReadOptions) -> dict[str, int]:
    """One column for each role that the table has, or an error that names the flag to use."""
    named = for_kind(options.named_columns(), found.kind)
    for role in named:
        if is_rule(role):
            if found.kind == "flow":
                what = column_flag(role).removesuffix(" NAME")
                raise InputError(what, "does not apply to a flow; --kind graph reads its edges")
        elif role not in ROLES[found.kind]:
            roles = ", ".join(ROLES[found.kind])
            raise InputError("", f"this table has no role {quoted(role)}; its roles are {roles}")
    require_columns(headings, (*named.values(), *map(str, options.ignore_columns or ())))
    candidates = dict(found.candidates)
    if options.unit_weights:
        candidates.pop("size" if found.kind == "assignment" else "weight", None)
    needed = list(KEYS[found.kind])
    if found.kind == "assignment" and not options.unit_weights and "cost" not in candidates:
        needed.append("size")
    for role in needed:
        if role not in candidates:
            other = ", and --unit-weights makes each 1" if role == "size" else ""
            if role != "size" and not options.kind:
                other = ", and --kind items makes each row an item"
            cause = f"no column gives the {role} among {_present(headings)}"
            raise InputError("", f"{cause}; {column_flag(role)} names it{other}")
    for role, columns in candidates.items():
        if len(columns) > 1:
            both = " or ".join(f"{quoted(headings[c])} (column {c + 1})" for c in columns[:4])
            hint = f"{column_flag(role)} settles it, by heading or number"
            if role in REPEATABLE and role not in named and found.kind == "items":
                hint += ", and repeating it balances several"
            raise InputError("", f"the {plain_role(role)} could be {both}; {hint}")
    chosen = {role: columns[0] for role, columns in candidates.items()}
    first: dict[tuple[str, int], str] = {}
    for role, column in chosen.items():
        if first.setdefault((plain_role(role), column), role) != role:
            cause = f"the column {quoted(headings[column])} is named twice"
            raise InputError(column_flag(role).removesuffix(" NAME"), cause)
    return chosen
