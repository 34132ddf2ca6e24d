"""The import paths of earlier releases, such as `certify.lp`, lead to today's modules."""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# For each released package, the packages that now hold its modules, with their names.
_MOVES = {
    "certify": {
        "values": "budget display errors files names numbers",
        "answers": "certificate results",
        "parallel": "cluster workers",
        "models": "catalogue instances matroids",
        "engines": "lp",
        "problems": "block_matroids rounding",
        "api": "cases checking",
    },
    "certify.ground": {"answers": "certificate results", "parallel": "cluster workers"},
    "certify.cases": {
        "engines.exact": "branching diagram divisibility engine levels memory model ordering "
        "presolve proof ranks relaxation search",
        "problems.discrepancies": "all_k assignments bases families flows gadgets least problem "
        "reduction",
        "exports": "outlines replay vipr",
    },
    "certify.hunting": {
        "hunting.constructions": "gadget_tables ladders",
        "hunting.floats": "ascent",
        "hunting.hunts": "findings",
        "hunting.trials": "breeding simplify space",
    },
    "certify.equitable": {
        "engines.splitting": "allocation dummies edmonds exchanges first_partition forests "
        "orientation polish rebalance sweep",
    },
}
HOMES = {
    f"{package}.{name}": f"certify.{home}.{name}"
    for package, homes in _MOVES.items()
    for home, names in homes.items()
    for name in names.split()
} | {
    "certify.ground": "certify.values",
    "certify.ground.answers": "certify.answers",
    "certify.things": "certify.models",
    "certify.cases.makespan": "certify.problems.splits.released.equitable",
    "certify.equitable": "certify.problems.splits",
    "certify.problems.equitable": "certify.problems.splits",
    "certify.problems.optimising": "certify.problems.splits",
    "certify.problems.teams": "certify.problems.splits",
    "certify.equitable.items": "certify.inputs.part_limits",
}
_RENAMED_IN_HUNTING = {
    "amplifier": "constructions.gadget_copies",
    "campaign": "hunts.base",
    "copies": "multi_row",
    "floatlp": "floats.small_lp",
    "journal": "hunts.progress_file",
    "model": "floats.load_model",
    "screen": "floats.screening",
    "search": "hunts.ratio_hunt",
    "soft": "floats.gradients",
    "starts": "hunts.beginnings",
    "sweep": "hunts.gabow_hunt",
    "trial": "trials.one_trial",
    "walk": "trials.annealing",
}
HOMES |= {f"certify.hunting.{a}": f"certify.hunting.{b}" for a, b in _RENAMED_IN_HUNTING.items()}


def home_of(path: str) -> str | None:
    """Where a released module is now, if it has moved."""
    if path in HOMES:
        return HOMES[path]
    package, _, name = path.rpartition(".")
    home = home_of(package) if package else None
    return home and f"{home}.{name}"


class Forwarder:
    """Finds and loads a released path as the very same module, so its classes stay the same."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if home_of(name) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(home_of(module.__name__) or "")
