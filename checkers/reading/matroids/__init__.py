"""The checker's own matroids, read from their JSON form."""

from __future__ import annotations

from collections.abc import Callable

from checkers.reading.matroids.base import Matroid
from checkers.reading.matroids.counting import Quota, read_laminar, read_partition, read_uniform
from checkers.reading.matroids.derived import Dual, Minor, Oracle, Sum, Truncation
from checkers.reading.matroids.graphic import Graphic
from checkers.reading.matroids.linear import read_linear
from checkers.reading.matroids.listed import Bases, Circuits
from checkers.reading.matroids.transversal import Transversal
from checkers.reading.nodes import Document, Node
from checkers.refusals import Malformed

__all__ = ["Matroid", "read_matroid"]

_PLAIN: dict[str, Callable[[Node, dict[str, int]], Matroid]] = {
    "uniform": read_uniform,
    "partition": read_partition,
    "laminar": read_laminar,
    "quota": Quota,
    "graphic": Graphic,
    "linear": read_linear,
    "transversal": Transversal,
    "bases": Bases,
    "circuits": Circuits,
}


def read_matroid(node: Node, index: dict[str, int], document: Document) -> Matroid:
    """The matroid that `node` describes, on the elements of `index`."""
    kind = node["type"].choice(*_PLAIN, *_DERIVED)
    matroid = _PLAIN[kind](node, index) if kind in _PLAIN else _DERIVED[kind](node, index, document)
    matroid.charge_to(node)
    return matroid


def _dual(node: Node, index: dict[str, int], document: Document) -> Matroid:
    return Dual(read_matroid(node.only("type", "of")["of"], index, document), len(index))


def _truncation(node: Node, index: dict[str, int], document: Document) -> Matroid:
    node.only("type", "of", "rank")
    return Truncation(read_matroid(node["of"], index, document), node["rank"].count())


def _minor(node: Node, index: dict[str, int], document: Document) -> Matroid:
    inner = node.only("type", "elements", "of", "contract", "delete")["elements"].new_names()
    contracted, deleted = node["contract"].names(inner), node["delete"].names(inner)
    removed = {*contracted, *deleted}
    kept = [name for name in inner if inner[name] not in removed]
    if kept != list(index) or len(removed) != len(contracted) + len(deleted):
        message = "each inner element must be contracted, deleted, or kept in order"
        raise Malformed("minor-elements", node, message)
    matroid = read_matroid(node["of"], inner, document)
    return Minor(matroid, contracted, [inner[name] for name in kept])


def _sum(node: Node, index: dict[str, int], document: Document) -> Matroid:
    summands: list[Matroid] = []
    homes: list[tuple[int, tuple[int, int]]] = []
    for s, summand in enumerate(node.only("type", "summands")["summands"].items()):
        elements = summand.only("elements", "matroid")["elements"]
        homes += [(element, (s, inner)) for inner, element in enumerate(elements.names(index))]
        summands.append(read_matroid(summand["matroid"], elements.new_names(), document))
    if sorted(element for element, _ in homes) != list(index.values()):
        raise Malformed("sum-elements", node, "each element must be in exactly one summand")
    return Sum(summands, dict(homes))


def _oracle(node: Node, index: dict[str, int], document: Document) -> Matroid:
    node.only("type")
    if not callable(document.oracle):
        message = "the matroid is a Python function: pass it to checkers.check_file as `oracle`"
        raise Malformed("oracle-needed", node, message)
    document.oracle_used = True
    return Oracle(document.oracle, list(index))


_DERIVED = {
    "dual": _dual,
    "truncation": _truncation,
    "minor": _minor,
    "sum": _sum,
    "oracle": _oracle,
}
