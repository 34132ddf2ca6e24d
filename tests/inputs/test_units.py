"""Columns that are compared with each other are read in one unit."""

from datetime import timedelta

import pytest
from gmpy2 import mpq

import certify
from certify.cli.main import run
from certify.inputs import load, read_amount
from certify.values.errors import InputError


def jobs(first, second, capacity):
    return f"machine,job,size,capacity\nm,a,{first},{capacity}\nm,b,{second},\n"


@pytest.mark.parametrize(
    ("written", "sizes", "capacity"),
    [
        (("1h", "1h 30m", "2h"), [60, 90], 120),
        (("1 h", "2 h", "100 min"), [1, 2], mpq(5, 3)),
        (("30m", "45m", "1h 30m"), [30, 45], 90),
        (("0:01:30", "0:02:00", "1 h"), [90, 120], 3600),
        (("1 hr", "2 hrs", "8 h"), [1, 2], 8),
        (("1:30", "0:45", "8:00"), [90, 45], 480),
        (("1:30", "0:45", "480"), [90, 45], 480),
        (("2 kg", "3 kg", "5"), [2, 3], 5),
        (("2", "3", "5 kg"), [2, 3], 5),
        (("800 mm", "1 m", "6 m"), [800, 1000], 6000),
    ],
)
def test_a_capacity_is_counted_in_the_unit_of_the_sizes(reading, written, sizes, capacity):
    instance = reading(jobs(*written))
    assert ([edge.size for edge in instance.edges], instance.capacities) == (sizes, [capacity])


@pytest.mark.parametrize(
    "written",
    [
        ("2 kg", "3 kg", "500 g"),
        ("2 kg", "3 kg", "8 h"),
        ("$2", "$3", "€5"),
        ("3:30", "4:10", "1:00:00"),
        ("1h", "1h 30m", "8"),
        ("800 mm", "1 m", "6"),
    ],
)
def test_units_that_cannot_be_converted_are_refused(reading, written):
    with pytest.raises(InputError, match=f"{written[2]}.* and the size .* in different units"):
        reading(jobs(*written))


def test_a_demand_is_counted_in_the_unit_of_the_flow(reading):
    flow = reading("source,target,flow,demand\ns,a,1h,\ns,t,30m,\na,t,1h,1.5h\n")
    assert flow.demands == {"t": 90}


def test_a_step_may_be_a_duration(reading):
    times = reading("name,time\na,1h 20m\nb,40m\n")
    assert certify.round(times, step="1h").step == 60


def test_an_impossible_optimum_says_how_profits_were_read(tmp_path, capsys):
    path = tmp_path / "jobs.csv"
    path.write_text("machine,job,size,profit,capacity\nm,a,3,5,2\n")
    assert run(["optimise", str(path)]) == 3
    said = capsys.readouterr().out
    assert "profit" in said and "only for optimise" not in said


def test_a_python_duration_is_not_in_doubt_but_its_text_is():
    job = {"machine": "m", "job": "a", "size": timedelta(seconds=90)}
    instance = load([job | {"capacity": timedelta(hours=2)}])
    assert (instance.edges[0].size, instance.capacities) == (90, [7200])
    with pytest.raises(InputError, match="different units"):
        load([job | {"capacity": "2:00"}])


@pytest.mark.parametrize(
    ("cells", "weights", "unit"),
    [
        ("1.2 m;800 mm;45cm", "1200 800 450", "mm"),
        ("1,2 m;80 cm;0", "120 80 0", "cm"),
        ("8';5' 6\";23 1/2 in;1/8\";2 ft 3-1/4 in;1 inch", "96 66 47/2 1/8 109/4 1", "in"),
        ("1 in;1 m", "127/5000 1", "m"),
        ("30.5gb;900mb", "31232 900", "mb"),
        ("30.5 GB;900 MB", "30500 900", "MB"),
        ("1GiB;512Mi", "1024 512", "Mi"),
        ("2kb;230b", "2048 230", "b"),
    ],
)
def test_lengths_and_amounts_of_data_are_read_in_one_unit(reading, cells, weights, unit):
    items = reading("name\tweight\n" + "".join(f"{c}x\t{c}\n" for c in cells.split(";")))
    assert items.weights == list(map(mpq, weights.split()))
    assert items.notations["weight"].unit == unit and f"weight in {unit}" in items.notes[0]


@pytest.mark.parametrize("cells", ["1 m;2 gb", "1 m;5 mm;7", "6b;7b", "1 mm;2 h", "3'45\""])
def test_other_mixtures_are_refused(refusal, cells):
    rows = "".join(f"{cell}x,{cell}\n" for cell in cells.split(";"))
    assert "column 'weight'" in refusal("name,weight\n" + rows)


@pytest.mark.parametrize(
    ("column", "amount", "wanted"),
    [
        ("weight;800 mm", "2.4 m", "2400"),
        ("weight;800 mm", "2400", "2400"),
        ("weight;800 mm;1 m", "6m", "6000"),
        ("weight;800 mm;1 m", "6", "with its unit"),
        ("weight;24 in", "8'", "96"),
        ("Length (mm);800", "6 m", "6000"),
        ("length_cm;80", "6 m", "600"),
        ("minutes;80", "8h", "480"),
        ("weight;800", "6 m", "without a unit"),
        ("weight;9gb;9mb", "2GB", "2048"),
        ("weight;9 GB", "1TB", "1000"),
        ("weight;9 GB", "1 GiB", "1.073741824"),
        ("weight;800", "5000,6000", "several amounts.*--parts FILE"),
        ("weight;800", "500,600,700", "several amounts"),
        ("weight;800", "8,10", "several amounts"),
        ("weight;8 m", "5m, 6m", "several amounts"),
        ("weight;800,5", "5000,6000", "several amounts"),
        ("weight;800,5", "5000,25", "5000.25"),
        ("weight;800", "1,000,000", "1000000"),
        ("weight;1h 30m", "1 hour, 15 minutes", "75"),
    ],
)
def test_an_option_is_counted_in_the_unit_of_the_weights(reading, column, amount, wanted):
    heading, *cells = column.split(";")
    items = reading(f"name;{heading}\n" + "".join(f"{cell}x;{cell}\n" for cell in cells))
    if wanted[0].isdigit():
        assert read_amount(amount, items.notations["weight"], "max_load") == mpq(wanted)
    else:
        with pytest.raises(InputError, match=wanted):
            read_amount(amount, items.notations["weight"], "max_load")


def test_headings_may_give_the_units(reading):
    instance = reading("machine,job,size (mm),capacity (m)\nm,a,800,6\n")
    assert instance.capacities == [6000]
    assert reading("machine,job,minutes,capacity\nm,a,80,8:00\n").capacities == [480]


def test_the_sizes_of_shards(shared_case):
    path = shared_case("misreads/byte-sizes.txt")
    shards = load(path, weight_column="store", name_column="index", number_duplicates=True)
    assert shards.weights == [31232, 31232, 28672, 28672, 900, 900]
