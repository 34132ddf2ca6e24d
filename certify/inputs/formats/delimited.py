"""Text cut into cells: CSV with any usual delimiter, and edge lists split at white space."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

from certify.inputs.cells.grid import Grid, edge_grid, is_blank, split_lines
from certify.inputs.cells.numerals import looks_numeric
from certify.inputs.columns.header_search import (
    SEARCHED_ROWS,
    begins_with_title,
    best_header,
    header_score,
)
from certify.inputs.columns.headings import match
from certify.inputs.columns.shapes import join_words
from certify.inputs.options import ReadOptions
from certify.values.errors import InputError
from certify.values.numbers import quoted

_NAMES = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space"}
_SEP_LINE = re.compile(r'"?sep=([^\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_WRAPPED = re.compile(r'(?:"([^"\r\n]+)"|([^";\r\n]+);+)[\r\n]')
_GAP = re.compile(r"\s{2,}")
_FENCE = re.compile(r"\A(\s*)```\w*|```\s*\Z")
_RULE = re.compile(r"[-:+= ]*")
_WORD = re.compile(r'"([^"]*)"(?!\S)|(#(?:\s.*|$))|(\S+)')
_ATTRIBUTES = re.compile(r"(?=.*\}\s*$)(.*?)\s(\{.*\})\s*")
_PAIR = re.compile(r"""['"]([^'"]+)['"]:\s*(?:np\.\w+\()?('[^']*'|"[^"]*"|[^,})]*)""")
_SAMPLE = 2**17


def read_text(text: str, options: ReadOptions, remarks: list[str]) -> Grid:
    """The cells of a text file, cut at the delimiter that was given or that fits best."""
    if "```" in text:
        text = _FENCE.sub(r"\1", text)
    delimiter = " " if options.format == "edges" else _given(options.delimiter)
    if declared := _SEP_LINE.match(text):
        delimiter, text = delimiter or declared[1], text[declared.end() :]
    if not delimiter and (inner := _unwrapped(text, options)):
        text = inner
        remarks.append("each row was one cell, and was split again")
    delimiter = delimiter or _detect(text[:_SAMPLE], options)
    grid = _spaced(text, options) if delimiter == " " else _separated(text, delimiter)
    if _is_one_line_of_numbers(grid, options):
        grid.rows, grid.unit = [[cell] for cell in grid.rows[0]], "entry"
        grid.numbers = range(1, len(grid.rows) + 1)
    if delimiter != "," and max(map(len, grid.rows[:SEARCHED_ROWS]), default=0) > 1:
        remarks.append(f"split at {_NAMES[delimiter] + 's' if delimiter in _NAMES else delimiter}")
    grid.remarks[:0] = remarks
    return grid


def every_cut(text: str) -> Iterator[tuple[Grid, Callable[[], Grid]]]:
    """The first rows under each delimiter that the text holds, and a call that gives all rows.

    The last has a cell for each line.
    """
    text = _FENCE.sub(r"\1", text)
    cuts: list[Callable[[str], Grid]]
    if declared := _SEP_LINE.match(text):
        text, cuts = text[declared.end() :], [partial(_separated, delimiter=declared[1])]
    else:
        cuts = [partial(_separated, delimiter=d) for d in ",;\t|" if d in text]
        cuts += [partial(_by_line, _GAP.split), partial(_by_line, _words)]
        cuts.append(partial(_separated, delimiter="\x1f"))
    end = text.find("\n", _SAMPLE)
    for cut in cuts:
        # The sample may end inside quotes, and quotes may be those of another delimiter.
        for sample in [text] if end < 0 else [text[:end], text]:
            with suppress(InputError):
                yield cut(sample), partial(cut, text)
                break


def _by_line(split: Callable[[str], list[str]], text: str) -> Grid:
    rows = [split(line.strip()) for line in split_lines(text)]
    return Grid(rows, range(1, len(rows) + 1), "line", " ")


def _is_one_line_of_numbers(grid: Grid, options: ReadOptions) -> bool:
    """Up to three may be an edge."""
    if len(grid.rows) != 1 or options.header or options.named_columns() or options.kind == "matrix":
        return False
    return len(grid.rows[0]) > 3 and all(map(looks_numeric, grid.rows[0]))


def _unwrapped(text: str, options: ReadOptions) -> str | None:
    """The CSV that a spreadsheet opened as one column, and saved again."""
    if not (first := _WRAPPED.match(text)):
        return None
    if header_score(re.split("[,;]", first[1] or first[2]), options) < 2:
        return None
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=";" if first[2] else "\t"))
    except csv.Error:
        return None
    return None if any(any(row[1:]) for row in rows) else "\n".join(map("".join, rows))


def _given(delimiter: str | None) -> str | None:
    spelt = {name: character for character, name in _NAMES.items()} | {"\\t": "\t"}
    delimiter = delimiter and spelt.get(delimiter.lower(), delimiter)
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        expected = f"expected one character, or {', '.join(_NAMES.values())}"
        raise InputError("--delimiter", f"{expected}; found {quoted(delimiter)}")
    return delimiter


