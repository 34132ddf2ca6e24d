"""Random flows, and random changes to the shape of one."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from random import Random

from certify.hunting.shapes.base import Rules, inserted, random_size, replaced, without
from certify.hunting.shapes.flows import Exit, Flow, Link, Terminal


def random_flow(rules: Rules, rng: Random, size: int) -> Flow:
    """A random tree, anything from a path to a bush, with two or three exits per terminal."""
    nodes, branching = rng.randint(size, 2 * size + 1), rng.choice([0, 0.15, 0.4])
    links = tuple(
        Link(rng.randrange(node) if rng.random() < branching else node - 1, node)
        for node in range(1, nodes + 1)
    )
    return Flow(rules, links, tuple(_random_terminal(rng, nodes + 1) for _ in range(size)))


def _random_terminal(rng: Random, nodes: int) -> Terminal:
    """Costs matter only if they push towards congestion, so the last exit is the free one."""
    *early, last = sorted(rng.choices(range(nodes), k=rng.choice([2, 2, 2, 2, 2, 3])))
    exits = [Exit(node, rng.uniform(0.5, 0.9), rng.uniform(0.7, 1)) for node in early]
    return Terminal(random_size(rng), (*exits, Exit(last, rng.uniform(0.05, 0.5), 0.0)))


def moves_of(flow: Flow) -> list[Callable[[Random], Flow | None]]:
    often = [_move_exit] * 4 + [_add_terminal, _imitate_terminal] * 2
    moves: list[Callable[[Flow, Random], Flow | None]]
    moves = [*often, _add_exit, _reattach, _repeat_branch]
    return [*(partial(move, flow) for move in moves), flow.shrunk, flow.shrunk]


def smaller_flows(flow: Flow) -> Iterator[Flow]:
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


def _renumbered(flow: Flow, new: tuple[int, ...]) -> Flow:
    links = tuple(Link(new[tail], new[head], weight) for tail, head, weight in flow.links)
    terminals = tuple(
        Terminal(demand, tuple(Exit(new[node], share, cost) for node, share, cost in exits))
        for demand, exits in flow.terminals
    )
    return Flow(flow.rules, links, terminals)


def _with_exits(flow: Flow, t: int, exits: tuple[Exit, ...]) -> Flow:
    terminal = flow.terminals[t]._replace(exits=exits)
    return replace(flow, terminals=replaced(flow.terminals, t, terminal))


def _place(flow: Flow, rng: Random, node: int | None = None) -> tuple[Flow, int]:
    """A node for an exit, at or beside `node`: itself, a new one after it, or one before it."""
    node = rng.randrange(flow.nodes) if node is None else node
    kind = rng.choice(["same", "before", "before", "after"])
    if kind == "same" or (kind == "before" and node == 0):
        return flow, node
    if kind == "after":
        return replace(flow, links=(*flow.links, Link(node, flow.nodes))), flow.nodes
    moved = _renumbered(flow, tuple(old + (old >= node) for old in range(flow.nodes)))
    links = [link._replace(head=node) if link.head == node + 1 else link for link in moved.links]
    return replace(moved, links=(*links, Link(node, node + 1))), node


def _move_exit(flow: Flow, rng: Random) -> Flow:
    flow, node = _place(flow, rng)
    t = rng.randrange(flow.size)
    exits = flow.terminals[t].exits
    e = rng.randrange(len(exits))
    return _with_exits(flow, t, replaced(exits, e, exits[e]._replace(node=node)))


def _add_exit(flow: Flow, rng: Random) -> Flow:
    flow, node = _place(flow, rng)
    t = rng.randrange(flow.size)
    exits = flow.terminals[t].exits
    return _with_exits(
        flow, t, (*exits, Exit(node, rng.uniform(0.05, 0.4), rng.choice(exits).cost))
    )


def _settled(flow: Flow, rng: Random, terminal: Terminal) -> Flow:
    """The flow with one more terminal, whose exits may get nodes of their own."""
    flow = replace(flow, terminals=inserted(flow.terminals, 0, terminal))
    for e in range(len(terminal.exits)):
        flow, node = _place(flow, rng, flow.terminals[0].exits[e].node)
        exits = flow.terminals[0].exits
        flow = _with_exits(flow, 0, replaced(exits, e, exits[e]._replace(node=node)))
    return flow


def _add_terminal(flow: Flow, rng: Random) -> Flow:
    return _settled(flow, rng, _random_terminal(rng, flow.nodes))


def _imitate_terminal(flow: Flow, rng: Random) -> Flow:
    """A terminal like another, but with one exit elsewhere, and that one or the rest unlikely."""
    demand, exits = rng.choice(flow.terminals)
    e = rng.randrange(len(exits))
    other = Exit(
        rng.randrange(flow.nodes), exits[e].share * rng.choice([0.1, 1, 10]), exits[e].cost
    )
    return _settled(flow, rng, Terminal(demand, replaced(exits, e, other)))


def _reattach(flow: Flow, rng: Random) -> Flow | None:
    if not flow.links:
        return None
    at = rng.randrange(len(flow.links))
    link = flow.links[at]._replace(tail=rng.randrange(flow.links[at].head))
    return replace(flow, links=replaced(flow.links, at, link))


def _repeat_branch(flow: Flow, rng: Random) -> Flow | None:
    """Copy a few terminals with the nodes that they use. Terminals that stay may use the copy."""
    if not flow.links:
        return None
    inside = _above(flow, {way.node for way in rng.choice(flow.terminals).exits})
    for _ in range(rng.randint(1, 3)):
        near = [t for t in flow.terminals if inside & _above(flow, {w.node for w in t.exits})]
        local = [t for t in near if _is_local(flow, t)]
        inside |= _above(flow, {way.node for terminal in local for way in terminal.exits})
    outside = [node for node in range(1, flow.nodes) if node not in inside]
    if not inside:
        return None
    # The copies come first in the order of nodes, so that their links may lead anywhere.
    copy = {0: 0} | {node: at for at, node in enumerate(sorted(inside), 1)}
    moved = _renumbered(flow, (0, *range(len(copy), len(copy) + flow.nodes - 1)))
    links, terminals = list(moved.links), list(moved.terminals)
    junctions = {n for n in outside if sum(link.head == n for link in flow.links) > 1}
    for link, shifted in zip(flow.links, moved.links):
        if link.head in inside or (link.tail in inside and link.head in junctions):
            links.append(Link(copy[link.tail], copy.get(link.head, shifted.head), link.weight))
    shared = []
    for t, terminal in enumerate(flow.terminals):
        ways = tuple(w._replace(node=copy[w.node]) for w in terminal.exits if w.node in copy)
        if len(ways) == len(terminal.exits):
            terminals.append(terminal._replace(exits=ways))
        elif not _is_local(flow, terminal):
            terminals[t] = terminal._replace(exits=terminals[t].exits + ways)
            shared.append(terminals[t])
    if shared and rng.random() < 0.7:
        terminals.append(rng.choice(shared))
    return Flow(flow.rules, tuple(links), tuple(terminals))


def _above(flow: Flow, nodes: set[int]) -> set[int]:
    """These nodes and those on the way to them, but for the source."""
    for link in sorted(flow.links, key=lambda link: -link.head):
        if link.head in nodes:
            nodes.add(link.tail)
    return nodes - {0}


def _is_local(flow: Flow, terminal: Terminal) -> bool:
    """Whether at most two links from the source lead to it."""
    reached = _above(flow, {way.node for way in terminal.exits})
    return sum(link.tail == 0 and link.head in reached for link in flow.links) <= 2
