"""Numbers come back as they were written."""

import subprocess
import sys

import pytest
from gmpy2 import mpq

import certify
from certify.answers.notation import CostWords, in_notation
from certify.values.numbers import fraction, show
from certify.values.written import Notation
from tests.support import ROOT


@pytest.mark.parametrize(
    ("value", "written"),
    [
        ("4817/100", "48.17"),
        ("-1/4", "-0.25"),
        ("100", "100"),
        ("0", "0"),
        ("1234567/1000000", "1.234567"),
        ("33/32", "33/32 (1.03125)"),
        ("2/3", "2/3 (0.666667)"),
    ],
)
def test_a_short_decimal_is_shown_as_one(value, written):
    assert show(value) == written


def test_a_ratio_stays_a_fraction():
    assert fraction("9/8") == "9/8 (1.125)"


@pytest.mark.parametrize(
    ("value", "notation", "written"),
    [
        ("33/32", {}, "1.03125"),
        ("100/3", {}, "about 33.3333"),
        ("-1/3000", {}, "about -0.000333333"),
        ("100000000/3", {}, "about 33333333.33"),
        ("1/2", {"fractions": True}, "1/2 (0.5)"),
        ("3/2", {"unit": "$"}, "$1.50"),
        ("-20", {"unit": "€"}, "-€20"),
        ("3/2", {"unit": "kg"}, "1.5 kg"),
        ("1363/10000", {"unit": "%"}, "13.63%"),
        ("1565", {"duration": "h:mm", "seconds": 60}, "26:05"),
        ("181/2", {"duration": "h:mm", "seconds": 60}, "1:30:30"),
        ("3720", {"duration": "h:mm:ss"}, "1:02:00"),
        ("7/2", {"duration": "h:mm:ss"}, "0:00:03.5"),
        ("90", {"duration": "units", "seconds": 60}, "1h 30m"),
        ("7225/2", {"duration": "units"}, "1h 12.5s"),
        ("3/10", {"duration": "units"}, "300ms"),
        ("200/3", {"duration": "units"}, "about 1m 6.6667s"),
        ("0", {"duration": "units"}, "0s"),
    ],
)
def test_the_users_notation(value, notation, written):
    assert in_notation(value, Notation(**notation)) == written


def test_profits_come_back_as_profits():
    profits, costs = CostWords.of(Notation(profits=True)), CostWords.of(None)
    assert (profits.noun, profits.amount(-336), profits.bounded) == ("profit", "336", "at most")
    assert (costs.noun, costs.amount(-336), costs.bounded) == ("cost", "-336", "at least")


@pytest.mark.parametrize(
    "specification",
    [".2f", "f", "+.0f", ">12,.3f", "010.1f", ".1%", "%", ".3e", ".4g", ".3", "*^12.2f"],
)
@pytest.mark.parametrize("value", [0.0, 2.5, -1234.5625, -0.125, 0.001953125])
def test_a_results_numbers_format_as_floats_do(value, specification):
    result = certify.partition(certify.Uniform("ab", 1), weights=[1, 2], k=2)
    assert format(result.spread * mpq(value), specification) == format(value, specification)


def test_formatting_is_exact_and_plain_formats_are_as_before():
    spread = certify.partition(certify.Uniform("ab", 1), weights=[0, "2.675"], k=2).spread
    assert type(spread) is mpq
    assert f"{spread:.2f} {spread} {spread:8} {spread:<8}|" == "2.68 107/40   107/40 107/40  |"
    assert f"{spread * 10**30 / 3:.1f}" == "891" + "6" * 27 + ".7"
    assert f"{spread * 1000:,} {spread * 1000:6d}" == "2,675   2675"


def test_certify_works_on_a_python_where_rationals_cannot_be_given_formats():
    program = """
import gc
gc.get_referents = lambda *objects: []
import certify
result = certify.partition({"a": "0.25", "b": 2}, k=2)
print("__format__" in vars(type(result.spread)), result.summary(), certify.report(result).html)
"""
    said = subprocess.check_output([sys.executable, "-X", "utf8", "-c", program], cwd=ROOT).decode()
    assert said.startswith("False") and "1.75" in said
