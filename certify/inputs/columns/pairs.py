"""Tables with a number for each job on each machine: as a matrix, or with a row for each pair."""

from __future__ import annotations

import re

from certify.inputs.cells.numerals import is_missing, looks_numeric
from certify.inputs.columns.by_content import Contents, is_total
from certify.inputs.columns.headings import Match, is_rule, match, names_costs, names_profits, words
from certify.inputs.options import numbered_role
from certify.values.errors import InputError

_JOBS = re.compile(r"(?:jobs?|tasks?|auftrag)(?: (?:name|id|machine))?")
_MACHINE = re.compile(
    r"(?:m|p|mach|machine|maschine|server|worker|agent|proc|processor|cpu|gpu|core|node|host)"
    r"(?: ?\d+| \w+)"
)
# These say how good a pair is, and not how much of a machine it takes.
_MERITS = set("score scores rank ranking rating points value preference affinity bid".split())
_SERIAL = set("id no nr number index".split())


def as_matrix(contents: Contents, ruled: dict[str, int]) -> dict[str, int] | None:
    """The columns of the jobs and of each machine, if the table is a matrix of sizes or costs.

    `ruled` are the columns that options name.
    """
    options, plain = contents.options, [" ".join(words(h)) for h in contents.headings]
    free = [c for c in range(len(plain)) if c not in ruled.values() and c not in contents.ignored]
    if options.costs:
        job = ruled.get("name", ruled.get("job", _row_names(contents, free)))
        machines = _priced(contents, [c for c in free if c != job])
    elif options.unit_weights or len(plain) < 3 or not all(map(is_rule, ruled)):
        return None
    else:
        headed = next((c for c in free if _JOBS.fullmatch(plain[c])), None)
        job, others = headed or 0, [c for c in free if c != (headed or 0)]
        if options.kind == "assignment":
            is_long = "machine" in match(contents.headings, options).candidates
            machines = [] if is_long else contents.entries(others)
        else:
            machines = [c for c in others if _MACHINE.fullmatch(plain[c])]
            fits = set(contents.entries(others)) <= set(machines) and not contents.texts(machines)
            if options.kind or (headed is None and plain[0]) or not fits:
                return None
        if len(machines) < 2:
            return None
    rules = {role: c for role, c in ruled.items() if role not in ("name", "job")}
    entries = {numbered_role("entry", n): c for n, c in enumerate(machines, 1)}
    return ({} if job is None else {"job": job}) | rules | entries


def _row_names(contents: Contents, free: list[int]) -> int | None:
    """Numbers name the rows only under a heading that says so, or under none."""
    if texts := [c for c in contents.texts(free) if not all(map(is_missing, contents.filled[c]))]:
        return texts[0]
    known = {*contents.match_as("items").candidates.get("name", ())}
    known |= {*contents.match_as("assignment").candidates.get("machine", ())}
    return next((c for c in free[:1] if c in known or not words(contents.headings[c])), None)


def _priced(contents: Contents, columns: list[int]) -> list[int]:
    """Every column with a number is a part, whatever it is called, but for ids and totals."""
    found = [
        c
        for c in columns
        if contents.filled[c]
        and (
            any(map(looks_numeric, contents.filled[c])) or all(map(is_missing, contents.filled[c]))
        )
        and not ("".join(words(contents.headings[c])) in _SERIAL or contents.headings[c] == "#")
    ]
    if not found:
        raise InputError("--costs", "needs a column of numbers for each part, and found none")
    return found[:-1] if found[1:] and is_total(contents.headings[found[-1]]) else found


def as_pairs(contents: Contents, found: Match) -> Match | None:
    """A long table of costs: two columns that together name each row, and one of numbers."""
    options, headings = contents.options, contents.headings
    asked = options.costs or options.kind == "assignment"
    if not asked and not (options.maximise and not options.kind and found.kind != "graph"):
        return None
    named = options.named_columns()
    if set(named) & {"name", "source", "target", "x", "flow", "demand"}:
        return None
    candidates = dict(contents.match_as("assignment").candidates)
    taken = {c for columns in candidates.values() for c in columns}
    free = [c for c, cells in enumerate(contents.filled) if cells and c not in taken]
    missing = [role for role in ("job", "machine") if role not in candidates]
    keys = contents.texts(free)
    keys = (keys if len(keys) >= len(missing) else free)[: len(missing)]
    candidates |= {role: [c] for role, c in zip(missing, keys)}
    if len(keys) < len(missing):
        return None
    numbers = contents.numeric([c for c in free if c not in keys])
    if missing and not _are_pairs(contents, candidates["job"][0], candidates["machine"][0]):
        return None
    if "cost" not in candidates:
        sizes = [] if {"size", "weight"} & set(named) else candidates.get("size", [])
        merits = [c for c in (*numbers, *sizes) if _is_merit(headings[c])]
        if merits and (missing or options.costs or options.maximise or not sizes):
            candidates["cost"] = merits
        elif options.costs or (missing and not sizes):
            candidates["cost"] = numbers or sizes
        if set(sizes) & set(candidates.get("cost", ())):
            del candidates["size"]
    candidates = {role: columns for role, columns in candidates.items() if columns}
    if missing and not ("cost" in candidates or (asked and "size" in candidates)):
        return None
    if missing and len(candidates.get("cost", ())) > 1 and not contents.texts(keys[-1:]):
        return None  # a matrix in which a name repeats
    return Match("assignment", candidates, found.score) if asked or missing else None


def _is_merit(heading: str) -> bool:
    return bool(_MERITS & set(words(heading))) or names_costs(heading) or names_profits(heading)


def _are_pairs(contents: Contents, jobs: int, machines: int) -> bool:
    """Whether some job and some machine have several rows, and no two rows have the same pair."""
    pairs = [(row[jobs], row[machines]) for row in contents.rows if len(row) > max(jobs, machines)]
    pairs = [pair for pair in pairs if all(pair)]
    repeat = all(len(set(names)) < len(pairs) for names in zip(*pairs))
    return bool(pairs) and repeat and len(set(pairs)) == len(pairs)
