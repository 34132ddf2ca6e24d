"""Commands of check."""
