"""Blocks, the bases whose complements are bases too, and exchanges (section 2 of the paper)."""

from certify.problems.block_matroids.block_weights import BlockWeights, blocks
from certify.problems.block_matroids.local_exchange import LocalExchange, exchange
from certify.problems.block_matroids.separating import Separation, separation
from certify.problems.block_matroids.serial_exchange import SerialExchange, gabow

__all__ = [
    "BlockWeights",
    "LocalExchange",
    "Separation",
    "SerialExchange",
    "blocks",
    "exchange",
    "gabow",
    "separation",
]
