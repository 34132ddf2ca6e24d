"""Numbers in proportion to a given total, such as seats for votes, and the ties among them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate, Json
from certify.answers.notation import in_notation
from certify.inputs import read_amount
from certify.inputs.cells.numerals import numeral
from certify.models.instances import Score
from certify.values.display import listing
from certify.values.errors import InputError
from certify.values.numbers import nonnegative, quoted, rational, show
from certify.values.written import Notation


def read_total(given: Any, scores: Sequence[Score]) -> tuple[mpq, Notation]:
    """The total, and how its shares are written. It has its own unit: money may go by hours."""
    found = numeral(given.strip()) if isinstance(given, str) else None
    unit = found.symbol if found and not set(found.symbol) & set(" :") else ""
    notation = Notation(unit=unit, decimal_comma=any(s.notation.decimal_comma for s in scores))
    return nonnegative(read_amount(given, notation, "total"), "total"), notation


def quotas(scores: Sequence[Score], names: Sequence[str], total: mpq, way: Notation) -> list[Score]:
    """Each number's exact share of the total."""
    for score in scores:
        for name, value in zip(names, score.values):
            if value < 0:
                cause = f"{quoted(name)} has {show(value)}, and nothing negative has a share"
                raise InputError("total", cause)
    if len({replace(s.notation, fractions=False, decimal_comma=False) for s in scores}) > 1:
        raise InputError("total", "the columns are in different units; write all in one")
    if not (whole := sum(sum(score.values) for score in scores)):
        raise InputError("total", "every number is 0, so there are no proportions")
    return [Score(s.name, [value * total / whole for value in s.values], way) for s in scores]


def exact_columns(certificate: Certificate) -> list[list[mpq]]:
    """The numbers that a certificate rounds."""
    columns = [list(map(mpq, score["weights"])) for score in certificate.instance["scores"]]
    if not certificate.claim_as(claims.RoundedNumbersClaim).get("in_proportion"):
        return columns
    factor = mpq(certificate.claim_as(claims.RoundedNumbersClaim)["total"]) / sum(map(sum, columns))
    return [[value * factor for value in column] for column in columns]


def tie_of(certificate: Certificate) -> tuple[list[str], list[str]]:
    """In one column, the rows of one remainder that went up, and those that did not."""
    exact, *others = exact_columns(certificate)
    step, rounded = (
        mpq(certificate.claim_as(claims.RoundedNumbersClaim)["step"]),
        map(mpq, certificate.claim_as(claims.RoundedNumbersClaim)["rounded"][0]),
    )
    rows = [(y > x, x % step) for x, y in zip(exact, rounded)]
    least = min((remainder for up, remainder in rows if up), default=None)
    names = certificate.instance["elements"]
    raised, passed = (
        [name for name, row in zip(names, rows) if row == (up, least)] for up in (True, False)
    )
    return (raised, passed) if passed and not others else ([], [])


def tie_in_words(certificate: Certificate) -> list[str]:
    raised, passed = tie_of(certificate)
    if not raised:
        return []
    went = f"{listing(raised)} went up, and {listing(passed)} did not"
    return [f"There is a tie: with equal remainders, {went}. Any {len(raised):,} of them could."]


def require_same_total(certificate: Json, total: Any, scores: Sequence[Score]) -> None:
    """Refuse a certificate that shares out another total. Without one, it is the numbers' sum."""
    claim, own = certificate["claim"], sum((sum(score.values) for score in scores), mpq(0))
    wanted, way = (own, None) if total is None else read_total(total, scores)
    stated = rational(claim.get("total"), "total") if claim.get("in_proportion") else own
    if wanted != stated:
        given = "not given" if total is None else in_notation(wanted, way)
        cause = f"is {given}, but the certificate shares out {in_notation(stated, way)}"
        raise InputError("--total", cause)
