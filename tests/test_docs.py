"""The examples in the manual and in docstrings give the output that they show."""

import doctest
import io
import os
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from pathlib import Path

import pytest

import certify
from certify.api.example_files import examples
from certify.cli.main import run
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MODULES = [module.name for module in pkgutil.walk_packages(certify.__path__, "certify.")]
BLOCK = re.compile(r"^```(console|pycon)\n(.*?)^```", re.M | re.S)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def page_name(page):
    return str(page.relative_to(ROOT))


def printed_by(command):
    """A plain `certify` command runs in this process, which saves its start-up."""
    if command.startswith("certify ") and not re.search(r"[|&;<>*$#]", command):
        with redirect_stdout(io.StringIO()) as both, redirect_stderr(both):
            run(shlex.split(command)[1:])
        return both.getvalue()
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        command,
        shell=True,
        env=os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)},
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ).stdout


def run_console(block):
    """Each `$ ` line is a command; `...` in what follows stands for anything."""
    for entry in re.split(r"^\$ ", block.replace(" \\\n", " "), flags=re.M)[1:]:
        command, expected = entry.split("\n", 1)
        printed = printed_by(command)
        matches = doctest.OutputChecker().check_output(expected, printed, FLAGS)
        assert matches, f"$ {command}\n{printed}"


@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=page_name)
def test_the_examples_of_a_page(page, tmp_path, monkeypatch):
    examples(tmp_path / "examples")
    if page.name != "README.md":  # its commands must run without a checkout
        shutil.copytree(ROOT / "certificates", tmp_path / "certificates")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in BLOCK.findall(page.read_text()):
        if language == "console":
            run_console(block)
            continue
        example = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
        outcome = doctest.DocTestRunner(optionflags=FLAGS).run(example, clear_globs=False)
        assert outcome.attempted and not outcome.failed
        names = example.globs


def test_the_examples_in_docstrings():
    outcomes = [doctest.testmod(import_module(name), optionflags=FLAGS) for name in MODULES]
    assert sum(outcome.attempted for outcome in outcomes) > 20
    assert sum(outcome.failed for outcome in outcomes) == 0


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.S)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
