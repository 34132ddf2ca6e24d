"""JSON, tables and graphs, read into instances."""

from certify.inputs.building.json_instances import from_json
from certify.inputs.building.vectors import Vector
from certify.inputs.cells.one_amount import read_amount
from certify.inputs.options import ReadingKeywords, ReadOptions
from certify.inputs.problems import (
    Problem,
    costs_as_costs,
    load,
    matroid_problem,
    require_no_rules,
    require_plain,
    require_settled_counts,
)
from certify.inputs.reader import Loaded, read, read_file

__all__ = [
    "Loaded",
    "Problem",
    "ReadOptions",
    "ReadingKeywords",
    "Vector",
    "costs_as_costs",
    "from_json",
    "load",
    "matroid_problem",
    "read",
    "read_amount",
    "read_file",
    "require_no_rules",
    "require_plain",
    "require_settled_counts",
]
