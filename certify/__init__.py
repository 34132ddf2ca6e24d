"""Matroid partitioning, rounding and discrepancy, with a checkable proof of every answer."""

import lazy_loader

__version__ = "0.1.0"

# The public names are listed in __init__.pyi. They load on first use, so that the command line
# pays only for what a command needs.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
