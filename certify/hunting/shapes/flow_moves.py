"""Random flows, and random changes to the shape of one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from random import Random

from certify.hunting.shapes.base import (
    ADDED_SHARES,
    OPEN_SHARES,
    Hypotheses,
    inserted,
    random_size,
    replaced,
    without,
)
from certify.hunting.shapes.flows import Exit, InnerArc, Network, Terminal

_PATHS = 0.7  # with costs, the odds of a start built to congest one path, against any tree
_BRANCHINGS = 0, 0.15, 0.4  # the odds that a node leaves the path: from a path to a bush
_FORKS = 0.5, 2.5  # half of the forks expected among branches: few, so that paths share arcs
_FREE_WEIGHTS = 0.5, 1  # in these proportions a path's terminals share what is free
_TERMINALS_PER_FREE, _JUST_OVER = 3, 0.03  # the free shares' sum: its most, and its fraction
_EXITS = 2, 2, 2, 2, 2, 3  # of a terminal; a third multiplies the roundings, so it is rare
# Most of a terminal's demand takes a dear exit, so keeping the cost forces the free one on some.
_DEAR_SHARES, _DEAR_COSTS, _FREE_SHARES = (0.5, 0.9), (0.7, 1), (0.05, 0.5)
_LONGEST_SLIDE = 3  # in links; further is what `_move_exit` does
# A terminal that is split off takes the lesser part of the share, and almost the same demand.
_SPLIT_SHARES, _SPLIT_DEMANDS = (0.1, 0.5), (0.9, 1)
_IMITATED_ODDS = 0.1, 1, 10  # factors on the share of the exit that an imitation moves


class FlowShape(Network):
    @classmethod
    def random(cls, rules: Hypotheses, rng: Random, size: int) -> FlowShape:
        return random_flow(rules, rng, size)

    def moves(self) -> Sequence[Callable[[Random], FlowShape | None]]:
        return moves_of(self)

    def smaller(self) -> Iterator[FlowShape]:
        return smaller_flows(self)


Move = Callable[[FlowShape, Random], FlowShape | None]


def random_flow(rules: Hypotheses, rng: Random, size: int) -> FlowShape:
    """A random tree, anything from a path to a bush, with two or three exits per terminal."""
    if rules.keep_cost and size > 1 and rng.random() < _PATHS:
        return _random_path(rules, rng, size)
    if not rules.keep_cost:
        return _random_branches(rules, rng, size)
    nodes, branching = rng.randint(size, 2 * size + 1), rng.choice(_BRANCHINGS)
    links = tuple(
        InnerArc(rng.randrange(node) if rng.random() < branching else node - 1, node)
        for node in range(1, nodes + 1)
    )
    return FlowShape(rules, links, tuple(_random_terminal(rng, nodes + 1) for _ in range(size)))


def _random_branches(rules: Hypotheses, rng: Random, size: int) -> FlowShape:
    """A few paths that fork from each other, on which every exit has a node of its own."""
    links, tips = [InnerArc(0, 1)], [1]
    ways: list[list[Exit]] = [[] for _ in range(size)]
    forking = rng.uniform(*_FORKS) / size
    for terminal in rng.sample([*range(size)] * 2, 2 * size):
        if rng.random() < forking:
            tips.append(rng.choice([0, 1, rng.choice(tips)]))
        branch, node = rng.randrange(len(tips)), len(links) + 1
        links.append(InnerArc(tips[branch], node))
        tips[branch] = node
        ways[terminal].append(Exit(node, rng.uniform(*OPEN_SHARES), 0.0))
    return FlowShape(rules, tuple(links), tuple(Terminal(random_size(rng), tuple(w)) for w in ways))


def _random_path(rules: Hypotheses, rng: Random, size: int) -> FlowShape:
    """A path on which every terminal has a dear exit before the middle and a free one after it.

    The free shares sum to just over a whole number, so a rounding that keeps the cost must send
    almost one demand more through the middle than the flow does.
    """
    early, late = rng.sample(range(size), size), rng.sample(range(size, 2 * size), size)
    weights = [rng.uniform(*_FREE_WEIGHTS) for _ in range(size)]
    scale = (rng.randint(1, max(1, size // _TERMINALS_PER_FREE)) + _JUST_OVER) / sum(weights)
    terminals = tuple(
        Terminal(random_size(rng), (Exit(dear, 1 - scale * w, 1.0), Exit(free, scale * w, 0.0)))
        for dear, free, w in zip(early, late, weights)
    )
    return FlowShape(
        rules, tuple(InnerArc(node, node + 1) for node in range(2 * size - 1)), terminals
    )


def _random_terminal(rng: Random, nodes: int) -> Terminal:
    """Costs matter only if they push towards congestion, so the last exit is the free one."""
    *early, last = sorted(rng.sample(range(nodes), min(nodes, rng.choice(_EXITS))))
    exits = [Exit(node, rng.uniform(*_DEAR_SHARES), rng.uniform(*_DEAR_COSTS)) for node in early]
    return Terminal(random_size(rng), (*exits, Exit(last, rng.uniform(*_FREE_SHARES), 0.0)))


def moves_of(flow: FlowShape) -> list[Callable[[Random], FlowShape | None]]:
    moves: list[Move] = [_move_exit, _slide_exit, _slide_exit, _split_terminal] * 2
    moves += [_add_terminal, _imitate_terminal, _add_exit, _reattach]
    if not flow.rules.keep_cost:  # costs lie on the exits, and would not tell the two ways apart
        moves.append(_add_link)
    return [*(partial(_applied, move, flow) for move in moves), flow.shrunk, flow.shrunk]


def smaller_flows(flow: FlowShape) -> Iterator[FlowShape]:
    return map(_merged, _less_one_part(flow))


def _applied(move: Move, flow: FlowShape, rng: Random) -> FlowShape | None:
    moved = move(flow, rng)
    return moved and _merged(moved)


def _merged(flow: FlowShape) -> FlowShape:
    """Parallel exits become one. They multiply the roundings, and never lift a ratio above 1."""
    terminals = []
    for demand, exits in flow.terminals:
        ways: dict[int, Exit] = {}
        for node, share, cost in exits:
            twin = ways.get(node, Exit(node, 0.0, cost))
            ways[node] = Exit(node, twin.share + share, min(twin.cost, cost))
        terminals.append(Terminal(demand, tuple(ways.values())))
    return replace(flow, terminals=tuple(terminals))


def _less_one_part(flow: FlowShape) -> Iterator[FlowShape]:
    for t in range(flow.size if flow.size > 1 else 0):
        yield replace(flow, terminals=without(flow.terminals, t))
    for t, terminal in enumerate(flow.terminals):
        for e in range(len(terminal.exits) if len(terminal.exits) > 2 else 0):
            yield _with_exits(flow, t, without(terminal.exits, e))
    heads = [link.head for link in flow.links]
    for at, link in enumerate(flow.links):
        rest = replace(flow, links=without(flow.links, at))
        if heads.count(link.head) == 1:  # the link is contracted
            kept = [node - (node > link.head) for node in range(flow.nodes)]
            rest = _renumbered(rest, replaced(kept, link.head, link.tail))
        yield rest


def _renumbered(flow: FlowShape, new: tuple[int, ...]) -> FlowShape:
    links = tuple(InnerArc(new[tail], new[head], weight) for tail, head, weight in flow.links)
    terminals = tuple(
        Terminal(demand, tuple(Exit(new[node], share, cost) for node, share, cost in exits))
        for demand, exits in flow.terminals
    )
    return FlowShape(flow.rules, links, terminals)


def _with_exits(flow: FlowShape, t: int, exits: tuple[Exit, ...]) -> FlowShape:
    terminal = flow.terminals[t]._replace(exits=exits)
    return replace(flow, terminals=replaced(flow.terminals, t, terminal))


def _place(flow: FlowShape, rng: Random, node: int | None = None) -> tuple[FlowShape, int]:
    """A node for an exit, at or beside `node`: itself, a new one after it, or one before it."""
    node = rng.randrange(flow.nodes) if node is None else node
    kind = rng.choice(["same", "before", "before", "after"])
    if kind == "same" or (kind == "before" and node == 0):
        return flow, node
    if kind == "after":
        return replace(flow, links=(*flow.links, InnerArc(node, flow.nodes))), flow.nodes
    moved = _renumbered(flow, tuple(old + (old >= node) for old in range(flow.nodes)))
    links = [link._replace(head=node) if link.head == node + 1 else link for link in moved.links]
    return replace(moved, links=(*links, InnerArc(node, node + 1))), node


def _move_exit(flow: FlowShape, rng: Random) -> FlowShape:
    flow, node = _place(flow, rng)
    t = rng.randrange(flow.size)
    exits = flow.terminals[t].exits
    e = rng.randrange(len(exits))
    return _with_exits(flow, t, replaced(exits, e, exits[e]._replace(node=node)))


def _slide_exit(flow: FlowShape, rng: Random) -> FlowShape | None:
    """Move an exit past a neighbouring node, which leaves most loads as they are."""
    t = rng.randrange(flow.size)
    e = rng.randrange(len(flow.terminals[t].exits))
    node = flow.terminals[t].exits[e].node
    for _ in range(rng.randint(1, _LONGEST_SLIDE)):
        ends = [link.tail + link.head - node for link in flow.links if node in link[:2]]
        if not ends:
            return None
        node = rng.choice(ends)
    flow, node = _place(flow, rng, node)
    exits = flow.terminals[t].exits
    return _with_exits(flow, t, replaced(exits, e, exits[e]._replace(node=node)))


def _split_terminal(flow: FlowShape, rng: Random) -> FlowShape:
    """Two terminals in place of one. They divide its cheapest exit's share, so the saving stays."""
    t = rng.randrange(flow.size)
    demand, exits = flow.terminals[t]
    e = min(range(len(exits)), key=lambda e: (exits[e].cost, exits[e].share))
    whole, part = exits[e].share, rng.uniform(*_SPLIT_SHARES)

    def with_share(share: float) -> tuple[Exit, ...]:
        others = (whole - share) / max(1, len(exits) - 1)
        raised = [way._replace(share=way.share + others) for way in exits]
        return replaced(raised, e, exits[e]._replace(share=share))

    flow = _with_exits(flow, t, with_share(whole * (1 - part)))
    piece = Terminal(demand * rng.uniform(*_SPLIT_DEMANDS), with_share(whole * part))
    return _settled(flow, rng, piece)


