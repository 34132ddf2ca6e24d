"""Exact linear programs over a face of a base polytope."""

from collections.abc import Iterator, Mapping, Sequence

from gmpy2 import mpq

from certify.engines.lp.cutting import CuttingPlanes, solve_bounded
from certify.engines.lp.flats import Cut
from certify.engines.lp.program import ONE, ZERO, Constraint, Infeasible, Sparse, Vertex
from certify.engines.lp.solver import LinearProgram
from certify.models.matroids import Graphic, Laminar, Matroid, Partition, Quota
from certify.values.budget import Budget

# Each link of a chain limits the sum of its own entries and those of the links before it.
# A plain row is a chain of one link. The links of a longer chain need both of their limits.
Chain = Sequence[Constraint]

# From this many columns on, with this many to a group, sifting is faster than one whole solve.
WIDE, WIDE_GROUP = 5000, 8
# Sifting pads each group to the longest, which may make at most so many times the columns.
MOST_PADDING = 4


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
        if groups := self._wide_choices(costs, chains):
            from certify.engines.lp.sifting import sift  # numpy is slow to import

            def on_core(core: list[int], rows: list[Constraint]) -> Vertex | Infeasible:
                return self._solve(core, costs, [[row] for row in rows])

            if sifted := sift(groups, costs, [row for (row,) in chains], on_core):
                return sifted
        return self._solve(self.free, costs, chains)

    def _wide_choices(self, costs: Sequence[mpq], chains: Sequence[Chain]) -> list[list[int]]:
        """The groups, if the program is wide, takes one of each, and has only upper limits."""
        matroid, width = self.matroid, len(self.free)
        if not isinstance(matroid, Partition) or not WIDE <= width == matroid.size:
            return []
        groups = matroid.groups
        suits = (
            set(matroid.capacities) == {1}
            and all(groups)
            and sum(map(len, groups)) == width
            and WIDE_GROUP * len(groups) <= width
            and max(map(len, groups)) * len(groups) <= MOST_PADDING * width
            and all(len(chain) == 1 and chain[0].lower is None for chain in chains)
            and any(chain[0].entries for chain in chains)
            and any(costs)
        )
        return groups if suits else []

    def _solve(
        self, free: list[int], costs: Sequence[mpq], chains: Sequence[Chain]
    ) -> Vertex | Infeasible:
        """`minimise`, with only these of the free elements in use."""
        # Every basis has the same size, so what all costs share would only blind the floats.
        shared = min((costs[e] for e in free), key=abs, default=ZERO) if self.matroid else ZERO
        width = len(free)
        program = LinearProgram([costs[e] - shared for e in free], [ZERO] * width, [ONE] * width)
        column = {e: j for j, e in enumerate(free)}
        for chain in chains:
            _add_chain(program, chain, column)
        side_rows = len(program.rows)
        for members, least, most in self._counts:
            if inside := [column[e] for e in members if e in column]:
                taken = len(self.ones.intersection(members))
                program.add_count(inside, least - taken, most - taken)
        if self._described or self.matroid is None:
            answer = solve_bounded(program, self.budget)
        else:
            planes = CuttingPlanes(self.matroid, self.ones, column, program, self.budget)
            answer = planes.solve(self._cuts, side_rows)
            self._cuts = planes.cuts
        duals = list(_link_duals(chains, answer.duals))
        if isinstance(answer, Infeasible):
            return Infeasible(duals)
        return Vertex(dict(zip(free, answer.values, strict=False)), duals)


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
