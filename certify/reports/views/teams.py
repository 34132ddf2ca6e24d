"""The sections of tables with named columns: teams, and rounded numbers."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import product

from gmpy2 import mpq

from certify.certificate import Certificate, Json
from certify.numbers import show
from certify.reports.content import Section, Table
from certify.reports.drawing.plots import columns
from certify.reports.views.common import set_matrix

MOST_COLUMNS, MOST_VALUES = 200, 20


def teams(certificate: Certificate) -> Iterator[Section]:
    instance, claim = certificate.instance, certificate.claim
    parts, scores = claim["parts"], instance["scores"]
    titles = [f"part {number}" for number in range(1, len(parts) + 1)]
    index = {name: e for e, name in enumerate(instance["elements"])}
    members = [[index[name] for name in part] for part in parts]
    totals = [
        [sum((mpq(score["weights"][e]) for e in own), mpq(0)) for own in members]
        for score in scores
    ]
    header = "part", "size", *(score["name"] for score in scores), "members"
    rows = zip(range(1, len(parts) + 1), map(len, parts), *totals, parts)
    yield Section("teams", "The teams", table=Table(header, rows, len(parts)))

    if not scores:
        sizes = [(title, mpq(len(part))) for title, part in zip(titles, parts[:MOST_COLUMNS])]
        yield Section("sizes", "The sizes", picture=columns("The sizes", sizes, "members"))
    amounts = list(map(mpq, claim.get("sizes") or claim.get("shares") or [1] * len(parts)))
    shares = [amount / sum(amounts) for amount in amounts[:MOST_COLUMNS]]
    for at, (score, own, spread) in enumerate(zip(scores, totals, claim["spreads"]), 1):
        title, total = f"How even {score['name']} is", sum(own)
        errors = [(name, load - share * total) for name, load, share in zip(titles, own, shares)]
        text = f"Each part's total, less its share of {show(total)}. The spread is {show(spread)}."
        text += f" The first {MOST_COLUMNS} parts are drawn." if len(parts) > MOST_COLUMNS else ""
        yield Section(f"score-{at}", title, text, columns(title, errors, "above its share"))
    for at, (column, miss) in enumerate(zip(instance.get("categories", ()), claim["misses"]), 1):
        yield _counts(f"category-{at}", column, members, int(miss))


def _counts(name: str, column: Json, members: list[list[int]], miss: int) -> Section:
    values = Counter(filter(None, column["values"]))
    shown = [value for value, _ in values.most_common(MOST_VALUES)]
    counts = (Counter(column["values"][e] for e in own) for own in members)
    rows = ((number, *(own[value] for value in shown)) for number, own in enumerate(counts, 1))
    text = f"Each count is {f'within {miss} of ' * bool(miss)}the part's share, rounded up or down."
    if len(values) > len(shown):
        text += f" Of {len(values):,} values, the {len(shown)} most common are shown."
    table = Table(("part", *shown), rows, len(members))
    return Section(name, f"How many of each {column['name']}", text, table=table)


def no_teams(certificate: Certificate) -> Iterator[Section]:
    instance, people = certificate.instance, certificate.claim["people"]
    index = {name: e for e, name in enumerate(instance["elements"])}
    asked = [(c, key) for key in ("together", "apart") for c in instance.get(key, ())]
    header = "name", *(f"{column['name']} ({key})" for column, key in asked)
    rows = ((name, *(column["values"][index[name]] for column, _ in asked)) for name in people)
    text = "These people cannot all have their way. Withdrawing one of their requests may help."
    sets = defaultdict(list)
    for (column, key), name in product(asked, people):
        if value := column["values"][index[name]]:
            sets[f"{key}: {value} ({column['name']})"].append(name)
    title = "The requests that conflict"
    picture = set_matrix(title, people, [own for own in sets.items() if len(own[1]) > 1])
    yield Section("people", title, text, picture, Table(header, rows, len(people)))


def rounded_numbers(certificate: Certificate) -> Iterator[Section]:
    instance, claim = certificate.instance, certificate.claim
    names, scores = instance["elements"], instance["scores"]
    header, changes = ["row"], []
    cells: list[list[mpq]] = []
    for score, written in zip(scores, claim["rounded"]):
        exact, rounded = list(map(mpq, score["weights"])), list(map(mpq, written))
        header += score["name"], "rounded"
        cells += [*exact, sum(exact, mpq(0))], [*rounded, sum(rounded, mpq(0))]
        suffix = f", {score['name']}" if len(scores) > 1 else ""
        changes += [(name + suffix, y - x) for name, x, y in zip(names, exact, rounded)]
    text = f"The total is {show(claim['total'])}; the changes add up to {show(claim['distance'])}."
    table = Table(header, zip([*names, "total"], *cells), len(names) + 1)
    yield Section("rounded", "The rounded numbers", text, table=table)
    if changes:
        title, text = "The change of each number", f"The band is one step: {show(claim['step'])}."
        text += f" The first {MOST_COLUMNS} are drawn." if len(changes) > MOST_COLUMNS else ""
        picture = columns(title, changes[:MOST_COLUMNS], "change", band=mpq(claim["step"]))
        yield Section("changes", title, text, picture)


VIEWS: dict[str, Callable[[Certificate], Iterator[Section]]] = {
    "teams": teams,
    "no-teams": no_teams,
    "rounded-numbers": rounded_numbers,
}
