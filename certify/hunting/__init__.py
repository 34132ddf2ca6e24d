"""Searching for the instances on which a conjecture is worst.

A *hunt* is a series of numbered *trials*. A trial varies a *shape*, which is an instance in floats,
and proves what beats the best so far. Each line here imports only from the lines below it.

    entry.py, result.py   `hunt`, with its options and its result
    hunts/                A series of trials: handed to workers, checked, saved and resumed
    trials/               What one worker does in one trial: breed, anneal, simplify, prove
    conjectures.py        What each conjecture asks, and which certificates count for it
    multi_row.py          The question about partitions, posed as one about a single basis
    shapes/               Each sort of instance in floats, and its random changes
    constructions/        Exact instances: copies of a gadget, and ladders
    floats/               A shape's score, and better numbers for it
"""

from certify.hunting.entry import hunt
from certify.hunting.result import HuntResult

__all__ = ["HuntResult", "hunt"]
