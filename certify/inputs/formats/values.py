"""Lists, maps, records, arrays and data frames, from JSON or from Python, as tables."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from numbers import Integral
from typing import Any

from certify.inputs.cells.grid import Cell, Grid
from certify.inputs.cells.numerals import looks_numeric
from certify.inputs.cells.typed import align_clocks, cell_of
from certify.values.errors import InputError
from certify.values.names import suggestion
from certify.values.numbers import quoted

# The keys that only an instance or a certificate has. A table may have a column "x" or "source".
_STRUCTURE = "elements matroid machines jobs edges capacities arcs demands instance".split()


def is_instance(data: Any) -> bool:
    """Whether data is meant as the JSON form of an instance, if perhaps with a slip."""
    if not isinstance(data, Mapping) or _links(data) is not None:
        return False
    nested = [key for key, value in data.items() if _is_nested(value)]
    if not nested:
        return set(data) <= {*_STRUCTURE, "source", "format"} and not _are_numbers(data.values())
    if len(data) == 1 and nested[0] in ("jobs", "edges") and _is_list(data[nested[0]]):
        return False
    is_table = len(nested) == len(data) and {"job", "machine", "demand", "capacity"} & set(data)
    return any(
        key in _STRUCTURE or (not is_table and _is_slip(key)) for key in map(str, nested[:20])
    )


def _is_slip(key: str) -> bool:
    return key.endswith(("s", "d")) and key != "weights" and bool(suggestion(key, _STRUCTURE))


def grid_of(data: Any, *, first: int) -> Grid:
    """The table that data stands for. Its rows are counted from `first`."""
    if hasattr(data, "columns") and hasattr(data, "iloc"):
        grid = _frame(data)
    elif to_records := getattr(data, "to_dicts", None) or getattr(data, "to_pylist", None):
        grid = _from_list(to_records())
    elif names := getattr(getattr(data, "dtype", None), "names", None):
        grid = _from_columns({name: data[name] for name in names})
    elif hasattr(data, "items"):
        grid = _from_map(data)
    elif _is_list(data) or isinstance(data, Set):
        grid = _from_list(sorted(data, key=str) if isinstance(data, Set) else list(data))
    else:
        expected = "a path, a list, a dict, a DataFrame, a graph or a matroid"
        raise InputError("", f"expected {expected}, found {quoted(data)}")
    if not grid.rows:
        raise InputError("", "is empty")
    align_clocks(grid.rows)
    return replace(grid, numbers=range(first, first + len(grid.rows)), typed=True)


def _is_nested(value: Any) -> bool:
    return isinstance(value, Mapping) or _is_list(value)


def _is_list(value: Any) -> bool:
    listed = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set)
    return listed and getattr(value, "ndim", 1) > 0


def _are_numbers(values: Iterable[Any]) -> bool:
    """Whether most are: a bad one gets its own message, with its place."""
    cells = [cell_of(value) for value, _ in zip(values, range(200))]
    numbers = sum(bool(c.number) if isinstance(c, Cell) else looks_numeric(c) for c in cells)
    return bool(numbers) and 2 * numbers >= sum(map(bool, cells))


def _links(data: Mapping[Any, Any]) -> Any:
    """The edges of networkx's node-link form."""
    return data.get("links", data.get("edges")) if _is_list(data.get("nodes")) else None


def _grid(
    header: Iterable[Any] | None,
    rows: Iterable[Iterable[Any]],
    labels: Sequence[Hashable] | None = None,
) -> Grid:
    values = list(map(tuple, rows))
    cells = [list(map(cell_of, row)) for row in values]
    headings = None if header is None else [str(cell_of(heading)) for heading in header]
    return Grid(cells, (), "entry", header=headings, values=values, labels=labels)


def _named(header: Iterable[Any], keys: Iterable[Any], rows: Iterable[Iterable[Any]]) -> Grid:
    """Rows that have a key each, which names them."""
    return _grid(["name", *header], ((key, *row) for key, row in zip(keys, rows)))


