"""Matroid partitioning, rounding and discrepancy, with a checkable proof of every answer."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from certify.block_matroids import BlockWeights as BlockWeights
    from certify.block_matroids import LocalExchange as LocalExchange
    from certify.block_matroids import Separation as Separation
    from certify.block_matroids import SerialExchange as SerialExchange
    from certify.block_matroids import blocks as blocks
    from certify.block_matroids import exchange as exchange
    from certify.block_matroids import gabow as gabow
    from certify.block_matroids import separation as separation
    from certify.cases import AllKResult as AllKResult
    from certify.cases import DiscrepancyResult as DiscrepancyResult
    from certify.cases import carpool_to_flow as carpool_to_flow
    from certify.cases import discrepancy as discrepancy
    from certify.cases import family as family
    from certify.cases import family_instance as family_instance
    from certify.certificate import Certificate as Certificate
    from certify.checking import check as check
    from certify.equitable import PartitionResult as PartitionResult
    from certify.equitable import ScheduleResult as ScheduleResult
    from certify.equitable import partition as partition
    from certify.equitable import schedule as schedule
    from certify.equitable import wrap_partition as wrap_partition
    from certify.errors import Impossible as Impossible
    from certify.errors import InputError as InputError
    from certify.errors import LimitReached as LimitReached
    from certify.errors import SolverFault as SolverFault
    from certify.hunting import HuntResult as HuntResult
    from certify.hunting import hunt as hunt
    from certify.inputs import read as read
    from certify.matroids import Bases as Bases
    from certify.matroids import Circuits as Circuits
    from certify.matroids import DirectSum as DirectSum
    from certify.matroids import Dual as Dual
    from certify.matroids import Graphic as Graphic
    from certify.matroids import Laminar as Laminar
    from certify.matroids import Linear as Linear
    from certify.matroids import Matroid as Matroid
    from certify.matroids import Minor as Minor
    from certify.matroids import Oracle as Oracle
    from certify.matroids import Partition as Partition
    from certify.matroids import Quota as Quota
    from certify.matroids import Transversal as Transversal
    from certify.matroids import Truncation as Truncation
    from certify.matroids import Uniform as Uniform
    from certify.reports import Report as Report
    from certify.reports import export as export
    from certify.reports import report as report
    from certify.results import Result as Result
    from certify.rounding import Membership as Membership
    from certify.rounding import Relaxation as Relaxation
    from certify.rounding import Rounding as Rounding
    from certify.rounding import membership as membership
    from certify.rounding import relax as relax
    from certify.rounding import round as round
    from certify.rounding import round_keeping_cost as round_keeping_cost
    from certify.rounding import round_stream as round_stream
    from certify.rounding import wrap_rounding as wrap_rounding
else:
    # Names load on first use, so that the command line pays only for what a command needs.
    _EXPORTS = {
        "block_matroids": "BlockWeights LocalExchange Separation SerialExchange blocks exchange "
        "gabow separation",
        "cases": "AllKResult DiscrepancyResult carpool_to_flow discrepancy family family_instance",
        "certificate": "Certificate",
        "checking": "check",
        "equitable": "PartitionResult ScheduleResult partition schedule wrap_partition",
        "errors": "Impossible InputError LimitReached SolverFault",
        "hunting": "HuntResult hunt",
        "inputs": "read",
        "matroids": "Bases Circuits DirectSum Dual Graphic Laminar Linear Matroid Minor "
        "Oracle Partition Quota Transversal Truncation Uniform",
        "reports": "Report export report",
        "results": "Result",
        "rounding": "Membership Relaxation Rounding membership relax round "
        "round_keeping_cost round_stream wrap_rounding",
    }
    _HOMES = {name: module for module, names in _EXPORTS.items() for name in names.split()}
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'certify' has no attribute {name!r}")
        return getattr(import_module(f"certify.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
