"""What a page says first: the answer, and how close to the best it is proved to be.

Every sentence restates fields of the claim that the checker has verified, and adds nothing.
"""

from __future__ import annotations

from collections.abc import Callable

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Certificate, Json
from certify.problems.rounding.seats import tie_in_words
from certify.problems.splits.posing.goods import NOUNS
from certify.problems.splits.telling import percentage
from certify.reports.content import Headline, linear
from certify.reports.views.limits import bound_in_k, limit_of
from certify.reports.views.splits import no_split_headline, split_headline
from certify.reports.wording import Wording, element_noun, groups_of, part_noun
from certify.values.display import counted, listing
from certify.values.numbers import fraction, show

_CONJECTURES = {
    "morell-skutella": "the Morell–Skutella conjecture",
    "goemans": "Goemans' cost conjecture",
    "weighted-carpool": "the weighted carpool conjecture",
    "complete-prefix-assignment": "the conjecture on prefixes of complete assignments",
}


def _impossible(title: str, *sentences: str) -> Headline:
    return Headline(title, list(sentences), "impossible")


def _closeness(value: mpq, bound: mpq, nothing_beats: str, gap: str) -> str:
    if value <= bound:
        return f"This is the best possible: {nothing_beats}."
    return f"This is within {gap} of the best possible: {nothing_beats}."


def _range(loads: list[str], words: Wording) -> str:
    low, high = min(map(mpq, loads)), max(map(mpq, loads))
    if low == high:
        return f"Every total is {words.amount(low)}."
    ends = f"{words.amount(low)} to {words.amount(high)}"
    return f"The totals run from {ends}, so they differ by {words.amount(high - low)}."


def _partition(certificate: Certificate, words: Wording) -> Headline:
    instance, claim, noun = (
        certificate.instance,
        certificate.claim_as(claims.PartitionClaim),
        part_noun(certificate),
    )
    spread, said = mpq(claim["spread"]), [_range(claim["loads"], words)]
    if spread and mpq(claim.get("lower_bound", 0)):
        bound = mpq(claim["lower_bound"])
        limit = f"under the same rules, totals always differ by at least {words.amount(bound)}"
        said.append(_closeness(spread, bound, limit, words.amount(spread - bound)))
    elif spread:
        said.append("A more even split is not ruled out.")
    if claim["even"]:
        also = ", and so do the counts from each group" * (instance["matroid"]["type"] == "quota")
        said.append(f"Sizes differ by at most one{also}.")
    said.append(f"Fewer {noun}s cannot hold everything." * claim.get("fewest", False))
    return Headline(counted(claim["k"], noun), said)


def _schedule(certificate: Certificate, words: Wording) -> Headline:
    claim = certificate.claim_as(claims.ScheduleClaim)
    makespan, bound = mpq(claim["makespan"]), mpq(claim["lower_bound"])
    limit = f"no schedule under the same rules gets below {words.amount(bound)}"
    jobs = counted(len(certificate.instance["elements"]), "job")
    machines = counted(claim["m"], "machine")
    title = f"{jobs} on {machines}, with a greatest load of {words.amount(makespan)}"
    return Headline(title, [_closeness(makespan, bound, limit, words.amount(makespan - bound))])


def _bin_packing(certificate: Certificate, words: Wording) -> Headline:
    claim = certificate.claim_as(claims.BinPackingClaim)
    m, bound = claim["m"], claim["lower_bound"]
    noun = certificate.noun
    limit = f"the {NOUNS[noun]} need at least {counted(bound, noun)}"
    said = _closeness(m, bound, limit, counted(m - bound, noun))
    title = f"{counted(m, noun)}, with loads of at most {words.amount(claim['max_load'])}"
    return Headline(title, [said] if certificate.instance["elements"] else [])


