"""Sections that several kinds have: sets of elements, and case trees."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING

from gmpy2 import mpq

from certify.answers.certificate import Certificate, Json
from certify.reports.content import PageTable, Section
from certify.reports.drawing import graphs, grid
from certify.reports.drawing.canvas import BLUE, COLOURS, PALE, Picture, colour, short
from certify.reports.drawing.forests import MOST_PANELS, Panel, forests
from certify.values.display import counted
from certify.values.errors import InputError
from certify.values.numbers import show

if TYPE_CHECKING:
    from certify.exports.outlines import Outline

# A title, and the names of some elements.
NamedSet = tuple[str, Collection[str]]
# More columns than this make no readable table.
MOST_GROUPS = 20
_TOTAL = re.compile(r"\[total \d+\]")
_TERMS_SPELT_OUT = 4


def numbers(written: Sequence[str]) -> list[mpq]:
    return list(map(mpq, written))


def variable_names(instance: Json) -> list[str]:
    """What x is indexed by: the elements, or an assignment's edges."""
    if "jobs" in instance:
        return [f"{edge['job']} → {edge['machine']}" for edge in instance["edges"]]
    return list(instance["elements"])


def graph_of_sets(instance: Json, title: str, sets: Sequence[NamedSet]) -> Iterator[Section]:
    """If the matroid is a graph's: that graph, with a colour for each of some disjoint sets."""
    matroid = instance.get("matroid", {})
    if matroid.get("type") != "graphic" or not matroid["edges"]:
        return
    elements, ends = instance["elements"], matroid["edges"]
    set_of = {name: at for at, (_, members) in enumerate(sets) for name in members}
    if graphs.is_tangle(ends):
        yield _set_by_set(title, sets, [set_of.get(name) for name in elements], ends)
        return
    weights = numbers(instance.get("weights", ()))
    # An edge's thickness cannot show a negative weight.
    heaviest = max(weights, default=0) if min(weights, default=0) >= 0 else 0
    links = []
    for e in sorted(range(len(ends)), key=lambda e: elements[e] in set_of):
        at = set_of.get(elements[e])
        tip = [short(elements[e], 100), *([f"weight {show(weights[e])}"] if weights else [])]
        tip += [] if at is None else [sets[at][0]]
        width = 1.2 if len(ends) > 60 else 2.2
        width += 3.5 * float(weights[e] / heaviest) if heaviest else 0
        stroke = PALE if at is None else colour(at)
        links.append(graphs.DrawnEdge((ends[e][0], ends[e][1]), stroke, width, ", ".join(tip)))
    legend = [(name, colour(at)) for at, (name, _) in enumerate(sets[: len(COLOURS)])]
    notes = ["Heavier edges are thicker."] if heaviest else []
    if len(sets) > len(COLOURS):
        notes.append(f"Colours repeat after {len(COLOURS)}.")
    yield Section("graph", title, " ".join(notes), graphs.graph(title, links, legend))


def _set_by_set(
    title: str, sets: Sequence[NamedSet], owners: list[int | None], ends: list[list[str]]
) -> Section:
    panels = [
        Panel(name, [both for both, owner in zip(ends, owners) if owner == at], colour(at))
        for at, (name, _) in enumerate(sets[:MOST_PANELS])
    ]
    text = (
        f"All {len(ends):,} edges at once would hide each other. So each colour is drawn alone, as"
        " trees that hang from their busiest vertices, without any edge that closes a cycle."
    )
    text += f" These are the first {len(panels)} of {len(sets):,}." * (len(panels) < len(sets))
    return Section("graph", title, text, forests(title, panels))


def set_matrix(title: str, elements: Sequence[str], sets: Sequence[NamedSet]) -> Picture:
    """A row for each set, filled at its members."""
    members = [set(names) for _, names in sets[: grid.MOST_ROWS]]

    def cell(row: int, column: int) -> grid.GridCell:
        return (
            grid.GridCell("", BLUE, True) if elements[column] in members[row] else grid.GridCell()
        )

    return grid.matrix(title, [name for name, _ in sets], elements, cell, [("in the set", BLUE)])


def counts_by_group(
    name: str, what: str, noun: str, parts: Sequence[list[str]], groups: Sequence[NamedSet]
) -> Section:
    """A table of part by group. `what` is the user's word for a group."""
    largest = sorted(range(len(groups)), key=lambda at: -len(groups[at][1]))[:MOST_GROUPS]
    shown = [groups[at] for at in sorted(largest)]
    part_of = {member: at for at, part in enumerate(parts) for member in part}
    counts = [Counter(part_of[member] for member in members) for _, members in shown]
    rows = ((str(at + 1), *(count[at] for count in counts)) for at in range(len(parts)))
    table = PageTable((noun, *(title for title, _ in shown)), rows, len(parts), leads=True)
    text = f"Of {len(groups):,}, the {len(shown)} largest are shown." * (len(shown) < len(groups))
    return Section(name, f"Each {noun} by {what}", text, table=table)


def case_tree(certificate: Certificate, title: str = "Why nothing is better") -> Section:
    from certify.exports.outlines import outline

    try:
        tree = outline(certificate)
    except InputError as error:  # such as a matroid that is a Python function
        text = f"The case tree is verified, but cannot be shown: {error}."
        return Section("cases", title, text, folded=True)
    _spell_out_totals(tree)
    size = f"{counted(tree.leaves, 'closed case')} and {counted(tree.lemma_count, 'shared lemma')}"
    text = (
        f"The proof has {size}. Each case also assumes that those above it in its list do not hold."
    )
    return Section("cases", title, text, tree=tree, folded=True)


def _spell_out_totals(tree: Outline) -> None:
    """A case says what it adds up, and not only the number of that total."""
    sums = dict(definition.split(" = ", 1) for definition in tree.definitions)

    def spelt_out(total: re.Match[str]) -> str:
        if total[0] not in sums:
            return total[0]
        terms = re.split(r"(?<=\]) (?=[+−] )", sums[total[0]])
        if len(terms) <= _TERMS_SPELT_OUT:
            return " ".join(terms)
        return f"{' '.join(terms[: _TERMS_SPELT_OUT - 1])} + … (all of {total[0]})"

    cases = [tree.root, *tree.lemmas.values()]
    for case in cases:
        case.condition = _TOTAL.sub(spelt_out, case.condition)
        cases += case.cases
