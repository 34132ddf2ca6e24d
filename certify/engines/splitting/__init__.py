"""Independent sets that cover a matroid: finding some, making them even, and bounding how even."""