def _from_map(data: Any) -> Grid:
    if isinstance(data, Mapping) and _is_list(links := _links(data)):
        grid = _from_list(list(links))
        return replace(grid, directed=data.get("directed") is True, vertex_count=len(data["nodes"]))
    keys = list(data.keys())
    values = _values(data) if hasattr(data, "iloc") else [value for _, value in data.items()]
    if values and all(isinstance(value, Mapping) for value in values):
        header = [key for key in _keys(values) if key != "name"]
        return _named(header, keys, ([record.get(key) for key in header] for record in values))
    if values and all(map(_is_list, values)):
        columns = list(map(list, values))
        if len(columns) == 1 and any(map(_is_nested, columns[0][:1])):  # {"items": [...]}
            return _from_list(columns[0])
        return _from_columns(dict(zip(keys, columns)))
    for key, value in zip(keys, values):
        if _is_nested(value):
            cause = "expected one number for each name, or an instance with 'elements'"
            raise InputError(quoted(key), f"{cause}; found {quoted(value)}")
    return _named(["weight"], keys, zip(values))


def _from_columns(columns: Mapping[Any, Sequence[Any]]) -> Grid:
    (first, longest), *others = columns.items()
    for key, column in others:
        if len(column) != len(longest):
            cause = f"has {len(column)} entries, but {quoted(first)} has {len(longest)}"
            raise InputError(quoted(key), cause)
    return _grid(columns, zip(*columns.values()))


def _keys(records: Iterable[Mapping[Any, Any]]) -> list[Any]:
    return list(dict.fromkeys(key for record in records for key in record))


def _record(entry: Any) -> Any:
    if hasattr(entry, "_asdict"):
        return entry._asdict()
    if fields := getattr(entry, "__dataclass_fields__", None):
        return {name: getattr(entry, name) for name in fields}
    return entry


def _from_list(entries: list[Any]) -> Grid:
    if not entries or not _is_nested(_record(entries[0])):
        if _are_numbers(entries):
            return _named(["weight"], range(len(entries)), zip(entries))
        for at, entry in enumerate(entries):
            if _is_nested(entry) and not isinstance(entry, tuple):
                raise InputError(
                    f"[{at}]", f"expected a name like the first, found {quoted(entry)}"
                )
        return _grid(["name"], zip(entries))
    entries = list(map(_record, entries))
    are_records = isinstance(entries[0], Mapping)
    for at, entry in enumerate(entries):
        if not (isinstance(entry, Mapping) if are_records else _is_list(entry)):
            expected = "a record" if are_records else "a list"
            raise InputError(
                f"[{at}]", f"expected {expected} like the first, found {quoted(entry)}"
            )
    if are_records:
        header = _keys(entries)
        return _grid(header, ([record.get(key) for key in header] for record in entries))
    rows = list(map(list, entries))
    if all(len(row) == 2 for row in rows):
        names, weights = map(list, zip(*rows))
        if _are_numbers(weights[:1]) and not _are_numbers(names):
            return _named(["weight"], names, zip(weights))
    return _grid(None, rows)


def _values(series: Any) -> list[Any]:
    """`tolist` is quick, but would give a float32 the noise of a float64."""
    return list(series.array if str(series.dtype).lower() == "float32" else series.tolist())


def _frame(frame: Any) -> Grid:
    """An index with a name is a column. Without one, it names the rows unless it just counts."""
    is_column = any(name is not None and name not in frame.columns for name in frame.index.names)
    index_first = is_column and frame.index.nlevels == 1 and frame.index.is_unique
    if is_column:
        frame = frame.reset_index(allow_duplicates=True)
    columns = [_values(frame.iloc[:, c]) for c in range(frame.shape[1])]
    labels = frame.index.tolist() if frame.index.is_unique else []
    is_counted = all(isinstance(label, Integral) for label in labels)
    if is_counted or "name" in frame.columns:
        return replace(_grid(frame.columns, zip(*columns), labels), index_first=index_first)
    return _named(frame.columns, labels, zip(*columns))