def _no_partition(certificate: Certificate, words: Wording) -> Headline:
    instance, claim, noun = (
        certificate.instance,
        certificate.claim_as(claims.NoPartitionClaim),
        part_noun(certificate),
    )
    k, rank, item = claim["k"], claim["rank"], element_noun(instance)
    parts, members = counted(k, noun), set(claim.get("violated_set", ()))
    if not members:
        there = counted(len(instance["elements"]), item)
        cause = (
            f"A full {noun} has {rank:,}, so that takes exactly {k * rank:,}; there are {there}."
        )
        return _impossible(f"There is no split into {counted(k, f'full {noun}')}", cause)
    room = f"{parts} can take {k * rank:,} of them"
    cause = f"There is a set of {counted(len(members), item)}, and {room}."
    for name, group in sorted(groups_of(instance), key=lambda named: -len(named[1])):
        if members <= set(group):
            some = "has" if len(members) == len(group) else "includes a set of"
            cause = f"{name} {some} {counted(len(members), 'member')}, and {room}."
    return _impossible(f"There is no split into {parts}", cause)


def _no_bin_packing(certificate: Certificate, words: Wording) -> Headline:
    instance, claim = certificate.instance, certificate.claim_as(claims.NoBinPackingClaim)
    size = words.amount(instance["weights"][instance["elements"].index(claim["job"])])
    noun, limit = certificate.noun, words.amount(claim["max_load"])
    cause = f"The {NOUNS[noun][:-1]} {claim['job']} alone takes {size}."
    return _impossible(f"No number of {noun}s keeps every load within {limit}", cause)


def _teams(certificate: Certificate, words: Wording) -> Headline:
    instance, claim = certificate.instance, certificate.claim_as(claims.TeamsClaim)
    scores, said = instance["scores"], []
    around = ", measured from each team's share," * ("sizes" in claim or "shares" in claim)
    for score, spread in zip(scores, claim["spreads"]):
        differ = f"differ by {words.score(spread)}" if mpq(spread) else "do not differ"
        said.append(f"The totals of {score['name']}{around} {differ}.")
    spread, bound = mpq(claim["spread"]), mpq(claim["lower_bound"])
    if set(claim["misses"]) - {"0"} and "misses" not in certificate.proof:
        said.append("Teams with nearer counts are not ruled out.")
    elif spread and not bound:
        said.append("More even teams are not ruled out.")
    elif spread and len(scores) == 1:
        limit = f"under the same rules, they always differ by at least {words.score(bound)}"
        said.append(_closeness(spread, bound, limit, words.score(spread - bound)))
    elif spread:
        limit = (
            f"under the same rules, some column always differs by at least {percentage(bound)} of"
            " its largest entry"
        )
        said.append(_closeness(spread, bound, limit, percentage(spread - bound)))
    requests = [own["values"] for key in ("together", "apart") for own in instance.get(key, ())]
    if any(len(set(filter(None, own))) < len(list(filter(None, own))) for own in requests):
        said.append("Every request to be together or apart is met.")
    elif requests:
        said.append("The columns for together and apart bind nobody.")
    return Headline(counted(claim["k"], "team"), said)


def _no_teams(certificate: Certificate, words: Wording) -> Headline:
    claim = certificate.claim_as(claims.NoTeamsClaim)
    cause = f"In teams of these sizes, the requests of {listing(claim['people'], 120)} conflict."
    return _impossible(f"No split into {counted(claim['k'], 'team')} meets every request", cause)


def _what_is_chosen(certificate: Certificate) -> str:
    instance = certificate.instance
    if "jobs" in instance:
        machines = counted(len(instance["machines"]), "machine")
        return f"{counted(len(instance['jobs']), 'job')} on {machines}"
    offered = counted(len(instance["elements"]), element_noun(instance))
    return f"{len(certificate.claim_as(claims.ChosenFields)['chosen']):,} of {offered}"


def _optimum(certificate: Certificate, words: Wording) -> Headline:
    claim, objective = certificate.claim_as(claims.OptimumClaim), words.objective
    value, bound = mpq(claim["cost"]), mpq(claim["lower_bound"])
    if claim["objective"] == "makespan":
        result, gap = f"with a greatest load of {words.amount(value)}", words.amount(value - bound)
        limit = f"no assignment within the limits gets below {words.amount(bound)}"
    else:
        result = f"at a {objective.noun} of {words.cost(value)}"
        gap = words.amount(value - bound, "cost")
        limit = f"nothing within the limits {objective.verb} {objective.better} than "
        limit += words.cost(bound)
    said = [_closeness(value, bound, limit, gap), "Every limit is kept."]
    return Headline(f"{_what_is_chosen(certificate)}, {result}", said)


