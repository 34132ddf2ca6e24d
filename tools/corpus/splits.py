"""The model of a split. Each proof is worked out on paper from docs/format/splits.md."""

from __future__ import annotations

from certify.answers.certificate import Certificate, Json
from tools.corpus import DELETE, altered
from tools.corpus._models import (
    answer,
    certificate,
    checked,
    impossible,
    measured,
    model,
    optimal,
    rule,
    summed,
    tree,
)


def _teams() -> dict[str, Json]:
    """a and d are apart. So the totals are 17 and 3, or 11 and 9. Row 3 is the measure."""
    rules = [rule("pairs", 0, least="2", most="2"), rule("rivals", 2, most="1")]
    spread = measured("skill", "spread", {"column": 1})
    teams = model([[9, 8, 2, 1], [1, 0, 0, 1]], 2, rules=rules, objectives=[spread])
    teams["columns"][2]["entries"] = {"a": "1", "d": "1"}
    best = answer("ac|bd")
    # Below 2 the totals are from 9 to 11. So a is with c, and then nothing fits.
    listed = optimal(teams, best, ["2"], {"steps": [["list"], 0, 1]})
    even = answer("ad|bc", values=["0"], faults=[["rule", 1]])
    headline = {"objective": 0, "value": "0", "lower_bound": "0"}

    def judging(given: Json) -> Json:
        claim = listed["claim"] | {"given": given, "value": given["values"][0]}
        return listed | {"claim": claim}

    return {
        "split-by-list": listed,
        "split-by-least": optimal(teams, best, ["2"], {"steps": [["least", 3, "9"], 0, 0, 1]}),
        "split-given-broken": judging(even),
        "split-given-uneven": judging(answer("ab|cd", values=["14"], faults=[])),
        "split-given-best": judging(best | {"values": ["2"], "faults": []}),
        "split-given-alone": certificate("split", teams, {"given": even} | headline, {}),
        "split-without-objective": certificate(
            "split",
            teams | {"objectives": []},
            best | {"values": [], "lower_bounds": [], "given": even | {"values": []}},
            {"bounds": []},
        ),
    }


def _packings() -> dict[str, Json]:
    """Bars of length 10. Row 1 is that limit, and row 2 the number of bars."""
    fewest = {"name": "bars", "type": "total", "terms": [{"constant": "1"}]}
    fields = {"rules": [rule("length", 1, most="10")], "objectives": [fewest]}
    stock = model([[4, 3]], [{"count": 10**9, "optional": True}], **fields)
    stock["copies"] = [[3, 3, 3], [2, 2, 2]]
    cut = answer("a|ab", copies=[[2], [1, 2]])
    # No bar is worth more than 1, and the pieces are worth 2.
    worth = {"rows": [[2, "1"]], "prices": ["1/2", "1/4"], "knapsacks": [1]}
    lengths = {"prices": list("666435"), "knapsacks": [1]}
    bins = model([[6, 6, 6, 2, 2]], [{"count": 2, "optional": True}], rules=fields["rules"])
    # Three pieces, and bars for two at 3 or for one at 2. Row 3 is the cost, capped at 4.
    holds = [rule("long", 0, kinds=[0], most="2"), rule("short", 0, kinds=[1], most="1")]
    costs = [{"kinds": [0], "constant": "3"}, {"kinds": [1], "constant": "2"}]
    cost = {"name": "cost", "type": "total", "terms": costs}
    priced = model([[1] * 3], [{"count": 3, "optional": True}] * 2, rules=holds, objectives=[cost])

    def at(price: str) -> list[object]:
        return ["prices", {"rows": [[3, "1"]], "prices": [price] * 3, "counted": True}]

    # Without a long bar a piece costs 2. One long bar saves only 1 of those 6, and two cost 6.
    used = [["list"], ["used", 0, 0], at("2"), ["used", 0, 1], at("2"), at("0")]
    return {
        "split-by-used": optimal(priced, answer("ab|c", kinds=[0, 1]), ["5"], {"steps": used}),
        "split-by-prices": optimal(stock, cut, ["2"], {"steps": [["prices", worth]]}),
        # A full bin with a 6 has both 2s. The next has a 6 alone, and none is left for the third.
        "no-split-full": impossible(bins, {"merged": True, "steps": [["full", 0]] * 3}),
        # With no gap every bar is used up, which only d and a 6 do. Then f is left over.
        "no-split-filter": impossible(
            model([[6, 6, 6, 4, 3, 5]], 3, rules=fields["rules"]),
            {"steps": [["filter", lengths], ["list"], 3, 5, 5, 5]},
        ),
    }