def _detect(sample: str, options: ReadOptions) -> str:
    """The delimiter that shows a header, or failing that the one that every line holds."""
    lines = [line for line in split_lines(sample) if line.strip() and line[0] not in "#%"]
    lines = lines[:SEARCHED_ROWS]
    fits, evenness, has_title = {}, {}, False
    present = [delimiter for delimiter in "\t;|," if delimiter in sample]
    # One delimiter that is absent stands for a table of one column.
    for delimiter in *[d for d in "\t;|" if d not in present][:1], *present:
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)
        try:
            rows = list(islice(reader, SEARCHED_ROWS))
        except csv.Error:
            continue
        widths = Counter(len(row) for row in rows if len(row) > 1)
        has_title |= begins_with_title([row for row in rows if not is_blank(row)])
        evenness[delimiter] = max(widths.values(), default=0)
        score, at = best_header(Grid(rows, range(1, len(rows) + 1)), options)
        body = [row for row in rows[at:] if not is_blank(row)]
        if score and not options.header:
            even = sum(len(row) == len(rows[at]) for row in body)
            fits[delimiter] = score, len(rows[at]) > 1, even
    fits = {delimiter: fit for delimiter, fit in fits.items() if fit[1] or not has_title}
    if fits and max(fits.values())[:2] >= (1, True):
        return max(fits, key=lambda delimiter: (fits[delimiter], delimiter == ","))
    if lines and header_score(lines[0].split(), options) > 1:
        return " "
    if fits and not options.costs and not any(len(line.split()) > 1 for line in lines[:1]):
        # One column: a comma in it is part of a number.
        return max(fits, key=lambda delimiter: fits[delimiter])
    if any("{" in line and _ATTRIBUTES.fullmatch(line) for line in lines[:1]):
        return " "
    # A list inside cells, such as 8AM;9AM, gives rows of uneven widths.
    for delimiter in sorted("\t;|,", key=lambda delimiter: -evenness.get(delimiter, 0)):
        if 2 * sum(delimiter in line for line in lines) > len(lines):
            cells = [cell for line in lines for cell in line.split(delimiter)]
            is_plain = all(len(cell.split()) == 1 for cell in cells) and "#\t" not in sample[:400]
            if delimiter == "\t" and is_plain:
                return " "  # an edge list, whose comments must not become rows
            if delimiter != "," or not all(re.fullmatch(r"[^,]+\s\d+(,\d+)?", x) for x in lines):
                return delimiter
    return max(fits, key=lambda delimiter: fits[delimiter]) if fits else " "


def _separated(text: str, delimiter: str) -> Grid:
    def cut(strict: bool) -> tuple[list[list[str]], str]:
        stream = io.StringIO(text, newline="")
        rows: list[list[str]] = []
        try:
            rows.extend(
                csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=strict)
            )
        except csv.Error as error:
            return rows, str(error)
        return rows, ""

    def broken(rows: list[list[str]]) -> list[int]:
        return [n for n, row in enumerate(rows, 1) if re.search("[\r\n]", "".join(row))]

    rows, fault = cut(strict=True)
    remarks = []
    if fault:
        # Text after a closing quote is harmless, unless a stray quote has swallowed rows.
        number = len(rows) + 1
        rows, worse = cut(strict=False)
        if worse and "limit" in worse:
            raise InputError(f"row {len(rows) + 1}", "a cell is too long, or a quote is left open")
        if worse or "end of data" in fault or number in broken(rows):
            raise InputError(f"row {number}", 'a quote (") is opened and not properly closed')
    if '"' in text and (long := broken(rows)):
        remarks.append(f"a line break inside quotes in row {long[0]}")
    if delimiter == "|":  # the rule under a Markdown table's header
        rows = [[] if all(map(_RULE.fullmatch, row)) else row for row in rows]
    while rows and not rows[-1]:
        rows.pop()
    return Grid(rows, range(1, len(rows) + 1), delimiter=delimiter, remarks=remarks)


def _spaced(text: str, options: ReadOptions) -> Grid:
    """The lines that networkx's write_edgelist gives, with or without attribute dictionaries.

    Its own reader would merge parallel edges, reorder them, and skip short lines in silence.
    """
    if text.startswith("%%MatrixMarket"):
        raise InputError("", "is a Matrix Market file, which --format mtx reads")
    lines = {
        number: line
        for number, line in enumerate(map(str.strip, split_lines(text)), 1)
        if line and line[0] not in "#%"
    }
    grid = Grid([], list(lines), "line", " ")
    if next(iter(lines.values()), "").endswith("}"):
        return _with_attributes(grid, lines)
    split = _words if '"' in text or "#" in text else str.split
    grid.rows = list(map(split, lines.values()))
    if len(set(map(len, grid.rows))) > 1 and split is str.split:
        # In aligned columns, one space is part of a name.
        aligned = list(map(_GAP.split, lines.values()))
        if len(aligned[0]) > 1 and len(set(map(len, aligned))) == 1:
            grid.rows = aligned
    is_edge_list = options.format == "edges" and not options.header and grid.rows
    if is_edge_list and header_score(grid.rows[0], options) < 2:
        grid.header = ["source", "target", "weight"][: max(2, *map(len, grid.rows))]
    elif options.format != "edges" and grid.rows and options.header_row is None:
        has_header = header_score(grid.rows[0], options) > 1
        if not has_header or "weight" in match(grid.rows[0], options).candidates:
            join_words(grid, options, has_header=has_header)
    return grid


def _words(line: str) -> list[str]:
    return [inside or word for inside, comment, word in _WORD.findall(line) if not comment]


def _with_attributes(grid: Grid, lines: dict[int, str]) -> Grid:
    edges = []
    for number, line in lines.items():
        found = _ATTRIBUTES.fullmatch(line)
        if not found or len(ends := _words(found[1])) != 2:
            expected = "expected two vertices and their attributes, as in a b {'weight': 3}"
            raise InputError(f"line {number}", f"{expected}; found {quoted(line)}")
        attributes = {key: value.strip("'\" ") for key, value in _PAIR.findall(found[2])}
        edges.append((ends[0], ends[1], attributes))
    return replace(edge_grid(edges), numbers=grid.numbers, unit="line")
