"""Columns that are compared with each other are read in one unit."""

from datetime import timedelta

import pytest
from gmpy2 import mpq

import certify
from certify.cli.main import run
from certify.ground.errors import InputError
from certify.inputs import load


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
