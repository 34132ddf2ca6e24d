"""Changes a certificate at random, then corrects whatever the checker says is miscalculated."""

import json
import re

from gmpy2 import mpq

import checkers

ODD_VALUES = [None, True, False, 0, 1, -1, 10**13, "", "0", "1", "-1", "2/4", "a", [], {}, [[]]]
WORDS = [
    ["uniform", "truncation"],
    ["partition", "laminar"],
    ["<=", ">="],
    ["row", "lemma", "greedy"],
    ["cost", "makespan"],
    ["basis", "other"],
    ["value", "x"],
    ["carpool", "morell-skutella", "goemans", "weighted-carpool", "complete-prefix-assignment"],
    "beck-fiala degree-bounded shmoys-tardos measured".split(),
    "prefix-log prefix-binary prefix-uniform prefix-uniform-cost measured".split(),
    ["greatest", "spread"],
    ["worst-miss", "misses"],
    ["prices", "filter"],
]
KEYS = [
    ["bases", "circuits"],
    ["lower", "upper"],
    ["least", "most"],
    ["factor", "constant"],
    ["ones", "zeros"],
    ["repairs", "rebalances"],
    ["violated_set", "short_set"],
    ["weights", "costs", "x"],
]
_RATIONAL = re.compile(r"-?\d+(/[1-9]\d*)?")
_DERIVED = re.compile(r" is (-?\d+(?:/\d+)?)(?: \(\S+\))?, (?:but|not) ")


def copied(value):
    return json.loads(json.dumps(value))


def places(holder):
    """Every (list or object, key) below this value."""
    if isinstance(holder, list | dict):
        for key in list(holder) if isinstance(holder, dict) else range(len(holder)):
            yield holder, key
            yield from places(holder[key])


def _other_number(number, random):
    step = random.choice([1, 1, 2, 5, mpq(1, 2), mpq(1, 3), mpq(1, 100)])
    return random.choice([number + step, number - step] * 2 + [0, -number, 2 * number, number / 2])


def _other_text(text, data, random):
    if len(text) > 2 and not text.strip("01"):
        return "".join(random.sample(text, len(text)))
    if _RATIONAL.fullmatch(text):
        return str(_other_number(mpq(text), random))
    words = [word for group in WORDS if text in group for word in group]
    names = [
        h[k] for h, k in places(data["instance"]) if isinstance(h[k], str) and h[k][:1].isalpha()
    ]
    return random.choice(words or names or ["a"])


def _reshape(value, data, random):
    keys = list(value) if isinstance(value, dict) else range(len(value))
    first, second, luck = random.choice(keys), random.choice(keys), random.random()
    if luck < 0.35:
        del value[first]
    elif luck < 0.6:
        value[first], value[second] = value[second], value[first]
    elif isinstance(value, dict):
        others = [key for group in KEYS if first in group for key in group]
        value[random.choice(others or [_other_text(first, data, random)])] = value.pop(first)
    elif luck < 0.7:
        del value[first:]
    else:
        value.insert(first, copied(value[second]))
        _change(value, first, data, random)


def _change(holder, key, data, random):
    value = holder[key]
    if random.random() < 0.04 or value is None:
        holder[key] = copied(random.choice(ODD_VALUES))
    elif isinstance(value, bool):
        holder[key] = not value
    elif isinstance(value, int):
        holder[key] = random.choice(
            [value + 1, value - 1, 0, random.randrange(abs(value) % 50 + 4)]
        )
    elif isinstance(value, str):
        holder[key] = _other_text(value, data, random)
    elif value:
        _reshape(value, data, random)
    elif isinstance(value, list):
        value.append(random.choice([0, 1, _other_text("a", data, random)]))


def _anywhere(data, random):
    section = random.choice(["instance", "instance", "claim", "proof"])
    holder, key = random.choice([(data, section), *places(data[section])])
    _change(holder, key, data, random)


def _shift(data, random):
    """Move an amount from one number to another of its field, which keeps their sum."""
    found = [
        (holder, key)
        for holder, key in places(data)
        if isinstance(holder[key], str) and _RATIONAL.fullmatch(holder[key])
    ]
    if found:
        holder, key = random.choice(found)
        alike = [(h, k) for h, k in found if (k == key if isinstance(key, str) else h is holder)]
        other, at = random.choice(alike)
        amount = mpq(holder[key]) - _other_number(mpq(holder[key]), random)
        holder[key] = str(mpq(holder[key]) - amount)
        other[at] = str(mpq(other[at]) + amount)


