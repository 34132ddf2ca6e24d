"""Random mixtures of rules, under every command, against a brute force that knows no model."""

import os
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest

import certify
import checkers
from tests.checker.truth import require_true

ROUNDS = 45 * int(os.environ.get("CERTIFY_TEST_EFFORT", 1))
FIRST = int(os.environ.get("CERTIFY_TEST_SEED", 0))


def draw(random):
    """A table, the command, and its keywords. Parts are called A, B and C where rows name them."""
    n, k = random.randint(3, 6), random.randint(2, 3)
    names, parts = [f"p{e}" for e in range(n)], "ABC"[:k]
    rows = [{"name": name, "w": random.randint(0, 9)} for name in names]
    asked = {"name_column": "name", "weight_column": ["w"], "k": k}

    def column(role, cell, odds=0.2):
        if random.random() < odds:
            for row in rows:
                row[role] = cell(row)
            asked[f"{role}_column"] = role

    def sometimes(value, odds=0.5):
        return value if random.random() < odds else ""

    def others(row):
        return ", ".join(
            random.sample([n for n in names if n != row["name"]], random.randint(1, 2))
        )

    def flag(key, value, odds=0.15):
        if random.random() < odds:
            asked[key] = value

    command = random.choice(["partition", "partition", "schedule", "optimise"])
    if random.random() < 0.25:
        column("v", lambda row: random.randint(0, 5), 1)
        asked["weight_column"].append(asked.pop("v_column"))
    column("group", lambda row: sometimes(random.choice("xy"), 0.9), 0.35)
    column("together", lambda row: sometimes(random.choice("st"), 0.4))
    column("apart", lambda row: sometimes(random.choice("st")))
    column("with", lambda row: sometimes(others(row), 0.15), 0.12)
    column("without", lambda row: sometimes(others(row), 0.25))
    column("wish", lambda row: sometimes(others(row), 0.7))
    column("not_alone", lambda row: "mf"[names.index(row["name"]) % 2 and n > 3], 0.1)
    column("fixed", lambda row: sometimes(random.choice(parts), 0.3))
    column("from", lambda row: sometimes(random.choice(parts), 0.8))
    if "from_column" in asked:
        flag("max_moves", random.randint(0, 2), 0.5)
    if any(row.get("group") for row in rows):
        flag("capacity", random.randint(1, 2), 0.3)
        flag("minimum", 1)
    flag("size", random.randint(2, 4))
    flag("max_load", random.randint(9, 20), 0.25)
    flag("free_sizes", True)
    if "max_load" in asked:
        flag("kerf", 1, 0.3)
    if command == "partition":
        flag("balance", "means")
        flag("variation", True, 0.1)
    if {"fixed_column", "from_column"} & asked.keys() or random.random() < 0.1:
        asked["parts"] = [{"name": part} for part in parts]
    if "free_sizes" not in asked and "parts" not in asked and random.random() < 0.15:
        cuts = sorted(random.sample(range(1, n), k - 1))
        asked["sizes"] = [b - a for a, b in zip([0, *cuts], [*cuts, n])]
    elif command != "partition" and "max_load" in asked and "parts" not in asked:
        flag("k", None, 0.6)
    if command == "optimise" and random.random() < 0.7 and "sizes" not in asked and asked["k"]:
        for row in rows:
            row["first"], row["second"] = random.sample(parts, 2)
        asked |= {"choice_column": ["first", "second"], "parts": [{"name": p} for p in parts]}
    return rows, command, asked


