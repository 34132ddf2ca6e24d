from decimal import Decimal
from fractions import Fraction

import gmpy2
import numpy
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from certify.values.errors import InputError
from certify.values.names import numbered_apart
from certify.values.numbers import rational, whole

TENTHS = [
    *(0.1, "0.1", " 1e-1 ", "2/20", Decimal("0.10"), Fraction(1, 10), mpq(1, 10)),
    *(gmpy2.mpfr(0.1), sympy.Rational(1, 10), sympy.Float(0.1), sympy.Float("0.1", 30)),
    *(numpy.float64(0.1), numpy.float32(0.1), numpy.float16(0.1)),
]


@pytest.mark.parametrize("value", TENTHS, ids=repr)
def test_a_tenth(value):
    assert type(rational(value)) is mpq and rational(value) == mpq(1, 10)


@pytest.mark.parametrize("kind", [int, gmpy2.mpz, sympy.Integer, numpy.uint64, Decimal, str])
def test_integers(kind):
    assert rational(kind(2**64 - 1)) == 2**64 - 1


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_is_its_shortest_decimal(value):
    wanted = mpq(*Decimal(repr(value)).as_integer_ratio())
    assert rational(value) == rational(sympy.Float(value)) == rational(gmpy2.mpfr(value)) == wanted


@pytest.mark.parametrize(
    "value",
    [
        *(True, numpy.True_, None, float("nan"), float("inf"), numpy.float32("nan")),
        *(Decimal("sNaN"), Decimal("1e999999999"), gmpy2.mpfr("inf"), sympy.oo, sympy.sqrt(2)),
        *(1j, "1/0", "", "1,5", [1], "1e9999999999"),
    ],
    ids=repr,
)
def test_what_is_refused(value):
    with pytest.raises(InputError, match=r"^weights\[3\]: "):
        rational(value, "weights[3]")


def test_limits(monkeypatch):
    assert rational("9" * 10_000) == 10**10_000 - 1
    with pytest.raises(InputError, match="CERTIFY_MAX_DIGITS"):
        rational(Fraction(1, 10**100_000))
    with pytest.raises(InputError, match="CERTIFY_MAX_COUNT"):
        whole(10**13, "rank")
    monkeypatch.setenv("CERTIFY_MAX_COUNT", str(10**13))
    assert whole(10**13, "rank") == 10**13


@given(st.lists(st.sampled_from(["a", "a#2", "a#3", "a#2#2", "b"])))
def test_numbering_keeps_first_names_and_makes_all_distinct(names):
    distinct = numbered_apart(names)
    assert len(set(distinct)) == len(names)
    assert all(distinct[names.index(name)] == name for name in names)
