"""What all commands share: how one is registered, and how it ends in a result and an exit code."""

from __future__ import annotations

import dataclasses
import inspect
import json
import os
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, get_args, get_type_hints

import typer

from certify.cli.app import PANELS
from certify.cli.options import OUTPUT_PANEL, Output
from certify.cli.progress import progress_line
from certify.cli.source import RULES_PANEL
from certify.values.display import printable
from certify.values.errors import Impossible, InputError, LimitReached

if TYPE_CHECKING:
    from certify.answers.certificate import Certificate
    from certify.answers.results import Result
    from certify.cli.source import Source
    from certify.inputs import Loaded

IMPOSSIBLE, UNDECIDED = 3, 4

Command = TypeVar("Command", bound=Callable[..., int])
R = TypeVar("R", bound="Result")

# Options by these names are files. What is written is tested before the work starts.
_WRITTEN, _READ = ("output", "csv", "report"), ("file", "other_file")


def command(app: typer.Typer, example: str, name: str = "") -> Callable[[Command], Command]:
    """Register a function that returns its exit code.

    A parameter whose type is a dataclass, such as `Output`, stands for that class's fields.
    """

    def register(function: Command) -> Command:
        hints = get_type_hints(function, include_extras=True)
        own = inspect.signature(function).parameters
        groups = {key: hints[key] for key in own if dataclasses.is_dataclass(hints[key])}
        parameters = [p for key in own for p in _expand(own[key], hints[key], key in groups)]
        parameters.sort(key=_place_in_help)

        def run(**options: Any) -> None:
            _require_safe_targets(options)
            for key, group in groups.items():
                fields = {f.name: options.pop(f.name) for f in dataclasses.fields(group)}
                options[key] = group(**fields)
                if isinstance(options[key], Output):
                    options[key].require_clear_targets()
            try:
                code = function(**options)
                sys.stdout.flush()
            except KeyboardInterrupt:  # typer would turn these two into codes of its own
                raise LimitReached("interrupted") from None
            except BrokenPipeError as error:
                raise InputError("standard output", "the pipe was closed") from error
            raise typer.Exit(code)

        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {p.name: p.annotation for p in parameters}
        title, text = name or function.__name__, inspect.getdoc(function)
        epilog = f"Example: {example}"
        app.command(title, help=text, epilog=epilog, rich_help_panel=PANELS.get(title))(run)
        return function

    return register


def _expand(parameter: inspect.Parameter, hint: Any, is_group: bool) -> list[inspect.Parameter]:
    members = inspect.signature(hint).parameters.values() if is_group else [parameter]
    hints = get_type_hints(hint, include_extras=True) if is_group else {parameter.name: hint}
    return [p.replace(annotation=hints[p.name], kind=p.KEYWORD_ONLY) for p in members]


def _place_in_help(parameter: inspect.Parameter) -> tuple[bool, bool, bool, bool]:
    """A command's own options come first, then rules and output, and those for reading last."""
    settings = get_args(parameter.annotation)[-1]
    panel = settings.rich_help_panel
    return bool(panel), panel != RULES_PANEL, panel != OUTPUT_PANEL, parameter.name == "time_limit"


def _require_safe_targets(options: dict[str, Any]) -> None:
    """A long run must not end in a missing folder, and no run may overwrite its own input."""
    taken = {os.path.realpath(options[key]) for key in _READ if options.get(key) not in (None, "-")}
    for path in (options[key] for key in _WRITTEN if options.get(key) not in (None, "-")):
        target = Path(os.path.realpath(path))
        if os.path.isdir(target) or not os.path.isdir(target.parent):
            cause = "it is a folder" if os.path.isdir(target) else "its folder does not exist"
            raise InputError(str(path), f"cannot be written: {cause}")
        is_stream = os.path.exists(path) and not os.path.isfile(path)
        if str(target) in taken and not is_stream:
            raise InputError(str(path), "is named twice, and would be overwritten")
        taken.add(str(target))


def write_out(path: str, content: str | bytes) -> None:
    """Write a file atomically; - is standard output. Text is UTF-8, whatever the terminal's is."""
    from certify.values.files import write_atomically

    if path != "-":
        write_atomically(path, content)
        return
    data = content.encode() if isinstance(content, str) else content
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
    else:  # a program that calls `run` has put a text stream there
        sys.stdout.write(data.decode())


def solve_file(
    source: Source,
    output: Output,
    solve: Callable[[Loaded], R],
    export: Callable[[R], None] | None = None,
) -> int:
    """`conclude` for a solver of the instance in a file. Every outcome says how that was read."""
    notes: list[str] = []

    def read_and_solve() -> R:
        instance = source.load()
        notes.extend(instance.notes)
        return solve(instance)

    return conclude(output, read_and_solve, export, notes)


def conclude(
    output: Output,
    solve: Callable[[], R],
    export: Callable[[R], None] | None = None,
    notes: Sequence[str] = (),
) -> int:
    """Run a solver with progress, save its certificate, print the result, and give the exit code.

    `export` writes any further files for a result. `notes` are read only once `solve` has ended.
    """
    try:
        with progress_line():
            result = solve()
    except Impossible as proof:
        lines = [*notes, f"Impossible: {proof}"]
        if re.search(r" and [0-9,]+ more\b", proof.message):
            lines.append("This is shortened: --json gives all of it.")
        _deliver(output, proof.certificate, lambda: "\n".join(lines), notes)
        return IMPOSSIBLE
    if export:
        export(result)
    _deliver(output, result.certificate, lambda: result.summary(full=output.full), notes, result)
    return UNDECIDED if result.undecided else 0


def _deliver(
    output: Output,
    certificate: Certificate,
    summary: Callable[[], str],
    notes: Sequence[str],
    result: Result | None = None,
) -> None:
    """The certificate is written first, so that no later failure loses the work."""
    if output.output:
        write_out(output.output, certificate.to_text())
    written = []
    if output.table_file and result:
        write_out(output.table_file, result.table_bytes(output.table_file))
        written.append(("table", output.table_file))
    if output.report:
        from certify.reports import report

        write_out(output.report, report(certificate).html)
        written.append(("page", output.report))
    if output.output == "-" or output.json:
        if output.output != "-":
            print(json.dumps(certificate.claim))
        for note in notes:  # standard output is a program's to read
            print(note, file=sys.stderr)
        return
    where = f"written to {printable(output.output)}" if output.output else "-o FILE saves it"
    files = [f"The {thing} is in {printable(path)}." for thing, path in written if path != "-"]
    stream = sys.stderr if "-" in (output.table_file, output.report) else sys.stdout
    print(summary(), *files, f"Certificate verified; {where}.", sep="\n", file=stream)
