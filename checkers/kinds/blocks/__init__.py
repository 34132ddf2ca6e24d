"""Blocks and exchanges. See docs/format/blocks.md."""
