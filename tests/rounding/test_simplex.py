"""The general LP solver: each answer is tested through its own certificate."""

import random

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.engines.lp import Infeasible, LinearProgram, Optimal, Unbounded
from certify.engines.lp.program import Start
from certify.engines.lp.simplex import Simplex

NUMBERS = st.integers(-3, 3) | st.sampled_from([mpq(1, 3), 10**40, 10**40 + 1, mpq(-1, 10**30)])


@st.composite
def limits(draw):
    low, high = sorted([draw(NUMBERS), draw(NUMBERS)])
    return draw(st.sampled_from([(low, high), (low, None), (None, high), (low, low), (None, None)]))


@st.composite
def programs(draw):
    program = LinearProgram()
    width = draw(st.integers(0, 5))
    for _ in range(width):
        program.add_column(draw(NUMBERS), *draw(limits()))
    for _ in range(draw(st.integers(0, 5))):
        program.add_row({j: draw(NUMBERS) for j in range(width)}, *draw(limits()))
    return program


def sides(program, values):
    yield from zip(values, program.lower, program.upper, strict=True)
    for row in program.rows:
        yield sum(a * values[j] for j, a in row.entries.items()), row.lower, row.upper


def assert_proved(program, answer):
    if isinstance(answer, Infeasible):
        assert program.dual_bound(answer.duals, with_costs=False) > 0
        return
    for value, lower, upper in sides(program, answer.values):
        assert lower is None or lower <= value
        assert upper is None or value <= upper
    if isinstance(answer, Optimal):
        cost = sum(c * v for c, v in zip(program.costs, answer.values, strict=True))
        assert cost == answer.objective == program.dual_bound(answer.duals)
        return
    assert sum(c * v for c, v in zip(program.costs, answer.ray, strict=True)) < 0
    for rate, lower, upper in sides(program, answer.ray):
        assert lower is None or rate >= 0
        assert upper is None or rate <= 0


@settings(max_examples=200, deadline=None, derandomize=True)
@given(programs(), st.sets(st.integers(0, 9)), st.sets(st.integers(0, 9)))
def test_every_start_leads_to_a_proved_answer(program, basic, at_upper):
    size = len(program.costs) + len(program.rows)
    start = Start(frozenset(v for v in basic if v < size), frozenset(at_upper))
    assert_proved(program, program.solve())
    assert_proved(program, program.solve(guided=False))
    assert_proved(program, Simplex(program, start, lambda: None).solve())


@pytest.mark.parametrize("seed", range(4))
def test_long_degenerate_runs_agree_with_the_guided_answer(seed):
    rng = random.Random(seed)
    program = LinearProgram()
    for _ in range(70):
        program.add_column(rng.randint(-2, 2) * (seed % 2), 0, 1)
    for _ in range(40):
        entries = {j: rng.randint(1, 2) for j in rng.sample(range(70), 6)}
        program.add_row(entries, *[mpq(sum(entries.values()), 2)] * 2)
    alone = program.solve(guided=False)
    assert alone.pivots > 30
    assert_proved(program, alone)
    assert alone.objective == program.solve().objective


def test_a_vertex_that_highs_wrongly_calls_optimal_is_corrected():
    corrections = 0
    for cheaper in (0, 1):
        program = LinearProgram()
        for column in (0, 1):
            program.add_column(10**40 - (column == cheaper), 0, None)
        program.add_row({0: 1, 1: 1}, 1, 1)
        answer = program.solve()
        assert answer.values[cheaper] == 1
        # HiGHS sees the same floats both times, so it is wrong exactly once.
        assert (program.guide.values()[cheaper] == 0) == (answer.pivots > 0)
        corrections += answer.pivots > 0
    assert corrections == 1


def test_a_program_that_highs_wrongly_calls_feasible_is_refuted():
    program = LinearProgram()
    program.add_column(1, 0, 1)
    program.add_row({0: 1}, 1 + mpq(1, 10**30), None)
    assert program.guide.run(None)
    answer = program.solve()
    assert isinstance(answer, Infeasible)
    assert_proved(program, answer)


def test_numbers_of_ten_thousand_digits():
    huge = mpq(10) ** 10_000
    program = LinearProgram()
    program.add_column(-huge, 0, huge * huge)
    program.add_row({0: 1 / huge}, None, 3)
    assert program.solve().objective == -3 * huge * huge


def test_a_variable_without_bounds_ends_at_a_vertex():
    program = LinearProgram()
    program.add_column(0, None, None)
    program.add_row({0: 1}, -2, None)
    assert program.solve(guided=False).values == [-2]


def test_a_program_can_be_changed_between_solves():
    program = LinearProgram()
    x = program.add_column(-1)
    assert isinstance(program.solve(), Unbounded)
    loose, tight = program.add_row({x: 2}, upper=9), program.add_row({x: 3}, upper=7)
    assert program.solve().values == [mpq(7, 3)]
    program.remove_rows([tight])
    assert program.solve().duals[loose] == mpq(-1, 2)
    program.set_bounds(x, 0, 4)
    assert program.solve().values == [4]


def test_crossed_limits_and_unknown_columns_are_refused():
    with pytest.raises(ValueError, match="lower limit 2 is above the upper limit 1"):
        LinearProgram().add_column(0, 2, 1)
    with pytest.raises(ValueError, match="column outside"):
        LinearProgram().add_row({0: 1})