def _add_exit(flow: FlowShape, rng: Random) -> FlowShape:
    flow, node = _place(flow, rng)
    t = rng.randrange(flow.size)
    exits = flow.terminals[t].exits
    return _with_exits(
        flow, t, (*exits, Exit(node, rng.uniform(*ADDED_SHARES), rng.choice(exits).cost))
    )


def _settled(flow: FlowShape, rng: Random, terminal: Terminal) -> FlowShape:
    """The flow with one more terminal, whose exits may get nodes of their own."""
    flow = replace(flow, terminals=inserted(flow.terminals, 0, terminal))
    for e in range(len(terminal.exits)):
        flow, node = _place(flow, rng, flow.terminals[0].exits[e].node)
        exits = flow.terminals[0].exits
        flow = _with_exits(flow, 0, replaced(exits, e, exits[e]._replace(node=node)))
    return flow


def _add_terminal(flow: FlowShape, rng: Random) -> FlowShape:
    return _settled(flow, rng, _random_terminal(rng, flow.nodes))


def _imitate_terminal(flow: FlowShape, rng: Random) -> FlowShape:
    """A terminal like another, but with one exit elsewhere, and that one or the rest unlikely."""
    demand, exits = rng.choice(flow.terminals)
    e = rng.randrange(len(exits))
    other = Exit(
        rng.randrange(flow.nodes), exits[e].share * rng.choice(_IMITATED_ODDS), exits[e].cost
    )
    return _settled(flow, rng, Terminal(demand, replaced(exits, e, other)))


def _reattach(flow: FlowShape, rng: Random) -> FlowShape | None:
    if not flow.links:
        return None
    at = rng.randrange(len(flow.links))
    link = flow.links[at]._replace(tail=rng.randrange(flow.links[at].head))
    return replace(flow, links=replaced(flow.links, at, link))


def _add_link(flow: FlowShape, rng: Random) -> FlowShape | None:
    """A second way to a node, so that paths meet again."""
    if flow.nodes < 3:
        return None
    tail, head = sorted(rng.sample(range(flow.nodes), 2))
    weight = max(link.weight for link in flow.links if link.head == head) * rng.random()
    return replace(flow, links=(*flow.links, InnerArc(tail, head, weight)))
