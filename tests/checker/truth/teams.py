"""Teams on several columns, and requests that cannot be met."""

from itertools import combinations, product

from gmpy2 import mpq


def _shares(claim, size):
    assert not ("sizes" in claim and "shares" in claim)
    # More equal parts than this would only be more empty ones.
    equal = [1] * (claim["k"] if "parts" in claim else min(claim["k"], size + 1))
    amounts = [mpq(amount) for amount in claim.get("sizes", claim.get("shares", equal))]
    assert min(amounts) > 0 and ("sizes" not in claim or sum(amounts) == size)
    return [amount / sum(amounts) for amount in amounts]


def _miss(count, target):
    return max(0, target // 1 - count, count + -target // 1)


def _pairs(instance, key, people):
    return [
        (e, f)
        for column in instance.get(key, ())
        for e, f in combinations(people, 2)
        if column["values"][e] == column["values"][f] != ""
    ]


def valid_splits(instance, claim, people=None):
    """Every way to give each person a part, if only the requests among `people` count."""
    size = len(instance["elements"])
    shares, people = _shares(claim, size), range(size) if people is None else people
    together, apart = (_pairs(instance, key, sorted(people)) for key in ("together", "apart"))
    sized = not ("shares" in claim and instance["scores"])
    splits = [()]
    for last in range(size):
        splits = [
            split
            for start, part in product(splits, range(len(shares)))
            if (split := (*start, part))
            and all(split[e] == part for e, f in together if f == last)
            and all(split[e] != part for e, f in apart if f == last)
            and not (sized and split.count(part) >= shares[part] * size + 1)
        ]
    if not sized:
        return splits
    return [s for s in splits if not any(_miss(s.count(p), x * size) for p, x in enumerate(shares))]


def _misses(instance, shares, split):
    def worst(values):
        groups = [[p for p, own in zip(split, values) if own == v] for v in set(values) - {""}]
        every = (_miss(g.count(p), x * len(g)) for g in groups for p, x in enumerate(shares))
        return max(every, default=0)

    return [worst(column["values"]) for column in instance.get("categories", ())]


def _loads(values, shares, split):
    return [sum(w for w, own in zip(values, split) if own == p) for p in range(len(shares))]


def _spreads(scores, shares, split):
    errors = [
        [load - x * sum(values) for load, x in zip(_loads(values, shares, split), shares)]
        for values in scores
    ]
    return [max(own) - min(own) for own in errors]


def teams(instance, claim, said):
    names, shares = instance["elements"], _shares(claim, len(instance["elements"]))
    assert len(claim["parts"]) == claim["k"] == len(shares)
    assert sorted(name for part in claim["parts"] for name in part) == sorted(names)
    split = tuple(next(p for p, own in enumerate(claim["parts"]) if e in own) for e in names)
    rivals = {own: _misses(instance, shares, own) for own in valid_splits(instance, claim)}
    misses = list(map(mpq, claim["misses"]))
    assert rivals[split] == misses
    if "counts nearer" in said:
        assert min(map(max, rivals.values())) == max(misses)

    scores = [list(map(mpq, score["weights"])) for score in instance["scores"]]
    scales = [(len(scores) > 1 and max(map(abs, own), default=0)) or 1 for own in scores]

    def spread(own):
        return max(
            (s / scale for s, scale in zip(_spreads(scores, shares, own), scales)), default=0
        )

    assert list(map(mpq, claim["loads"])) == _loads([*scores, []][0], shares, split)
    assert list(map(mpq, claim["spreads"])) == _spreads(scores, shares, split)
    assert mpq(claim["spread"]) == spread(split) <= mpq(claim.get("bound", claim["spread"]))
    as_even = (own for own in rivals if all(a <= b for a, b in zip(rivals[own], misses)))
    least = min(map(spread, as_even))
    assert mpq(claim["lower_bound"]) <= least
    if "optimal" in said:
        best = min((max(rivals[own], default=0), spread(own)) for own in rivals)
        assert (max(misses, default=0), spread(split)) == best


def no_teams(instance, claim, said):
    people = [instance["elements"].index(name) for name in claim["people"]]
    assert not valid_splits(instance, claim, people)


JUDGES = {"teams": teams, "no-teams": no_teams}
