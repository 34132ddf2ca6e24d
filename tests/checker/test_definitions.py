"""The checker's quick structures against the definitions, on seeded random input."""

from itertools import combinations
from random import Random

import pytest
from gmpy2 import mpq

import checkers
from checkers.reading.matroids import read_matroid
from checkers.reading.nodes import Document, Node
from checkers.traces.ledger import Ledger, Truncated
from tests.checker.edges.building import certificate, instance_of
from tests.support.matroids import TYPES, independent_sets, maximal

NAMES = list("abcdef")


def _vectors(random, names, entries):
    """Some are sums of two others, so that a slip in the elimination shows."""
    columns = [[mpq(entry) for entry in random.choices(entries, k=4)] for _ in names[:3]]
    columns += [list(map(sum, zip(*random.sample(columns, 2)))) for _ in names[3:]]
    return [list(map(str, column)) for column in random.sample(columns, len(names))]


def _listed(random, names, kind):
    family = independent_sets(names, drawn(random, names, "graphic"))
    dependent = [{*members, e} for members in family for e in names if members | {e} not in family]
    circuits = {frozenset(c) for c in dependent if all(c - {e} in family for e in c)}
    return {kind: sorted(map(sorted, maximal(family) if kind == "bases" else circuits))}


def drawn(random, names, kind):
    def plain(elements):
        return drawn(random, elements, random.choice(["graphic", "uniform", "transversal"]))

    def groups(*sets):
        return [{"elements": members, "capacity": random.randint(0, 3)} for members in sets]

    order, large = random.sample(names, len(names)), 10**20 + 39
    quotas = [
        {"elements": order[at : at + 2], "minimum": 1, "maximum": 1 + at // 2} for at in (0, 2)
    ]
    fields = {
        "uniform": lambda: {"rank": random.randint(0, 4)},
        "partition": lambda: {"groups": groups(order[:2], order[2:5])},
        "laminar": lambda: {"groups": groups(order[:2], order[:4], order[4:])},
        "quota": lambda: {"rank": random.choice([2, 3, 5]), "groups": quotas},
        "graphic": lambda: {"edges": [random.choices("pqrs", k=2) for _ in names]},
        "linear": lambda: random.choice(
            [
                {"field": 2, "columns": _vectors(random, names, [0, 1, 2, -1])},
                {"field": 5, "columns": _vectors(random, names, [0, 1, 2, 3, 5, -1])},
                {"field": "Q", "columns": _vectors(random, names, [0, 1, "1/2", "-2/3", large])},
            ]
        ),
        "transversal": lambda: {"neighbours": [random.sample("pqrs", 2) for _ in names]},
        "bases": lambda: _listed(random, names, "bases"),
        "circuits": lambda: _listed(random, names, "circuits"),
        "dual": lambda: {"of": plain(names)},
        "truncation": lambda: {"of": plain(names), "rank": 2},
        "minor": lambda: {
            "elements": ["y", *names, "z"],
            "of": plain(["y", *names, "z"]),
            "contract": ["y"],
            "delete": ["z"],
        },
        "sum": lambda: {
            "summands": [{"elements": own, "matroid": plain(own)} for own in (order[:2], order[2:])]
        },
    }
    return {"type": kind, **fields[kind]()}


@pytest.mark.parametrize("kind", TYPES)
def test_a_matroid_is_greedy_on_top_of_any_stack(kind):
    random = Random(kind)
    for _ in range(8):
        description = drawn(random, NAMES, kind)
        family = independent_sets(NAMES, description)
        node = Node(description, checkers.Limits())
        index = {name: e for e, name in enumerate(NAMES)}
        matroid = read_matroid(node, index, Document(node, node, node, None))
        for _ in range(12):
            order, cut, expected = random.sample(range(6), 6), random.randint(0, 4), []
            for e in order:
                if frozenset(NAMES[member] for member in [*expected, e]) in family:
                    expected.append(e)
            pushed = matroid.extend(order[:cut])
            assert pushed + matroid.greedy(order[cut:]) == expected, description
            matroid.retract(pushed)


def test_an_oracle_may_be_inside_another_matroid():
    oracle, three = {"type": "oracle"}, list("abc")
    for matroid, rank in (
        ({"type": "dual", "of": oracle}, 2),
        ({"type": "truncation", "of": oracle, "rank": 2}, 1),
        ({"type": "minor", "of": oracle, "elements": three, "contract": [], "delete": []}, 1),
        ({"type": "sum", "summands": [{"elements": three, "matroid": oracle}]}, 1),
    ):
        claim = {"k": 9, "bases": True, "rank": rank}
        data = certificate("no-partition", {"elements": three, "matroid": matroid}, claim)
        assert "oracle" in checkers.check(data, oracle=lambda names: len(names) < 2).trust


def test_two_matroids_that_are_functions_need_a_function_each():
    side = {"elements": ["a", "b"], "matroid": {"type": "oracle"}}
    claim = {"chosen": ["a"], "weight": "1", "largest": False}
    data = certificate("intersection", side | {"other": side}, claim, splitting=["1", "1"])
    at_most_one, without_a = (lambda names: len(names) < 2), (lambda names: "a" not in names)
    assert checkers.check(data, oracle=(at_most_one, at_most_one))
    assert checkers.check(data, oracle=(at_most_one, without_a)).reason == "common-dependent"
    refusal = checkers.check(data, oracle=at_most_one)
    assert (refusal.reason, refusal.place) == ("oracle-needed", "instance.other.matroid")


def test_the_ledger_follows_many_moves():
    random = Random(0)
    weights = [mpq(random.randint(0, 9)) for _ in range(7)]
    ledger = Ledger([0] * 7, weights, 3)
    for _ in range(100):
        ledger.move(random.randrange(7), random.randrange(3))
        parts = [[w for w, at in zip(weights, ledger.owner) if at == part] for part in range(3)]
        loads = list(map(sum, parts))
        assert (ledger.loads, ledger.spread()) == (loads, max(loads) - min(loads))
        assert ledger.ef1() == all(sum(sorted(part)[:-1]) <= min(loads) for part in parts)


def test_truncated_loads_follow_tau():
    random = Random(0)
    weights, owner = [mpq(random.randint(0, 9)) for _ in range(12)], random.choices(range(4), k=12)
    parts = [[w for w, at in zip(weights, owner) if at == part] for part in range(4)]
    truncated = Truncated(owner, weights, 4)
    for tau in range(11):
        truncated.raise_to(mpq(tau))
        loads = [sum(min(w, tau) for w in part) for part in parts]
        assert list(map(truncated.load, range(4))) == loads
        assert truncated.active == [sum(w > tau for w in part) for part in parts]
        assert truncated.spread() == max(loads) - min(loads)


def _arrivals_outcome(edges, x, arrivals):
    """The rule as the specification words it: the reason, and at which arrival."""
    parts, arrived = {}, set()
    for at, arrival in enumerate(arrivals):
        arrived.add(vertex := arrival["vertex"])
        for e, ends in enumerate(edges):
            if vertex in ends and arrived.issuperset(ends):
                parts[e] = [x[e] * (end != vertex) for end in ends]
        for e, amount in arrival["shifts"]:
            first, second = parts.get(e, (-9, -9))
            parts[e] = [first - mpq(amount), second + mpq(amount)]
            if min(parts[e]) < 0:
                return "member-shift", at
        loads = dict.fromkeys(arrived, 0)
        for e, shares in parts.items():
            for end, share in zip(edges[e], shares):
                loads[end] += share
        if loads[vertex] or max(loads.values()) > 1:
            return "member-load", at
    return "", None


def test_arrivals_are_judged_as_specified():
    random, reasons = Random(0), set()
    for _ in range(600):
        edges = [random.sample(pair, 2) for pair in [*combinations("pqr", 2), "pq", "rs"]]
        halves = random.sample([*range(5)] * 2, 6)
        x = [mpq(halves.count(e), 2) for e in range(5)]
        shifts = [[random.randrange(5), random.choice(["1/2", "-1/2"])] for _ in range(3)]
        late = [[], [], shifts[: random.randint(0, 1)], shifts[1 : random.randint(1, 3)]]
        arrivals = [{"vertex": v, "shifts": own} for v, own in zip(random.sample("pqrs", 4), late)]
        instance = instance_of(x=x) | {"matroid": {"type": "graphic", "edges": edges}}
        proof = {"arrivals": arrivals}
        verdict = checkers.check(
            certificate("inside-polytope", instance, {"inside": True}, membership=proof)
        )
        reason, at = _arrivals_outcome(edges, x, arrivals)
        assert verdict.reason == reason and (verdict.ok or f"arrivals[{at}]" in verdict.place)
        reasons.add(reason)
    assert len(reasons) == 3
