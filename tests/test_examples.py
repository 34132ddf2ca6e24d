"""`certify examples`, and the commands that rely on what it writes."""

import re
import shlex
from pathlib import Path

import pytest
import typer

from certify.api.example_files import examples
from certify.cli.app import with_commands
from tests.support import EXAMPLES

COMMANDS = typer.main.get_command(with_commands()).commands
SUGGESTED = re.findall(r"`certify ([^`]* examples/[^`]*)`", (EXAMPLES / "README.md").read_text())


@pytest.mark.parametrize("name", COMMANDS)
def test_the_example_in_each_help_runs_on_its_own(cli, name):
    assert cli("examples", "examples").code == 0
    assert "Example: certify " in cli(name, "--help").out
    words = shlex.split(COMMANDS[name].epilog)[2:]
    assert COMMANDS[words[0]].help == COMMANDS[name].help  # it may be another name for the command
    outcome = cli(*words)
    assert outcome.code == 0, outcome.err


def test_the_commands_that_the_folder_suggests_run(cli):
    examples()
    assert len(SUGGESTED) > 10
    assert [command for command in SUGGESTED if cli(*command.split()).code] == []


def test_every_file_is_written_and_writing_again_is_harmless(tmp_path):
    folder = tmp_path / "new" / "folder"
    written = examples(folder)
    assert examples(folder) == written
    own = {path.relative_to(EXAMPLES) for path in EXAMPLES.rglob("*") if path.is_file()}
    assert {path.relative_to(folder) for path in written} == own
    assert all((folder / name).read_bytes() == (EXAMPLES / name).read_bytes() for name in own)


def test_a_users_own_file_is_replaced_only_on_request(cli):
    Path("people.csv").write_text("mine")
    refused = cli("examples", ".")
    assert refused.code == 2 and "people.csv" in refused.err and "--overwrite" in refused.err
    assert [path.read_text() for path in Path().iterdir()] == ["mine"]
    assert cli("examples", ".", "--overwrite").code == 0
    assert Path("people.csv").read_bytes() == (EXAMPLES / "people.csv").read_bytes()


def test_a_file_is_no_folder(cli):
    Path("taken").write_text("mine")
    outcome = cli("examples", "taken")
    assert outcome.code == 2 and "taken: cannot be written: it is not a folder" in outcome.err


def test_les_miserables_is_knuths_graph():
    import networkx

    rows = [line.split(",") for line in (EXAMPLES / "les-miserables.csv").read_text().split()[1:]]
    edges = networkx.les_miserables_graph().edges(data="weight")
    assert {(frozenset(row[:2]), int(row[2])) for row in rows} == {
        (frozenset((u, v)), weight) for u, v, weight in edges
    }
