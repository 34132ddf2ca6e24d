"""A column or a table of numbers, rounded so that it still adds up."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.exports.coq.matroids import Elements
from certify.exports.coq.syntax import annotated, listed, name, rational
from certify.exports.coq.theorem import Theorem

Columns = Sequence[Sequence[mpq]]


def _define_table(theorem: Theorem, words: str, called: str, rows: Elements, table: Columns) -> str:
    lines = (listed(map(rational, row)) for row in zip(*table, strict=True))
    body = f"{rows.column(lines)}%Q" if table else "[]"
    return theorem.define(words, f"{called} : list (list Q)", body)


def _state_total(theorem: Theorem, called: str, words: str, table: str, total: mpq) -> None:
    statement = f"total_on (cell {table}) (all_cells given_shape) == {rational(total)}"
    theorem.compute(called, words, statement, "check_total")


def _state_changes(theorem: Theorem, of: str, exact: str, change: mpq) -> None:
    theorem.compute(
        f"{of}s_change",
        f"The sum of the changes in the {of}s.",
        f"changes (each_{of} given_shape) (cell {exact}) (cell rounded_table)"
        f" == {rational(change)}",
        "check_changes",
    )


def _state_tie(
    theorem: Theorem, rows: Elements, table: str, step: mpq, moves: Sequence[mpq]
) -> None:
    """In one column: the rows with equal remainders of which only some go up."""
    remainders = [-move % step for move in moves]
    up, down = (
        {remainders[i]: i for i, move in enumerate(moves) if sign * move > 0} for sign in (1, -1)
    )
    for remainder in sorted(up.keys() & down.keys())[:1]:
        members = (row for row, own in zip(rows.names, remainders) if own == remainder)
        theorem.define("The rows that tie.", "tied : list Z", rows.members(members))
        rest = f"let v := cell {table} i 0 in v - just_below {rational(step)} v"
        high, low = (f"{side[remainder]} 0" for side in (up, down))
        theorem.check(
            "tie_given",
            "They have the same remainder, and one of them goes up while another goes down.",
            f"farthest {rational(remainder)} (map (fun i => {rest}) tied) == 0 /\\\n"
            f"     (held tied [{up[remainder]}; {down[remainder]}] = 2)%Z /\\\n"
            f"     cell {table} {high} < cell rounded_table {high} /\\\n"
            f"     cell rounded_table {low} < cell {table} {low}",
        )
        theorem.needs.append("WeightWords")


def rounded_numbers(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, rows, scores = Theorem(["Numbers"]), Elements(instance), instance["scores"]
    exact = [list(map(mpq, score["weights"])) for score in scores]
    rounded = [list(map(mpq, column)) for column in claim["rounded"]]
    step, total, height = mpq(claim["step"]), mpq(claim["total"]), len(rows.names)
    columns = annotated((str(j), name(score["name"])) for j, score in enumerate(scores))
    theorem.define(
        "Rows and columns.", "given_shape : shape", f"Shape (range {height})\n  {columns}"
    )
    table = _define_table(theorem, "The numbers.", "given_table", rows, exact)
    exact_total = sum(map(sum, exact), mpq(0))
    _state_total(theorem, "exact_total", "The total of the numbers.", table, exact_total)
    if claim.get("in_proportion"):
        factor = total / exact_total
        body = f"map (map (fun v => v * {rational(total)} / {rational(exact_total)})%Q) {table}"
        theorem.check("shares_valid", "None is negative.", f"0 <= smallest (concat {table})")
        table = theorem.define("Their exact shares of the total.", "shares : list (list Q)", body)
        exact, exact_total = [[v * factor for v in column] for column in exact], total
    _define_table(theorem, "The answer.", "rounded_table", rows, rounded)
    arguments = f"given_shape {rational(step)} (cell {table}) (cell rounded_table)"
    theorem.check("step_given", "The step.", f"0 < {rational(step)}")
    words = "Each cell, and each line's total, goes to the multiple of it just below or above."
    theorem.compute("table_rounded", words, f"rounds {arguments}", "check_rounds")
    _state_total(theorem, "total_given", "The total of the answer.", "rounded_table", total)
    nearest = f"just_below {rational(step)} ({rational(exact_total)} + {rational(step)} / 2)"
    words = "That is the multiple nearest to the exact total, a half going up."
    theorem.check("total_nearest", words, f"{nearest} == {rational(total)}")

    moves = [[b - a for a, b in zip(*pair)] for pair in zip(exact, rounded)]
    lines = [*map(sum, zip(*moves)), *map(sum, moves)]
    _state_changes(theorem, "line", table, sum(map(abs, lines), mpq(0)))
    _state_changes(theorem, "cell", table, mpq(claim["distance"]))
    *prices, for_total = proof["prices"]
    hints = " ".join(map(theorem.hint_rationals, (prices[:height], prices[height:])))
    theorem.compute(
        "least_changes",
        "No other such rounding does better.",
        f"changes_least {arguments}",
        f"check_least_changes {hints} {rational(for_total)} _ _ _ _ table_rounded",
    )
    if len(moves) == 1:
        _state_tie(theorem, rows, table, step, moves[0])
    return theorem