def _other_answer(data, random):
    """Let two names change places throughout the claim, and give up the trace."""
    names = data["instance"].get("elements") or data["instance"].get("machines") or []
    first, second = random.choices(names or ["a"], k=2)
    for holder, key in places(data["claim"]):
        if holder[key] in (first, second):
            holder[key] = second if holder[key] == first else first
    _drop_trace(data, random)


def _drop_trace(data, random):
    for key in "start", "repairs", "rebalances", "swaps", "rounds":
        data["proof"].pop(key, None)


def _other_matroid(data, random):
    instance = data["instance"]
    if matroid := instance.get("matroid"):
        rank = random.randint(1, 4)
        instance["matroid"] = random.choice(
            [
                {"type": "uniform", "rank": rank},
                {"type": "dual", "of": matroid},
                {"type": "truncation", "of": matroid, "rank": rank},
            ]
        )


def _subtrees(steps, start=0, path=()):
    """(start, end, the conditions above) of each subtree in a preorder list; the whole one last."""
    if steps[start][0] != "if":
        return [(start, start + 1, path)]
    variable, sense, bound = condition = steps[start][1]
    opposite = [variable, *((">=", int(bound) + 1) if sense == "<=" else ("<=", int(bound) - 1))]
    first = _subtrees(steps, start + 1, (*path, condition))
    second = _subtrees(steps, first[-1][1], (*path, [*opposite[:2], str(opposite[2])]))
    return [*first, *second, (start, second[-1][1], path)]


def _through_a_lemma(data, random):
    """Make a subtree a lemma, perhaps without one of the conditions that it needs."""
    proof = data["proof"]
    if "lemmas" in proof:
        start, end, path = random.choice(_subtrees(proof["cases"]))
        given = [copied(condition) for condition in path if random.random() < 0.9]
        proof["lemmas"].append({"given": given, "cases": proof["cases"][start:end]})
        proof["cases"][start:end] = [["lemma", len(proof["lemmas"]) - 1]]


def _claim_more(data, random):
    claim = data["claim"]
    if claim.get("lower_bounds"):
        j = claim["objective"]
        claim["lower_bound"] = str(_other_number(mpq(claim["values"][j]), random))
        claim["lower_bounds"][j] = claim["lower_bound"]
    elif isinstance(claim.get("lower_bound"), str):
        bold = claim.get("upper_bound") or claim.get("makespan") or "1"
        claim["lower_bound"] = random.choice([bold, str(mpq(claim["lower_bound"]) / 2), "0"])


# These rely on the shape of a valid certificate, so they come first.
PLANS = [_drop_trace, _other_answer, _other_matroid, _through_a_lemma, _claim_more, _shift]


def _place(data, path):
    keys = [
        name or (int(index) if index else quoted)
        for name, index, quoted in re.findall(r"(\w+)|\[(\d+)\]|\['([^']*)'\]", path)
    ]
    holder = data
    for key in keys[:-1]:
        holder = holder[key]
    return holder, keys[-1]


def _correct(data, verdict, random):
    """Follow the refusal's hint, if it has one."""
    claim = data["claim"]
    if verdict.reason in ("wrong-value", "wrong-rank") and (
        hint := _DERIVED.search(verdict.message)
    ):
        holder, key = _place(data, verdict.place)
        holder[key] = type(holder[key])(hint[1])
    elif verdict.reason in ("wrong-ef1", "ladder-gap", "not-bases", "not-even"):
        holder, key = _place(data, verdict.place)
        holder[key] = not holder[key]
    elif verdict.reason == "wrong-conjecture":
        claim["refutes"] = [name for name in WORDS[6] if name in verdict.message]
    elif verdict.reason == "value-not-proved":
        data["claim"] = {key: claim[key] for key in claim if key not in ("value", "ratio")}
    elif verdict.reason == "missing-field" and verdict.place == "claim":
        claim[verdict.message.split("'")[1]] = "0"
    elif verdict.reason == "row-holds":
        holder, key = _place(data, verdict.place)
        if isinstance(holder[key], list):  # a leaf by prices names its row first
            holder, key = holder[key], 0
        holder[key] = random.randrange(holder[key] + 5)
    else:
        return False
    return True


def mutant(genuine, random):
    """A changed certificate, and the checker's verdict on it."""
    data = copied(genuine)
    plans = sorted(random.sample(PLANS, random.choice([0, 0, 1, 1, 2])), key=PLANS.index)
    for plan in plans:
        plan(data, random)
    for _ in range(random.choice([0, 1, 1] if plans else [1, 1, 1, 2, 3])):
        _anywhere(data, random)
    verdict = checkers.check(data)
    for _ in range(random.choice([0, 20, 20, 20])):
        if not _correct(data, verdict, random):
            break
        verdict = checkers.check(data)
    return data, verdict
