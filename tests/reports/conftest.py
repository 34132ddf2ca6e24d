import random

import networkx
import pytest

import certify

# Each would act as markup, a formula or a command somewhere.
HOSTILE = [
    "<script>document.title='run'</script>",
    "</title></svg><img src=x onerror=alert(1)>",
    '"&amp;{{7*7}}',
    "\x1b[2J\x00\u202e",
    r"\input{x}%$_^~#[*",
    "\ud800" + "long" * 500,
]


@pytest.fixture(scope="session")
def hostile():
    """Results of the main kinds in which every name is hostile."""
    a, b, c, d, *_ = HOSTILE
    graph = certify.Graphic([(a, b), (a, c), (a, d), (b, c), (b, d), (c, d)], HOSTILE)
    weights, halves = [1, 9, 2, 3, 8, 7], ["1/2"] * 6
    rows = [{"name": name, "entries": {name: 1, a: 2}} for name in HOSTILE]
    edges = [{"machine": m, "job": j, "x": "1/2", "size": 3} for m in (a, b) for j in HOSTILE]
    arcs = [{"from": u, "to": v, "flow": 2} for u, v in [(a, b), (b, c), (a, c), (a, d)]]
    return [
        certify.partition(graph, weights=weights, k=2),
        certify.round(graph, x=halves, rows=rows, improve=False),
        certify.partition(
            certify.Partition(HOSTILE, [(HOSTILE[:4], 2)], group_names=[a]), weights=weights, k=2
        ),
        certify.optimise(
            {"machines": [a, b], "jobs": HOSTILE, "edges": [{**e, "cost": 1} for e in edges]}
        ),
        certify.partition(
            [
                {"name": name, "weight": n, "group": HOSTILE[n % 3]}
                for n, name in enumerate(HOSTILE[:5])
            ],
            k=2,
        ),
        certify.blocks(graph, weights=weights, near=15),
        certify.gabow(graph),
        certify.discrepancy(graph, x=halves, weights=weights, prefix=True),
        certify.discrepancy({"machines": [a, b], "jobs": HOSTILE, "edges": edges}, prefix=True),
        certify.discrepancy({"source": a, "arcs": arcs, "demands": {c: 4, d: 2}}),
    ]


@pytest.fixture(scope="session")
def large():
    rng = random.Random(1)
    graph = certify.Graphic(networkx.random_regular_graph(6, 2000, seed=1))
    weights = [rng.randrange(10**6) for _ in range(6000)]
    line = certify.Uniform(range(6000), 3000)
    return [
        certify.partition(graph, weights=weights, k=40),
        certify.round(line, weights=weights, x=["1/2"] * 6000, prefix=True, improve=False),
        certify.family("morell-skutella", k=30),
        certify.family("carpool", k=30),
    ]
