"""`certify.Folds`: a splitter for scikit-learn's `cv=`, which needs no scikit-learn itself."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from certify.engines.solver import Manner
from certify.models.splits.model import Column, Measure, Objective, PartKind, SplitModel, Term
from certify.problems.splits.answering import solved
from certify.problems.splits.posing.objectives import COUNTS
from certify.problems.splits.posing.pose import Stated
from certify.problems.splits.posing.rules import Rules
from certify.problems.splits.results import Split
from certify.values.budget import Budget
from certify.values.display import counted
from certify.values.errors import InputError
from certify.values.names import name_of, numbered_apart
from certify.values.numbers import whole

if TYPE_CHECKING:
    from certify.engines.arrays import Indices

# A target with fractions is no class. Its rows are levelled in so many bands of its order.
BANDS = 5


class Folds:
    """Groups stay whole, and the folds are even in size and in every class.

    After `split`, `result` is the `Split` of the groups, with its certificate.

    >>> folds = Folds(2).split(range(6), list("aabbab"), groups=[1, 1, 2, 2, 3, 3])
    >>> sorted(len(test) for train, test in folds)
    [2, 4]
    """

    def __init__(
        self, n_splits: int = 5, *, seed: int | None = None, time_limit: float | None = None
    ) -> None:
        self.n_splits = whole(n_splits, "n_splits", least=2)
        self.seed = None if seed is None else whole(seed, "seed")
        self.time_limit = time_limit
        self.result: Split | None = None

    def __repr__(self) -> str:
        return f"Folds(n_splits={self.n_splits}, seed={self.seed})"

    def __getstate__(self) -> dict[str, Any]:
        """scikit-learn copies and pickles its splitters, and needs only their settings."""
        return vars(self) | {"result": None}

    def get_n_splits(self, X: Any = None, y: Any = None, groups: Any = None) -> int:
        return self.n_splits

    def split(self, X: Any, y: Any = None, groups: Any = None) -> Iterator[tuple[Indices, Indices]]:
        """For each fold, the indices of the rows to train on, and of those to test on."""
        import numpy

        count = X.shape[0] if hasattr(X, "shape") else len(X)
        rows_of: dict[Hashable, list[int]] = defaultdict(list)
        for row, group in enumerate(
            range(count) if groups is None else _rows(groups, count, "groups")
        ):
            rows_of[group].append(row)
        if len(rows_of) < self.n_splits:
            there = counted(len(rows_of), "row" if groups is None else "group")
            raise InputError("n_splits", f"is {self.n_splits}, but there are only {there}")
        model = self._model(rows_of, [[]] * count if y is None else _classes(_rows(y, count, "y")))
        stated = Stated(model, list(rows_of), len(model.objectives) - 1)
        self.result = solved(stated, Budget(self.time_limit), Manner(seed=self.seed or 0))
        fold = numpy.zeros(count, dtype=numpy.intp)
        for at, part in enumerate(self.result.parts):
            fold[[row for group in part for row in rows_of[group]]] = at
        return (
            (numpy.flatnonzero(fold != at), numpy.flatnonzero(fold == at))
            for at in range(self.n_splits)
        )

    def _model(self, rows_of: dict[Hashable, list[int]], classes: list[list[str]]) -> SplitModel:
        """Each class counts in its own total, so a rare one matters as much as a common one."""
        rules = Rules(numbered_apart(map(name_of, rows_of)), [PartKind("fold", self.n_splits)])
        counts: dict[str, Counter[int]] = defaultdict(Counter)
        for e, rows in enumerate(rows_of.values()):
            for name in (name for row in rows for name in ("rows", *classes[row])):
                counts[name][e] += 1
        columns = [Column.sparse(name, own) for name, own in counts.items()]
        if len(rows_of) == len(classes):  # single rows can be dealt out, which is far quicker
            share = [mpq(1, self.n_splits)]
            rules.listed += rules.shared_out("a size of {}", rules.size, share)
            soft = (
                rule for own in columns for rule in rules.shared_out("{} of a class", own, share)
            )
            objective = Objective(COUNTS, "worst-miss", rules=tuple(soft))
        else:
            rules.sizes(1, None)
            terms = (Term(own, None, 1 / sum(own.values)) for own in columns)
            measures = tuple(Measure(own.name, (term,)) for own, term in zip(columns, terms))
            objective = Objective("spread of a class's share", "spread", measures)
        return SplitModel(rules.names, rules.kinds, rules.listed, [objective])


def _rows(values: Any, count: int, place: str) -> list[Any]:
    values = values.toarray() if hasattr(values, "toarray") else values
    values = values.to_numpy() if hasattr(values, "to_numpy") else values
    listed = values.tolist() if hasattr(values, "tolist") else list(values)
    if len(listed) != count:
        raise InputError(
            place, f"has {counted(len(listed), 'entry', 'entries')} for {count:,} rows"
        )
    return [tuple(own) if isinstance(own, list) else own for own in listed]


def _classes(targets: list[Any]) -> list[list[str]]:
    """For each row, a class in each column of the target."""
    columns = []
    for at, column in enumerate(
        zip(*(own if isinstance(own, tuple) else (own,) for own in targets))
    ):
        values = list(column)
        if any(isinstance(value, float) and value % 1 > 0 for value in values):
            for rank, row in enumerate(sorted(range(len(values)), key=column.__getitem__)):
                values[row] = f"band {1 + rank * BANDS // len(values)}"
        columns.append([f"y{at or ''}: {value}" for value in values])
    return list(map(list, zip(*columns)))
