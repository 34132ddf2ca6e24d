"""A family whose bounds tend to a limit: those bounds, and how a member is built."""

from __future__ import annotations

from collections.abc import Iterator

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate
from certify.problems.discrepancies import bound_at
from certify.reports.content import PageTable, Section, formula
from certify.reports.drawing.canvas import BLUE, GREY
from certify.reports.drawing.plots import Curve, curves

LAST_DRAWN = 100
_LN_2 = mpq(693_147, 10**6)  # to far less than a pixel

_LADDER = (
    "A basis takes one element of each group. A ladder has the rungs k − 1 down to 4. Rung j is a"
    " group of two neighbours: one with the weight and share below, and one of weight 1."
)
_CONSTRUCTIONS = {
    "prefix-gap": (
        "A job of size 1 is shared equally by k machines, and each of them gets trap 2k. Trap j for"
        " a machine takes a new partner. It has the rungs j + 1 to 2k, a last job of size 1, and"
        " trap j − 1 for each of the two. These are the machine's sizes and shares; the partner has"
        " the rest of each job, with size 1."
    ),
    "prefix-bases": (
        f"{_LADDER} One more group has k elements of weight 1, each between a reversed ladder and a"
        " ladder."
    ),
    "prefix-bases-cost": (
        f"{_LADDER} Before the ladder stands a group with an element of weight 0 and cost 1, and a"
        " free one of weight 1 and share 1/k."
    ),
}


def limit_of(claim: claims.FamilyLimitClaim) -> str:
    return f"{claim['base']} + ln 2" if claim["harmonic"] else f"{claim['base']}"


def bound_in_k(claim: claims.FamilyLimitClaim) -> str:
    shortfall = mpq(claim["shortfall"])
    under = "k" if shortfall.denominator == 1 else f"({shortfall.denominator}k)"
    bound = f"{claim['base']} {'+' if shortfall < 0 else '−'} {abs(shortfall.numerator)}/{under}"
    return f"{bound} + 1/(k + 1) + … + 1/(2k)" if claim["harmonic"] else bound


def family_limit(certificate: Certificate) -> Iterator[Section]:
    claim, formulas, title = (
        certificate.claim_as(claims.FamilyLimitClaim),
        dict(certificate.instance),
        "The bound for each k",
    )
    base, shortfall, harmonic = mpq(claim["base"]), mpq(claim["shortfall"]), claim["harmonic"]
    members = range(claim["from_k"], LAST_DRAWN + 1)
    bounds = [(mpq(k), bound_at(base, shortfall, harmonic, k)) for k in members]
    limit = [(mpq(k), base + _LN_2 * harmonic) for k in (0, LAST_DRAWN)]
    lines = [Curve("bound", bounds, BLUE), Curve(f"limit {limit_of(claim)}", limit, GREY, True)]
    yield Section("bounds", title, picture=curves(title, lines, ("k", "discrepancy")))
    text = _CONSTRUCTIONS[formulas.pop("family")]
    rows = [(field.replace("_", " "), formula(forms)) for field, forms in formulas.items()]
    yield Section("construction", "Member k", text, table=PageTable.of(["number", "for j"], rows))
    room = (
        "A load's room is the bound minus its error. By induction on j, no rounding gets past trap"
        f" or ladder j with a room of at most {formula(certificate.proof['room'])}."
    )
    yield Section("proof", "The proof", room, folded=True)