def _no_solution(certificate: Certificate, words: Wording) -> Headline:
    fractional = certificate.kind == "infeasible-limits"
    if "jobs" in certificate.instance:
        title, even = "The jobs do not fit the machines", "Not even if jobs may be divided."
    else:
        title, even = "No choice keeps every limit", "Not even if items may be taken in part."
    return _impossible(title, even if fractional else "The proof rules out every possibility.")


def _rounding(certificate: Certificate, words: Wording) -> Headline:
    instance, claim, objective = (
        certificate.instance,
        certificate.claim_as(claims.RoundingClaim),
        words.objective,
    )
    title, off = _what_is_chosen(certificate), mpq(claim["discrepancy"])
    total = "running total" if claim["prefix"] else "load" if "jobs" in instance else "total"
    if "lower_bound" in claim:
        said = [f"No {total} misses its limit by more than {words.amount(off)}."]
        said = said if off else ["Every limit is kept."]
        other = f"Whatever keeps every limit {objective.verb} {objective.bounded} "
        other += words.cost(claim["lower_bound"])
    else:
        said = [f"Every {total} is within {words.amount(off)} of its fractional value."]
        other = f"The fractional solution {objective.verb} {words.cost(claim['fractional_cost'])}"
    if "costs" in instance or any("cost" in edge for edge in instance.get("edges", ())):
        title += f", at a {objective.noun} of {words.cost(claim['cost'])}"
        said.append(other + ".")
    if "snap" in claim:
        said.append(f"The fractions were first moved by up to {show(claim['snap']['distance'])}.")
    return Headline(title, said)


def _rounded_numbers(certificate: Certificate, words: Wording) -> Headline:
    claim = certificate.claim_as(claims.RoundedNumbersClaim)
    count, step = counted(sum(map(len, claim["rounded"])), "number"), words.score(claim["step"])
    each = "Each one's exact share of that" if claim.get("in_proportion") else "Each"
    among = "with totals so near" if len(claim["rounded"]) > 1 else "with that total"
    said = [
        f"{each} goes to the multiple of {step} just below or above it.",
        f"The changes add up to {words.score(claim['distance'])}, the least possible {among}.",
        *tie_in_words(certificate),
    ]
    return Headline(f"{count}, rounded to a total of {words.score(claim['total'])}", said)


def _lp_optimum(certificate: Certificate, words: Wording) -> Headline:
    objective, cost = (
        words.objective,
        words.cost(certificate.claim_as(claims.LpOptimumClaim)["cost"]),
    )
    title = f"The {objective.best} fractional solution {objective.verb} {cost}"
    instance = certificate.instance
    has_x = "x" in instance or any("x" in edge for edge in instance.get("edges", ()))
    among = "with the sums of the given x" if has_x else "within the limits"
    return Headline(title, [f"Nothing {among} {objective.verb} {objective.better}."])


def _inside(certificate: Certificate, words: Wording) -> Headline:
    return Headline("x is a mix of whole solutions", ["So it lies in their polytope."])


def _outside(certificate: Certificate, words: Wording) -> Headline:
    what = "blocks" if certificate.kind == "outside-blocks" else "whole solutions"
    return _impossible(
        f"x is no mix of {what}", "Its sum over the set below is out of their reach."
    )


def _refuted(claim: claims.DiscrepancyClaim | claims.FamilyClaim) -> str:
    return "A counterexample to " + " and ".join(_CONJECTURES[name] for name in claim["refutes"])


