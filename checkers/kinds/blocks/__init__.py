"""Certificates about blocks and exchanges. See docs/format/blocks.md."""

from checkers.kinds.blocks.exchanges import check_exchange, check_no_serial, check_serial
from checkers.kinds.blocks.separation import check_separation
from checkers.kinds.blocks.weights import check_blocks, check_outside
from checkers.reading.nodes import Rules

KINDS: dict[str, Rules] = {
    "blocks": check_blocks,
    "outside-blocks": check_outside,
    "separation": check_separation,
    "exchange": check_exchange,
    "serial-exchange": check_serial,
    "no-serial-exchange": check_no_serial,
}
