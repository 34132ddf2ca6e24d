"""Matroid partitioning, rounding and discrepancy, with a checkable proof of every answer."""

import sys
from importlib import import_module

import lazy_loader

from certify.api.released import HOMES, Forwarder

__version__ = "0.3.0"

# The public names are listed in __init__.pyi. They load on first use, so that the command line
# pays only for what a command needs.
_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
sys.meta_path.insert(0, Forwarder())


def __getattr__(name: str) -> object:
    path = f"{__name__}.{name}"
    return import_module(path) if path in HOMES else _public(name)
