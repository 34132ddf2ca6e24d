"""Exact linear programs over a face of a base polytope, by cutting planes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from certify.budget import Budget
from certify.errors import SolverFault
from certify.lp.membership import to_integers
from certify.lp.program import ONE, ZERO, Constraint, Infeasible, Optimal, Sparse
from certify.lp.separation import Cut, Separator
from certify.lp.solver import LinearProgram
from certify.matroids import Graphic, Laminar, Matroid, Quota

GRID = 120 << 24
# A float point must violate a cut by this much before the cut is worth adding.
NOTICEABLE = GRID // 10**6
IDLE_SOLVES = 5

# Each link of a chain limits the sum of its own entries and those of the links before it.
# A plain row is a chain of one link. The links of a longer chain need both of their limits.
Chain = Sequence[Constraint]


@dataclass(frozen=True)
class Vertex:
    """An optimal vertex on the free elements, and a multiplier for each link of each chain.

    `pivots` counts the exact pivots that HiGHS's answers needed.
    """

    values: Sparse
    duals: list[mpq]
    pivots: int


class Face:
    """The points of a base polytope that have some elements fixed. No matroid means the cube."""

    def __init__(self, matroid: Matroid | None, size: int, budget: Budget) -> None:
        self.matroid, self.budget = matroid, budget
        self.free = list(range(size))
        self.ones: set[int] = set()
        self._counts = list(_known_counts(matroid))
        self._described = matroid is None or isinstance(matroid, Laminar | Quota)
        self._cuts: list[Cut] = []

    def fix(self, values: Mapping[int, mpq]) -> None:
        """Fix every free element whose value here is 0 or 1."""
        self.ones.update(e for e in self.free if values[e] == ONE)
        self.free = [e for e in self.free if values[e].denominator != 1]

    def minimise(self, costs: Sequence[mpq], chains: Sequence[Chain]) -> Vertex | Infeasible:
        """The cheapest vertex that meets the chains, whose entries are on free elements only.

        The multipliers are for the chains alone: the greedy algorithm prices the polytope.
        """
        program = LinearProgram()
        column = {e: program.add_column(costs[e], ZERO, ONE) for e in self.free}
        for chain in chains:
            _add_chain(program, chain, column)
        for members, least, most in self._counts:
            if inside := [column[e] for e in members if e in column]:
                taken = len(self.ones.intersection(members))
                program.add_row(dict.fromkeys(inside, ONE), least - taken, most - taken)
        if self._described or self.matroid is None:
            answer = _bounded(program, self.budget)
        else:
            planes = _CuttingPlanes(self, self.matroid, program, column)
            answer = planes.solve(self._cuts)
            self._cuts = planes.cuts
        duals = list(_link_duals(chains, answer.duals))
        if isinstance(answer, Infeasible):
            return Infeasible(duals)
        return Vertex(dict(zip(self.free, answer.values, strict=False)), duals, answer.pivots)


def _bounded(program: LinearProgram, budget: Budget) -> Optimal | Infeasible:
    answer = program.solve(budget)
    if not isinstance(answer, Optimal | Infeasible):
        raise SolverFault("a program over the unit cube came out unbounded")
    return answer


def _known_counts(matroid: Matroid | None) -> Iterator[tuple[Sequence[int], int, int]]:
    """Sets, each with the least and the most of it that a basis holds."""
    if isinstance(matroid, Laminar):
        outermost = {chain[-1] for chain in matroid.chains if chain}
        for g, group in enumerate(matroid.groups):
            if g in outermost:
                yield group, (rank := matroid.rank(group)), rank
            else:
                yield group, 0, matroid.capacities[g]
        loose = [e for e, chain in enumerate(matroid.chains) if not chain]
        yield loose, len(loose), len(loose)
    elif matroid is not None:
        yield range(matroid.size), matroid.rank(), matroid.rank()
    if isinstance(matroid, Quota):
        yield from zip(matroid.groups, matroid.minimums, matroid.maximums, strict=True)
    if isinstance(matroid, Graphic):
        stars: list[list[int]] = [[] for _ in matroid.vertices]
        for e, ends in enumerate(zip(matroid.tails, matroid.heads, strict=True)):
            for vertex in ends if ends[0] != ends[1] else ():
                stars[vertex].append(e)
        yield from ((star, 1, len(star)) for star in stars if star)


def _add_chain(program: LinearProgram, chain: Chain, column: Mapping[int, int]) -> None:
    """Rows of running sums would be dense, so a variable per link holds its room above `lower`."""
    if len(chain) == 1:
        (row,) = chain
        program.add_row({column[e]: w for e, w in row.entries.items()}, row.lower, row.upper)
        return
    unit = max((abs(w) for link in chain for w in link.entries.values()), default=ONE) or ONE
    before: Sparse = {}
    floor = ZERO
    for link in chain:
        if link.lower is None or link.upper is None:
            raise ValueError("a link of a chain needs both of its limits")
        room = program.add_column(0, 0, (link.upper - link.lower) / unit)
        entries = {column[e]: w for e, w in link.entries.items()} | before | {room: -unit}
        program.add_row(entries, link.lower - floor, link.lower - floor)
        before, floor = {room: unit}, link.lower


def _link_duals(chains: Sequence[Chain], duals: Sequence[mpq]) -> Iterator[mpq]:
    start = 0
    for chain in chains:
        own = [*duals[start : start + len(chain)], ZERO]
        yield from (own[k] - own[k + 1] for k in range(len(chain)))
        start += len(chain)


class _CuttingPlanes:
    """Adds cuts in floats while that finds any, and then in rationals until there is none."""

    def __init__(
        self, face: Face, matroid: Matroid, program: LinearProgram, column: dict[int, int]
    ) -> None:
        self._face, self._matroid, self._program, self._column = face, matroid, program, column
        self._first_row = len(program.rows)
        self.cuts: list[Cut] = []
        self._idle: dict[Cut, int] = {}
        self._retired: set[Cut] = set()
        self._rank = matroid.rank() - len(face.ones)

    def solve(self, inherited: Iterable[Cut]) -> Optimal | Infeasible:
        budget = self._face.budget
        self._add(inherited)
        # Among tied optima HiGHS would wander from one point outside the polytope to the next.
        self._program.guide.break_ties()
        while True:
            while self._cut_estimate():
                budget.report(f"solving the LP, with {len(self.cuts):,} rank inequalities")
            answer = _bounded(self._program, budget)
            if isinstance(answer, Infeasible):
                return answer
            values, scale = to_integers(answer.values[: len(self._column)])
            cuts = Separator(scale, budget).cuts(self._matroid, self._mass(values, scale))
            if not cuts:
                return answer
            self._add(cuts)

    def _mass(self, values: Mapping[int, int], scale: int) -> dict[int, int]:
        mass = dict.fromkeys(sorted(self._face.ones), scale)
        return mass | {self._face.free[j]: amount for j, amount in values.items()}

    def _cut_estimate(self) -> bool:
        budget, guide = self._face.budget, self._program.guide
        budget.check()
        if not guide.run(budget.remaining()):
            return False
        estimate = enumerate(guide.estimate().values[: len(self._column)])
        values = {j: min(round(value * GRID), GRID) for j, value in estimate if value > 1e-9}
        mass = self._mass(values, GRID)
        separator = Separator(GRID, budget, rough=True)
        cuts = [
            cut
            for cut in separator.cuts(self._matroid, mass)
            if cut not in self._idle and separator.excess(cut, mass) > NOTICEABLE
        ]
        if cuts:
            self._retire_idle()
            self._add(cuts)
        return bool(cuts)

    def _retire_idle(self) -> None:
        """Drop cuts that have long been slack. None is dropped twice, so the search ends."""
        slack = set(self._program.guide.slack_rows())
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
        for cut in cuts:
            inside = column.keys() & cut.members
            most = cut.most - len(self._face.ones & cut.members)
            if len(inside) <= most:
                continue
            # The total is fixed, so a cut can be written on whichever side is smaller.
            if 2 * len(inside) <= len(column):
                self._program.add_row({column[e]: ONE for e in sorted(inside)}, upper=most)
            else:
                outside = sorted(column.keys() - inside)
                self._program.add_row({column[e]: ONE for e in outside}, lower=self._rank - most)
            self.cuts.append(cut)
            self._idle[cut] = 0
