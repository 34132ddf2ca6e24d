import datetime
import io
import struct
import zipfile

import openpyxl
import pytest
from gmpy2 import mpq

from certify.inputs import read
from certify.inputs.formats.sheet_errors import xls_errors

HEADER = ("name", "weight", "group")


def book_of(*rows):
    book = openpyxl.Workbook()
    for row in HEADER, *rows:
        book.active.append(row)
    return book


def saved(book, *edits):
    """The file, with replacements in the sheet's XML for what openpyxl cannot write."""
    book.save(plain := io.BytesIO())
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(edited := io.BytesIO(), "w") as new:
        for name in old.namelist():
            content = old.read(name)
            for before, after in edits if name.endswith("sheet1.xml") else ():
                assert before in content
                content = content.replace(before, after)
            new.writestr(name, content)
    return edited.getvalue()


def test_cells_read_as_they_show(reading):
    book = book_of((7, 0.25), (2.5, 1.234), (datetime.date(2024, 3, 1), 1e-7), (True, "2,5"))
    book.active["A2"].number_format = "000"
    book.active["B2"].number_format = "0%"
    book.active["C900000"].number_format = "0.00"
    items = reading(saved(book))
    assert items.elements == ["007", "2.5", "2024-03-01", "TRUE"]
    assert items.weights == [mpq(1, 4), mpq(1234, 1000), mpq(1, 10**7), mpq(5, 2)]


def test_binary_noise_goes_and_real_digits_stay(reading):
    book = book_of(("a", 77), ("b", 0.1234567890123456))
    items = reading(saved(book, (b">77<", b">0.30000000000000004<")))
    assert items.weights == [mpq(3, 10), mpq(1234567890123456, 10**16)]
    assert "noise" in items.notes[0]


def test_formulas(reading, refusal):
    book = book_of(("a", "=2*3"))
    assert "row 2, column 'weight': '=2*3' is a formula with no saved value" in refusal(saved(book))
    assert reading(saved(book, (b"</f><v />", b"</f><v>6</v>"))).weights == [6]
    assert "formula" in refusal(saved(book_of(("a", 1, "=A1"))))
    assert reading(saved(book_of(("a", 1, "g", "=A1")))).weights == [1]
    assert "looks like a total" in refusal(saved(book_of(("a", 1), ("Total", "=SUM(B2:B2)"))))


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (("a", datetime.date(2024, 2, 1)), "is a date"),
        (("a", datetime.timedelta(seconds=-1.5)), "negative duration"),
        (("a", True), "truth value"),
        (("a", "#DIV/0!"), "spreadsheet error"),
        (("#REF!", 1), "spreadsheet error"),
        (("a", None), "the weight is missing"),
    ],
)
def test_cells_that_are_no_data(refusal, row, words):
    message = refusal(saved(book_of(row)))
    assert "row 2" in message and words in message


def test_durations_count_in_the_least_unit_that_shows(reading):
    book = book_of(("a", datetime.time(1, 30)), ("b", datetime.timedelta(hours=26)))
    assert reading(saved(book)).weights == [5400, 93600]
    book.active["B2"].number_format = book.active["B3"].number_format = "[h]:mm"
    items = reading(saved(book))
    assert items.weights == [90, 1560] and "weight in minutes" in items.notes[0]


def test_merged_cells(reading, refusal):
    book = book_of(("a", 1, "red"), ("b", 2), ("c", 4, "blue"))
    book.active.merge_cells("C2:C3")
    assert reading(saved(book)).groups == ["red", "red", "blue"]
    book.active.merge_cells("B2:B3")
    assert "row 3, column 'weight': '1' is merged" in refusal(saved(book))


def test_hidden_rows(reading):
    book = book_of(("a", 1), ("b", 2))
    book.active.row_dimensions[2].hidden = True
    items = reading(saved(book))
    assert items.elements == ["a", "b"] and "1 hidden row included" in items.notes[0]
    assert reading(saved(book), skip_hidden=True).elements == ["b"]


def test_sheets(reading, refusal):
    book = book_of(("a", 1))
    book.create_sheet("About", 0).append(["Weight list"])
    book.create_sheet("Empty")
    old = book.create_sheet("Old")
    old.append(HEADER)
    old.append(("b", 2))
    assert "'Sheet', 'Old' each hold a table; --sheet" in refusal(saved(book))
    assert reading(saved(book), sheet="old").elements == ["b"]
    assert reading(saved(book), sheet="2").elements == ["a"]
    assert "did you mean 'Old'?" in refusal(saved(book), sheet="Olde")
    old.sheet_state = "hidden"
    assert reading(saved(book)).elements == ["a"]


def test_damaged_and_oversized_workbooks(refusal, monkeypatch):
    content = saved(book_of(("a", 1)))
    assert "no readable xlsx" in refusal(content[:300])
    book_of(("a" * 30_000, 1)).save(packed := io.BytesIO())
    monkeypatch.setenv("CERTIFY_MAX_BYTES", "20000")
    assert "unpacks to over 20000 bytes" in refusal(packed.getvalue())


