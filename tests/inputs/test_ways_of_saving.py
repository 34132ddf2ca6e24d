"""Each kind of table reads the same however it was saved."""

import csv
import io
import re
import unicodedata

import openpyxl
import pytest
from gmpy2 import mpq

TABLES = {
    "items": "name,weight,group\nZoë,1234.5,red\n007,3,blue\nNA,0.25,red\nx y,12000,blue",
    "graph": "source,target,weight\nZoë,007,1234.5\n007,NA,3\nNA,Zoë,0.25\nZoë,007,12000",
    "assignment": "machine,job,size,x\nZoë,007,1234.5,0.25\nNA,007,3,0.75\nNA,b,12000,1",
    "flow": "from,to,flow,cost\nZoë,007,1234.5,2\n007,NA,1200,0.25\nZoë,NA,3,1",
}
SYNONYMS = {
    "name": "Player name",
    "weight": "Score (pts)",
    "group": "Department",
    "source": "From",
    "target": "To",
    "machine": "Server",
    "job": "Task",
    "size": "Hours",
    "x": "Share",
    "from": "Tail",
    "to": "Head",
    "cost": "Unit cost",
}


def text(rows, delimiter=",", end="\n", **style):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator=end, **style).writerows(rows)
    return out.getvalue()


def is_number(cell):
    return cell != "007" and re.fullmatch(r"[0-9.]+", cell)


def numbers(rows, spell):
    return [[spell(float(cell)) if is_number(cell) else cell for cell in row] for row in rows]


def grouped(thousands, decimal):
    return lambda value: f"{value:,g}".translate({ord(","): thousands, ord("."): decimal})


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