class Truth:
    """What the manual says of each flag, on lists of rows."""

    def __init__(self, rows, command, asked):
        self.rows, self.command, self.asked = rows, command, asked
        self.k, self.is_open = asked["k"] or len(rows), asked["k"] is None
        self.is_limited = bool({"size", "capacity"} & asked.keys())
        self.is_even = command == "partition" and not self.is_limited
        self.is_even &= not {"free_sizes", "sizes"} & asked.keys()
        sizes = asked.get("sizes", [1] * self.k)
        self.shares = [Fraction(size, sum(sizes)) for size in sizes]

    def named(self, row, role):
        return [name for name in row.get(role, "").split(", ") if name]

    def values_in(self, role):
        return {row.get(role) for row in self.rows} - {None, ""}

    def keeps(self, parts):
        asked, n = self.asked, len(self.rows)
        has_means = "balance" in asked or "variation" in asked
        for p, part in enumerate(parts):
            if self.is_open and not part:
                continue
            names, size = {row["name"] for row in part}, len(part)
            if size > asked.get("size", n) or size != asked.get("sizes", {p: size})[p]:
                return False
            if (self.is_even and not n // self.k <= size <= -(-n // self.k)) or (
                has_means and not size
            ):
                return False
            for at, score in enumerate(asked["weight_column"]):
                cuts = asked.get("kerf", 0) * (size - 1) * (not at)
                if sum(row[score] for row in part) + cuts > asked.get("max_load", 999):
                    return False
            count = Counter((role, row.get(role)) for row in part for role in row)
            for value in self.values_in("group"):
                if not asked.get("minimum", 0) <= count["group", value] <= asked.get("capacity", n):
                    return False
            for value in self.values_in("together"):
                if count["together", value] not in (
                    0,
                    sum(r["together"] == value for r in self.rows),
                ):
                    return False
            if any(count["apart", value] > 1 for value in self.values_in("apart")):
                return False
            if any(count["not_alone", value] == 1 for value in self.values_in("not_alone")):
                return False
            for row in part:
                if not names.issuperset(self.named(row, "with")) or names & {
                    *self.named(row, "without")
                }:
                    return False
                if row.get("fixed") not in (None, "", "ABCDEF"[p]):
                    return False
                if "first" in row and "ABCDEF"[p] not in (row["first"], row["second"]):
                    return False
        return self.moves(parts) <= asked.get("max_moves", n)

    def moves(self, parts):
        return sum(
            row.get("from", "") not in ("", p) for p, part in zip("ABCDEF", parts) for row in part
        )

    def spread(self, parts):
        columns = [
            (lambda row, key=key: row[key], "balance" in self.asked)
            for key in self.asked["weight_column"]
        ]
        for entry, _ in list(columns) if "variation" in self.asked else ():
            mean = Fraction(sum(map(entry, self.rows)), len(self.rows))
            columns.append((lambda row, entry=entry, mean=mean: (entry(row) - mean) ** 2, True))
        spreads = []
        for entry, is_mean in columns:
            whole, totals = sum(map(entry, self.rows)), [sum(map(entry, part)) for part in parts]
            errors = [
                Fraction(total, len(part)) if is_mean else total - share * whole
                for total, part, share in zip(totals, parts, self.shares)
            ]
            scale = (max(map(entry, self.rows)) or 1) if columns[1:] else 1
            spreads.append((max(errors) - min(errors)) / scale)
        return max(spreads)

    def value(self, parts):
        """The objectives in order, and the place of the command's own."""
        values = []
        if any(row.get("wish") for row in self.rows):
            names = [{row["name"] for row in part} for part in parts]
            pairs = ((row, own) for part, own in zip(parts, names) for row in part if row["wish"])
            values.append(sum(own.isdisjoint(self.named(row, "wish")) for row, own in pairs))
        groups = Counter(row["group"] for row in self.rows if row.get("group"))
        if (
            self.command == "partition"
            and not self.is_limited
            and max(groups.values(), default=0) > 1
        ):
            counts = [
                (sum(row["group"] == value for row in part), share * total)
                for value, total in groups.items()
                for part, share in zip(parts, self.shares)
            ]
            values.append(max(max(0, due // 1 - had, had + -due // 1) for had, due in counts))
        at = len(values)
        if self.command == "partition":
            values.append(self.spread(parts))
        elif "choice_column" in self.asked:
            values.append(
                sum(1 + (row["first"] != p) for p, part in zip("ABC", parts) for row in part)
            )
        elif self.is_open:
            values.append(sum(map(bool, parts)))
        else:
            values.append(
                max(
                    sum(row[key] for row in part)
                    for part in parts
                    for key in self.asked["weight_column"]
                )
            )
        return (*values, *[self.moves(parts)] * ("from_column" in self.asked)), at

    def splits(self):
        for places in product(
            *(range(e + 1 if self.is_open else self.k) for e in range(len(self.rows)))
        ):
            yield [[row for row, at in zip(self.rows, places) if at == p] for p in range(self.k)]

    def parts_of(self, labels):
        places = ["ABC".index(own) if isinstance(own, str) else own - 1 for own in labels]
        return [[row for row, at in zip(self.rows, places) if at == p] for p in range(self.k)]


@pytest.mark.parametrize("seed", range(FIRST, FIRST + ROUNDS))
def test_flags_against_brute_force(seed):
    random = Random(seed)
    rows, command, asked = draw(random)
    truth = Truth(rows, command, asked)
    best, at = min(
        (truth.value(own) for own in truth.splits() if truth.keeps(own)), default=(None, 0)
    )
    try:
        result = getattr(certify, command)(rows, exact=True, **asked)
    except certify.Impossible as proof:
        assert best is None
        assert certify.check(proof.certificate, instance=rows, **asked).ok
        assert certify.report(proof.certificate).verdict.ok
        return
    parts = truth.parts_of(result.labels)
    assert truth.keeps(parts) and truth.value(parts)[0] == best
    assert result.optimal and result.lower_bound == best[at] and result.summary()
    assert certify.check(result, instance=rows, **asked).ok
    assert certify.report(result).verdict.ok

    given = random.choice(list(truth.splits()))
    if all(given) and "sizes" not in asked:
        places = {row["name"]: p for p, part in zip("ABCDEF", given) for row in part}
        objective = "spread" if command == "partition" else "parts" if truth.is_open else "makespan"
        objective = "cost" if "choice_column" in asked else objective
        judged = certify.audit(rows, places, objective=objective, exact=True, **asked)
        assert judged.valid == truth.keeps(given) and judged.lower_bound == best[at]
        assert not judged.valid or judged.value == truth.value(given)[0][at]
        assert judged.summary() and certify.report(judged).verdict.ok


@pytest.mark.parametrize("seed", range(FIRST, FIRST + ROUNDS // 3))
def test_forests_under_rules_against_brute_force(seed):
    random, k = Random(seed), 2
    pairs = random.sample(list(combinations("abcde", 2)), random.randint(4, 7))
    rows = [
        {
            "source": u,
            "target": v,
            "weight": random.randint(1, 9),
            "rival": random.choice(["r", "s", "", "", ""]),
        }
        for u, v in pairs
    ]
    command, degree = random.choice(["partition", "schedule", "optimise"]), random.randint(2, 3)
    graph = certify.Graphic(pairs)

    def is_allowed(part):
        ends, rivals = (
            Counter(end for e in part for end in pairs[e]),
            [rows[e]["rival"] for e in part],
        )
        is_kept = max(ends.values(), default=0) <= degree and max(map(rivals.count, "rs")) <= 1
        return is_kept and graph.is_independent(part)

    def load(part):
        return sum(rows[e]["weight"] for e in part)

    edges = range(len(pairs))
    if command == "optimise":
        values = [load(own) for own in combinations(edges, graph.rank()) if is_allowed(own)]
    else:
        splits = (
            [[e for e in edges if own[e] == p] for p in range(k)]
            for own in product(range(k), repeat=len(pairs))
        )
        loads = [list(map(load, own)) for own in splits if all(map(is_allowed, own))]
        values = [max(own) - min(own) * (command == "partition") for own in loads]
    asked = {
        "apart_column": "rival",
        "max_degree": degree,
        **({} if command == "optimise" else {"k": k}),
    }
    try:
        result = getattr(certify, command)(rows, exact=True, **asked)
        assert result.optimal and result.value == min(values)
    except certify.Impossible as proof:
        assert not values and proof.certificate.kind == "no-split"


def random_model(random):
    """Any rows and objectives of the user's own, with copies and parts that may stay unused."""
    n, kinds = random.randint(2, 4), {"A": random.randint(1, 2), "B": 1}
    items = [f"e{e}" for e in range(n)]
    model = certify.Model(
        items,
        kinds,
        copies=[random.choice([1, 1, 2]) for _ in items] if random.random() < 0.4 else None,
        each=random.choice([1, 1, 1, 2]),
        optional_parts=(optional := random.random() < 0.3),
        optional_items=random.random() < 0.2,
    )

    def numbers(signed=True):
        return [
            Fraction(
                random.randint(random.choice([-3 * signed, 0, 0]), 6), random.choice([1, 1, 2])
            )
            for _ in items
        ]

    for _ in range(random.randint(0, 3)):
        least, parts = random.randint(-2, 3), random.choice([None, None, "A", "B"])
        limits = random.choice([(least, None), (None, least + 6), (least, least + 6)])
        model.row(numbers(), *limits, parts=parts, or_zero=random.random() < 0.3)
    if random.random() < 0.3:
        model.total({"A": numbers(), "B": numbers()}, most=random.randint(3, 14))
    objectives = [
        lambda: model.minimise_spread(numbers(), means=random.random() < 0.3),
        lambda: model.minimise_spread(numbers(), numbers()),
        lambda: model.minimise_greatest({kind: numbers(not optional) for kind in kinds}),
        lambda: model.minimise_total({"A": numbers(), "B": numbers()}),
        lambda: model.wish(items[0], items[1:2]).wish(items[-1], items[:1]),
        lambda: model.even_counts(items[:3]),
        *[lambda: model.minimise_parts({"A": 2, "B": 3})] * optional,
    ]
    for add in random.sample(objectives, random.randint(1, 3)):
        add()
    return model


@pytest.mark.parametrize("seed", range(FIRST, FIRST + ROUNDS))
def test_models_against_brute_force(seed):
    try:
        result = random_model(Random(seed)).solve(exact=True)
        certificate = result.certificate
        assert result.optimal and result.summary()
    except certify.Impossible as proof:
        certificate = proof.certificate
    require_true(certificate.data, certificate.verdict.statements)
    assert checkers.check(certificate.data).ok and certify.report(certificate).verdict.ok