def test_a_stand_in_for_a_formula_is_no_value(reading, refusal):
    book = book_of(("a", "=2*3"), ("b", "=2*0"))
    zeros = b"</f><v />", b"</f><v>0</v>"
    assert "'=2*3' is a formula with no saved value" in refusal(saved(book, zeros))
    assert reading(saved(book, (b"3</f><v />", b"3</f><v>6</v>"), zeros)).weights == [6, 0]
    book.calculation.fullCalcOnLoad = False
    assert reading(saved(book, zeros)).weights == [0, 0]


def test_fractions_and_percentages(reading):
    book = book_of(("a", 1 / 3), ("b", 1000 + 5 / 7), ("c", 0.33), ("d", 0.123456789))
    for row in range(2, 6):
        book.active.cell(row, 2).number_format = "# ??/??"
    items = reading(saved(book))
    assert items.weights == [mpq(1, 3), mpq(7005, 7), mpq("0.33"), mpq("0.123456789")]
    assert items.notations["weight"].fractions
    book.active["B2"].number_format = "0.0%"
    assert reading(saved(book)).notations["weight"].unit == "%"


def test_durations_with_and_without_seconds(reading):
    book = book_of(("a", datetime.time(1, 30)), ("b", datetime.timedelta(seconds=1.5)))
    book.active["B2"].number_format = "h:mm"
    assert reading(saved(book)).weights == [5400, mpq(3, 2)]


def ods_cell(cell):
    attributes, _, shown = cell.partition("|")
    inside = f"<text:p>{shown}</text:p>" if shown else ""
    return f"<table:table-cell office:value-type={attributes}>{inside}</table:table-cell>"


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    body = "".join(
        "<table:table-row>" + "".join(map(ods_cell, row)) + "</table:table-row>" for row in rows
    )
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", kind)
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return packed.getvalue()


def test_ods(reading, refusal):
    def weighing(*cells):
        return ods(['"string" office:string-value="weight"'], *([cell] for cell in cells))

    items = reading(
        weighing(*(f'"float" office:value="{x}"' for x in ("0.333333333333333", 1.234)))
    )
    assert items.weights == [mpq(1, 3), mpq("1.234")] and "as the fraction 1/3" in items.notes[0]
    assert reading(weighing('"time" office:time-value="PT01H30M00S"')).weights == [90]
    times = (
        f'"time" office:time-value="{t}"' for t in ("PT26H00M00S", "P1DT0H0M1.5S", "PT00H01M00S")
    )
    assert reading(weighing(*times)).weights == [93600, mpq("86401.5"), 60]
    for failed in (
        '"string" office:string-value="" calcext:value-type="error"|#NV',
        '"float" office:value="0" table:formula="of:=IF(1>0;1/0)"|#DIV/0!',
    ):
        assert f"'{failed.split('|')[1]}' is a spreadsheet error" in refusal(weighing(failed))
    assert reading(weighing('"float" office:value="2" table:formula="of:=2"|2')).weights == [2]
    assert "is a date" in refusal(weighing('"date" office:date-value="2024-01-03"'))
    assert "--skip-hidden: does not apply" in refusal(weighing(), skip_hidden=True)


def test_known_workbooks(shared_case, refusal):
    assert read(shared_case("misreads/repeated-rows.ods")).weights == [5, 7, 7, 7, 2]
    assert read(shared_case("misreads/long-durations.ods")).weights == [90, 1560, 30, 1440]
    for ending in "xls", "ods":
        message = refusal(shared_case(f"misreads/error-cell.{ending}").read_bytes())
        assert "row 3, column 'group': '#N/A' is a spreadsheet error" in message


def test_the_errors_of_a_small_xls_file():
    """Such a workbook lies in sectors of 64 bytes, within the file's first stream."""

    def section(*records):
        records = (0x809, b""), *records, (0x0A, b"")
        return b"".join(struct.pack("<HH", kind, len(body)) + body for kind, body in records)

    def entry(name, start, length):
        return name.encode("utf-16-le").ljust(116, b"\0") + struct.pack("<IQ", start, length)

    def table(*following):
        return struct.pack(f"<{len(following)}i", *following).ljust(512, b"\xff")

    def formula(row, result):
        return 0x06, struct.pack("<HHH", row, 1, 0) + result + bytes(8)

    stream = section((0x85, struct.pack("<I", 16))) + section(
        formula(4, b"\2\0\7\0\0\0\xff\xff"),
        formula(5, struct.pack("<d", 2.5)),
        (0x205, struct.pack("<HHHBB", 6, 0, 0, 1, 0)),  # TRUE
        (0x205, struct.pack("<HHHBB", 7, 0, 0, 23, 1)),
    )
    head = bytes(30) + b"\x09\0" + bytes(16) + struct.pack("<7i", 1, 0, 4096, 2, 1, -2, 0)
    directory = entry("Root Entry", 3, 128) + entry("Workbook", 0, len(stream))
    sectors = head + table(0)[:436], table(-3, -2, -2, -2), directory, table(1, -2), stream
    content = b"".join(sector.ljust(512, b"\0") for sector in sectors)
    assert xls_errors(content) == [{(5, 2): "#DIV/0!", (8, 1): "#REF!"}]
