"""What the headings of a table mean: which kind of table it is, and each column's role."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from certify.inputs.options import RULES, Kind, ReadOptions, plain_role

NUMERIC = "weight", "size", "flow", "x", "cost", "capacity", "demand", "entry"

# Synonyms, best first. A role's own name beats them all; two columns of one rank are ambiguous.
_WEIGHT = (
    "weights wt w wgt gewicht poids peso waga vikt вес 权重 重量 重み",
    "size load value score points rating skill strength duration time hours minutes seconds "
    "processingtime runtime length distance mass amount effort workload wert punkte dauer valeur "
    "valor duree",
)
_SOURCE = "from src tail start origin u node1 vertex1 nodea von", ""
_TARGET = "to dst dest head end destination v node2 vertex2 nodeb nach", ""
_SHARE = "share fraction", ""
_PROFIT = set("profit profits revenue benefit gain payoff reward gewinn ertrag benefice".split())
_COST = "costs unitcost kosten cout costo coste", "price"
ROLES: dict[Kind, dict[str, tuple[str, str]]] = {
    "flow": {
        "source": _SOURCE,
        "target": _TARGET,
        "flow": ("flows fluss flux flujo", ""),
        "cost": _COST,
        "demand": ("demands bedarf", ""),
    },
    "assignment": {
        "machine": ("machines maschine", "server processor worker agent driver"),
        "job": ("jobs auftrag", "task day"),
        "size": ("weight sizes", " ".join(_WEIGHT)),
        "x": _SHARE,
        "cost": _COST,
        "capacity": ("capacities kapazitat", "limit"),
    },
    "graph": {
        "source": _SOURCE,
        "target": _TARGET,
        "weight": _WEIGHT,
        "name": ("edge", ""),
        "x": _SHARE,
        "cost": _COST,
    },
    "items": {
        "group": (
            "groups grp department dept category gruppe abteilung groupe grupo gruppo "
            "группа 组 部门",
            "team class type role position division",
        ),
        "name": (
            "names item element person player employee student member participant job task "
            "product fullname nom nombre nome naam имя 姓名 名称 名前",
            "id label title key code sku",
        ),
        "weight": _WEIGHT,
        "x": _SHARE,
        "cost": _COST,
    },
}
# The columns that tell a kind from the others.
KEYS: dict[Kind, tuple[str, ...]] = {
    "flow": ("source", "target", "flow"),
    "assignment": ("machine", "job"),
    "graph": ("source", "target"),
    "items": (),
}
_OWN_FLAGS = "name", "source", "target", "weight", *RULES
_SUFFIXES = "name", "id", "node", "vertex"
_PREPOSITIONS = {"source": ("from", "source"), "target": ("to", "target")}
_PAIRED = re.compile(r"(.*)1,\1[2]|(.+ |)a,\2b|i,j")
_UNITS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")


def column_flag(role: str) -> str:
    """The flag that names a role's column."""
    role = plain_role(role)
    own = f"--{role.replace('_', '-')}-column NAME"
    return own if role in _OWN_FLAGS else f"--column {role}=NAME"


def is_numeric_role(role: str) -> bool:
    return plain_role(role) in NUMERIC


def is_rule(role: str) -> bool:
    """A role that says nothing of the kind of table: a rule's, or a further weight."""
    return plain_role(role) in RULES or role.startswith("weight#")


@lru_cache(maxsize=4096)
def _folded(heading: str) -> str:
    letters = unicodedata.normalize("NFKD", heading[:200]).casefold()
    return " ".join("".join(c for c in letters if unicodedata.category(c)[0] not in "MC").split())


@lru_cache(maxsize=4096)
def words(heading: str) -> tuple[str, ...]:
    """A heading without its case, accents, punctuation and units."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", heading[:200])
    return tuple(re.findall(r"[^\W_]+", _UNITS.sub(" ", _folded(spaced))))


@lru_cache(maxsize=4096)
def _rank(heading: str, kind: Kind, role: str) -> int | None:
    """How well a heading names a role: 0 is best, and None is not at all."""
    found = words(heading)
    ranks = [[role], *map(str.split, ROLES[kind][role])]
    for rank, synonyms in enumerate(ranks):
        if "".join(found) in synonyms:
            return 2 * rank
        # "Player name" and "source_id", but not "weight_id".
        stem = "".join(found[:-1])
        if role not in NUMERIC and stem in synonyms and found[-1] in _SUFFIXES:
            return 2 * rank + 1 if found[-1] != "id" else 5
    if len(found) == 2 and found[0] in _PREPOSITIONS.get(role, ()):  # "From city"
        return 3
    is_question = role == "name" and "your" in found and found[-1] == "name"  # as forms ask
    if is_question or (role in ("name", "weight", "size") and role in found and len(found) <= 3):
        # A row of data that was cut at the wrong delimiter, or a line of a program.
        if re.search(r"[,;\t|]\s*\d|=|>>|__|\(\)", heading):
            return None
        return 3 if kind != "graph" or role != "name" else None
    return None


@lru_cache(maxsize=4096)
def is_known(heading: str) -> bool:
    """Whether a cell names some role in some kind of table."""
    roles = ((kind, role) for kind, own in ROLES.items() for role in own)
    has_letters = any(map(str.isalpha, heading[:200]))
    return has_letters and any(_rank(heading, kind, role) is not None for kind, role in roles)


def find_column(headings: Sequence[str], wanted: str) -> list[int]:
    """The columns that a flag's value can mean: by heading, or else by number."""
    for key in str.strip, _folded, words:
        if key(wanted) and (found := [c for c, h in enumerate(headings) if key(h) == key(wanted)]):
            return found
    numbers = [str(c + 1) for c in range(len(headings))]
    return [numbers.index(wanted)] if wanted in numbers else []


