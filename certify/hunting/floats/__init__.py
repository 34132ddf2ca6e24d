"""A shape's score, and better numbers for it. Nothing here decides a claim."""
