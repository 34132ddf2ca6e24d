"""One self-contained HTML page for a certificate, verified or refused."""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice
from typing import Literal, NamedTuple

from gmpy2 import mpq
from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup, escape

from certify import __version__
from certify.answers.certificate import Certificate
from certify.reports.content import Amount, PageTable, Section, Value
from certify.reports.headlines import headline
from certify.reports.instance_tables import instance_tables
from certify.values.display import printable
from certify.values.numbers import show

MOST_ROWS = 100
MOST_TABLES = 30
# A table of up to this many rows starts unfolded.
SHORT_TABLE = 12
# The names that a cell lists. An answer shares many more among its rows, and folds long lists.
MOST_NAMES, MOST_NAMES_OF_AN_ANSWER = 24, 2000
_MOST_CHARACTERS, _LONGEST_NAME = 2100, 120
# A cell with more characters than this may break anywhere, unless it is a number.
_LONG_CELL = 24
# The characters that a row of a table has room for on a telephone.
_NARROW_TABLE = 36
# A browser may break a line inside these: 1h 30m, 3/2, 1e-09.
_BREAKABLE_NUMBER = re.compile(r"(\d+[hm](?: [\d.]+[ms]\b)+|-?\d[\d.]*(?:/|e[-+])\d+)")


class PageCell(NamedTuple):
    content: Markup
    style: Literal["", "number", "names", "long"]


def _words(text: str) -> str:
    return printable(text[:_MOST_CHARACTERS]) + "…" * (len(text) > _MOST_CHARACTERS)


def _whole(text: str) -> Markup:
    return Markup('<span class="whole">{}</span>').format(text)


def _prose(text: str) -> Markup:
    pieces = _BREAKABLE_NUMBER.split(_words(text))
    return Markup().join(_whole(piece) if at % 2 else piece for at, piece in enumerate(pieces))


def _cell(value: Value, most_names: int) -> PageCell:
    if isinstance(value, Amount | int | mpq):
        return PageCell(escape(value if isinstance(value, str) else show(value)), "number")
    if isinstance(value, str):
        return PageCell(escape(_words(value)), "long" if len(value) > _LONG_CELL else "")
    names = [name if isinstance(name, str) else show(name) for name in value[:most_names]]
    names = [_words(name[:_LONGEST_NAME]) + "…" * (len(name) > _LONGEST_NAME) for name in names]
    written = [f"{name}," for name in names[:-1]] + names[-1:]
    written += [f"and {len(value) - len(names):,} more"] * (len(value) > len(names))
    spans = list(map(_whole, written))
    if len(spans) <= 2 * MOST_NAMES:
        return PageCell(Markup(" ").join(spans), "names")
    first, rest = (Markup(" ").join(part) for part in (spans[:MOST_NAMES], spans[MOST_NAMES:]))
    fold = Markup("{} <details><summary>{:,} more</summary>{}</details>")
    return PageCell(fold.format(first, len(value) - MOST_NAMES, rest), "names")


def _first_rows(table: PageTable) -> list[list[PageCell]]:
    rows = list(islice(table.rows, MOST_ROWS))
    most = max(MOST_NAMES, table.leads * MOST_NAMES_OF_AN_ANSWER // (len(rows) or 1))
    return [[_cell(value, most) for value in row] for row in rows]


def _needs_cards(header: Sequence[str], rows: list[list[PageCell]]) -> bool:
    """Whether a telephone has no room for the columns side by side."""
    columns = zip(header, zip(*rows))
    widths = (max(len(title), *(len(cell.content) for cell in cells)) for title, cells in columns)
    return rows[0][-1].style == "names" or sum(width + 1 for width in widths) > _NARROW_TABLE


def _data_address(svg: str) -> str:
    return "data:image/svg+xml;base64," + b64encode(svg.encode()).decode()


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("certify.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"words": _words, "prose": _prose}
    environment.filters |= {"first_rows": _first_rows, "address": _data_address}
    return environment.get_template("page.html")


def render(certificate: Certificate, sections: Iterable[Section]) -> str:
    tables = instance_tables(certificate.instance) if certificate.verdict else iter(())
    return _template().render(
        verdict=certificate.verdict,
        headline=headline(certificate) if certificate.verdict else None,
        notes=certificate.notes,
        sections=list(sections),
        instance=list(islice(tables, MOST_TABLES)),
        instance_is_cut=next(tables, None) is not None,
        short_table=SHORT_TABLE,
        needs_cards=_needs_cards,
        long_cell=_LONG_CELL,
        version=__version__,
    )
