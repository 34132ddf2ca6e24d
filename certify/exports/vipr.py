"""A case tree in the VIPR 1.1 format for integer programs, using complete reasons only.

A case is an assumption, a leaf a linear combination that is absurd, and a split an `uns`. A lemma
is derived once, under assumptions of its own, which each use discharges; so nothing is repeated.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from certify.answers.certificate import Certificate
from certify.engines.exact.model import Terms
from certify.exports.replay import Condition, Replay, read_condition, read_pairs, replay
from certify.values.errors import InputError
from certify.values.numbers import text

ABSURD = "L -1 0"
_PREAMBLE = """\
% Written by certify from a certificate about the instance with SHA-256
% {}.
% The objective is the {}. Rows are numbered as in docs/format/cases.md, after the bounds.
% Each variable after the objective is unbounded and defined by two rows, so it excludes nothing.
VER 1.1"""


def _vector(pairs: Iterable[tuple[int, Any]]) -> str:
    entries = [f"{index} {text(value)}" for index, value in pairs if value]
    return " ".join([str(len(entries)), *entries])


def _at_most(terms: Terms, limit: int) -> str:
    return f"L {text(limit)} {_vector(sorted(terms.items()))}"


def _bound(condition: Condition) -> str:
    return f"{'L' if condition.at_most else 'G'} {text(condition.bound)} 1 {condition.variable} 1"


class _Writer:
    """`source[at_most][v]` is the line that states the present bound of variable v."""

    def __init__(self, read: Replay) -> None:
        self.model, self.proof = model, proof = read.model, read.proof
        self.lines: list[str] = []
        self.source: tuple[dict[int, int], dict[int, int]] = {}, {}
        for variable in range(model.objective + 1):
            self.source[False][variable] = self._add(_bound(Condition(variable, False, 0)))
            if variable < model.objective:
                most = Condition(variable, True, model.high[variable])
                self.source[True][variable] = self._add(_bound(most))
        self.first_row = len(self.lines)
        first_sum = len(model.rows) - len(proof["sums"])
        for row in model.rows[:first_sum]:
            self._add(_at_most(row.terms, row.limit))
        self.given = len(self.lines)
        for row, summands in zip(model.rows[first_sum:], proof["sums"]):
            factors: Counter[int] = Counter()
            for number, factor in read_pairs(summands):
                factors[self.first_row + number] += factor
            self._add(_at_most(row.terms, row.limit), f"lin {_vector(factors.items())}")
        self.lemmas: list[tuple[int, list[tuple[Condition, int, int]]]] = []

    def _add(self, constraint: str, reason: str = "") -> int:
        number = len(self.lines)
        self.lines.append(f"c{number} {constraint}" + (f" {{ {reason} }} -1" if reason else ""))
        return number

    def _assume(self, condition: Condition) -> int:
        return self._add(_bound(condition), "asm")

    def _use(self, condition: Condition, line: int) -> int:
        """Make `line` the present bound, and return the one before."""
        lines = self.source[condition.at_most]
        before, lines[condition.variable] = lines[condition.variable], line
        return before

    def _with_bounds(self, row: int, sign: int = 1, but: int | None = None) -> str:
        """A row, with present bounds that cancel its variables."""
        terms = self.model.rows[row].terms
        bounds = [(self.source[a < 0][v], -a * sign) for v, a in terms.items() if v != but]
        return f"lin {_vector([(self.first_row + row, sign), *bounds])}"

    def derive(self) -> None:
        model = self.model
        below = Condition(model.objective, True, model.high[model.objective])
        supposed = self.source[True][model.objective] = self._assume(below)
        totals = range(model.objective + 1, len(model.names))
        for variable, row in zip(totals, model.equations[len(model.equations) - len(totals) :]):
            least = _bound(Condition(variable, False, model.low[variable]))
            most = _bound(Condition(variable, True, model.high[variable]))
            self.source[False][variable] = self._add(least, self._with_bounds(row, -1, variable))
            self.source[True][variable] = self._add(most, self._with_bounds(row + 1, 1, variable))
        for lemma in self.proof["lemmas"]:
            self._lemma(lemma)
        absurd = self._tree(self.proof["cases"])
        otherwise = self._assume(below.opposite())
        goal = f"G {text(below.opposite().bound * model.unit)} OBJ"
        reached = self._add(goal, f"lin 1 {otherwise} {text(model.unit)}")
        self._add(goal, f"uns {absurd} {supposed} {reached} {otherwise}")

    def _lemma(self, lemma: dict[str, Any]) -> None:
        conditions = map(read_condition, lemma["given"])
        given = [(c, self._assume(c), self._assume(c.opposite())) for c in conditions]
        before = [(condition, self._use(condition, line)) for condition, line, _ in given]
        self.lemmas.append((self._tree(lemma["cases"]), given))
        for condition, line in reversed(before):
            self._use(condition, line)

    def _cite(self, number: int) -> int:
        """Either a lemma's assumption holds, or its opposite contradicts a present bound."""
        absurd, given = self.lemmas[number]
        for condition, holds, fails in given:
            sign, known = 1 if condition.at_most else -1, self.source[condition.at_most]
            clash = self._add(ABSURD, f"lin 2 {known[condition.variable]} {sign} {fails} {-sign}")
            absurd = self._add(ABSURD, f"uns {absurd} {holds} {clash} {fails}")
        return absurd

    def _tree(self, steps: list[list[Any]]) -> int:
        """The line of the absurdity that a tree derives."""
        # Each open case: its condition, its line, the bound it replaced, and its finished sibling.
        cases: list[tuple[Condition, int, int, str | None]] = []

        def enter(condition: Condition, sibling: str | None) -> None:
            line = self._assume(condition)
            cases.append((condition, line, self._use(condition, line), sibling))

        for rule, argument in steps:
            if rule == "if":
                enter(read_condition(argument), None)
                continue
            if rule == "row":
                absurd = self._add(ABSURD, self._with_bounds(argument))
            else:
                absurd = self._cite(argument)
            while cases:
                condition, line, before, sibling = cases.pop()
                self._use(condition, before)
                if sibling is None:
                    enter(condition.opposite(), f"{absurd} {line}")
                    break
                absurd = self._add(ABSURD, f"uns {sibling} {absurd} {line}")
        return absurd


