"""The claim and the instance as LaTeX that needs no package."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from gmpy2 import mpq

from certify.answers.certificate import Certificate
from certify.reports.content import PageTable, Value
from certify.reports.instance_tables import instance_tables
from certify.values.display import printable

# A tabular cannot break across pages, so a long table becomes several.
ROWS_PER_TABULAR = 40
_LONG_CELL = 40

_ESCAPES = str.maketrans(
    {
        **{sign: "\\" + sign for sign in "#$%&_{}"},
        # After a row's \\ these two would be read as its arguments.
        **{sign: "{" + sign + "}" for sign in "[*"},
        **{sign: f"${sign}$" for sign in "<>|"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "`": r"\textasciigrave{}",
        '"': r"\texttt{\char34}",
        "−": "$-$",
        "′": "$'$",
        **{"≤": r"$\le$", "≥": r"$\ge$", "·": r"$\cdot$", "→": r"$\to$", "γ": r"$\gamma$"},
    }
)


def escaped(text: str) -> str:
    """`text` as text, whatever it holds."""
    written = printable(text).translate(_ESCAPES)
    # Hyphens in a row would merge into a dash.
    return re.sub("-(?=-)", "-{}", written).replace("–", "--")


def _cell(value: Value) -> str:
    if isinstance(value, str):
        return escaped(value)
    return f"${value}$" if isinstance(value, int | mpq) else ", ".join(map(_cell, value))


def _tabulars(table: PageTable) -> Iterator[str]:
    rows = iter(table.rows)
    while chunk := list(islice(rows, ROWS_PER_TABULAR)):
        cells = [list(map(_cell, row)) for row in chunk]
        layout = ""
        for values, written in zip(zip(*chunk), zip(*cells)):
            if any(isinstance(value, int | mpq) for value in values):
                layout += "r"
            else:
                layout += r"p{0.5\linewidth}" if max(map(len, written)) > _LONG_CELL else "l"
        header, *body = (" & ".join(row) + r" \\" for row in [map(escaped, table.header), *cells])
        lines = [rf"\begin{{tabular}}{{{layout}}}", r"\hline", header, r"\hline", *body, r"\hline"]
        yield "\n".join([r"\begin{center}", *lines, r"\end{tabular}", r"\end{center}"])


def to_latex(certificate: Certificate) -> str:
    """A fragment for \\input: what the checker verified, in its words, and the whole instance."""
    verdict = certificate.verdict
    statements = (escaped(s).replace(r"d\_max", r"$d_{\max}$") for s in verdict.statements)
    blocks = [
        f"% Written by certify from a verified certificate of kind {verdict.kind}.\n"
        f"% The instance's SHA-256 is {verdict.sha256}.",
        "\n".join([r"\paragraph{Claim.}", *statements]),
        r"\paragraph{Instance.}",
    ]
    for caption, table in instance_tables(certificate.instance):
        blocks += [escaped(caption), *(_tabulars(table) if table else ())]
    return "\n\n".join(blocks) + "\n"
