"""Where a table's header is, and which column has which role."""
