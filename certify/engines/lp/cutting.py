"""Cutting planes: add rank inequalities to a program until its optimum is in the polytope."""

from collections.abc import Iterable, Mapping, Sequence

from gmpy2 import mpq

from certify.engines.lp.flats import Cut, overfull_flats
from certify.engines.lp.membership import to_integers
from certify.engines.lp.placement import Mass
from certify.engines.lp.program import Infeasible, Optimal, reduced_costs
from certify.engines.lp.separation import Separator
from certify.engines.lp.solver import LinearProgram
from certify.models.matroids import Matroid
from certify.values.budget import Budget
from certify.values.errors import SolverFault

# Float points are read on this grid: fine, and exact for every denominator up to 6.
GRID = 120 << 24
# A float point must violate a cut by this much before the cut is worth adding.
NOTICEABLE = GRID // 10**6
# A smaller value of a float point is taken for 0.
NEGLIGIBLE = 1e-9
# A cut that is slack in so many solves in a row is dropped: sooner keeps the program small, and
# later saves finding it again.
IDLE_SOLVES = 5
# HiGHS is no longer asked once its basis needs more exact pivots than this.
TRUSTED_PIVOTS = 20


def solve_bounded(
    program: LinearProgram, budget: Budget, guided: bool = True
) -> Optimal | Infeasible:
    """Solve a program whose variables all have both bounds."""
    answer = program.solve(budget, guided=guided)
    if not isinstance(answer, Optimal | Infeasible):
        raise SolverFault("a program over a box came out unbounded")
    return answer


class CuttingPlanes:
    """Adds cuts in floats while that finds any, and then in rationals until there is none.

    `column` maps the free elements to the program's first columns, and `ones` are fixed at 1.
    """

    def __init__(
        self,
        matroid: Matroid,
        ones: set[int],
        column: dict[int, int],
        program: LinearProgram,
        budget: Budget,
    ) -> None:
        self._matroid, self._program, self._budget = matroid, program, budget
        self._ones, self._column, self._free = ones, column, list(column)
        self._first_row = len(program.rows)
        self.cuts: list[Cut] = []
        self._idle: dict[Cut, int] = {}
        self._retired: set[Cut] = set()

    def solve(self, inherited: Iterable[Cut], side_rows: int) -> Optimal | Infeasible:
        """The first `side_rows` rows are the caller's own; the others describe the polytope."""
        self._add(inherited)
        # Among tied optima HiGHS would wander from one point outside the polytope to the next.
        self._program.guide.break_ties()
        guided = True
        while True:
            while guided and (cuts := self._estimated_cuts(side_rows)):
                self._retire_idle()
                self._add(cuts)
            answer = solve_bounded(self._program, self._budget, guided)
            if isinstance(answer, Infeasible):
                return answer
            if not (cuts := self._exact_cuts(answer, side_rows)):
                return answer
            self._add(cuts)
            # When floats cannot tell the numbers apart, each of HiGHS's answers is far off.
            guided = guided and answer.pivots <= TRUSTED_PIVOTS

    def _exact_cuts(self, answer: Optimal, side_rows: int) -> list[Cut]:
        values, scale = to_integers(answer.values[: len(self._free)])
        mass, program = self._mass(values, scale), self._program
        reduced = reduced_costs(program.costs, program.rows[:side_rows], answer.duals[:side_rows])
        cuts = self._along(reduced, mass, scale, 0)
        return cuts or Separator(scale, self._budget).cuts(self._matroid, mass)

    def _along(
        self, reduced: Sequence[float] | Sequence[mpq], mass: Mass, scale: int, margin: int
    ) -> list[Cut]:
        """The sets that are tight at the optimum follow the order of the reduced costs.

        Cuts chosen by their violation alone take tens of times as many solves.
        """
        order = [self._free[j] for j in sorted(range(len(self._free)), key=reduced.__getitem__)]
        return overfull_flats(self._matroid, sorted(self._ones), order, mass, scale, margin)

    def _mass(self, values: Mapping[int, int], scale: int) -> dict[int, int]:
        mass = dict.fromkeys(sorted(self._ones), scale)
        return mass | {self._free[j]: amount for j, amount in values.items()}

    def _estimated_cuts(self, side_rows: int) -> list[Cut]:
        guide = self._program.guide
        self._budget.check()
        if not guide.run(self._budget.remaining()):
            return []
        point = enumerate(guide.values()[: len(self._free)])
        mass = self._mass({j: min(round(y * GRID), GRID) for j, y in point if y > NEGLIGIBLE}, GRID)
        found = self._along(guide.reduced_costs(side_rows), mass, GRID, NOTICEABLE)
        if cuts := [cut for cut in found if cut not in self._idle]:
            return cuts
        separator = Separator(GRID, self._budget, rough=True)
        found = separator.cuts(self._matroid, mass)
        return [c for c in found if c not in self._idle and separator.excess(c, mass) > NOTICEABLE]

    def _retire_idle(self) -> None:
        """Drop cuts that have long been slack. None is dropped twice, so the search ends."""
        slack = self._program.guide.slack_rows()
        gone = []
        for row, cut in enumerate(self.cuts, self._first_row):
            self._idle[cut] = self._idle[cut] + 1 if row in slack else 0
            if self._idle[cut] >= IDLE_SOLVES and cut not in self._retired:
                gone.append(row)
                self._retired.add(cut)
                del self._idle[cut]
        self._program.remove_rows(gone)
        self.cuts = [cut for cut in self.cuts if cut in self._idle]

    def _add(self, cuts: Iterable[Cut]) -> None:
        column = self._column
        rank = self._matroid.rank() - len(self._ones)
        for cut in cuts:
            inside = column.keys() & cut.members
            most = cut.most - len(self._ones & cut.members)
            if len(inside) <= most:
                continue
            # The total is fixed, so a cut can be written on whichever side is smaller.
            if 2 * len(inside) <= len(column):
                self._program.add_count(map(column.__getitem__, inside), upper=most)
            else:
                outside = column.keys() - inside
                self._program.add_count(map(column.__getitem__, outside), lower=rank - most)
            self.cuts.append(cut)
            self._idle[cut] = 0
        self._budget.report(f"solving the LP, with {len(self.cuts):,} rank inequalities")
