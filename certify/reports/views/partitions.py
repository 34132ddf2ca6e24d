"""Teams, forests, schedules and packed bins, and the proofs that there are none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate, Json
from certify.problems.splits.posing.goods import NOUNS
from certify.reports.content import PageTable, Section, Value, folded
from certify.reports.drawing.bars import MOST_BARS, Bar, stacked_bars
from certify.reports.drawing.canvas import BLUE, GREY, RED, colour
from certify.reports.views.common import case_tree, counts_by_group, graph_of_sets, numbers
from certify.reports.views.exchange_sequence import exchange_sequence
from certify.reports.wording import Wording, element_noun, groups_of, part_noun
from certify.values.display import counted
from certify.values.names import naturally
from certify.values.numbers import common_scale

# Beyond this many parts, their places are drawn as one piece.
MOST_PLACES = 60


def partition(certificate: Certificate) -> Iterator[Section]:
    instance, noun = certificate.instance, part_noun(certificate)
    parts = [
        (f"{noun} {at}", names)
        for at, names in enumerate(certificate.claim_as(claims.LoadsFields)["parts"], 1)
    ]
    yield _loads(certificate, noun)
    if groups := groups_of(instance):
        yield counts_by_group(
            "groups", "group", noun, certificate.claim_as(claims.LoadsFields)["parts"], groups
        )
    yield from graph_of_sets(instance, f"The graph, coloured by {noun}", parts)
    yield from folded(_bound(certificate, noun))
    if "start" in certificate.proof:
        yield from folded(exchange_sequence(certificate, noun))


def _loads(certificate: Certificate, noun: str) -> Section:
    instance, claim, words = (
        certificate.instance,
        certificate.claim_as(claims.LoadsFields),
        Wording(certificate),
    )
    parts, loads = claim["parts"], numbers(claim["loads"])
    weight = dict(zip(instance["elements"], numbers(instance["weights"])))
    shown, text = list(range(len(parts))), ""
    if len(parts) > MOST_BARS:
        shown.sort(key=loads.__getitem__, reverse=True)
        del shown[MOST_BARS // 2 : -MOST_BARS // 2]
        text = f"Of {len(parts):,}, the {MOST_BARS // 2} heaviest and lightest are drawn."
    bars = [Bar(f"{noun} {i + 1}", [(e, weight[e]) for e in parts[i]], colour(i)) for i in shown]
    mark = "average", sum(loads) / len(loads)
    if "max_load" in claim:
        mark = "limit", mpq(certificate.claim_as(claims.BinPackingClaim)["max_load"])
    elif "makespan" in claim:
        mark = "lower bound", mpq(certificate.claim_as(claims.ScheduleClaim)["lower_bound"])
    total, members = "load" if "m" in claim else "total", NOUNS.get(noun, "members")
    columns: dict[str, Sequence[Value]] = {
        noun: [str(at) for at in range(1, len(parts) + 1)],
        total: list(map(words.amount, loads)),
        "size": list(map(len, parts)),
        members: list(map(naturally, parts)),
    }
    title = f"The {noun}s"
    picture = stacked_bars(title, bars, total, mark, written=words.amount)
    return Section("loads", title, text, picture, PageTable.leading(columns))


def _bound(certificate: Certificate, noun: str) -> Iterator[Section]:
    proof = certificate.proof
    if members := proof.get("violated_set"):
        text = f"Fewer {noun}s have no room for these {len(members):,}."
        yield Section("fewest", "Why fewer do not suffice", text, table=_listed(members))
    bound = proof.get("bound", proof)
    if "windows" in bound:
        yield from _prices(certificate, bound, noun)
    elif "refutation" in bound:
        text = (
            f"All that one {noun} could hold was listed, and no choice of those holds everything."
        )
        yield Section("cover", "Why nothing is better", text)
    elif "cases" in bound and certificate.kind != "bin-packing":
        yield case_tree(certificate)
    elif "cases" in bound:
        text = f"A tree of {counted(len(bound['cases']), 'step')} rules out one {noun} fewer."
        yield Section("cases", "Why fewer do not suffice", text)


def _prices(certificate: Certificate, bound: Json, noun: str) -> Iterator[Section]:
    instance, words = certificate.instance, Wording(certificate)
    weights, windows = numbers(instance["weights"]), bound["windows"]
    unit, text = common_scale(weights)[1], ""
    if heaviest := ", ".join(f"{count:,}" for count in bound["heaviest"]):
        text = (
            f"However the heaviest {heaviest} are shared out, some {noun}s get more than others. "
        )
    if windows:
        text += (
            f"Each column of prices rules out one range of totals: no {noun} within that range is"
            " worth its share of the sum of all prices."
        )
    ranges = (" to ".join(words.amount(unit * mpq(end)) for end in w["loads"]) for w in windows)
    header = "name", "weight", *(f"price for {span}" for span in ranges)
    prices = (map(mpq, window["prices"]) for window in windows)
    rows = zip(instance["elements"], map(words.amount, weights), *prices)
    table = PageTable(header, rows, len(weights)) if windows else None
    text = text.strip() or "The total alone, shared out evenly, gives the bound."
    yield Section("prices", "Why nothing is better", text, table=table)


def _listed(members: Sequence[str]) -> PageTable:
    return PageTable.of(["name"], [[name] for name in members])


def no_partition(certificate: Certificate) -> Iterator[Section]:
    instance, claim, noun = (
        certificate.instance,
        certificate.claim_as(claims.NoPartitionClaim),
        part_noun(certificate),
    )
    members: list[str] = claim.get("violated_set") or instance["elements"]
    k, rank, item = claim["k"], claim["rank"], element_noun(instance)
    room = [("", mpq(k * rank))]
    if k <= MOST_PLACES:
        room = [(f"{noun} {at + 1}", mpq(rank)) for at in range(k)]
    bars = [Bar(f"{item}s", [(e, mpq(1)) for e in members], BLUE), Bar("places", room, GREY)]
    text = f"{counted(len(members), item)} meet {k:,} × {rank:,} = {k * rank:,} places."
    title = "The obstacle"
    yield Section("obstacle", title, text, stacked_bars(title, bars, "count"), _listed(members))
    yield from graph_of_sets(instance, "The set in the graph", [("the set", members)])


def no_bin_packing(certificate: Certificate) -> Iterator[Section]:
    instance, limit = (
        certificate.instance,
        mpq(certificate.claim_as(claims.NoBinPackingClaim)["max_load"]),
    )
    words, members = Wording(certificate), NOUNS[certificate.noun]
    title = f"The {members} that fit no {certificate.noun}"
    jobs = zip(instance["elements"], numbers(instance["weights"]))
    large = sorted((job for job in jobs if job[1] > limit), key=lambda job: -job[1])
    bars = [Bar(name, [(name, size)], RED) for name, size in large[:MOST_BARS]]
    table = PageTable.of(
        (members[:-1], "size"), [(name, words.amount(size)) for name, size in large]
    )
    picture = stacked_bars(title, bars, "size", ("limit", limit), written=words.amount)
    yield Section("obstacle", title, "", picture, table)