def _discrepancy(certificate: Certificate, words: Wording) -> Headline:
    instance, claim = certificate.instance, certificate.claim_as(claims.DiscrepancyClaim)
    lower, upper, largest = map(mpq, (claim["lower_bound"], claim["upper_bound"], claim["largest"]))
    place = "arc" if "arcs" in instance else "running total" if claim["prefix"] else "total"
    off, which = "over" if claim["one_sided"] else "off", " of no greater cost" * claim["keep_cost"]
    said = [f"In every rounding{which}, some {place} is {off} by at least {words.amount(lower)}."]
    best = f"The best rounding{which}"
    title = f"{best} is {off} by {words.amount(upper)}"
    if lower == upper:
        said.append("The best of them attains that.")
    else:
        title = f"{best} is {off} by {words.amount(lower)} to {words.amount(upper)}"
        said.append(f"The best one found is {off} by {words.amount(upper)}.")
    if largest:
        ratio = fraction(lower / largest)
        said.append(f"The bound is {ratio} times the largest size, {words.amount(largest)}.")
    if claim["refutes"]:
        return Headline(_refuted(claim), said, "counterexample")
    return Headline(title, said)


def _family(certificate: Certificate, words: Wording) -> Headline:
    claim = certificate.claim_as(claims.FamilyClaim)
    place = "running total" if certificate.instance["family"] == "carpool" else "arc"
    said = (
        f"Join k ≥ {claim['from_k']} copies of the gadget below. In every rounding, some {place} is"
        f" off by at least {linear(claim['lower_bound'])}, which is more than the largest size,"
        f" {linear(claim['largest'])}."
    )
    return Headline(_refuted(claim), [said], "counterexample")


def _family_limit(certificate: Certificate, words: Wording) -> Headline:
    claim, name = certificate.claim_as(claims.FamilyLimitClaim), certificate.instance["family"]
    which = " of no greater cost" * (name == "prefix-bases-cost")
    said = (
        f"Take member k ≥ {claim['from_k']} of the family {name}, whose largest size is 1. In every"
        f" rounding{which}, some running total is off by at least {bound_in_k(claim)}."
    )
    return Headline(f"No constant below {limit_of(claim)} is enough", [said], "counterexample")


def _disjoint(instance: Json, k: int) -> str:
    if instance["matroid"]["type"] == "graphic":
        return counted(
            k, "disjoint spanning forest" if _in_pieces(instance) else "disjoint spanning tree"
        )
    return counted(k, "disjoint full set")


def _in_pieces(instance: Json) -> bool:
    import networkx

    return bool(
        networkx.number_connected_components(networkx.Graph(instance["matroid"]["edges"])) > 1
    )


def _packing(certificate: Certificate, words: Wording) -> Headline:
    instance, claim, objective = (
        certificate.instance,
        certificate.claim_as(claims.PackingClaim),
        words.objective,
    )
    said = ["There is no room for another." * claim["most"]]
    if "cost" in claim and "costs" in instance:
        best = f"no choice of as many {objective.verb} {objective.better}"
        said.append(f"Their {objective.noun} is {words.cost(claim['cost'])}, and {best}.")
    elif "cost" in claim:
        said.append(
            f"They weigh {words.amount(claim['cost'])}, and no choice of as many is lighter."
        )
    if "weights" in instance:
        said.append(_range(claim["loads"], words))
    return Headline(_disjoint(instance, claim["k"]), said)


def _no_packing(certificate: Certificate, words: Wording) -> Headline:
    instance, claim = certificate.instance, certificate.claim_as(claims.NoPackingClaim)
    scarce = counted(len(instance["elements"]) - len(claim["violated_set"]), element_noun(instance))
    cause = f"Each would need at least {claim['needed']:,} from a bottleneck of only {scarce}."
    return _impossible(f"There is no room for {_disjoint(instance, claim['k'])}", cause)


