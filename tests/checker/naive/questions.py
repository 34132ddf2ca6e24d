"""Floors, sizes, units, classes and merging. Nothing here uses the checker."""

import copy
from math import ceil, floor, gcd, lcm

from gmpy2 import mpq

from tests.checker.truth.common import bases_of
from tests.checker.truth.splits import copies_of, entries_of, is_for, may_hold


def unit_of(numbers):
    numbers = list(map(mpq, numbers))
    return mpq(gcd(*(n.numerator for n in numbers)) or 1, lcm(*(n.denominator for n in numbers)))


def measures_of(objective):
    return [objective] if objective["type"] == "total" else objective.get("measures", [])


def floor_of(instance, objective):
    least = []
    for measure in measures_of(objective):
        for k, kind in enumerate(instance["kinds"]):
            for term in (term for term in measure["terms"] if is_for(term, k)):
                held = zip(entries_of(instance, term), copies_of(instance), may_hold(instance, k))
                total = sum(a * each for a, (_, _, each), may in held if may and a < 0)
                value = mpq(term.get("constant", 0)) + mpq(term.get("factor", 1)) * total
                least.append((min(0, value), kind["count"]))
    if objective["type"] == "total":
        return sum(value * count for value, count in least)
    return min([0, *(value for value, _ in least)]) if objective["type"] == "greatest" else 0


class Question:
    """`classes` has the first kind of each class, and `counts` their counts."""

    def __init__(self, instance, caps, below, merged):
        self.instance = instance
        self.objectives = instance["objectives"]
        self.rules = [rule for rule in instance["rules"] if "terms" not in rule]
        self.soft = [objective.get("rules", []) for objective in self.objectives]
        self.sums = [rule for rule in instance["rules"] if "terms" in rule]
        self.measures = [m for objective in self.objectives for m in measures_of(objective)]
        self.sizes = self._sizes()
        self.units = list(map(self._unit, self.objectives))
        self.caps = caps + [(ceil(below / unit) - 1) * unit for unit in self.units[-1:]]
        data = list(map(self._data, range(len(instance["kinds"]))))
        self.classes = [k for k, own in enumerate(data) if own not in data[:k]]
        counts = [kind["count"] for kind in instance["kinds"]]
        self.counts = [
            sum(n for n, own in zip(counts, data) if own == data[k]) for k in self.classes
        ]
        self.users = [*self.rules, *(rule for rules in self.soft for rule in rules)]
        self.users += [term for owner in self.sums + self.measures for term in owner["terms"]]
        if merged:
            self._merge()

    def _sizes(self):
        instance, found = self.instance, []
        for k, kind in enumerate(instance["kinds"]):
            mosts = [sum(c[2] for c, may in zip(copies_of(instance), may_hold(instance, k)) if may)]
            mosts += [len(basis) for basis in bases_of(instance)] if "matroid" in instance else []
            leasts = [int(kind.get("optional", False))]
            for rule in self.rules:
                if (
                    is_for(rule, k)
                    and not rule.get("or_zero")
                    and set(entries_of(instance, rule)) <= {1}
                ):
                    mosts += [floor(mpq(rule["most"]))] if "most" in rule else []
                    leasts += [ceil(mpq(rule["least"]))] if "least" in rule else []
            found.append((max(leasts), min(mosts)))
        parts = [k for k, kind in enumerate(instance["kinds"]) for _ in range(kind["count"])]
        needed = sum(least for least, _, _ in copies_of(instance))
        sizes = []
        for k, (least, most) in enumerate(found):
            others = (max(0, found[own][1]) for p, own in enumerate(parts) if p != parts.index(k))
            sizes.append((int(max(least, needed - sum(others))), int(most)))
        return sizes

    def _unit(self, objective):
        numbers = []
        for rule in objective.get("rules", []):
            numbers += [rule.get("least", 0), rule.get("most", 0)]
            numbers.append(unit_of(entries_of(self.instance, rule)))
        for measure in measures_of(objective):
            for term in measure["terms"]:
                numbers.append(term.get("constant", 0))
                own = [ends for k, ends in enumerate(self.sizes) if is_for(term, k)]
                sizes = [size for least, most in own for size in range(max(1, least), most + 1)]
                if any(entries := entries_of(self.instance, term)):
                    divisor = lcm(*sizes) if measure.get("mean") else 1
                    numbers.append(mpq(term.get("factor", 1)) * unit_of(entries) / divisor)
        return unit_of(numbers)

    def _data(self, k):
        def of(users, **defaults):
            fields = ((u, [u.get(key, defaults[key]) for key in defaults]) for u in users)
            return [(entries_of(self.instance, u), *own) for u, own in fields if is_for(u, k)]

        return (
            self.instance["kinds"][k].get("optional", False),
            may_hold(self.instance, k),
            set(of(self.rules, least=None, most=None, or_zero=False)),
            [of(rules, least=None, most=None) for rules in self.soft],
            [of(owner["terms"], factor="1", constant="0") for owner in self.sums + self.measures],
        )

    def _merge(self):
        old, groups = self.instance, {}
        for e, (_, most, each) in enumerate(copies_of(old)):
            held = [may_hold(old, k)[e] for k in self.classes]
            entries = [entries_of(old, user)[e] for user in self.users]
            groups.setdefault((each >= most or -1 - e, *held, *entries), []).append(e)
        new = self.instance = copy.deepcopy(old)
        new.pop("matroid", None)
        new["elements"] = [old["elements"][group[0]] for group in groups.values()]
        new["copies"] = []
        for key, group in groups.items():
            least, most, each = map(sum, zip(*(copies_of(old)[e] for e in group)))
            new["copies"].append([least, most, most if key[0] is True else each])
        for at, column in enumerate(new["columns"]):
            column["entries"] = dict(zip(old["elements"], entries_of(old, {"column": at})))

    def is_downward(self):
        totals = self.sums + [own for own in self.objectives if own["type"] == "total"]
        return not (
            any(own["type"] in ("spread", "misses") for own in self.objectives)
            or any(own.get("mean") or own.get("or_zero") for own in self.measures + self.rules)
            or any(a < 0 for user in self.users for a in entries_of(self.instance, user))
            or any(mpq(own.get("least", 0)) > 0 for own in self.users + self.sums)
            or any(
                "column" in t or mpq(t.get("constant", 0)) < 0 for s in totals for t in s["terms"]
            )
        )
