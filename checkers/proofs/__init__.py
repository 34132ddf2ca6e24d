"""The five proof systems. Every claim rests on these, and none of them knows a kind.

witnesses     There is such a solution, or such an obstacle: here it is, so evaluate it.
bounds        No solution is worth more than the greedy algorithm, or a knapsack, finds at prices.
combinations  A point lies in a polytope, since it is a convex combination of its vertices.
trees         An integer program has no solution, since every case of a tree is closed.
splits        No split keeps some rules, since the parts that could be used do not hold everything.
"""
