"""The model of a split, straight from its definitions. A part is (kind, copies, repeats)."""

from itertools import product

from gmpy2 import mpq

from tests.checker.truth.common import distinct, family_of, remembered


def copies_of(instance):
    return instance.get("copies", [[1, 1, 1]] * len(instance["elements"]))


def entries_of(instance, user):
    """Those of the column that a rule or a term names."""
    entries = instance["columns"][user["column"]]["entries"] if "column" in user else {}
    if isinstance(entries, dict):
        entries = [entries.get(name, 0) for name in instance["elements"]]
    return tuple(map(mpq, entries))


def may_hold(instance, kind):
    only = instance["kinds"][kind].get("only", instance["elements"])
    return [name in only for name in instance["elements"]]


def is_for(user, kind):
    return kind in user.get("kinds", [kind])


def total(instance, user, copies):
    return sum((a * n for a, n in zip(entries_of(instance, user), copies) if n), mpq(0))


def outside(rule, value):
    return max(0, mpq(rule.get("least", value)) - value, value - mpq(rule.get("most", value)))


def miss(instance, rule, copies):
    value = total(instance, rule, copies)
    return 0 if rule.get("or_zero") and value == 0 else outside(rule, value)


def value_of(instance, measure, kind, copies):
    """A part's value in whatever has `terms`; None if none sees it."""
    seeing = [term for term in measure["terms"] if is_for(term, kind)]
    assert len(seeing) <= 1
    for term in seeing:
        divisor = max(1, sum(copies)) if measure.get("mean") else 1
        own = total(instance, term, copies) / divisor
        return mpq(term.get("factor", 1)) * own + mpq(term.get("constant", 0))
    return None


def independent(instance, copies):
    names = frozenset(name for name, n in zip(instance["elements"], copies) if n)
    return "matroid" not in instance or names in family_of(instance)


def _used(instance, parts):
    return [p for p in parts if any(p[1]) or not instance["kinds"][p[0]].get("optional")]


def _seen(instance, measure, parts):
    found = [(value_of(instance, measure, k, own), n) for k, own, n in _used(instance, parts)]
    return [(value, n) for value, n in found if value is not None]


def _misses(instance, rules, parts):
    pairs = product(rules, _used(instance, parts))
    return [(miss(instance, rule, own), n) for rule, (k, own, n) in pairs if is_for(rule, k)]


def _value(instance, objective, parts):
    form = objective["type"]
    if form == "total":
        return sum(value * n for value, n in _seen(instance, objective, parts))
    if form == "misses":
        return sum(value * n for value, n in _misses(instance, objective["rules"], parts))
    if form == "worst-miss":
        return max((value for value, _ in _misses(instance, objective["rules"], parts)), default=0)
    seen = [[value for value, _ in _seen(instance, m, parts)] for m in objective["measures"]]
    if form == "greatest":
        return max((value for own in seen for value in own), default=0)
    return max((max(own) - min(own) for own in seen if own), default=0)


def values(instance, parts):
    return [_value(instance, objective, parts) for objective in instance["objectives"]]


def _breaks(instance, rule, parts):
    if "terms" in rule:
        return outside(rule, sum(value * n for value, n in _seen(instance, rule, parts)))
    return any(value for value, _ in _misses(instance, [rule], parts))


def faults(instance, parts):
    found = []
    for k, kind in enumerate(instance["kinds"]):
        count = sum(n for own, _, n in parts if own == k)
        if count > kind["count"] or (count < kind["count"] and not kind.get("optional")):
            found.append(["count", k])
    for e, (least, most, each) in enumerate(copies_of(instance)):
        held = sum(own[e] * n for _, own, n in parts)
        if not least <= held <= most or any(own[e] > each for _, own, _ in parts):
            found.append(["copies", e])
    for e in range(len(instance["elements"])):
        if any(own[e] and not may_hold(instance, k)[e] for k, own, _ in parts):
            found.append(["only", e])
    found += [["matroid", p] for p, part in enumerate(parts) if not independent(instance, part[1])]
    rules = enumerate(instance["rules"])
    return found + [["rule", r] for r, rule in rules if _breaks(instance, rule, parts)]


def _answers(instance, options, counts, left):
    """Every choice of parts that are not empty, in the order of the options, and then the empty."""
    if all(most - n >= least for (least, most, _), n in zip(copies_of(instance), left)):
        yield [(k, (0,) * len(left), n) for k, n in enumerate(counts) if n]
    for at, (k, own) in enumerate(options):
        if counts[k] and all(n <= most for n, most in zip(own, left)):
            fewer = [n - (other == k) for other, n in enumerate(counts)]
            for rest in _answers(instance, options[at:], fewer, [m - n for m, n in zip(left, own)]):
                yield [(k, own, 1), *rest]


@remembered
def valid_answers(instance):
    """Each with its values."""
    limits, counts = copies_of(instance), [kind["count"] for kind in instance["kinds"]]
    contents = list(product(*(range(min(most, each) + 1) for _, most, each in limits)))[1:]
    rules = [rule for rule in instance["rules"] if "terms" not in rule]
    options = [
        (k, own)
        for k, own in product(range(len(counts)), contents)
        if not any(is_for(rule, k) and miss(instance, rule, own) for rule in rules)
    ]
    every = _answers(instance, options, counts, [most for _, most, _ in limits])
    return [(parts, values(instance, parts)) for parts in every if not faults(instance, parts)]


def least_among(instance, claimed, j):
    """The least value in objective j, of the valid answers that are as good in the earlier ones."""
    every = (own for _, own in valid_answers(instance))
    return min(own[j] for own in every if all(a <= b for a, b in zip(own[:j], claimed)))


def _parts(instance, answer):
    names = answer["parts"]
    copies = answer.get("copies", [[1] * len(part) for part in names])
    held = [dict(zip(part, own, strict=True)) for part, own in zip(names, copies, strict=True)]
    assert all(distinct(part) <= distinct(instance["elements"]) for part in names)
    contents = [tuple(own.get(name, 0) for name in instance["elements"]) for own in held]
    return list(
        zip(answer["kinds"], contents, answer.get("repeats", [1] * len(names)), strict=True)
    )


def split(instance, claim, said):
    every = [own for _, own in valid_answers(instance)]
    judged = claim.get("given", claim)
    for answer in [claim] * ("parts" in claim) + [judged]:
        parts = _parts(instance, answer)
        assert faults(instance, parts) == answer.get("faults", [])
        assert values(instance, parts) == list(map(mpq, answer["values"]))
    claimed = list(map(mpq, claim.get("values", [])))
    for j, bound in enumerate(claim.get("lower_bounds", [])):
        assert mpq(bound) <= least_among(instance, claimed, j)
    if instance["objectives"]:
        j = claim["objective"]
        assert claim["value"] == judged["values"][j]
        assert not every or mpq(claim["lower_bound"]) <= least_among(instance, claimed, j)
    assert "So it is optimal" not in said or claimed == min(every)
    if "given answer is optimal" in said:
        assert not judged["faults"] and list(map(mpq, judged["values"])) == min(every)
    assert "A better answer" not in said or min(every) < list(map(mpq, judged["values"]))


def no_split(instance, claim, said):
    rules = [instance["rules"][r] for r in claim["rules"]]
    assert not valid_answers(instance | {"rules": rules, "objectives": []})


JUDGES = {"split": split, "no-split": no_split}
