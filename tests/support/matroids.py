"""Small matroids of every class as JSON, and their independent sets straight from the definitions.

Nothing here uses the solvers or the checker.
"""

from itertools import combinations, product

from gmpy2 import mpq
from hypothesis import strategies as st

PLAIN = "uniform partition laminar quota graphic linear transversal bases circuits".split()
DERIVED = "dual truncation minor sum".split()
TYPES = PLAIN + DERIVED


def subsets(elements):
    elements = list(elements)
    return [frozenset(c) for r in range(len(elements) + 1) for c in combinations(elements, r)]


def maximal(family):
    rank = max(map(len, family))
    return [members for members in family if len(members) == rank]


def rank_of(family, subset):
    return max(len(members) for members in family if members <= set(subset))


def _acyclic(edges):
    component = {}
    for u, v in edges:
        first, second = component.setdefault(u, u), component.setdefault(v, v)
        if first == second:
            return False
        component = {w: first if c == second else c for w, c in component.items()}
    return True


def _linearly_independent(columns, field):
    rows = [[mpq(entry) for entry in column] for column in columns]
    while rows:
        row = rows.pop()
        pivots = [i for i, a in enumerate(row) if (a if field == "Q" else a % field)]
        if not pivots:
            return False
        at = pivots[0]
        rows = [[row[at] * a - other[at] * b for a, b in zip(other, row)] for other in rows]
    return True


def independent_sets(elements, matroid):
    """Every independent set, as a set of frozensets of names."""
    everything = subsets(elements)
    at = {name: e for e, name in enumerate(elements)}

    def where(test):
        return {members for members in everything if test(members)}

    def below(tops):
        return where(lambda members: any(members <= set(top) for top in tops))

    def counts(members):
        return [(len(members & set(g["elements"])), g) for g in matroid["groups"]]

    def of(key, members):
        return [matroid[key][at[name]] for name in members]

    match matroid["type"]:
        case "uniform":
            return where(lambda x: len(x) <= matroid["rank"])
        case "partition" | "laminar":
            return where(lambda x: all(c <= g["capacity"] for c, g in counts(x)))
        case "quota":
            sized = where(lambda x: len(x) == matroid["rank"])
            return below(
                [x for x in sized if all(g["minimum"] <= c <= g["maximum"] for c, g in counts(x))]
            )
        case "graphic":
            return where(lambda x: _acyclic(of("edges", x)))
        case "linear":
            return where(lambda x: _linearly_independent(of("columns", x), matroid["field"]))
        case "transversal":
            return where(
                lambda x: any(len(set(p)) == len(x) for p in product(*of("neighbours", x)))
            )
        case "bases":
            return below(matroid["bases"])
        case "circuits":
            return where(lambda x: not any(set(c) <= x for c in matroid["circuits"]))
        case "dual":
            bases = maximal(independent_sets(elements, matroid["of"]))
            return below([set(elements) - basis for basis in bases])
        case "truncation":
            inner = independent_sets(elements, matroid["of"])
            return {x for x in inner if len(x) <= matroid["rank"]}
        case "minor":
            inner = independent_sets(matroid["elements"], matroid["of"])
            spanning = maximal([x for x in inner if x <= set(matroid["contract"])])[0]
            return where(lambda x: x | spanning in inner)
        case "sum":
            parts = [
                (set(s["elements"]), independent_sets(s["elements"], s["matroid"]))
                for s in matroid["summands"]
            ]
            return where(lambda x: all(x & ground in family for ground, family in parts))
    raise ValueError(matroid["type"])


def all_bases(elements, matroid):
    """The bases as sorted lists of names, in a fixed order."""
    return sorted(map(sorted, maximal(independent_sets(elements, matroid))))


