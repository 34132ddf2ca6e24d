"""Parts of the checker that a few certificates cannot pin down, against their definitions."""

import pytest
from gmpy2 import mpq

from checkers.wording import quoted, shown


@pytest.mark.parametrize(
    ("number", "written"),
    [
        (mpq(-2, 3), "-2/3 (-0.666667)"),
        (mpq(1, 10**4), "1/10000 (0.0001)"),
        (mpq(1, 10**4 + 1), "1/10001"),
        (mpq(10**8 + 1, 10**7), "100000001/10000000 (10)"),
        (mpq(2 * 10**12 - 1, 2), "1999999999999/2 (999999999999.5)"),
        (mpq(2 * 10**12 + 1, 2), "2000000000001/2"),
        (10**99, "1" + "0" * 99),
        (-(10**99), "-10000000000...000000000000[100 digits]"),
        (mpq(10**49 + 1, 10**50), f"{10**49 + 1}/100000000000...000000000000[51 digits] (0.1)"),
    ],
)
def test_how_a_number_is_shown(number, written):
    assert shown(number) == written


def test_how_a_value_is_quoted():
    assert list(map(quoted, [[1], {}, "\x1b", 10**59])) == [
        "a list",
        "an object",
        r"'\x1b'",
        str(10**59),
    ]
    assert quoted(10**60) == quoted(10**5000) == "1" + "0" * 56 + "..."
