"""Partitions into k bases, posed as a question about a single basis.

Take k copies of the matroid, each with its own copy of the rows, and x = 1/k. A basis of the sum
is k bases, and a guard row for each element weighs its k copies alike. A partition meets every
guard exactly, and any other basis misses one by at least the guard's weight. So a least
discrepancy below that weight is exactly the least discrepancy of a partition.
"""

from __future__ import annotations

from gmpy2 import mpq

from certify.hunting.floats.load_model import TooLarge
from certify.hunting.shapes.summands import sum_as_json, summands_of
from certify.inputs import Loaded, from_json
from certify.models.instances import MatroidInstance, Row
from certify.models.matroids import DirectSum
from certify.values.errors import InputError
from certify.values.numbers import text


def largest_entry(instance: MatroidInstance) -> mpq:
    return max(weight for row in instance.rows or () for weight in row.entries.values())


def guarded(instance: MatroidInstance, k: int, guard: mpq) -> Loaded:
    """The k copies of an instance, with guard rows of this weight."""
    assert instance.matroid and instance.rows
    try:
        summands = list(summands_of(instance.matroid))
    except TooLarge:
        raise InputError("matroid", "is too large to list its bases") from None
    copies = [[f"{name}@{part}" for name in instance.elements] for part in range(1, k + 1)]
    rows = [
        {
            "name": f"{row.name}@{part}",
            "entries": {names[e]: text(weight) for e, weight in row.entries.items()},
        }
        for part, names in enumerate(copies, 1)
        for row in instance.rows
    ]
    rows += [
        {"name": f"guard {name}", "entries": {names[e]: text(guard) for names in copies}}
        for e, name in enumerate(instance.elements)
    ]
    parts = [
        {"elements": names, "matroid": sum_as_json(summands, dict(enumerate(names)))}
        for names in copies
    ]
    elements = [name for names in copies for name in names]
    matroid = {"type": "sum", "summands": parts}
    x = [text(mpq(1, k))] * len(elements)
    return from_json({"elements": elements, "matroid": matroid, "x": x, "rows": rows})


def unguarded(instance: Loaded) -> tuple[MatroidInstance, int, mpq] | None:
    """The arguments for which `guarded` gives exactly this instance, if there are any."""
    if not isinstance(instance, MatroidInstance) or not isinstance(instance.matroid, DirectSum):
        return None
    rows, k = instance.rows or [], len(instance.matroid.summands)
    if not k or not rows or not rows[-1].entries:
        return None
    first = instance.matroid.summands[0]
    own = rows[: max(0, len(rows) - first.size) // k]
    if not own or any(e >= first.size for row in own for e in row.entries):
        return None
    name = {e: copy.removesuffix("@1") for e, copy in enumerate(first.elements)}
    guard = max(rows[-1].entries.values())
    try:
        matroid = sum_as_json(list(summands_of(first)), name)
        bare = from_json({"elements": list(name.values()), "matroid": matroid})
        assert isinstance(bare, MatroidInstance)
        named = [Row(row.name.removesuffix("@1"), row.entries) for row in own]
        plain = MatroidInstance(bare.elements, bare.matroid, rows=named)
        again = guarded(plain, k, guard)
    except (InputError, TooLarge):
        return None
    assert isinstance(again, MatroidInstance)
    return (plain, k, guard) if again.to_json() == instance.to_json() else None
