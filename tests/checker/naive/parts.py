"""Proofs by parts, with random steps of every sort. Nothing here uses the checker.

A part is (class, copies). A case is a dict, which is copied before it is changed.
"""

from functools import cache
from itertools import product
from typing import NamedTuple

from gmpy2 import mpq

from tests.checker.naive.questions import unit_of
from tests.checker.truth import splits as truth
from tests.checker.truth.splits import copies_of, entries_of, is_for

# No end. A number that is anywhere near it stands for none too.
FAR = mpq(10**30)


def endless(number):
    return abs(number) > FAR / 10**10


class Solved(Exception):
    """A case has nothing left to refute."""


class Row(NamedTuple):
    form: str  # size, rule, greatest, spread; or the sums, terms and misses
    data: dict
    cap: object = 0
    unit: object = 1

    @property
    def is_sum(self):
        return self.form in ("terms", "misses")


def _ends(data):
    return mpq(data["least"]) if "least" in data else -FAR, mpq(
        data["most"]
    ) if "most" in data else FAR


def _down(number, unit):
    return number // unit * unit


class Prover:
    """`steps` is a whole proof after `close`, unless that raises `Solved`."""

    def __init__(self, question, random):
        self.question, self.instance, self.random, self.steps = (
            question,
            question.instance,
            random,
            [],
        )
        self.size, self.rows = len(self.instance["elements"]), [Row("size", {})]
        self.rows += [Row("terms" if "terms" in r else "rule", r) for r in self.instance["rules"]]
        for own, cap, unit in zip(question.objectives, question.caps, question.units):
            self.rows += [Row("rule", rule, cap) for rule in own.get("rules", [])]
            self.rows += [Row(own["type"], m, cap, unit) for m in own.get("measures", [])]
            if own["type"] in ("total", "misses"):
                self.rows.append(Row(own["type"].replace("total", "terms"), own | {"most": cap}))
        self.spreads = [r for r, row in enumerate(self.rows) if row.form == "spread"]
        self.value = cache(self._value)

    def _value(self, r, part):
        """A total or a value; None if the row is not for the class."""
        row, kind, copies = self.rows[r], self.question.classes[part[0]], part[1]
        if row.form == "size":
            return sum(copies)
        if row.form == "rule":
            return truth.total(self.instance, row.data, copies) if is_for(row.data, kind) else None
        if row.form == "misses":
            rules = (rule for rule in row.data["rules"] if is_for(rule, kind))
            return sum(truth.miss(self.instance, rule, copies) for rule in rules)
        return truth.value_of(self.instance, row.data, kind, copies)

    def limits(self, case, r, own):
        row = self.rows[r]
        if row.form == "size":
            return self.question.sizes[self.question.classes[own]]
        if row.form == "rule":
            least, most = _ends(row.data)
            return least - row.cap, most + row.cap
        a, b = case["ranges"].get(r, (-FAR, 0))
        return a, b + row.cap

    def term(self, r, own):
        terms = self.rows[r].data["terms"]
        return next((term for term in terms if is_for(term, self.question.classes[own])), None)

    def optional(self, own):
        return self.instance["kinds"][self.question.classes[own]].get("optional")

    def may_hold(self, own):
        return truth.may_hold(self.instance, self.question.classes[own])

    def ways(self, case, own):
        bounds = zip(copies_of(self.instance), case["most"], self.may_hold(own))
        ranges = (range(min(each, most) * may + 1) for (_, _, each), most, may in bounds)
        return [(own, copies) for copies in product(*ranges)]

    def keeps_rows(self, case, part):
        for r, row in enumerate(self.rows):
            if not row.is_sum and (value := self.value(r, part)) is not None:
                least, most = self.limits(case, r, part[0])
                if not (least <= value <= most or (row.data.get("or_zero") and value == 0)):
                    return False
        return truth.independent(self.instance, part[1])

    def fitting(self, case):
        if any(a > b for a, b in case["ranges"].values()):
            return []
        parts = [p for own in live(case) for p in self.ways(case, own) if self.keeps_rows(case, p)]
        parts = [p for p in parts if case["list"] is None or p in case["list"]]
        parts = [p for p in parts if all(0 <= gap >= excess(p) for excess, gap in case["filters"])]
        return sorted(
            parts, key=lambda p: (p[0], [e for e, n in enumerate(p[1]) for _ in range(n)])
        )

    def is_full(self, case, part):
        own, copies = part
        for e in range(self.size):
            larger = own, tuple(n + (at == e) for at, n in enumerate(copies))
            needed = case["least"][e] > copies[e]
            if needed and larger in self.ways(case, own) and self.keeps_rows(case, larger):
                return False
        return True

    def narrowed(self, case):
        classes, ranges = live(case), dict(case["ranges"])
        if not classes or any(map(self.optional, classes)) or case["least"] != case["most"]:
            return case
        for r in self.spreads:
            row, terms = self.rows[r], [self.term(r, own) for own in classes]
            if row.data.get("mean") or None in terms:
                continue
            if len({(entries_of(self.instance, t), t.get("factor", "1")) for t in terms}) == 1:
                whole = mpq(terms[0].get("factor", 1)) * truth.total(
                    self.instance, terms[0], case["most"]
                )
                whole += sum(
                    case["counts"][c] * mpq(t.get("constant", 0)) for c, t in zip(classes, terms)
                )
                mean, (a, b) = whole / sum(case["counts"]), ranges[r]
                ranges[r] = max(a, -_down(-mean, row.unit) - row.cap), min(b, _down(mean, row.unit))
        return case | {"ranges": ranges}

    def taking(self, case, part):
        ranges = dict(case["ranges"])
        for r, (a, b) in ranges.items():
            if (value := self.value(r, part)) is not None:
                ranges[r] = max(a, value - self.rows[r].cap), min(b, value)
        changes = {
            "counts": [n - (own == part[0]) for own, n in enumerate(case["counts"])],
            "needs": [max(0, n - (own == part[0])) for own, n in enumerate(case["needs"])],
            "least": [max(0, n - taken) for n, taken in zip(case["least"], part[1])],
            "most": [n - taken for n, taken in zip(case["most"], part[1])],
            "sums": {
                r: [n - (self.value(r, part) or 0) for n in ends]
                for r, ends in case["sums"].items()
            },
            "filters": [(excess, gap - excess(part)) for excess, gap in case["filters"]],
        }
        return self.narrowed(case | changes | {"ranges": ranges})

    def start(self):
        least, most, _ = map(list, zip(*copies_of(self.instance)))
        sums = {r: _ends(row.data) for r, row in enumerate(self.rows) if row.is_sum}
        case = {"least": least, "most": most, "counts": self.question.counts, "sums": sums}
        case["needs"] = [n * (not self.optional(own)) for own, n in enumerate(case["counts"])]
        ranges = dict.fromkeys(self.spreads, (-FAR, FAR))
        return self.narrowed(case | {"ranges": ranges, "list": None, "filters": []})

    def close(self, case):
        luck, random = self.random.random(), self.random
        if luck < 0.1:
            self.steps.append(["list"])
            self.close(case | {"list": self.fitting(case)})
        elif luck < 0.2 and self.spreads:
            r, t = random.choice(self.spreads), mpq(random.randint(-4, 12), 3)
            self.steps.append(["least", r, str(t)])
            (a, b), t = case["ranges"][r], _down(t, self.rows[r].unit)
            for ends in (a, min(b, t)), (max(a, t + self.rows[r].unit), b):
                self.close(case | {"ranges": case["ranges"] | {r: ends}})
        elif luck < 0.25 and (classes := list(filter(self.optional, live(case)))):
            own = random.choice(classes)
            self.steps.append(["used", own, t := random.randrange(case["counts"][own])])
            for key, value in ("counts", t), ("needs", max(case["needs"][own], t + 1)):
                self.close(case | {key: [*case[key][:own], value, *case[key][own + 1 :]]})
        elif luck < 0.4:
            prices = random_prices(self, case)
            excess, gap = Pricing(self, case, prices).outcome()
            closes = gap < 0 and random.random() < 0.8
            self.steps.append(["prices" if closes else "filter", prices])
            if not closes:
                self.close(case | {"filters": [*case["filters"], (excess, gap)]})
        elif any(case["most"]):
            self._branch(case, random.choice([e for e, most in enumerate(case["most"]) if most]))
        else:
            self._close_with_empty_parts(case)

    def _branch(self, case, e):
        full = self.question.is_downward() and self.random.random() < 0.7
        self.steps.append(["full", e] if full else e)
        for part in self.fitting(case):
            if part[1][e] and (not full or self.is_full(case, part)):
                self.close(self.taking(case, part))
                if case["list"] is not None:
                    case = case | {"list": [other for other in case["list"] if other != part]}
        if not case["least"][e]:
            self.close(case | {"most": [n * (at != e) for at, n in enumerate(case["most"])]})

    def _close_with_empty_parts(self, case):
        """A sum is broken, or an empty part does not fit, perhaps for any least value."""
        self.steps.append(["list"])
        case = case | {"list": self.fitting(case)}
        sides = [
            (r, s)
            for r, ends in case["sums"].items()
            for s, n in zip((-1, 1), ends)
            if not endless(n)
        ]
        for prices in [{}, *({"rows": [[r, str(sign)]]} for r, sign in sides)]:
            if Pricing(self, case, prices).outcome()[1] < 0:
                self.steps.append(["prices", prices])
                return
        for r, (a, b) in case["ranges"].items():
            used = [part for part in case["list"] if not self.optional(part[0])]
            seen = [value for part in used if (value := self.value(r, part)) is not None]
            if seen and max(seen) - min(seen) > self.rows[r].cap:
                self.steps.append(["least", r, str(t := min(seen))])
                for ends in (a, min(b, t)), (max(a, t + self.rows[r].unit), b):
                    self._close_with_empty_parts(case | {"ranges": case["ranges"] | {r: ends}})
                return
        raise Solved


