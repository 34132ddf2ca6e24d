"""Whether the rows are items, and which column names them, where the headings do not say."""

from __future__ import annotations

from collections.abc import Sequence

from certify.inputs.columns.by_content import Contents
from certify.inputs.columns.headings import KEYS, Match, words
from certify.values.errors import InputError
from certify.values.numbers import quoted


def name_column(contents: Contents, unused: Sequence[int]) -> int | None:
    """The first column of text that is no category. Two that share names may be edges."""
    texts = contents.texts(unused)
    first = next((c for c, cells in enumerate(contents.filled) if cells), 0)
    numbering = first if first in unused and contents.numbers_rows(first) else None
    if not texts:
        return numbering
    names = set(contents.filled[texts[0]])
    may_be_ends = (
        contents.options.kind is None and numbering is None and not contents.is_sparse(texts[0])
    )
    for other in texts[1:] if may_be_ends else ():
        ends = set(contents.filled[other])
        if 2 * len(names & ends) >= len(ends) and not contents.is_sparse(other):
            both = f"{quoted(contents.headings[texts[0]])} and {quoted(contents.headings[other])}"
            raise InputError(
                "",
                f"the columns {both} share names, as the ends of edges do; "
                f"--source-column {contents.argument(texts[0])} "
                f"--target-column {contents.argument(other)} reads a graph, "
                "and --kind items a list of items",
            )
    if contents.options.number_duplicates:
        return texts[0]
    texts = [c for c in texts if not contents.is_category(c)]
    if contents.has_index:
        texts = [
            c for c in texts if contents.is_key(c) and words(contents.headings[c]) != ("label",)
        ]
    if contents.has_index or numbering is not None:
        texts = [c for c in texts if contents.is_key(c) and not contents.holds_times(c)]
    texts = [c for c in texts if c == first or not contents.holds_lists(c)]
    texts = [c for c in texts if c == first or not contents.is_sparse(c)]
    return next(iter(texts), numbering)


def lists_items(contents: Contents, found: Match) -> bool:
    """Whether what looks like ends or machines only tells more about items."""
    named = contents.options.named_columns()
    if contents.options.kind or found.kind == "items":
        return False
    if set(named) & {*KEYS[found.kind], "size", "capacity", "demand"}:
        return False
    if _are_no_ends(contents, found) or _is_outcome(contents, found):
        return True
    if "group" not in named:
        return False
    if found.kind == "graph" and ("source",) in map(words, contents.headings):
        return False
    names = [contents.filled[c] for c in contents.match_as("items").candidates.get("name", ())]
    return bool(names) and len(set(names[0])) == len(names[0])


def _is_outcome(contents: Contents, found: Match) -> bool:
    """A data set's "target" is no end of an edge, where no other column has the same values."""
    if found.kind != "graph" or "source" in found.candidates or "target" not in found.candidates:
        return False
    if len(contents.headings) < 4 and not (contents.has_index and "weight" not in found.candidates):
        return False
    column = found.candidates["target"][0]
    values = set(contents.filled[column])
    others = (set(cells) for c, cells in enumerate(contents.filled) if c != column and cells)
    return not any(2 * len(own & values) >= len(own) > 2 for own in others)


def _are_no_ends(contents: Contents, found: Match) -> bool:
    """Columns called u and v, behind others, may hold anything. Ends make a graph."""
    ends = [c for role in KEYS["graph"] for c in found.candidates.get(role, ())]
    if found.kind != "graph" or not ends or min(ends) == 0:
        return False
    if any(len(contents.headings[c]) > 1 for c in ends):
        return False
    cells = [contents.filled[c] for c in ends]
    if len(ends) != 2 or any(5 * len(own) <= 4 * contents.row_count for own in cells):
        return True
    loops = sum(u == v for u, v in zip(*cells))
    few = max(len(set(own)) for own in cells) <= 2 < contents.row_count
    return (
        few
        or 3 * loops > contents.row_count
        or any(contents.holds_times(c) or contents.holds_lists(c) for c in ends)
    )
