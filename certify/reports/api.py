"""`report` and `export`: a certificate for people, papers and other checkers."""

from __future__ import annotations

import html
from collections.abc import Iterator
from dataclasses import dataclass, replace

from certify.answers.certificate import Certificate, IndependenceTest
from certify.answers.results import Result
from certify.reports.content import Section
from certify.values.errors import InputError
from certify.values.files import PathLike, write_atomically
from certify.values.names import suggestion
from certify.values.numbers import quoted
from checkers import Verdict

Shown = Certificate | Result | PathLike


@dataclass(frozen=True, repr=False)
class Report:
    """A page that needs no network. `pictures` holds each of its pictures by name, as SVG."""

    html: str
    verdict: Verdict
    pictures: dict[str, str]

    def save(self, path: PathLike) -> None:
        """Write the page atomically."""
        write_atomically(path, self.html)

    def __repr__(self) -> str:
        return f"<Report: {self.verdict.status}; pictures: {', '.join(self.pictures) or 'none'}>"

    def _repr_html_(self) -> str:
        # A frame keeps the page's style out of the notebook.
        style = "width: 100%; height: 640px; border: 0"
        return f'<iframe style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'


def _checked(given: Shown, oracle: IndependenceTest | None) -> Certificate:
    """Checked afresh, since a caller may have changed the data of a certificate in memory."""
    if isinstance(given, Result):
        given = given.certificate
    if isinstance(given, Certificate):
        fresh = Certificate.of(given.data, oracle=oracle or given.oracle)
        return replace(given, verdict=fresh.verdict, oracle=fresh.oracle)
    return Certificate.load(given, oracle=oracle)


def _sections(certificate: Certificate) -> Iterator[Section]:
    from certify.reports.views import VIEWS
    from certify.reports.views.refusal import refusal

    return (VIEWS[certificate.kind] if certificate.verdict else refusal)(certificate)


def report(certificate: Shown, *, oracle: IndependenceTest | None = None) -> Report:
    """Check a certificate, and make a page of the answer, with the verdict and the proof below.

    A refused certificate gets a page too, which shows the failing step.

    >>> from certify import Uniform, partition
    >>> report(partition(Uniform("abcd", 2), weights=[4, 3, 2, 1], k=2))
    <Report: verified; pictures: loads, sweep...>
    """
    from certify.reports.page import render

    checked = _checked(certificate, oracle)
    sections = list(_sections(checked))
    pictures = {section.name: section.svg for section in sections if section.svg}
    return Report(render(checked, sections), checked.verdict, pictures)


class Refused(InputError):
    """Only what is proved can be exported."""

    def __init__(self, verdict: Verdict) -> None:
        super().__init__("certificate", f"it is not verified: {verdict}")
        self.verdict = verdict


def export(
    certificate: Shown,
    *,
    vipr: bool = False,
    latex: bool = False,
    svg: str | None = None,
    coq: bool = False,
    oracle: IndependenceTest | None = None,
) -> str:
    """Check a certificate, and give the text of it in one other format.

    `vipr` is a case tree in VIPR 1.1, `latex` the claim and the instance's tables, `svg` the
    name of a picture of the report, and `coq` a file in which Coq proves the claim.
    """
    if bool(vipr) + bool(latex) + bool(coq) + (svg is not None) != 1:
        raise InputError("export", "give exactly one of --coq, --vipr, --latex and --svg PICTURE")
    checked = _checked(certificate, oracle)
    if not checked.verdict:
        raise Refused(checked.verdict)
    if coq:
        from certify.exports.coq import standalone, theorem_of

        return standalone(theorem_of(checked.data))
    if vipr:
        from certify.exports.vipr import to_vipr

        return to_vipr(checked)
    if svg is None:
        from certify.reports.latex import to_latex

        return to_latex(checked)
    names = []
    for section in (section for section in _sections(checked) if section.svg):
        if section.name == svg:
            return section.svg + "\n"
        names.append(section.name)
    cause = f"there is no picture {quoted(svg)}, only {', '.join(names) or 'none'}"
    raise InputError("svg", cause + suggestion(svg, names))


def for_notebook(certificate: Certificate, summary: str) -> str:
    """HTML of a few words and the certificate's first picture."""
    pictures = (section.svg for section in _sections(certificate) if section.svg)
    return f"<pre>{html.escape(summary)}</pre>{next(pictures, '')}"
