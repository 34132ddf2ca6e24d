"""What a hunt found, in words."""

from __future__ import annotations

from certify.answers import claims
from certify.hunting.conjectures import Record
from certify.hunting.hunts.gabow_hunt import GabowHunt
from certify.hunting.hunts.ratio_hunt import RatioHunt
from certify.values.display import counted
from certify.values.numbers import fraction, show


def of_ratio_hunt(hunt: RatioHunt) -> list[str]:
    best, (space, start, origin) = hunt.best, hunt.start
    conjecture = space.conjecture
    lines = [
        f"Best ratio for {conjecture.name}: {_ratio(best)}, with {best.parts}.",
        f"That is {conjecture.measure}.",
    ]
    if conjecture.name == "multi-row":
        k, sparsity = conjecture.rules.k, conjecture.rules.sparsity
        guard = show(best.certificate.claim_as(claims.DiscrepancyClaim)["largest"])
        lines.append(
            f"There are {k} parts, and at most {counted(sparsity, 'entry', 'entries')} in a column."
            f" The certificate is about {k} copies of the matroid with guard rows, and its own"
            f" ratio divides by their weight, {guard}."
        )
    else:
        lines += best.certificate.verdict.statements
    if origin:
        change = "This improves on" if best.ratio > start.ratio else "No improvement on"
        lines.append(f"{change} {origin}, whose ratio is {_ratio(start)}.")
        if hunt.finished and not space.can_vary(start):
            lines.append("It has too many roundings to be varied; trials began at random.")
    return lines


def _ratio(record: Record) -> str:
    return fraction(record.ratio) if record.exact else f"at least {fraction(record.ratio)}"


def of_gabow_hunt(hunt: GabowHunt) -> list[str]:
    if hunt.satisfied:
        return ["Found two bases with no serial exchange.", *hunt.certificate.verdict.statements]
    done, listed = len(hunt.finished), len(hunt.entries)
    scope = f"all {listed}" if done == listed else f"{done} of the {listed}"
    return [
        f"No counterexample to gabow in {scope} block matroids on up to 8 elements.",
        f"Serial exchanges were checked for {counted(hunt.pairs, 'pair')} of complementary bases.",
        "The certificate is that of one pair, of the highest rank and with the fewest exchanges.",
    ]