@dataclass(frozen=True)
class Match:
    """The best columns for each role. `score` tells a header from a title or a row of data."""

    kind: Kind
    candidates: dict[str, list[int]]
    score: int


def match(headings: Sequence[str], options: ReadOptions) -> Match:
    """The kind of table that these headings begin."""
    named = {r: h for r, h in options.named_columns().items() if not is_rule(r)}
    possible = [kind for kind in ROLES if set(for_kind(named, kind)) <= set(ROLES[kind])]
    asked = "items" if options.kind == "matrix" else options.kind
    kinds = [asked] if asked else possible or list(ROLES)
    tried = [_match_kind(headings, kind, options) for kind in kinds]
    grouped = "group" in options.named_columns()
    for found in tried:
        if found.kind == "items" and "name" not in found.candidates and not (named or grouped):
            # `target,weight` is a graph that lacks a column, not a list of items.
            halves = (half for half in reversed(tried) if _has_own_key(headings, half))
            return max(halves, key=lambda half: half.score, default=found)
        is_complete = set(KEYS[found.kind]) <= set(found.candidates)
        if is_complete and not (len(tried) > 1 and _are_details(headings, found, tried[-1])):
            return found
    return max(reversed(tried), key=lambda found: found.score)


def _are_details(headings: Sequence[str], found: Match, items: Match) -> bool:
    """Whether the key columns only tell more about items: a task's start and end, or its worker."""
    if items.kind != "items" or "name" not in items.candidates:
        return False
    if found.kind == "assignment":
        vague = is_vague(headings[found.candidates["machine"][0]], "machine")
        return vague and not {"x", "capacity"} & set(found.candidates)
    if found.kind != "graph" or is_vague(headings[items.candidates["name"][0]], "name"):
        return False
    return bool({"start", "date", "time"} & set(words(headings[found.candidates["source"][0]])))


def is_vague(heading: str, role: str) -> bool:
    """Whether a heading names a role of items, or a machine, only by a word of the lowest rank."""
    return (_rank(heading, "assignment" if role == "machine" else "items", role) or 0) >= 4


def names_items(heading: str) -> bool:
    return _rank(heading, "items", "name") is not None and not is_vague(heading, "name")


def _has_own_key(headings: Sequence[str], found: Match) -> bool:
    keys = [role for role in KEYS[found.kind] if role in found.candidates]
    return any(is_own_name(headings[found.candidates[role][0]], role) for role in keys)


def for_kind(named: dict[str, str], kind: Kind) -> dict[str, str]:
    """An assignment's weights are its sizes."""
    return {"size" if (r, kind) == ("weight", "assignment") else r: h for r, h in named.items()}


def _match_kind(headings: Sequence[str], kind: Kind, options: ReadOptions) -> Match:
    named = for_kind(options.named_columns(), kind)
    candidates = {r: found for r, h in named.items() if (found := find_column(headings, h))}
    # A column's number fits any row, so it is no sign of a header.
    numbers = [str(c + 1) for c in range(len(headings))]
    score = sum(named[role] not in numbers for role in candidates)
    taken = {c for found in candidates.values() for c in found}
    taken.update(c for h in options.ignore_columns or () for c in find_column(headings, str(h)))
    coordinates = ("y",) in map(words, headings)
    for role in ROLES[kind]:
        if role in named or (role == "x" and coordinates):
            continue
        ranks = {c: _rank(h, kind, role) for c, h in enumerate(headings) if h and c not in taken}
        if fitting := {c: rank for c, rank in ranks.items() if rank is not None}:
            best = min(fitting.values())
            candidates[role] = [c for c, rank in fitting.items() if rank == best]
            taken.update(candidates[role])
            score += 1
    # "city1,city2" and "i,j" are ends too, if they come first.
    pair = ",".join(" ".join(words(heading)) for heading in headings[:2])
    free = not {0, 1} & taken and not {"source", "target"} & {*candidates, *named}
    is_matrix = not named and headings[:1] == ["column 1"]  # certify's own word for no heading
    if kind == "graph" and free and not is_matrix and _PAIRED.fullmatch(pair):
        candidates |= {"source": [0], "target": [1]}
        score += 2 * bool(score)
    # Costs matter only beside shares; alone, they are what is to be balanced.
    alone = "cost" not in named and not {"weight", "x"} & {*candidates, *named}
    if alone and "cost" in candidates and "weight" in ROLES[kind]:
        candidates["weight"] = candidates.pop("cost")
    return Match(kind, candidates, score)


def names_costs(heading: str) -> bool:
    return _rank(heading, "items", "cost") is not None


def names_profits(heading: str) -> bool:
    return bool(_PROFIT & set(words(heading)[-1:]))


def is_own_name(heading: str, role: str) -> bool:
    """Whether a heading needs no remark to explain its role."""
    usual = {"source": "from", "target": "to"}.get(role)
    return _folded(heading) in (plain_role(role), usual)
