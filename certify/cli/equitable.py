"""Commands of equitable."""
