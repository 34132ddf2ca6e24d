"""Two columns whose numbers are compared, such as sizes and capacities, in one unit."""

from __future__ import annotations

from gmpy2 import mpq

from certify.inputs.cells.durations import SECONDS
from certify.inputs.cells.measures import factor
from certify.inputs.tables.amounts import AmountsByRole
from certify.inputs.tables.table import Table
from certify.values.errors import InputError
from certify.values.numbers import quoted
from certify.values.written import Notation


def share_unit(table: Table, amounts: AmountsByRole, role: str, limit: str) -> None:
    """Count the column `limit` in the unit of the column `role`, or refuse the two.

    Times, lengths and amounts of data are converted. A column of bare numbers has the unit that
    its heading names, or else the other one's.
    """
    if not all(key in amounts.notations and any(amounts[key]) for key in (role, limit)):
        return
    ours, theirs = amounts.notations[role], amounts.notations[limit]
    if _unit(ours) == _unit(theirs):
        return
    if each := factor(_unit(theirs)[0], _unit(ours)[0]):
        _convert(table, amounts, role, limit, each)
        return
    styles = ours.duration, theirs.duration
    # In a column of 1h 30m, the unit is our own choice, which a bare number cannot have meant.
    is_chosen = "units" in styles or ours.mixed or theirs.mixed
    if _unit(Notation()) in (_unit(ours), _unit(theirs)) and not is_chosen:
        if any(styles):
            table.remarks.append(f"{role} and {limit} in the same unit")
        return
    wanted, given = _seconds(ours), _seconds(theirs)
    if wanted and wanted == given and not all(n.unit or n.duration for n in (ours, theirs)):
        return  # 8:00 beside a column that is headed "minutes"
    if not wanted or not given or any(_may_be_minutes(table, amounts, k) for k in (role, limit)):
        raise _different(table, amounts, role, limit)
    _convert(table, amounts, role, limit, given / wanted)


def _convert(table: Table, amounts: AmountsByRole, role: str, limit: str, each: mpq) -> None:
    amounts[limit] = [number and number * each for number in amounts[limit]]
    amounts.notations[limit] = amounts.notations[role]
    if each != 1:
        table.remarks.append(f"{limit} converted to the unit of the {role}")


def _may_be_minutes(table: Table, amounts: AmountsByRole, role: str) -> bool:
    """Beside another way of writing time, the text 1:30 may begin with hours or with minutes."""
    if amounts.notations[role].duration != "h:mm":
        return False
    if (values := table.grid.values) is None:
        return not table.grid.typed  # a workbook's cell knows its hours
    column = table.columns[role]
    given = (values[table.start + at][column : column + 1] for at in table.positions)
    return any(isinstance(value, str) and ":" in value for cell in given for value in cell)


def _different(table: Table, amounts: AmountsByRole, role: str, limit: str) -> InputError:
    ours, theirs = (next(at for at, n in enumerate(amounts[key]) if n) for key in (role, limit))
    both = f"{quoted(table.cells[limit][theirs])} and the {role} {quoted(table.cells[role][ours])}"
    cause = f"{both} are in different units; write both in one"
    return InputError(table.place(theirs, limit), cause)


def _unit(notation: Notation) -> tuple[str, str | None, int]:
    unit = "" if notation.duration else notation.unit or notation.headed
    return unit, notation.duration, notation.seconds


def _seconds(notation: Notation) -> mpq | None:
    """What 1 stands for, in a column of times."""
    return mpq(notation.seconds) if notation.duration else SECONDS.get(_unit(notation)[0])