def _others() -> dict[str, Json]:
    makespan = measured("makespan", "greatest", {"column": 1, "factor": "1/2", "constant": "1"})
    jobs = model([[3, 3, 2, 2]], [{"count": 1}, {"count": 2}], objectives=[makespan])
    window = {"loads": ["0", "3"], "counted": True, "prices": ["1"] * 4}
    by_windows = {"measure": 0, "heaviest": [4], "windows": [window]}
    costs = {
        "name": "cost",
        "type": "total",
        "terms": [{"kinds": [k], "column": 1 + k} for k in (0, 1)],
    }
    places = [rule("places", 0, most="1")]
    tasks = model([[1, 2], [3, 7]], [{"count": 1}] * 2, rules=places, objectives=[costs])
    triangle = {"type": "graphic", "edges": [["p", "q"], ["q", "r"], ["r", "p"]]}
    cheapest = {"name": "cost", "type": "total", "terms": [{"column": 1}]}
    trees = model([[1, 2, 4]], 1, matroid=triangle, copies=[[0, 1, 1]] * 3)
    trees |= {"rules": [rule("spanning", 0, least="2")], "objectives": [cheapest]}
    missed = {"name": "women", "type": "misses", "rules": [rule("one each", 1, least="1")]}
    means = measured("age", "spread", {"column": 2}, mean=True)
    mixed = model([[1, 0, 0], [20, 30, 50]], 2, objectives=[missed, means])
    rivals = model([[1, 1, 1, 0]], 2, rules=[rule("rivals", 1, most="1")])
    return {
        "split-by-windows": optimal(jobs, answer("a|b|cd", [0, 1, 1]), ["3"], by_windows),
        # The place in A is worth 2 more than that in B.
        "split-by-rows": optimal(
            tasks,
            answer("b|a", [0, 1]),
            ["5"],
            {"steps": [["prices", {"rows": [[2, "1"], [1, "2", 0]]}]]},
        ),
        # Row 1 is the cost.
        "split-by-greedy": optimal(trees, answer("ab"), ["3"], tree(["greedy", 1])),
        # Both parts need a. Then a is alone, with b, with both, or with c.
        "split-in-order": optimal(
            mixed,
            answer("ac|b"),
            ["1", "5"],
            {"steps": [["prices", {"rows": [[1, "-1"]]}]]},
            {"steps": [0, 1, 2, ["list"], ["prices", {}], 1]},
        ),
        # Rows 2, 4 and 6 place a, b and c; rows 9 and 10 keep them apart.
        "no-split-by-sum": impossible(rivals, summed(11, 2, 4, 6, 9, 10)),
        "no-split-by-rank": impossible(
            model([[0] * 3], 1, matroid=triangle), summed(8, 2, 4, 6, 7, ranks=[[0, list("abc")]])
        ),
    }


def examples() -> dict[str, Certificate]:
    return checked(_teams() | _packings() | _others())


