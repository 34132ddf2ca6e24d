"""The repeated structure of an instance: copies of a gadget that meet only in a few hubs."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from networkx.utils import UnionFind

# The families share a source and a hub; one more allows for a shared sink.
MOST_HUBS = 3

# Two ends, and the numbers that a copy of the edge must repeat.
Edge = tuple[Hashable, Hashable, Hashable]


class Repetition(NamedTuple):
    """`shown` has the numbers of the edges of one copy of each piece, and of those between hubs.

    The gadget is the piece whose `copies` have the most edges. `others` counts the remaining
    pieces that are left out as repeats.
    """

    hubs: list[Hashable]
    copies: int
    others: int
    shown: list[int]


def repetition(edges: Sequence[Edge], focus: int) -> Repetition | None:
    """The hubs that leave the least to show, if they leave at most half. Edge `focus` is shown.

    Names play no part: two pieces are copies if they list the same edges in the same order.
    """
    degrees = Counter(end for tail, head, _ in edges for end in (tail, head))
    busiest = [vertex for vertex, _ in degrees.most_common(MOST_HUBS)]
    tried = (_without(edges, busiest[: count + 1], focus) for count in range(len(busiest)))
    best = min(filter(None, tried), key=lambda found: len(found.shown), default=None)
    return best if best and 2 * len(best.shown) <= len(edges) + len(best.hubs) else None


def _without(edges: Sequence[Edge], hubs: list[Hashable], focus: int) -> Repetition | None:
    joined: UnionFind[Hashable] = UnionFind()
    pieces, shown = defaultdict(list), []
    inner = [[end for end in edge[:2] if end not in hubs] for edge in edges]
    for ends in inner:
        joined.union(*ends)
    for e, ends in enumerate(inner):
        if ends:
            pieces[joined[ends[0]]].append(e)
        else:
            shown.append(e)
    alike = defaultdict(list)
    for piece in pieces.values():
        alike[_shape([edges[e] for e in piece], hubs)].append(piece)
    gadget = max(alike.values(), key=lambda copies: len(copies) * len(copies[0]), default=[])
    # A piece that touches only hubs, such as one job among shared machines, is no gadget.
    if len(gadget) < 2 or len({end for e in gadget[0] for end in inner[e]}) < 2:
        return None
    for copies in alike.values():
        shown += next((piece for piece in copies if focus in piece), copies[0])
    others = len(pieces) - len(alike) - (len(gadget) - 1)
    return Repetition(hubs, len(gadget), others, sorted(shown))


def _shape(piece: Sequence[Edge], hubs: list[Hashable]) -> Hashable:
    number = {hub: at for at, hub in enumerate(hubs)}
    return tuple(
        (number.setdefault(tail, len(number)), number.setdefault(head, len(number)), amounts)
        for tail, head, amounts in piece
    )


def described(found: Repetition, hubs: Sequence[str]) -> str:
    text = (
        f"The instance has {found.copies:,} copies of one gadget, which meet only at"
        f" {' and '.join(hubs)}. One copy is drawn."
    )
    return text + f" So is one of each other piece, without {found.others:,} repeats." * bool(
        found.others
    )
