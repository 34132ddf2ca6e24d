"""A grid's rows of data, and the values of their columns."""