_PRICES = "proof.bounds.0.steps.0.1"
_MEASURE = "instance.objectives.0.measures.0"
# name: the example, the path in it, and the value put there.
_FORGED: dict[str, tuple[str, str, object]] = {
    "copies-order": ("split-by-prices", "instance.copies.0", [4, 3, 3]),
    "copies-in-matroid": ("split-by-greedy", "instance.copies.0", [0, 2, 2]),
    "kind-twice": ("split-by-rows", "instance.objectives.0.terms.1.kinds", DELETE),
    "factor-sign.term": ("split-by-windows", f"{_MEASURE}.terms.0.factor", "-1/2"),
    "factor-sign.prices": ("split-by-prices", f"{_PRICES}.rows.0.1", "0"),
    "unknown-field.soft-or-zero": ("split-in-order", "instance.objectives.0.rules.0.or_zero", True),
    "unknown-field.headline": ("split-without-objective", "claim.objective", 0),
    "unknown-word.no-greedy": ("split-by-greedy", "instance.rules.0.least", "1"),
    "unknown-word.greedy-only": ("split-by-greedy", "instance.kinds.0.only", ["a", "b"]),
    "wrong-length.ranks": ("no-split-by-sum", "proof.ranks", [[0, ["a"]]]),
    "rule-broken": ("split-by-list", "claim.parts", [["a", "d"], ["b", "c"]]),
    "rule-broken.count": ("split-by-windows", "claim.kinds", [0, 0, 1]),
    "rule-broken.copies": ("split-by-prices", "claim.repeats", [2, 1]),
    "rule-broken.each": ("split-by-prices", "instance.copies.0", [3, 3, 1]),
    "rule-broken.only": ("split-by-rows", "instance.kinds.0.only", ["a"]),
    "rule-broken.matroid": ("split-by-greedy", "claim.parts.0", list("abc")),
    "rule-broken.empty": ("split-by-greedy", "claim.parts.0", []),
    "rule-broken.sum": (
        "split-by-prices",
        "instance.rules.0",
        {"name": "budget", "terms": [{"constant": "3"}], "least": "1", "most": "5"},
    ),
    "wrong-faults": ("split-given-broken", "claim.given.faults", []),
    "wrong-faults.invented": ("split-given-uneven", "claim.given.faults", [["rule", 0]]),
    "wrong-value.split": ("split-by-list", "claim.values.0", "1"),
    "wrong-value.split-given": ("split-given-uneven", "claim.given.values.0", "2"),
    "wrong-value.split-headline": ("split-given-uneven", "claim.value", "2"),
    "wrong-value.split-bound": ("split-by-list", "claim.lower_bound", "3"),
    "wrong-value.split-floor": ("split-by-list", "proof.bounds.0", None),
    "wrong-value.split-given-floor": ("split-given-alone", "claim.lower_bound", "2"),
    "missing-case.bound-raised": ("split-by-list", "claim.lower_bounds.0", "3"),
    "missing-case.rule-left-out": ("no-split-full", "claim.rules", []),
    "extra-step.parts": ("split-by-list", "proof.bounds.0.steps", [["list"], 0, 1, 1]),
    "out-of-range.element": ("split-by-list", "proof.bounds.0.steps.1", 4),
    "prices-hold.parts": ("split-by-prices", "claim.lower_bounds.0", "3"),
    "prices-hold.no-knapsack": ("split-by-prices", f"{_PRICES}.knapsacks", []),
    "prices-hold.other-class": ("split-by-rows", f"{_PRICES}.rows.1.2", 1),
    "no-such-limit": ("split-by-prices", f"{_PRICES}.rows.0.1", "-1"),
    "no-such-limit.class": ("split-by-prices", f"{_PRICES}.rows.0", [2, "1", 0]),
    "not-a-knapsack": ("split-by-prices", f"{_PRICES}.knapsacks", [2]),
    "not-a-knapsack.negative": ("split-by-prices", "instance.columns.1.entries.1", "-3"),
    "not-a-spread": ("split-by-least", "proof.bounds.0.steps.0.1", 1),
    "not-optional": ("split-by-list", "proof.bounds.0.steps.1", ["used", 0, 0]),
    "out-of-range.used": ("split-by-used", "proof.bounds.0.steps.1.2", 3),
    "prices-hold.count": ("split-by-used", "proof.bounds.0.steps.3.2", 2),
    "prices-hold.need": ("split-by-used", "proof.bounds.0.steps.3.2", 0),
    "not-downward": ("no-split-full", "instance.rules.0.least", "1"),
    "not-downward.negative": ("no-split-full", "instance.columns.1.entries.4", "-8"),
    "not-downward.spread": ("split-by-list", "proof.bounds.0.steps.1", ["full", 1]),
    "not-alike": ("split-by-windows", "instance.kinds.0.only", ["a"]),
    "not-alike.copies": ("split-by-windows", "instance.copies", [[0, 1, 1]] * 4),
    "not-alike.no-objective": (
        "no-split-full",
        "proof",
        {"measure": 0, "heaviest": [], "windows": []},
    ),
    "limit-program.parts": ("split-by-prices", "proof.bounds.0", tree(["row", 0])),
    "row-holds.split": ("no-split-by-sum", "instance.rules.0.most", "2"),
}


def forgeries() -> dict[str, Json]:
    made = examples()
    forged = {name: altered(made[own], at, to) for name, (own, at, to) in _FORGED.items()}
    # Once merged, only the size keeps c out of a's part. That part is full, and a solution has it.
    pairs = model([[0, 0, 0]], 2, matroid={"type": "uniform", "rank": 2})
    return forged | {
        "missing-case.full-at-rank": impossible(pairs, {"merged": True, "steps": [["full", 0]]})
    }
