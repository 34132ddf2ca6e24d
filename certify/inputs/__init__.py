"""JSON, tables and graphs, read into instances."""

from certify.inputs.json_instances import from_json
from certify.inputs.options import ReadOptions
from certify.inputs.problems import Problem, Vector, load, matroid_problem
from certify.inputs.reader import Loaded, read, read_file

__all__ = [
    "Loaded",
    "Problem",
    "ReadOptions",
    "Vector",
    "from_json",
    "load",
    "matroid_problem",
    "read",
    "read_file",
]
