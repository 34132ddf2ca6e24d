"""Small dense linear programs in floats. Their answers only ever guide the search."""

from __future__ import annotations

import threading
from typing import Any

import highspy
import numpy as np

from certify.engines.arrays import Floats
from certify.engines.highs import silent_highs

Limits = tuple[Floats, Floats]

_local = threading.local()  # making a solver takes longer than most of these programs do

_MOST_PIVOTS = 20_000  # a program that stalls is given up by count, so that trials repeat
_NEGLIGIBLE = 1e-9  # a smaller entry is taken for the error of floats


def _solver() -> Any:
    if not hasattr(_local, "solver"):
        _local.solver = silent_highs(presolve="off", simplex_iteration_limit=_MOST_PIVOTS)
    return _local.solver


def minimise(costs: Floats, matrix: Floats, rows: Limits, columns: Limits) -> Floats | None:
    """A best vector within `columns` whose image under `matrix` is within `rows`, if found."""
    at_row, at_column = np.nonzero(np.abs(matrix) > _NEGLIGIBLE)
    starts = np.searchsorted(at_row, np.arange(len(matrix))).astype(np.int32)
    entries = starts, at_column.astype(np.int32), matrix[at_row, at_column]
    layout = int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0
    continuous = np.zeros(len(costs), dtype=np.int32)
    solver = _solver()
    shape = len(costs), len(matrix), len(at_row)
    solver.passModel(*shape, *layout, costs, *columns, *rows, *entries, continuous)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return np.array(solver.getSolution().col_value)
