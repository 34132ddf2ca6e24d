"""Seeded tables of the kind that people keep, each with what it means.

`python -m tests.inputs.ordinary_tables 5000` counts how they are read, and shows the failures.
"""

import csv
import io
import random
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from gmpy2 import mpq

import certify
from certify import inputs

# For each language: the headings of a name, a score, a length, a quantity, friends and a remark.
# Some are words that the reader knows, and the others are not.
LANGUAGES = [
    "Name Score Length Qty Friends Notes",
    "player Elo mm Amount partner remark",
    "who pts len n with misc",
    "Part hours Length_(mm) No._required Sit_with Comments",
    "Name Punkte Länge Anzahl Freunde Bemerkung",
    "Élève Moyenne Longueur Quantité Amis Remarque",
    "Alumno Nota Largo Cantidad Amigos Observaciones",
    "Nimi Pisteet Pituus Kpl Kaverit Huomio",
    "Név Pontszám Hossz Darab Barátok Megjegyzés",
    "Jina Alama Urefu Idadi Marafiki Maelezo",
    "Имя Баллы Длина Количество Друзья Заметки",
    "姓名 分数 长度 数量 朋友 备注",
]
ODD_NAMES = ["", "#", "id", "No.", "a", "n"]
ODD_WEIGHTS = ["", "2025", "2019", "a", "n", "w", "Q1", "2024/25", "%", "Week 3"]
ODD_OTHERS = ["", "c", "u", "v", "x", "y", "z", "info"]
FIRST = "Ann Bob Cy Dee Ed Flo Gus Hal Ida Jo Kim Lev Max Noor Åsa Zoë Иван 美咲".split()
LAST = "Berg O'Neil Wu Díaz Smith Novák Okafor".split()
TITLES = [
    "Spring list",
    "Class 6B, autumn 2025",
    "Cutting plan; shed",
    "Exported 2025-03-01",
    "Score",
    "Team",
]
REMARKS = ["x", "y", "A", "new", "left early", "see list; ask, too", "ok"]


@dataclass
class Case:
    text: str
    names: list
    weights: list
    counts: list | None
    friends: list | None
    named: dict = field(default_factory=dict)


def _names(rng, size):
    return rng.choice(
        [
            lambda: rng.sample(FIRST, size),
            lambda: [f"{first} {rng.choice(LAST)}" for first in rng.sample(FIRST, size)],
            lambda: list("ABCDEFGHIJKLMNOPQR"[:size]),
            lambda: list("abcdefghijklmnopqr"[:size]),
            lambda: [f"p{at + 1}" for at in range(size)],
            lambda: [str(at + 1) for at in range(size)],
            lambda: list(map(str, rng.sample(range(1000, 9999), size))),
        ]
    )()


def _other_cells(rng, size):
    return rng.choice(
        [
            lambda: [rng.choice(REMARKS) if rng.random() < 0.4 else "" for _ in range(size)],
            lambda: [rng.choice(["x", "y", ""]) for _ in range(size)],
            lambda: [rng.choice(["red", "blue"]) for _ in range(size)],
            lambda: [";".join(rng.sample(["8AM", "9AM", "1PM"], 2)) for _ in range(size)],
            lambda: [f"2025-01-{rng.randint(10, 28)}" for _ in range(size)],
            lambda: [""] * size,
        ]
    )()


def _friends(rng, size):
    friends = [[] for _ in range(size)]
    a, b, c = rng.sample(range(size), 3)
    friends[a], friends[b] = [b, c][: rng.randint(1, 2)], [a]
    for e in range(size):
        if not friends[e] and rng.random() < 0.3:
            friends[e] = rng.sample([o for o in range(size) if o != e], 2)
    return friends


def case(seed):
    rng = random.Random(seed)
    name, score, length, quantity, pals, remark = rng.choice(LANGUAGES).split()
    size, sort = rng.randint(4, 14), rng.choice(["scores"] * 3 + ["pieces", "friends"])
    delimiter = rng.choice(",,,;\t")
    names, counts, friends = _names(rng, size), None, None
    if sort == "pieces":
        weights = [rng.randint(20, 240) * 10 for _ in names]
        counts = [rng.randint(2, 24), *(rng.randint(1, 24) for _ in names[1:])]
    else:
        weights = [
            mpq(rng.randint(2, 198), 2) if seed % 4 == 0 else rng.randint(1, 99) for _ in names
        ]
    written = [
        f"{float(weight):g}".replace(".", "," if delimiter == ";" else ".") for weight in weights
    ]
    heading = rng.choice(ODD_WEIGHTS) if rng.random() < 0.4 else length if counts else score
    columns = {
        "name": [rng.choice(ODD_NAMES) if rng.random() < 0.3 else name, *names],
        "weight": [heading, *written],
    }
    if counts:
        columns["count"] = [quantity, *map(str, counts)]
    if sort == "friends":
        friends, between = _friends(rng, size), rng.choice([", ", "; "])
        columns["wish"] = [pals, *(between.join(names[o] for o in own) for own in friends)]
    for other in rng.sample([remark, *ODD_OTHERS], rng.choice([0, 0, 1, 1, 2, 3])):
        columns[f"other {other}"] = [other, *_other_cells(rng, size)]
    keys = list(columns)
    keys[1:] = rng.sample(keys[1:], len(keys) - 1)
    rows = [[cell.replace("_", " ") for cell in row] for row in zip(*map(columns.get, keys))]
    named = {}
    for c, (key, heading) in enumerate(zip(keys, rows[0])):
        if not key.startswith("other"):
            is_unique = heading and rows[0].count(heading) == 1
            named[f"{key}_column"] = heading if is_unique else str(c + 1)
    if rng.random() < 0.25:
        padding = [""] * (len(keys) - 1) * rng.randint(0, 1)
        rows[:0] = [
            [rng.choice(TITLES), *padding],
            *[[*padding, ""] if padding else []] * rng.randint(0, 1),
        ]
    saved = io.StringIO()
    csv.writer(saved, delimiter=delimiter).writerows(rows)
    return Case(saved.getvalue(), names, weights, counts, friends, named)


def outcome(path, table, **options):
    """Right, misread, or asked: the table is refused, or gives no weights."""
    try:
        items = certify.read(path, **options)
        if table.counts:  # a cut list is packed into bars
            inputs.require_settled_counts(items)
    except certify.InputError:
        return "asked"
    if getattr(items, "weights", ()) is None:
        return "asked"
    wishes = [links.others for links in getattr(items, "links", {}).get("wish", ())]
    names = list(getattr(items, "elements", ()))
    # Rows that are named by their places are still the same question.
    by_place = all(name.startswith(("row ", "line ")) for name in names)
    same = (
        (names == table.names or (by_place and "name_column" not in options))
        and getattr(items, "weights", None) == table.weights
        and getattr(items, "counts", None) == table.counts
        and wishes == ([table.friends] if table.friends else [])
    )
    return "right" if same else "misread"


def outcomes(seed, folder):
    """How a table is read with no flag, with its weights named, and with every column named."""
    table, path = case(seed), Path(folder) / "table.csv"
    path.write_bytes(table.text.encode())
    weight = {"weight_column": table.named["weight_column"]}
    return [outcome(path, table, **options) for options in ({}, weight, table.named)]


if __name__ == "__main__":
    tally = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(int(sys.argv[1])):
            found = outcomes(seed, folder)
            verdict = (
                "misread" if "misread" in found else "right" if "right" in found else "refused"
            )
            tally.update([verdict, *["right with no flag"] * (found[0] == "right")])
            if verdict != "right":
                print(seed, *found, repr(case(seed).text[:100]))
    print(dict(tally))