def to_vipr(certificate: Certificate) -> str:
    """A VIPR 1.1 file that proves the bounds of a discrepancy, makespan, spread or cost."""
    if certificate.verdict.ok and certificate.kind in ("family", "family-limit"):
        cause = "VIPR holds one fixed instance, not all k; export the certificate of one k"
        raise InputError("certificate", cause)
    if certificate.verdict.ok and certificate.kind == "no-solution":
        raise InputError("certificate", "the export holds a solution and a bound, and here is none")
    read = replay(certificate, plain=True)
    model, writer = read.model, _Writer(read)
    writer.derive()
    count, given = len(model.names), writer.given
    words = (re.sub("[^A-Za-z0-9]+", "_", name)[:48].strip("_") for name in model.names)
    sections = [
        _PREAMBLE.format(certificate.verdict.sha256, model.names[model.objective]),
        f"VAR {count}",
        *(f"v{number}_{word}" for number, word in enumerate(words)),
        f"INT {count}",
        " ".join(map(str, range(count))),
        "OBJ min",
        _vector([(model.objective, model.unit)]),
        f"CON {given} {writer.first_row}",
        *writer.lines[:given],
        f"RTP range {text(read.lower)} {text(read.upper)}",
        "SOL 1",
        f"best {_vector(enumerate(read.values))}",
        f"DER {len(writer.lines) - given}",
        *writer.lines[given:],
    ]
    return "\n".join(sections) + "\n"
