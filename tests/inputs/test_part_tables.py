"""Tables of parts."""

import openpyxl
import pandas
import pytest
from gmpy2 import mpq

from certify.inputs.part_tables import PartRow, read_parts
from certify.values.errors import InputError
from certify.values.written import Notation

MM = Notation(unit="mm")


@pytest.fixture
def parts(tmp_path):
    def read(content, notation=None):
        (tmp_path / "parts.csv").write_text(content)
        return read_parts(tmp_path / "parts.csv", notation)

    return read


def test_every_column(parts):
    table = (
        "Name,Count,Min size,max_size,MaxLoad,Cost,Speed\n6A,2,0,30,7.5,$4,150%\n6B,,,,,,\nx,0\n"
    )
    assert parts(table) == [PartRow("6A", 2, 0, 30, mpq(15, 2), 4, mpq(3, 2)), PartRow("6B")]


def test_the_stock_of_a_cut_list(shared_case):
    stock = read_parts(shared_case("questions/stock.csv"), None)
    assert [(row.max_load, row.count) for row in stock] == [(1000, 2), (450, 1), (390, 1)]


@pytest.mark.parametrize(
    ("content", "notation", "loads"),
    [
        ("max load\n5000\n6000\n", None, "5000 6000"),
        ("length\n2,5\n3\n", None, "5/2 3"),
        ("Stock in June\n\nlength;qty\n2,5 m;1\n800 mm;2\n", MM, "2500 800"),
        ("Length (m)\tcount\n6\t1\n", MM, "6000"),
        ("length_m,count\n6,1\n", Notation(headed="cm"), "600"),
        ("length in mm,count\n6000,1\n", None, "6000"),
        ("name    max load\nbig one  12\nsmall    3\n", None, "12 3"),
        ("length count\n8' 2\n", Notation(unit="in"), "96"),
        ("capacity;count\n1.200;1\n", Notation(decimal_comma=True), "1200"),
        ("name,capacity\nAnn,7h 30m\n", Notation(duration="units", seconds=60), "450"),
        ('[{"name": "a", "max load": 0.1}]', None, "1/10"),
    ],
)
def test_loads_are_in_the_unit_of_the_weights(parts, content, notation, loads):
    assert [row.max_load for row in parts(content, notation)] == list(map(mpq, loads.split()))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,lenght\na,3\n", "column 2: unknown column 'lenght'; did you mean 'length'"),
        ("name,size\na,3\n", "column 2: unknown column 'size'"),
        ("1000,2\n450,1\n", "unknown column '1000'; the columns of parts are name, count"),
        ("length,capacity\n1,2\n", "'length' and 'capacity' both give the max load"),
        ("name,count\na,1\na,2\n", "row 3, column 'name': duplicate name 'a', also in row 2"),
        ("name,count\na,1\nTotal,1\n", "row 3, column 'name': 'Total' looks like a total"),
        ("name,count\na,1,5\n", "row 2, column 3: '5' is under no heading"),
        ("name,speed\na,0\n", "row 2, column 'speed': must be positive"),
        ("name,count\na,1.5\n", "must be a whole number"),
        ("name,count\na,2 m\n", "without a unit"),
        ("name,count\na,many\n", "expected a number, found 'many'"),
        ("name,cost\na,-1\n", "must not be negative"),
        ("name,cost\na,$1\nb,€1\n", "different units"),
        ("min size,max size\n3,2\n", "column 'min size': 3 is above the max size, 2"),
        ("name,length\na,6 m\n", "without a unit, like the weights"),
        ("name;length\na;1,200\n", "may be 1200 or 1.200"),
        ("name,count\n", "offers no part"),
        ("\n", "is empty"),
    ],
)
def test_a_bad_table_is_refused_with_its_place(parts, content, message):
    with pytest.raises(InputError, match=f"parts.csv: .*{message}"):
        parts(content)


def test_python_values_and_the_fitting_sheet_of_a_workbook(tmp_path):
    records = [{"name": "a", "max_load": 2.5, "count": 2}, {"name": "b", "max_load": 3}]
    book = openpyxl.Workbook()
    book.active.append(["name", "length", "colour"])
    sheet = book.create_sheet("stock")
    for row in ["name", "max load", "count"], ["a", 2.5, 2], ["b", 3]:
        sheet.append(row)
    book.save(tmp_path / "shop.xlsx")
    wanted = [PartRow("a", 2, max_load=mpq(5, 2)), PartRow("b", max_load=3)]
    for source in records, pandas.DataFrame(records), tmp_path / "shop.xlsx":
        assert read_parts(source, None) == wanted
    with pytest.raises(InputError, match=r"^parts: entry 0, column 'count'"):
        read_parts([{"count": -1}], None)
