"""Proofs that are sound only if two kinds, or two elements, are alike.

Each forgery is an example with one datum changed, so that its claim is false.
"""

from __future__ import annotations

from certify.answers.certificate import Certificate, Json
from tools.corpus import altered
from tools.corpus._models import answer, checked, impossible, measured, model, optimal, rule, tree

TWO = [{"count": 1}, {"count": 1}]
# The one element has no option, if all parts are like the first.
BY_PARTS = {"steps": [0]}


def _by_leaders(rows: list[int]) -> Json:
    """Choice 0 puts the leader in the first part. The rows: its limit; the leader's; its place."""
    limit, leader, placed = (["row", row] for row in rows)
    return tree(["if", [0, ">=", "1"]], limit, ["if", [1, ">=", "1"]], leader, placed, leaders=[0])


def _for_each(fields: Json) -> list[Json]:
    return [fields | {"kinds": [kind]} for kind in (0, 1)]


def _too_heavy(proof: Json) -> Json:
    """a weighs 5, in the last column too, and fits neither part."""
    rules = _for_each(rule("load", 1, most="4"))
    return impossible(model([[5], [4], [5]], TWO, rules=rules), proof)


def _costly(objective: Json, value: str, proof: Json) -> Json:
    instance = model([[5], [4]], TWO, objectives=[objective])
    return optimal(instance, answer("a|", [0, 1]), [value], proof)


def _in_order() -> Json:
    """The bound on the time holds among answers of no greater cost, and so a is not in B or C."""
    costs = [{"kinds": [k], "column": 1} for k in (1, 2)]
    times = [{"kinds": [0], "column": 1}]
    objectives = [measured("cost", "greatest", *costs), measured("time", "greatest", *times)]
    instance = model([[5], [0]], [*TWO, TWO[0]], objectives=objectives)
    return optimal(instance, answer("a||", [0, 1, 2]), ["0", "5"], None, BY_PARTS)


def _examples() -> dict[str, Json]:
    term = {"column": 1}
    greatest = measured("load", "greatest", *_for_each(term))
    total = {"name": "cost", "type": "total", "terms": _for_each(term)}
    soft = {"name": "excess", "type": "worst-miss", "rules": _for_each(rule("load", 1, most="2"))}
    # With a in one part the other is empty, and no empty part fits.
    filled = impossible(
        model([[5]], TWO, rules=_for_each(rule("filled", 1, least="1"))),
        {"steps": [["prices", {"knapsacks": [1], "prices": ["-1"]}]]},
    )
    budget = {"name": "budget", "terms": _for_each(term), "most": "4"}
    paid = {"steps": [0, ["prices", {"rows": [[1, "1"]]}]]}
    nowhere = [kind | {"only": []} for kind in TWO]
    # Merged, there are two copies of a, and one part cannot hold them.
    pair = model([[3, 3]], 1, rules=[rule("load", 1, most="5")])
    held = model([[0, 0]], [{"count": 1, "only": []}], copies=[[0, 1, 1], [1, 1, 1]])
    return {
        "limit": _too_heavy(BY_PARTS),
        "leaders": _too_heavy(_by_leaders([4, 3, 2])),
        "greatest": _costly(greatest, "5", BY_PARTS),
        "total": _costly(total, "5", paid),
        "soft": _costly(soft, "3", BY_PARTS),
        "filled": filled,
        "budget": impossible(model([[5]], TWO, rules=[budget]), paid),
        "only": impossible(model([[5]], nowhere), BY_PARTS),
        "earlier": _in_order(),
        "merged": impossible(pair, {"merged": True, "steps": [0]}),
        "merged-only": impossible(held, {"merged": True, "steps": [0]}),
    }


def examples() -> dict[str, Certificate]:
    return checked({f"alike-{name}": data for name, data in _examples().items()})


_SECOND = "instance.objectives.0.measures.0.terms.1"
# name: the example, the path in it, and the value put there.
_FORGED: dict[str, tuple[str, str, object]] = {
    "missing-case.unlike-most": ("limit", "instance.rules.1.most", "5"),
    "missing-case.unlike-column": ("limit", "instance.rules.1.column", 2),
    "missing-case.unlike-no-rule": ("limit", "instance.rules.1.kinds", []),
    "row-holds.unlike-leaders": ("leaders", "instance.rules.1.most", "5"),
    "missing-case.unlike-factor": ("greatest", f"{_SECOND}.factor", "1/2"),
    "missing-case.unlike-constant": ("greatest", f"{_SECOND}.constant", "-1"),
    "missing-case.unlike-entries": ("greatest", f"{_SECOND}.column", 2),
    "missing-case.unlike-no-term": ("greatest", f"{_SECOND}.kinds", []),
    "missing-case.unlike-total": ("total", "instance.objectives.0.terms.1.column", 2),
    "missing-case.unlike-soft": ("soft", "instance.objectives.0.rules.1.most", "3"),
    "prices-hold.unlike-least": ("filled", "instance.rules.1.least", "0"),
    "prices-hold.unlike-or-zero": ("filled", "instance.rules.1.or_zero", True),
    "prices-hold.unlike-optional": ("filled", "instance.kinds.1.optional", True),
    "missing-case.unlike-sum": ("budget", "instance.rules.0.terms.1.factor", "1/2"),
    "missing-case.unlike-only": ("only", "instance.kinds.1.only", ["a"]),
    "missing-case.unlike-earlier": ("earlier", f"{_SECOND}.column", 2),
    "missing-case.unequal-entries": ("merged", "instance.columns.1.entries.1", "2"),
    "missing-case.unequal-only": ("merged-only", "instance.kinds.0.only", ["b"]),
}


def forgeries() -> dict[str, Json]:
    made = _examples()
    return {name: altered(made[own], at, to) for name, (own, at, to) in _FORGED.items()}
