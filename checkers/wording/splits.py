"""Answers to the model of a split, in words."""

from __future__ import annotations

from collections.abc import Sequence

from checkers.display import MOST_NAMES, counted, listed, quoted, shown
from checkers.kinds.splits import Found, Judged
from checkers.reading.models import Model, Objective, Rule, Sum
from checkers.reading.nodes import Node


def say_split(claim: Node, found: Found) -> list[str]:
    model, own, given, _ = found
    said = _given(found, given) if given else []
    if own:
        subject = "The certificate's own answer" if given else "The answer"
        said += [f"{subject} {_places(own)}, and {_keeps(model)}.", *_quality(found, own)]
    else:
        floors = zip(model.objectives[:MOST_NAMES], found.bounds)
        said += [f"No valid answer has {quoted(o.name)} below {shown(at)}." for o, at in floors]
    return said


def say_no_split(claim: Node, model: Model) -> list[str]:
    parts = counted(sum(kind.number for kind in model.kinds), "part")
    if any(kind.optional for kind in model.kinds):
        parts = f"at most {parts}"
    splits = f"split of the {counted(len(model.copies), 'element')} into {parts}"
    conditions = ["each part independent"] * bool(model.matroid)
    if any(kind.only is not None for kind in model.kinds):
        conditions.append("each element where it may go")
    if any(copies != (1, 1, 1) for copies in model.copies):
        conditions.append("the copies that are asked for")
    splits += f", with {' and '.join(conditions)}," * bool(conditions)
    if not model.rules:
        return [f"No {splits} exists, whatever the rules."]
    return [f"No {splits} keeps {_rules(model.rules)}."]


def _rules(rules: Sequence[Rule | Sum]) -> str:
    """Several rules often share a name."""
    names = list(dict.fromkeys(rule.name for rule in rules))
    return f"the {'rule' if len(names) == 1 else 'rules'} {listed(names)}"


def _places(judged: Judged) -> str:
    entries, copies = judged.answer.entries, judged.answer.model.copies
    placed = len({e for entry in entries for e in entry.copies})
    held = sum(sum(entry.copies.values()) * entry.repeats for entry in entries)
    elements = counted(len(copies), "element")
    elements = f"the {elements}" if placed == len(copies) else f"{placed} of the {elements}"
    more = f"{held} copies of " * (held != placed)
    return f"puts {more}{elements} into {counted(judged.answer.used_parts, 'part')}"


def _keeps(model: Model) -> str:
    kept = ["every part independent"] * bool(model.matroid)
    kept += [_rules(model.rules)] if model.rules else []
    return f"keeps {' and '.join(kept)}" if kept else "is valid"


def _given(found: Found, given: Judged) -> list[str]:
    faults, own = given.faults, found.own
    said = [f"The given answer {_places(given)}, and is {'not valid' if faults else 'valid'}."]
    said += [f"It breaks {fault.name}: {fault.how}." for fault in faults[:MOST_NAMES]]
    if len(faults) > MOST_NAMES:
        said.append(f"It has {counted(len(faults) - MOST_NAMES, 'more fault')}.")
    if given.values:
        values = zip(found.model.objectives[:MOST_NAMES], given.values)
        each = ", ".join(f"{shown(value)} in {quoted(o.name)}" for o, value in values)
        said.append(f"It has {each}{_more(given.values)}.")
        # A later bound holds only beside the earlier values of the claim's own answer.
        if not faults and given.values == found.bounds == (own or given).values:
            said.append("The given answer is optimal.")
        elif not faults and own and own.values < given.values:
            said.append("A better answer exists.")
    return said


def _more(values: Sequence[object]) -> str:
    rest = len(values) - MOST_NAMES
    return f", and values in {counted(rest, 'more objective')}" * (rest > 0)


def _quality(found: Found, own: Judged) -> list[str]:
    objectives, said = found.model.objectives, []
    for j, (objective, value) in enumerate(zip(objectives[:MOST_NAMES], own.values)):
        bound = "less" if found.bounds[j] == value else f"less than {shown(found.bounds[j])}"
        rivals = f"no valid answer{_as_good(objectives[:j])}"
        said.append(f"It has {shown(value)} in {quoted(objective.name)}; {rivals} has {bound}.")
    if len(objectives) > MOST_NAMES:
        said.append(
            f"The certificate has {counted(len(objectives) - MOST_NAMES, 'more objective')}."
        )
    if objectives and found.bounds == own.values:
        order = ", with the objectives in this order" * (len(objectives) > 1)
        said.append(f"So it is optimal{order}.")
    return said


def _as_good(earlier: Sequence[Objective]) -> str:
    return f" that is as good in {listed([o.name for o in earlier])}" if earlier else ""
