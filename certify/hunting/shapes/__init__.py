"""The instances that a hunt varies: one file for each kind."""
