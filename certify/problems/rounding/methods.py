"""Which roundings apply to a problem, strongest first, and what each promises."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from gmpy2 import mpq

from certify.engines.lp.program import ZERO
from certify.models.matroids import Laminar
from certify.problems.rounding.cost_wrapper import round_uniform_with_cost
from certify.problems.rounding.counts import round_assignment, round_binary_prefixes
from certify.problems.rounding.halving import round_prefixes
from certify.problems.rounding.model import RoundingModel
from certify.problems.rounding.one_pass import round_in_one_pass
from certify.problems.rounding.sparse_rows import round_rows
from certify.problems.rounding.walk import Walk
from certify.values.errors import InputError
from certify.values.names import suggestion
from certify.values.numbers import quoted

NEEDS = {
    "beck-fiala": "an instance without a matroid",
    "degree-bounded": "rows",
    "shmoys-tardos": "an assignment",
    "prefix-uniform": "a uniform matroid, or none",
    "prefix-binary": "weights that are all 0 or one other value",
    "prefix-uniform-cost": "a uniform matroid, or none",
    "prefix-log": "weights",
}
BY_NUMBER = {
    "theorem-9": "beck-fiala",
    "theorem-10": "degree-bounded",
    "corollary-11": "degree-bounded",
    "lemma-13": "prefix-uniform-cost",
    "theorem-14": "prefix-log",
    "proposition-15": "prefix-binary",
    "theorem-16": "prefix-uniform",
}


@dataclass(frozen=True)
class Method:
    """`formula` says in symbols what `bound` is. An `adapted` bound is not stated in the paper."""

    name: str
    theorem: str
    formula: str
    bound: mpq
    run: Callable[[Walk], None]
    keeps_cost: bool = True
    adapted: bool = False


def method_name(given: str | None) -> str | None:
    """The name of a method that is given by name or by its theorem."""
    if given is None:
        return None
    name = "-".join(str(given).lower().replace("_", " ").split())
    if name not in NEEDS and name not in BY_NUMBER:
        hint = suggestion(name, [*NEEDS, *BY_NUMBER]) or f"; the methods are {', '.join(NEEDS)}"
        raise InputError("method", f"unknown method {quoted(given)}{hint}")
    return BY_NUMBER.get(name, name)


def applicable(model: RoundingModel, prefix: bool, name: str | None = None) -> list[Method]:
    """The named method, or else all that apply and keep any costs, strongest first."""
    methods = _prefix_methods(model) if prefix else _row_methods(model)
    if name is None:
        return [method for method in methods if method.keeps_cost or not any(model.costs)]
    if named := [method for method in methods if method.name == name]:
        return named
    if prefix and not name.startswith("prefix-"):
        raise InputError("method", f"{name} bounds rows, not prefixes")
    others = ", ".join(method.name for method in methods)
    raise InputError("method", f"{name} needs {NEEDS[name]}; here you can use {others}")


def _row_methods(model: RoundingModel) -> list[Method]:
    if (
        model.x is None
        and model.size
        and not any(row.lower is not None or row.upper is not None for row in model.rows)
    ):
        wanted = "`capacities`" if model.is_assignment else "`rows` with `lower` or `upper`"
        raise InputError(
            "x", f"missing; give the point to round, or {wanted} for the LP to find one"
        )
    delta = max(Counter(e for row in model.rows for e in row.entries).values(), default=0)
    largest = max((max(row.entries.values()) for row in model.rows if row.entries), default=ZERO)
    iterate = partial(round_rows, few=2 * delta)
    if model.is_assignment:
        by_size = partial(round_assignment, sizes=model.weights or [])
        return [
            Method("shmoys-tardos", "Shmoys-Tardos", "d_max", largest, by_size),
            Method("degree-bounded", "Corollary 11", "2 d_max", 2 * delta * largest, iterate),
        ]
    formula = f"Delta max W, Delta = {delta}"
    free, bound = model.matroid is None, 2 * delta * largest
    methods = [Method("degree-bounded", "Theorem 10", f"2 {formula}", bound, iterate, adapted=free)]
    if free:
        run = partial(round_rows, few=delta)
        methods.insert(0, Method("beck-fiala", "Theorem 9", formula, delta * largest, run))
    return methods


def _prefix_methods(model: RoundingModel) -> list[Method]:
    weights, matroid = model.weights, model.matroid
    if weights is None or model.x is None:
        missing = "weights" if weights is None else "x"
        raise InputError(missing, "missing from the instance, and needed to round prefixes")
    largest = max(weights, default=ZERO)

    def method(
        name: str, theorem: str, factor: int, run: Callable[..., None], keeps_cost: bool = True
    ) -> Method:
        unit = "w_max"
        if model.is_assignment:
            # Lemma 12: with the edges in machine order, a machine's prefix lies between two others.
            theorem, factor, unit = f"Lemma 12 with {theorem}", 2 * factor, "d_max"
        formula = unit if factor == 1 else f"{factor} {unit}"
        # The paper leaves Theorem 14's constant open, has a matroid, and no negative costs.
        priced = name != "prefix-uniform" and min(model.costs, default=ZERO) < 0
        adapted = name == "prefix-log" or matroid is None or priced
        run = partial(run, weights=weights)
        return Method(name, theorem, formula, factor * largest, run, keeps_cost, adapted)

    uniform = matroid is None or (
        isinstance(matroid, Laminar) and list(map(len, matroid.groups)) == [model.size]
    )
    methods = []
    if uniform:
        methods.append(
            method("prefix-uniform", "Theorem 16", 1, round_in_one_pass, matroid is None)
        )
    if all(weight == largest for weight in weights if weight):
        methods.append(method("prefix-binary", "Proposition 15", 1, round_binary_prefixes))
    if uniform:
        theorem = "Lemma 13 on Theorem 16"
        methods.append(method("prefix-uniform-cost", theorem, 2, round_uniform_with_cost))
    return [
        *methods,
        method("prefix-log", "Theorem 14", 3 * model.size.bit_length(), round_prefixes),
    ]
