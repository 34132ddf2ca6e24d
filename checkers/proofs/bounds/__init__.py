"""Bounds on every solution: by the greedy algorithm, by multipliers, or by knapsacks."""
