"""The least total or greatest value of a 0/1 program: Lagrange's bound, and answers by it."""