def _intersection(certificate: Certificate, words: Wording) -> Headline:
    claim, objective = certificate.claim_as(claims.IntersectionClaim), words.objective
    rivals = "no such choice" + " of that size" * claim["largest"]
    said = ["No larger choice keeps both." * claim["largest"]]
    if "cost" in claim:
        best = f"{rivals} {objective.verb} {objective.better}"
        said.append(f"The {objective.noun} is {words.cost(claim['cost'])}, and {best}.")
    elif "weights" in certificate.instance:
        said.append(f"The weight is {words.amount(claim['weight'])}, and {rivals} is heavier.")
    matroids = certificate.instance["matroid"], certificate.instance["other"]["matroid"]
    if any(matroid["type"] == "quota" for matroid in matroids):
        said.append("A quota's minimums need not be met.")
    return Headline(f"{_what_is_chosen(certificate)}, within both rules", said)


def _blocks(certificate: Certificate, words: Wording) -> Headline:
    claim = certificate.claim_as(claims.BlocksClaim)
    ends = f"{words.amount(claim['weights'][0])} to {words.amount(claim['weights'][-1])}"
    said = [
        "A block is a basis whose complement is a basis too.",
        f"No gap between their weights is wider than {words.amount(claim['largest_gap'])}.",
    ]
    if "chosen" in claim:
        weight, target = words.amount(claim["weight"]), words.amount(claim["target"])
        said.append(
            f"For the target {target}, this one weighs {weight}: {listing(claim['chosen'], 240)}."
        )
    return Headline(f"Blocks weigh from {ends}", said)


def _separation(certificate: Certificate, words: Wording) -> Headline:
    claim = certificate.claim_as(claims.SeparationClaim)
    said = (
        f"No weights from 0 to 1 set the blocks above {show(claim['split'])} further from the rest."
    )
    return Headline(f"Heavy and light blocks separate by {show(claim['gamma'])}", [said])


def _exchange(certificate: Certificate, words: Wording) -> Headline:
    moved = certificate.claim_as(claims.ExchangeClaim)["exchanged"]
    said = f"B and D stay bases when these change sides: {listing(moved, 240)}."
    return Headline(f"An exchange of {counted(len(moved), 'element')}", [said])


def _serial(certificate: Certificate, words: Wording) -> Headline:
    swaps = counted(len(certificate.claim_as(claims.SerialExchangeClaim)["exchanges"]), "swap")
    return Headline(f"B and D change places in {swaps}", ["Both are bases after every swap."])


def _no_serial(certificate: Certificate, words: Wording) -> Headline:
    claim = certificate.claim_as(claims.NoSerialExchangeClaim)
    starts = [
        f"The first to {verb} B must be {listing(first, 120)}."
        for first, verb in ((claim["leaving"], "leave"), (claim["entering"], "enter"))
        if first
    ]
    title = "No order of swaps" + " that begins as asked" * bool(starts) + " keeps both bases"
    return _impossible(title, *starts, "This says nothing of other beginnings." * bool(starts))


HEADLINES: dict[str, Callable[[Certificate, Wording], Headline]] = {
    "split": lambda certificate, _: split_headline(certificate),
    "no-split": lambda certificate, _: no_split_headline(certificate),
    "partition": _partition,
    "schedule": _schedule,
    "exact-schedule": _schedule,
    "bin-packing": _bin_packing,
    "no-partition": _no_partition,
    "no-bin-packing": _no_bin_packing,
    "teams": _teams,
    "no-teams": _no_teams,
    "optimum": _optimum,
    "no-solution": _no_solution,
    "infeasible-limits": _no_solution,
    "rounding": _rounding,
    "rounded-numbers": _rounded_numbers,
    "lp-optimum": _lp_optimum,
    "inside-polytope": _inside,
    "outside-polytope": _outside,
    "outside-blocks": _outside,
    "discrepancy": _discrepancy,
    "family": _family,
    "family-limit": _family_limit,
    "packing": _packing,
    "no-packing": _no_packing,
    "intersection": _intersection,
    "blocks": _blocks,
    "separation": _separation,
    "exchange": _exchange,
    "serial-exchange": _serial,
    "no-serial-exchange": _no_serial,
}


def headline(certificate: Certificate) -> Headline:
    """Of a verified certificate."""
    found = HEADLINES[certificate.kind](certificate, Wording(certificate))
    return found._replace(sentences=list(filter(None, found.sentences)))
