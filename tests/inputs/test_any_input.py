"""Seeded fuzzing: any bytes give an instance or a refusal, and a written table reads the same."""

import csv
import io
import json
import os
import random

import pytest
from gmpy2 import mpq

from certify.inputs import load, read
from certify.values.errors import InputError
from tests.inputs.test_formats import GRAPHS, JOBS, REFUSED
from tests.inputs.test_graph_files import GRAPHML
from tests.inputs.test_python_values import PLAIN
from tests.inputs.test_workbooks import book_of, ods, saved
from tests.support import ROOT

# CERTIFY_FUZZ=100 makes each test a hundred times as long.
ROUNDS = int(os.environ.get("CERTIFY_FUZZ", 1))
TEXTS = [
    *(text for text, _ in GRAPHS + REFUSED if isinstance(text, str)),
    *JOBS,
    *map(json.dumps, PLAIN),
    GRAPHML.format(default="<default>7</default>"),
    'graph [ directed 1 node [ id 1 label "a" ] node [ id 2 ] edge [ source 1 target 2 w 1 ] ]',
    "job,M1,M2\na,3,\nb,1h 30m,2.5\ncapacity,7,8\n",
    "town,2020,2021,Total\na,1,2,3\nb,3,4,7\n",
    "name;weight;group;from;to\nAnn;1,5;x;9:00;10:00\nBob;3:45;y;9:00;11:00\nTotal;5;\n",
    "Ann Berg 3\nBob Ford 4\nCy Lund 5\n",
    "2 3\n1 2 3\n4 5 6\n7 8 9\n1 2 3\n20 30\n",
    *((ROOT / "examples" / name).read_text() for name in ("workshop.csv", "deliveries.csv")),
    *((ROOT / "examples" / name).read_text() for name in ("jobs.json", "costly-flow.json")),
]
PIECES = [
    *"\n\n\r,;\t \"'[]{}:-*%#/.0019e\0²٣é",
    *"name weight source job null true 1/0 1e999 1:30 2h -1 99999999999 *Edges EOF".split(),
]
OPTIONS = [
    *[{}] * 12,
    *({"kind": kind} for kind in ("items", "graph", "assignment", "flow", "matrix")),
    *({"format": f} for f in "json csv edges dimacs mtx metis pajek tsplib makespan".split()),
    {"unit_weights": True},
    {"weight_column": ["2", "3"], "apart_column": "1"},
    {"missing_weight": "skip", "totals": "drop"},
    {"skip_rows": [1]},
    {"header_row": 2},
    {"header": ["name", "weight"]},
]


def damaged(text, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randint(0, len(text))
        end = start + chance.choice([0, 0, 1, 1, 4, len(text)])
        text = text[:start] + chance.choice(["", *PIECES]) + text[end:]
    return text


def assert_read_or_refused(read_it, given):
    try:
        instance = read_it()
    except InputError:
        return
    except Exception as fault:
        pytest.fail(f"{fault!r} on {given!r}")
    assert all(note.isprintable() for note in instance.notes), given
    if instance.table and instance.table.row_is == "element":
        assert len(instance.table.positions) == len(instance.elements), given


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_damaged_text(tmp_path, seed):
    chance, path = random.Random(seed), tmp_path / "file"
    for text in TEXTS * 5:
        path.write_bytes((content := damaged(text, chance)).encode())
        options = chance.choice(OPTIONS)
        assert_read_or_refused(lambda o=options: read(path, **o), (content, options))


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_damaged_workbooks(tmp_path, seed):
    chance, path = random.Random(seed), tmp_path / "file"
    books = [saved(book_of(("a", 1.5, "g"))), ods(['"float" office:value="1"'])]
    if (old := ROOT.parent / "shared/cases/reading/people.xls").exists():
        books.append(old.read_bytes())
    for book in books * 10:
        content = bytearray(book)
        for _ in range(3):
            content[chance.randrange(len(content))] = chance.randrange(256)
        path.write_bytes(content)
        assert_read_or_refused(lambda: read(path), seed)


def any_value(chance, depth):
    keys = "name weight source target x elements nodes links edges a b".split()
    size = range(chance.randint(0, 4))
    if not depth or chance.random() < 0.2:
        return chance.choice([0, 1, -2, 1.5, float("nan"), None, True, "", "1/3", b"a", *keys])
    if chance.random() < 0.5:
        return [any_value(chance, depth - 1) for _ in size]
    return {chance.choice([*keys, 7]): any_value(chance, depth - 1) for _ in size}


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_any_python_value(seed):
    chance = random.Random(seed)
    for _ in range(500):
        if not isinstance(value := any_value(chance, chance.randint(1, 3)), str):
            assert_read_or_refused(lambda v=value: load(v), value)


NAMES = [
    "007",
    "NA",
    "Zoë",
    'a "b"',
    "x, y",
    "p;q",
    "1e3",
    "two\nlines",
    "李",
    "#1",
    "name",
    "1:30",
]


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_written_table_reads_the_same(tmp_path, seed):
    chance, path = random.Random(seed), tmp_path / "table.csv"
    for _ in range(60):
        names = chance.sample(NAMES, chance.randint(1, 6))
        cents = [chance.randint(-(10**5), 10**5) for _ in names]
        mark, delimiter = chance.choice(".,"), chance.choice(",;\t|")
        columns = {
            "name": names,
            "weight": [f"{c / 100:.2f}".replace(".", mark) for c in cents],
            "group": [chance.choice(["x", "y z", ""]) for _ in names],
            "remark": [chance.choice([*sorted(set(NAMES) - set(names)), ""]) for _ in names],
        }
        header = chance.sample(list(columns), len(columns))
        rows = [list(row) for row in zip(*map(columns.get, header))]
        quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=quoting).writerows(
            [header, *rows]
        )
        path.write_bytes(text.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"])))
        sources = [path, [dict(zip(header, row)) for row in rows]]
        for items in map(load, sources):
            assert items.elements == names, text.getvalue()
            assert items.weights == [mpq(c, 100) for c in cents]
            assert items.groups == [group or None for group in columns["group"]]
            assert (items.table.headings, list(items.table.rows)) == (header, rows)
