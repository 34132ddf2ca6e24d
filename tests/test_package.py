"""The names that `import certify` gives."""

import ast
import subprocess
import sys

import pytest

import certify
from tests.support import ROOT


def test_type_checkers_see_the_names_that_exist():
    imports = ast.walk(ast.parse((ROOT / "certify" / "__init__.pyi").read_text()))
    typed = {node.asname for node in imports if isinstance(node, ast.alias) and node.asname}
    assert typed == set(certify.__all__) <= set(dir(certify))


@pytest.mark.parametrize("name", certify.__all__)
def test_each_name_has_a_docstring_and_is_in_the_manual(name):
    assert getattr(certify, name).__doc__
    assert f"`{name}" in (ROOT / "docs" / "python.md").read_text()


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="partitions"):
        _ = certify.partitions


def test_importing_loads_no_solver():
    code = "import sys, certify; print(*(m for m in sys.modules if m.startswith('certify.')))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split() == [
        "certify.api",
        "certify.api.released",
    ]
