import dataclasses
import inspect
import io
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import certify
from certify.cli.source import RuledReading
from certify.inputs import ReadingKeywords, ReadOptions, read
from certify.inputs.options import flag
from tests.support import ROOT


def test_every_option_has_a_flag_and_is_documented(cli):
    options = {field.name for field in dataclasses.fields(ReadOptions)}
    assert options == {field.name for field in dataclasses.fields(RuledReading)}
    manual = (ROOT / "docs" / "instances.md").read_text(encoding="utf-8")
    shown = cli("partition", "--help").out
    for option in options:
        assert f"`{flag(option)}" in manual
        assert flag(option) in shown


def test_flags_reach_the_reader(cli):
    Path("t.txt").write_text("junk\na:1.500:x\nb:2:y\nTotal:1.502:\n")
    flags = "--delimiter : --header who,kg,team --column weight=kg --ignore-column team"
    more = "--skip-row 1 --totals drop --decimal comma --json"
    done = cli("partition", "t.txt", "-k", 2, *flags.split(), *more.split())
    assert sorted(json.loads(done.out)["loads"]) == ["1500", "2"]


def test_standard_input_and_the_note(cli, monkeypatch):
    content = "name\tweight\na\t1,5\nb\t2\n".encode("utf-16")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    done = cli("partition", "-", "-k", 2)
    assert done.out.startswith("Read as items: UTF-16 text; split at tabs; decimal commas.")


def test_a_missing_weight_never_becomes_one(cli):
    Path("g.txt").write_text("a b\nb c\n")
    done = cli("partition", "g.txt", "-k", 2)
    assert done.code == 2 and "--unit-weights" in done.err
    assert cli("partition", "g.txt", "-k", 2, "--unit-weights").code == 0


def test_a_name_stays_text(cli):
    names = ["=1+1", "@x", "\x1b[31mred", "[bold]b[/]", "a\u202eb"]
    rows = "".join(f"{name},{2**at}\n" for at, name in enumerate(names))
    Path("t.csv").write_text(f"name,weight,\x1b[2J\n{rows}".replace("\n=1+1,1", "\n=1+1,1,x"))
    done = cli("partition", "t.csv", "-k", 5, "--csv", "out.csv")
    assert done.out.replace("\n", "").isprintable()
    assert "\\x1b[31mred" in done.out and "[bold]b[/]" in done.out
    written = Path("out.csv").read_text(encoding="utf-8-sig")
    assert "\n'=1+1," in written and "\n'@x," in written
    assert sorted(read("out.csv").elements) == sorted(names)
    refused = cli("partition", "t.csv", "-k", 5, "--weight-column", "[/]")
    assert refused.code == 2 and "'[/]'" in refused.err and refused.err.strip().isprintable()


def test_unreadable_files(cli):
    assert "absent.csv: cannot be read" in cli("partition", "absent.csv", "-k", 2).err
    assert cli("partition", ".", "-k", 2).code == 2


def test_a_csv_needs_no_heavy_library():
    script = (
        "import sys, certify; certify.read('examples/links.csv');"
        "print({'networkx', 'numpy', 'openpyxl'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "set()\n"


def test_every_option_is_a_keyword():
    options = {field.name for field in dataclasses.fields(ReadOptions)}
    assert set(ReadingKeywords.__annotations__) == options ^ {"problem", "problem_number", "costs"}


def takes_a_problem(name):
    function = getattr(certify, name)
    parameters = inspect.signature(function).parameters if inspect.isfunction(function) else {}
    return any(re.match(r"(inputs\.)?Problem\b", str(p.annotation)) for p in parameters.values())


@pytest.mark.parametrize("name", list(filter(takes_a_problem, certify.__all__)))
def test_every_function_passes_its_reading_keywords_on(name):
    function = getattr(certify, name)
    given = {"k": 2, "m": 2, "conjecture": "goemans"}
    arguments = {
        key: ROOT / "examples" / "links.csv"
        if "Problem" in str(p.annotation)
        else given.get(key, [])
        for key, p in inspect.signature(function).parameters.items()
        if p.kind != p.VAR_KEYWORD and (p.default is p.empty or key in ("start", "instance"))
    }
    with pytest.raises(certify.InputError, match="there is no column 'absent'"):
        function(**arguments, weight_column="absent")
