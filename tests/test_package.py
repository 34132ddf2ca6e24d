"""The names that `import certify` gives."""

import ast
import re
import subprocess
import sys
from collections import defaultdict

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


def test_one_name_means_one_class():
    homes = defaultdict(list)
    for path in (ROOT / "certify").rglob("*.py"):
        for name in re.findall(r"^class ([A-Z]\w*)", path.read_text("utf-8"), re.MULTILINE):
            homes[name].append(path.name)
    assert len(homes) > 300 and {name: own for name, own in homes.items() if own[1:]} == {}
