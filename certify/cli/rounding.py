"""Commands of rounding."""
