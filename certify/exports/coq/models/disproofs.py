"""A refutation of any form, as a `disproof` of Disproofs.v."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, repeat

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.engines.splitting.capped import Capped, ceiling, floor
from certify.engines.splitting.merging import equal_elements
from certify.exports.coq.models.parts import by_parts
from certify.exports.coq.models.programs import by_cases
from certify.exports.coq.models.puzzles import PuzzleTerms
from certify.exports.coq.syntax import flag, integers, quick_integer
from certify.exports.coq.theorem import Theorem
from certify.models.matroids import Matroid
from certify.models.splits.model import ZERO


def matroid_of(instance: Json) -> Matroid | None:
    from certify.inputs import matroid_problem

    if "matroid" not in instance:
        return None
    return matroid_problem({key: instance[key] for key in ("elements", "matroid")}).matroid


def windows(theorem: Theorem, proof: Json) -> str:
    """The counts and the windows of a bound by counting and prices."""

    def window(given: Json) -> str:
        lightest, heaviest = map(quick_integer, given["loads"])
        prices = theorem.hint_list("Z", map(quick_integer, given["prices"]))
        counted = flag(given["counted"])
        return theorem.hint("window", f"Window {lightest} {heaviest} {counted} {prices}")

    listed = theorem.hint_list("window", map(window, proof["windows"]))
    return f"{integers(proof['heaviest'])} {listed}"


def _by_windows(puzzle: PuzzleTerms, proof: Json) -> str:
    puzzle.theorem.needs.append("ModelWindows")
    row = puzzle.rows[puzzle.question.first_row(len(puzzle.caps) - 1) + proof["measure"]]
    arguments = f"({row.bands[0]}) {windows(puzzle.theorem, proof)}"
    return f"(Refuter _ (fun P F => by_model_windows P F {arguments}))"


def disproof(
    theorem: Theorem,
    question: Capped,
    proof: Json,
    below: mpq | None = None,
    shifts: Sequence[mpq] = (),
) -> str:
    """Define it among the hints, and give its name.

    An objective beyond the question's caps is less than `below`. In the model that Coq reads, the
    values of each spread's measure are greater by its entry of `shifts`.
    """
    theorem.needs.append("Disproofs")
    caps = [floor(cap / unit) for cap, unit in zip(question.caps, question.units)]
    if below is not None:
        caps.append(ceiling(below / question.unit) - 1)
    merged = proof.get("merged", False)
    lots = equal_elements(question) if merged else [[e] for e in range(question.model.size)]
    puzzle = PuzzleTerms(theorem, question, caps, lots)
    if "windows" in proof:
        refuter = _by_windows(puzzle, proof)
    else:
        refuter = by_parts(puzzle, proof["steps"]) if "steps" in proof else by_cases(puzzle, proof)
    scales = zip(puzzle.spread_units, chain(shifts, repeat(ZERO)))
    fields = puzzle.written(), puzzle.translation(not merged, scales), refuter
    return theorem.hint("disproof", f"Disproof {' '.join(fields)}")
