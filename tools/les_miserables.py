"""`python -m tools.les_miserables FILE` writes the demo's graph as an edge list.

It is Knuth's graph of co-appearances in Les Misérables (The Stanford GraphBase, 1993), as
networkx ships it.
"""

import sys

import networkx

from certify.files import write_csv

if __name__ == "__main__":
    edges = networkx.les_miserables_graph().edges(data="weight")
    write_csv(sys.argv[1], [("source", "target", "weight"), *edges])
