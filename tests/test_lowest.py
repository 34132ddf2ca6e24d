"""`make lowest` holds every dependency at its declared floor."""

import pytest

from tools.lowest import at_floor, requirements


def test_a_requirement_is_held_at_its_floor():
    assert at_floor("typer>=0.19,<0.29") == "typer==0.19"
    assert at_floor("dask[distributed]>=2025.5.1") == "dask[distributed]==2025.5.1"
    with pytest.raises(SystemExit, match="needs a lowest version"):
        at_floor("numpy")


def test_all_that_users_install_has_a_floor():
    wanted = requirements()
    assert any(name.startswith("gmpy2==") for name in wanted)
    assert "pytest" in wanted and "mypy" not in wanted
