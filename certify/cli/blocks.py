"""Commands of blocks."""
