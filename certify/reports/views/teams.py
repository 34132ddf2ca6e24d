"""The sections of tables with named columns: teams, and rounded numbers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate
from certify.problems.rounding.seats import exact_columns
from certify.reports.content import Amount, PageTable, Section
from certify.reports.drawing.plots import columns
from certify.reports.views.common import counts_by_group, numbers, set_matrix
from certify.reports.wording import Wording
from certify.values.names import naturally
from certify.values.numbers import show

MOST_COLUMNS = 200


def teams(certificate: Certificate) -> Iterator[Section]:
    instance, claim, words = (
        certificate.instance,
        certificate.claim_as(claims.TeamsClaim),
        Wording(certificate),
    )
    parts, scores = claim["parts"], instance["scores"]
    titles = [f"team {number}" for number in range(1, len(parts) + 1)]
    index = {name: e for e, name in enumerate(instance["elements"])}
    totals = [
        [sum((mpq(score["weights"][index[name]]) for name in part), mpq(0)) for part in parts]
        for score in scores
    ]
    header = "team", *(score["name"] for score in scores), "size", "members"
    written = (map(words.score, own) for own in totals)
    rows = zip(map(str, range(1, len(parts) + 1)), *written, map(len, parts), map(naturally, parts))
    yield Section("teams", "The teams", table=PageTable(header, rows, len(parts), leads=True))

    for at, (column, miss) in enumerate(zip(instance.get("categories", ()), claim["misses"]), 1):
        groups = defaultdict(list)
        for name, value in zip(instance["elements"], column["values"]):
            groups[value].append(name)
        named = [(value, groups[value]) for value in naturally(filter(None, groups))]
        counts = counts_by_group(f"category-{at}", column["name"], "team", parts, named)
        near = f"within {miss} of " * (miss != "0")
        text = f"Each count is {near}the team's share, rounded up or down. {counts.text}"
        yield replace(counts, text=text.strip())
    if not scores:
        sizes = [(title, mpq(len(part))) for title, part in zip(titles, parts[:MOST_COLUMNS])]
        yield Section("sizes", "The sizes", "", columns("The sizes", sizes, "members"), folded=True)
    amounts = list(map(mpq, claim.get("sizes") or claim.get("shares") or ["1"] * len(parts)))
    whole = sum(amounts)
    shares = [amount / whole for amount in amounts[:MOST_COLUMNS]]
    for at, (score, own) in enumerate(zip(scores, totals), 1):
        title, total = f"How even {score['name']} is", sum(own)
        errors = [(name, load - share * total) for name, load, share in zip(titles, own, shares)]
        text = f"Each team's total, less its share of {words.score(total)}."
        text += f" The first {MOST_COLUMNS} teams are drawn." if len(parts) > MOST_COLUMNS else ""
        picture = columns(title, errors, "above its share")
        yield Section(f"score-{at}", title, text, picture, folded=True)


def no_teams(certificate: Certificate) -> Iterator[Section]:
    instance, people = certificate.instance, certificate.claim_as(claims.NoTeamsClaim)["people"]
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
    yield Section("people", title, text, picture, PageTable(header, rows, len(people)))


def rounded_numbers(certificate: Certificate) -> Iterator[Section]:
    instance, claim = certificate.instance, certificate.claim_as(claims.RoundedNumbersClaim)
    names, scores = instance["elements"], instance["scores"]
    written = Wording(certificate).score
    cells: list[list[Amount]] = []
    changes = []
    for score, exact, column in zip(scores, exact_columns(certificate), claim["rounded"]):
        rounded = numbers(column)
        pairs = [*zip(exact, rounded), (sum(exact, mpq(0)), sum(rounded, mpq(0)))]
        cells.append([Amount(f"{written(x)} → {written(y)}") for x, y in pairs])
        suffix = f", {score['name']}" if len(scores) > 1 else ""
        changes += [(name + suffix, y - x) for name, x, y in zip(names, exact, rounded)]
    share = "share by " if claim.get("in_proportion") else ""
    header = "row", *(share + score["name"] for score in scores)
    table = PageTable(header, zip([*names, "total"], *cells), len(names) + 1, leads=True)
    yield Section("rounded", "The rounded numbers", table=table)
    if changes:
        title, text = "The change of each number", f"The band is one step: {show(claim['step'])}."
        text += f" The first {MOST_COLUMNS} are drawn." if len(changes) > MOST_COLUMNS else ""
        picture = columns(title, changes[:MOST_COLUMNS], "change", band=mpq(claim["step"]))
        yield Section("changes", title, text, picture, folded=True)


VIEWS: dict[str, Callable[[Certificate], Iterator[Section]]] = {
    "teams": teams,
    "no-teams": no_teams,
    "rounded-numbers": rounded_numbers,
}