def live(case):
    return [own for own, count in enumerate(case["counts"]) if count]


def random_prices(prover, case):
    random, entries, knapsacks = prover.random, [], []
    for r, row in enumerate(prover.rows):
        factor = random.choice([1, 1, -1, 2, mpq(1, 2), mpq(-1, 3)])
        if random.random() < 0.4 and not (row.is_sum and endless(case["sums"][r][factor > 0])):
            named = not row.is_sum and random.random() < 0.3
            entries.append([r, str(factor), *[random.randrange(len(case["counts"]))] * named])
        if random.random() < 0.4 and not row.is_sum and not row.data.get("mean"):
            users = row.data.get("terms", [row.data])
            if all(a >= 0 for user in users for a in entries_of(prover.instance, user)):
                knapsacks.append(r)
    prices = [str(mpq(random.randint(-1, 4), 2)) for _ in range(prover.size)]
    fields = {"rows": entries, "prices": prices, "knapsacks": knapsacks[::-1], "counted": True}
    return {key: value for key, value in fields.items() if random.random() < 0.7}


class Pricing:
    def __init__(self, prover, case, prices):
        self.prover, self.case, self.fields = prover, case, prices
        self.entries = [(r, mpq(factor), named) for r, factor, *named in prices.get("rows", [])]

    def total_and_limits(self, r, part):
        """For a row that is no sum and no mean; None if it is not for the class."""
        prover, (own, copies), row = self.prover, part, self.prover.rows[r]
        if prover.value(r, part) is None:
            return None
        least, most = prover.limits(self.case, r, own)
        if row.form == "size":
            return sum(copies), least, most
        user = row.data if row.form == "rule" else prover.term(r, own)
        if "column" not in user:
            return 0, -FAR, FAR
        factor, constant = mpq(user.get("factor", 1)), mpq(user.get("constant", 0))
        least, most = ((n - constant) / factor for n in (least, most))
        if user.get("or_zero"):
            least, most = min(least, 0), max(most, 0)
        unit = unit_of(entries_of(prover.instance, user))
        return truth.total(prover.instance, user, copies), -_down(-least, unit), _down(most, unit)

    def charge(self, part, misses):
        """Without prices."""
        prover, charge = self.prover, 0
        for r, factor, named in self.entries:
            row, value = prover.rows[r], prover.value(r, part)
            if value is None or named not in ([], [part[0]]):
                continue
            if row.is_sum:
                charge += factor * value * (misses or row.form != "misses")
            elif row.data.get("mean"):
                if not endless(limit := prover.limits(self.case, r, part[0])[factor > 0]):
                    charge += factor * (value - limit) * sum(part[1])
            else:
                total, *ends = self.total_and_limits(r, part)
                charge += 0 if endless(ends[factor > 0]) else factor * (total - ends[factor > 0])
        return charge

    def counts(self, part):
        found = [self.total_and_limits(r, part) for r in self.fields.get("knapsacks", [])]
        tests = [own for own in found if own][:1]
        tests += [self.total_and_limits(0, part)] * self.fields.get("counted", False)
        return all(least <= total <= most for total, least, most in tests)

    def coefficients(self, e):
        one, none = (tuple(int(at == own) for at in range(self.prover.size)) for own in (e, None))
        classes = (own for own in live(self.case) if self.prover.may_hold(own)[e])
        return [self.charge((own, one), False) - self.charge((own, none), False) for own in classes]

    def outcome(self):
        """The excess, as a function of a part, and the gap."""
        prover, case, listed = self.prover, self.case, self.case["list"] is not None
        coefficients = list(map(self.coefficients, range(prover.size)))
        prices = list(
            map(mpq, self.fields.get("prices", [min(c, default=0) for c in coefficients]))
        )

        def charge(part):
            return self.charge(part, listed) - sum(p * n for p, n in zip(prices, part[1]))

        least = {}
        for own in live(case):
            ways = prover.fitting(case) if listed else filter(self.counts, prover.ways(case, own))
            charges = [charge(part) for part in ways if part[0] == own]
            least[own] = min(charges + [0] * (not case["needs"][own]), default=None)
        homeless = any(n and not own for n, own in zip(case["least"], coefficients))
        if homeless or None in least.values() or any(a > b for a, b in case["ranges"].values()):
            return lambda part: 0, -1
        gap = sum(f * case["sums"][r][f > 0] for r, f, _ in self.entries if r in case["sums"])
        gap -= sum(p * case["least" if p > 0 else "most"][e] for e, p in enumerate(prices))
        gap -= sum(case["needs" if m > 0 else "counts"][own] * m for own, m in least.items())
        return lambda part: charge(part) - least[part[0]], gap