@st.composite
def matroids_on(draw, elements, kind=None, depth=2):
    """The JSON form of a matroid on these names."""
    kind = kind or draw(st.sampled_from(TYPES if depth else PLAIN))
    n = len(elements)

    def number(most, least=0):
        # Rarely the least value, which mostly makes loops.
        return draw(st.sampled_from([*range(least + 1, most + 1)] * 3 + [least]))

    def each(strategy):
        return [draw(strategy) for _ in elements]

    def split(names, count):
        homes = [draw(st.integers(0, count - 1)) for _ in names]
        return [[name for name, h in zip(names, homes) if h == part] for part in range(count)]

    def inner(names):
        return draw(matroids_on(names, depth=depth - 1))

    match kind:
        case "uniform":
            fields = {"rank": number(n + 1)}
        case "partition" | "laminar":
            groups = split(elements, 3)[:2]
            if kind == "laminar":
                groups += [groups[0] + groups[1], *split(groups[0], 2)]
            listed = draw(st.permutations(groups))
            fields = {"groups": [{"elements": g, "capacity": number(len(g))} for g in listed]}
        case "quota":
            *groups, free = split(elements, 3)
            lows = [draw(st.integers(0, len(g))) for g in groups]
            highs = [number(len(g), low) for g, low in zip(groups, lows)]
            fields = {
                "rank": number(sum(highs) + len(free), sum(lows)),
                "groups": [
                    {"elements": g, "minimum": low, "maximum": high}
                    for g, low, high in zip(groups, lows, highs)
                ],
            }
        case "graphic":
            vertices = "uvwxyz"[: draw(st.integers(2, 6))]
            pairs = [[u, v] for u in vertices for v in vertices if u != v] * 2 + [["u", "u"]]
            fields = {"edges": [list(pair) for pair in each(st.sampled_from(pairs))]}
        case "linear":
            field, height = draw(st.sampled_from(["Q", "Q", 2, 3, 7])), number(4)
            entries = st.sampled_from(["1", "0", "-1", "2", "3"] + ["1/2"] * (field == "Q"))
            columns = each(st.lists(entries, min_size=height, max_size=height))
            fields = {"field": field, "columns": columns}
        case "transversal":
            posts = st.sampled_from(["p", "pq", "q", "qr", "rs", "pr", "s", "qps", ""])
            fields = {"neighbours": [list(names) for names in each(posts)]}
        case "bases" | "circuits":
            source = draw(matroids_on(elements, draw(st.sampled_from(["linear", "transversal"]))))
            family = independent_sets(elements, source)
            dependent = [x for x in subsets(elements) if x not in family]
            circuits = [x for x in dependent if all(x - {e} in family for e in x)]
            fields = {kind: sorted(map(sorted, maximal(family) if kind == "bases" else circuits))}
        case "dual":
            fields = {"of": inner(elements)}
        case "truncation":
            fields = {"of": inner(elements), "rank": number(n)}
        case "minor":
            extra = [f"extra{depth}.{i}" for i in range(draw(st.integers(0, 2)))]
            ground = extra[:1] + list(elements) + extra[1:]
            contract, delete = split(extra, 2)
            fields = {"elements": ground, "of": inner(ground)}
            fields |= {"contract": contract, "delete": delete}
        case _:
            parts = [list(draw(st.permutations(part))) for part in split(elements, 2)]
            fields = {"summands": [{"elements": part, "matroid": inner(part)} for part in parts]}
    return {"type": kind, **fields}


@st.composite
def matroid_instances(draw, kind=None, min_size=0, max_size=7):
    """An instance with `elements` and `matroid`."""
    sizes = [*range(max_size, min_size - 1, -1)]
    elements = list("abcdefghijkl"[: draw(st.sampled_from(sizes + sizes[:3] * 2))])
    return {"elements": elements, "matroid": draw(matroids_on(elements, kind))}


def weight_lists(size):
    """Nonnegative rationals as text, with zeros, ties, fractions and 40-digit numbers."""
    families = [
        st.integers(0, 3),
        st.integers(0, 100),
        st.builds(mpq, st.integers(0, 20), st.integers(1, 6)),
        st.integers(10**39, 10**39 + 3) | st.integers(0, 2),
    ]
    return st.one_of([st.lists(f.map(str), min_size=size, max_size=size) for f in families])
