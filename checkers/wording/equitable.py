"""Partitions, schedules and bin packings, in words."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import counted, listed, quoted, shown
from checkers.kinds.equitable.splits import Split, Splits
from checkers.reading.nodes import Node
from checkers.traces.exchanges import Exchanges
from checkers.wording.common import attains_bound, figure


def say_partition(claim: Node, split: Split) -> list[str]:
    splits = split.splits
    said = [_split_into(splits)]
    if claim.asks("fewest") and splits.k > 1:
        said.append("No fewer independent sets cover them.")
    if splits.into_bases():
        said.append("Every part is a basis.")
    said += [*_counts(split), _spread(claim, splits)]
    if "lower_bound" in claim:
        below = f"No spread is below {figure(claim['lower_bound'])}"
        quality = "That spread is optimal" if attains_bound(claim, "spread") else below
        said.append(f"{quality} {_among(splits)}.")
    return said + _ef1(claim)


def say_schedule(claim: Node, split: Split) -> list[str]:
    splits = split.splits
    said = [_makespan(claim, splits), _split_into(splits), *_counts(split), _spread(claim, splits)]
    return said + _ef1(claim)


def say_exchanges(trace: Exchanges | None) -> str:
    if trace is None:
        return "The certificate has no trace, so no exchange sequence was replayed."
    done = f"{counted(trace.steps, trace.method[:-1])} and {counted(trace.swaps, 'swap')}"
    more = f", then a search that moved {counted(trace.found, 'element')}" if trace.found else ""
    return f"The exchange sequence was replayed: {done}{more}."


def say_no_partition(claim: Node, size: int) -> list[str]:
    k, rank = claim["k"].value, claim["rank"].value
    parts, subject = counted(k, "basis", "bases"), "the ground set"
    if "violated_set" in claim:
        parts = counted(k, "independent set")
        subject = f"the set {listed(claim['violated_set'].value)}"
    return [f"No partition into {parts} exists: {subject} has size {size} and rank {rank}."]


def say_exact_schedule(claim: Node, split: Split) -> list[str]:
    return [_makespan(claim, split.splits), *_jobs(claim, split)]


def say_bin_packing(claim: Node, split: Split) -> list[str]:
    m, lower = split.splits.k, claim["lower_bound"].value
    fit = f"The jobs fit on {counted(m, 'machine')} of load {figure(claim['max_load'])}."
    fewer = " No fewer do." if lower == m else f" At least {lower} are needed."
    return [fit + fewer * bool(split.owner), *_jobs(claim, split)]


def say_no_bin_packing(claim: Node, weight: mpq) -> list[str]:
    most, name = figure(claim["max_load"]), quoted(claim["job"].value)
    return [f"No machine of load {most} can take the job {name}: it weighs {shown(weight)}."]


def _split_into(splits: Splits) -> str:
    elements = counted(splits.instance.size, "element")
    return f"The {elements} are split into {counted(splits.k, 'independent set')}."


def _jobs(claim: Node, split: Split) -> list[str]:
    parts = counted(split.splits.k, "independent set")
    return [f"The jobs are split into {parts}.", *_ef1(claim), *_counts(split)]


def _counts(split: Split) -> list[str]:
    splits, said = split.splits, []
    if splits.even:
        counts = ", and their counts from each quota group," if splits.groups else ""
        said.append(f"The parts' sizes{counts} differ by at most one.")
    if splits.groups:
        which = "Every" if split.meets_minimums else "Not every"
        said.append(f"{which} part meets the groups' minimums.")
    return said


def _spread(claim: Node, splits: Splits) -> str:
    return (
        f"The spread of the loads is {figure(claim['spread'])}, within the largest weight "
        f"{shown(splits.largest)}; each is within {shown(splits.allowed_deviation)} of the average "
        f"{shown(splits.average)}."
    )


def _ef1(claim: Node) -> list[str]:
    if "ef1" not in claim:
        return []
    return ["The parts are EF1." if claim["ef1"].value else "The parts are not EF1."]


def _makespan(claim: Node, splits: Splits) -> str:
    below = f"no schedule is below {figure(claim['lower_bound'])}"
    quality = "it is optimal" if attains_bound(claim, "makespan") else below
    machines, makespan = counted(splits.k, "machine"), figure(claim["makespan"])
    return f"The makespan on {machines} is {makespan}; {quality} {_among(splits)}."


def _among(splits: Splits) -> str:
    """What "optimal" is relative to."""
    words = f"among all splits into {counted(splits.k, 'independent set')}"
    if splits.even:
        words += " with even sizes" + (" and group counts" if splits.groups else "")
    if splits.minimums:
        return f"{words} that meet the groups' minimums"
    ignored = not splits.even and any(minimum for _, minimum in splits.groups)
    return words + ", whether or not they meet the groups' minimums" * ignored
