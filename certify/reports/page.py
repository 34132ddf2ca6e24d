"""One self-contained HTML page for a certificate, verified or refused."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterable
from functools import cache
from itertools import islice

from gmpy2 import mpq
from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from certify import __version__
from certify.certificate import Certificate
from certify.display import listing, printable
from certify.numbers import show
from certify.reports.content import Section, Table, Value
from certify.reports.instance_tables import instance_tables

MOST_ROWS = 100
MOST_TABLES = 30
# A table of up to this many rows starts unfolded.
SHORT_TABLE = 12
_MOST_CHARACTERS = 2100


def _words(text: str) -> str:
    return printable(text[:_MOST_CHARACTERS]) + "…" * (len(text) > _MOST_CHARACTERS)


def _cell(value: Value) -> str:
    if isinstance(value, str):
        return _words(value)
    if isinstance(value, int | mpq):
        return show(value)
    return listing([entry if isinstance(entry, str) else str(entry) for entry in value], 240)


def _first_rows(table: Table) -> list[list[tuple[str, bool]]]:
    """Each cell's text, and whether it is a number."""
    rows = islice(table.rows, MOST_ROWS)
    return [[(_cell(value), isinstance(value, int | mpq)) for value in row] for row in rows]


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
    environment.filters |= {"words": _words, "first_rows": _first_rows, "address": _data_address}
    return environment.get_template("page.html")


def render(certificate: Certificate, sections: Iterable[Section]) -> str:
    tables = instance_tables(certificate.instance) if certificate.verdict else iter(())
    return _template().render(
        verdict=certificate.verdict,
        sections=sections,
        instance=list(islice(tables, MOST_TABLES)),
        instance_is_cut=next(tables, None) is not None,
        short_table=SHORT_TABLE,
        version=__version__,
    )
