"""Matroid partitioning, rounding and discrepancy, with a checkable proof of every answer."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Names load on first use, so that the command line pays only for what a command needs.
_EXPORTS = {
    "certificate": "Certificate",
    "errors": "Impossible InputError LimitReached SolverFault",
    "matroids": "Bases Circuits DirectSum Dual Graphic Laminar Linear Matroid Minor Oracle "
    "Partition Quota Transversal Truncation Uniform",
    "inputs": "read",
    "equitable": "partition schedule wrap_partition",
    "rounding": "round relax membership wrap_rounding",
    "cases": "discrepancy family",
    "block_matroids": "blocks exchange gabow separation",
    "hunting": "hunt",
    "checking": "check",
    "reports": "export report",
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names.split()}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'certify' has no attribute {name!r}")
        return getattr(import_module(f"certify.{_HOMES[name]}"), name)