WAYS = {
    "byte-order mark": lambda rows: text(rows).encode("utf-8-sig"),
    "Unicode text": lambda rows: text(rows, "\t", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda rows: text(rows).encode("utf-16-be"),
    "UTF-32": lambda rows: text(rows).encode("utf-32"),
    "Windows": lambda rows: text(rows, end="\r\n").encode("cp1252"),
    "old Mac": lambda rows: text(rows, end="\r").encode("mac-roman"),
    "separate accents": lambda rows: unicodedata.normalize("NFD", text(rows)),
    "semicolons": lambda rows: text(rows, ";"),
    "sep line": lambda rows: "sep=:\r\n" + text(rows, ":"),
    "all quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL),
    "spaces": lambda rows: text([[f" {cell}\xa0" for cell in row] for row in rows]),
    "aligned": lambda rows: text(rows, " ").replace('"x y" ', '"x y"    '),
    "decimal commas": lambda rows: text(numbers(rows, grouped("", ",")), ";"),
    "quoted decimal commas": lambda rows: text(numbers(rows, grouped("", ","))),
    "thousands commas": lambda rows: text(numbers(rows, grouped(",", "."))),
    "thousands points": lambda rows: text(numbers(rows, grouped(".", ",")), ";"),
    "thousands spaces": lambda rows: text(numbers(rows, grouped("\u202f", ",")), ";"),
    "thousands apostrophes": lambda rows: text(numbers(rows, grouped("’", ".")), ";"),
    "exponents": lambda rows: text(numbers(rows, "{:E}".format)),
    "capitals": lambda rows: text([[f"{cell.upper()} " for cell in rows[0]], *rows[1:]]),
    "synonyms": lambda rows: text([[SYNONYMS.get(cell, cell) for cell in rows[0]], *rows[1:]]),
    "title": lambda rows: text([["Weight list; name, date"], ["Source:", "7"], [], *rows]),
    "dates above": lambda rows: text([["From", "2024-01-01", "To", "2024-02-01"], *rows]),
    "units": lambda rows: text([rows[0], ["kg" * bool(is_number(c)) for c in rows[1]], *rows[1:]]),
    "empty rows": lambda rows: text([*rows[:2], [], ["", " ", ""], *rows[2:], [""] * 9, []]),
    "extra columns": lambda rows: text([["", *row, "remark", ""] for row in rows]),
    "reversed columns": lambda rows: text([row[::-1] for row in rows]),
    "header twice": lambda rows: text([*rows[:2], rows[0], *rows[2:]]),
    "code fence": lambda rows: f"```csv\n{text(rows)}```\n",
    "Markdown": lambda rows: text([["", *r, ""] for r in [rows[0], ["---"] * 3, *rows[1:]]], "|"),
    "xlsx": lambda rows: workbook(numbers(rows, float)),
    "xlsx of text": lambda rows: workbook([["A title"], [], *[[None, *row] for row in rows]]),
}


def content(instance):
    return instance.to_json() if hasattr(instance, "to_json") else instance


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("kind", TABLES)
def test_reads_as_the_clean_file(reading, kind, way):
    rows = [line.split(",") for line in TABLES[kind].splitlines()]
    assert content(reading(WAYS[way](rows))) == content(reading(TABLES[kind]))


def test_the_clean_items(reading):
    items = reading(TABLES["items"])
    assert items.elements == ["Zoë", "007", "NA", "x y"]
    assert items.weights == [mpq(2469, 2), 3, mpq(1, 4), 12000]
    assert items.groups == ["red", "blue", "red", "blue"]
    assert items.notes == ()


def test_the_clean_graph(reading):
    assert reading(TABLES["graph"]).to_json() == {
        "elements": ["Zoë-007", "007-NA", "NA-Zoë", "Zoë-007#2"],
        "matroid": {
            "type": "graphic",
            "edges": [["Zoë", "007"], ["007", "NA"], ["NA", "Zoë"], ["Zoë", "007"]],
        },
        "weights": ["2469/2", "3", "1/4", "12000"],
    }


def test_the_note_lists_each_decision(reading):
    saved = "Liste\n\nName;Gewicht;Ort\nZoë;1,5;Bonn\n".encode("cp1252")
    assert reading(saved).notes == (
        "Read as items: code page cp1252 (as in 'Zoë'; --encoding names another); "
        "split at semicolons; the header in row 3; column 'Gewicht' as weight; "
        "column 'Ort' ignored; decimal commas.",
    )


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", ["José Ñúñez", "d’Été", "Größe 5 €", "É"]),
        ("cp1250", ["Łukasz", "Wałęsa"]),
        ("cp1252", ["Søren", "Niña", "O’Brien", "north–south", "“Bo”"]),
        ("cp1252", ["Guðrún", "Þór", "José"]),
        ("cp1250", ["Dvořák", "Jiří"]),
        ("cp1250", ["Erdős", "Győző", "Kőrösi"]),
        ("cp1254", ["Ayşe", "Yılmaz", "İpek"]),
        ("cp1257", ["Jānis Bērziņš", "Līga"]),
        ("mac-roman", ["Zoë"]),
        ("mac-roman", ["López", "María"]),
        ("mac-roman", ["Jörg Müller", "René"]),
        ("cp850", ["Jürgen", "René", "Köln"]),
        ("cp1251", ["Иван", "Мария Петрова"]),
        ("cp1251", ["Вупи Ливизу"]),
        ("cp1253", ["Γιώργος", "Ελένη"]),
        ("cp932", ["山田さくら", "ソフト表"]),
        ("gbk", ["张伟", "王芳", "周志远"]),
        ("gbk", ["刘婷", "陈静", "杨志远", "赵鑫", "黄丽娟"]),
        ("cp950", ["陳怡君", "林志明", "黃淑芬", "張家豪"]),
        ("cp949", ["김민준", "이서연", "박지호", "최수아", "정하은"]),
    ],
)
def test_code_pages(reading, page, names):
    items = reading(text([["name", "weight"], *([name, 1] for name in names)]).encode(page))
    assert items.elements == names
    assert page in items.notes[0]


def test_an_unclear_code_page_is_asked_for(reading, refusal):
    saved = "name,weight\n김민,1\n".encode("cp949")
    assert re.search("line 2: .*cp949 gives '김민'.*--encoding", refusal(saved))
    assert reading(saved, encoding="cp949").elements == ["김민"]
    assert "unknown encoding 'klingon'" in refusal(saved, encoding="klingon")


def test_a_stray_byte_does_not_change_the_other_letters(refusal):
    saved = "name,weight\nZoë,1\n".encode() + "René,2\n".encode("cp1252")
    assert "line 3: the byte 0xE9 is not UTF-8" in refusal(saved)
