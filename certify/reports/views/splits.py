"""The kinds `split` and `no-split`: any model's answer, a judged one, or the rules in conflict."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate, Json
from certify.answers.notation import in_notation
from certify.models.splits.model import Rule, SplitModel
from certify.models.splits.tally import Fault
from certify.models.splits.written import answer_from, model_from
from certify.problems.splits.results import shown_amounts
from certify.problems.splits.telling import Overview, Quality, beside_names, nouns_of
from certify.reports.content import Amount, Headline, PageTable, Section, Value
from certify.reports.drawing.bars import MOST_BARS, Bar, stacked_bars
from certify.reports.drawing.canvas import Picture, colour
from certify.reports.views.common import graph_of_sets, set_matrix
from certify.values.display import counted

# A conflict's picture has a column for each of so many elements.
MOST_DRAWN = 40


def _overview(certificate: Certificate, model: SplitModel, answer: claims.PartsFields) -> Overview:
    names = certificate.part_names["faults" not in answer]
    return Overview(model, answer_from(model, answer), certificate.notations, names)


def split(certificate: Certificate) -> Iterator[Section]:
    claim, model = certificate.claim_as(claims.SplitClaim), model_from(certificate.instance)
    if given := claim.get("given"):
        overview = _overview(certificate, model, given)
        if faults := [[overview.fault_in_words(Fault(*own))] for own in given["faults"]]:
            yield Section(
                "broken",
                "The rules that it breaks",
                table=PageTable(["rule"], faults, len(faults), leads=True),
            )
        yield from _parts(certificate, overview, "given", "Your answer")
    if "parts" in claim and not (
        given and not given["faults"] and given["values"] == claim["values"]
    ):
        title = "The best answer found" if given else f"The {nouns_of(model)[0]}s"
        best = _overview(certificate, model, certificate.claim_as(claims.PartsFields))
        yield from _parts(certificate, best, "parts", title)
    if "parts" in claim and model.objectives:
        quality = Quality(model, claim, certificate.notations)
        rows = [
            [
                quality.noun(j),
                Amount(quality.amount(j, value)),
                Amount(quality.amount(j, bound)),
                _method(proof),
            ]
            for j, (value, bound, proof) in enumerate(
                zip(quality.values, quality.bounds, certificate.proof["bounds"])
            )
        ]
        text = (
            "Each bound holds among the answers that are as good in the objectives above it."
            * bool(rows[1:])
        )
        table = PageTable.of(("objective", "value", "bound", "proved by"), rows)
        yield Section("bounds", "How close to the best it is", text, table=table, folded=True)


def _method(proof: Json | None) -> str:
    if proof is None:
        return "the numbers' signs alone"
    if "windows" in proof:
        return "counting, and prices for " + counted(len(proof["windows"]), "range") + " of loads"
    if "steps" in proof:
        return counted(len(proof["steps"]), "step") + " about what one part can hold"
    return f"a case tree of {counted(len(proof['cases']), 'step')}"


def _parts(
    certificate: Certificate, overview: Overview, name: str, title: str
) -> Iterator[Section]:
    model, answer = overview.model, overview.answer
    noun, members = nouns = nouns_of(model)
    amounts, (beside, apart) = shown_amounts(overview, nouns), beside_names(overview.counts)
    repeats = any(part.repeats > 1 for part in answer)
    columns: dict[str, Sequence[Value]] = {noun: overview.names}
    columns |= {"repeats": [part.repeats for part in answer]} if repeats else {}
    columns["size"] = [part.size for part in answer]
    for title_, totals, notation in amounts:
        written = ["" if own is None else Amount(in_notation(own, notation)) for own in totals]
        columns[title_ + " " * (title_ in columns)] = written
    columns |= {value + " " * (value in columns): counts for value, counts in beside.items()}
    columns[members] = list(map(overview.members, range(len(answer))))
    yield Section(
        name,
        title,
        "",
        _bars(overview, title, noun),
        PageTable.leading(columns),
    )
    for at, (category, values) in enumerate(apart.items(), 1):
        table = PageTable.leading({noun: overview.names, **values})
        yield Section(f"{name}-category-{at}", f"Each {noun} by {category}", table=table)
    if moves := overview.moves():
        table = PageTable(("who", "from", "to"), moves, len(moves), leads=True)
        yield Section(f"{name}-moves", "Who moves", table=table)
    if unmet := overview.unmet_wishes():
        yield Section(
            f"{name}-wishes", "Wishes that are not met", table=PageTable.leading({"who": unmet})
        )
    sets = [
        (f"{noun} {own}", [model.elements[e] for e in part.members])
        for own, part in zip(overview.names, answer)
    ]
    if name == "parts":
        yield from graph_of_sets(certificate.instance, f"The graph, coloured by {noun}", sets)


def _bars(overview: Overview, title: str, noun: str) -> Picture:
    """Of the first amount that is nowhere negative, or else of the sizes."""
    model, (axis, pieces) = overview.model, overview.pieces()
    notation = overview.notations.get(f"of {axis}")
    bars = []
    for p, own in enumerate(pieces[:MOST_BARS]):
        named = [(model.elements[e], amount) for e, amount in own]
        label = (
            overview.names[p]
            if model.kinds[overview.answer[p].kind].name
            else f"{noun} {overview.names[p]}"
        )
        bars.append(Bar(label, named, colour(p), overview.limits[p] if axis != "size" else None))
    return stacked_bars(title, bars, axis, written=lambda value: in_notation(value, notation))


def no_split(certificate: Certificate) -> Iterator[Section]:
    model = model_from(certificate.instance)
    rules = [model.rules[at] for at in certificate.claim_as(claims.NoSplitClaim)["rules"]]
    named = (
        own for own in rules if isinstance(own, Rule) and len(own.column.elements) < model.size
    )
    sets = [(own.name, [model.elements[e] for e in own.column.elements]) for own in named]
    sets = sets or [("all items", list(model.elements))]
    elements = list(dict.fromkeys(name for _, names in sets for name in names))[:MOST_DRAWN]
    title, rows = (
        "The rules in conflict",
        [[name] for name in dict.fromkeys(own.name for own in rules)],
    )
    text = (
        "Giving up one of these may help."
        if rows
        else "The parts cannot hold everything, whatever the rules."
    )
    table = PageTable(["rule"], rows, len(rows), leads=True)
    yield Section("conflict", title, text, set_matrix(title, elements, sets), table)


def split_headline(certificate: Certificate) -> Headline:
    claim, model = certificate.claim_as(claims.SplitClaim), model_from(certificate.instance)
    quality, said = Quality(model, claim, certificate.notations), []
    if given := claim.get("given"):
        values = list(map(mpq, given["values"]))
        said = list(map(quality.stated, range(len(values)), values))
        title = f"Your answer breaks {counted(len(given['faults']), 'rule')}"
        if not given["faults"]:
            is_best = "parts" in claim and values == quality.bounds
            title = "Your answer is valid" + (
                ", and optimal"
                if is_best
                else ", but not the best" * (quality.values < values and "parts" in claim)
            )
        if "parts" in claim and (given["faults"] or quality.values < values):
            said += [
                "The best answer found:",
                *map(quality.stated, range(len(values)), quality.values),
            ]
        return Headline(title, said + (list(quality.closeness()) if "parts" in claim else []))
    count = sum(claim.get("repeats", [1] * len(claim["parts"])))
    said = [*map(quality.stated, range(len(quality.values)), quality.values), *quality.closeness()]
    return Headline(
        counted(count, nouns_of(model)[0]), said + ["Every rule is kept."] * bool(model.rules)
    )


def no_split_headline(certificate: Certificate) -> Headline:
    said = (
        "The rules below are in conflict."
        if certificate.claim_as(claims.NoSplitClaim)["rules"]
        else "The parts cannot hold everything."
    )
    return Headline("No split keeps every rule", [said], "impossible")


VIEWS: dict[str, Callable[[Certificate], Iterator[Section]]] = {
    "split": split,
    "no-split": no_split,
}
