"""From bytes, workbooks and Python values to a grid of cells."""
