"""What all commands share: groups of options, printing a result, and exit codes."""

from __future__ import annotations

import dataclasses
import inspect
import json
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar, get_type_hints

import typer

from certify.cli.progress import progress_line
from certify.display import printable
from certify.errors import Impossible, InputError, LimitReached

if TYPE_CHECKING:
    from certify.certificate import Certificate
    from certify.cli.source import Source
    from certify.inputs import Loaded
    from certify.results import Result

IMPOSSIBLE, UNDECIDED = 3, 4

Command = TypeVar("Command", bound=Callable[..., int])
R = TypeVar("R", bound="Result")

# Options by these names are files. What is written is tested before the work starts.
_WRITTEN, _READ = ("output", "csv"), ("file", "instance")


@dataclass(frozen=True)
class Output:
    """The options of every solving command."""

    output: Annotated[
        str | None,
        typer.Option(
            "-o", "--output", metavar="CERT", help="Write the certificate; - is standard output."
        ),
    ] = None
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Stop after this long.")
    ] = None
    json: Annotated[bool, typer.Option("--json", help="Print the claim as JSON.")] = False


def command(app: typer.Typer, example: str, name: str = "") -> Callable[[Command], Command]:
    """Register a function that returns its exit code.

    A parameter whose type is a dataclass, such as `Output`, stands for that class's fields.
    """

    def register(function: Command) -> Command:
        hints = get_type_hints(function, include_extras=True)
        own = inspect.signature(function).parameters
        groups = {key: hints[key] for key in own if dataclasses.is_dataclass(hints[key])}
        parameters = [p for key in own for p in _expand(own[key], hints[key], key in groups)]

        def run(**options: Any) -> None:
            _require_safe_targets(options)
            for key, group in groups.items():
                fields = {f.name: options.pop(f.name) for f in dataclasses.fields(group)}
                options[key] = group(**fields)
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
        text = inspect.getdoc(function)
        app.command(name or function.__name__, help=text, epilog=f"Example: {example}")(run)
        return function

    return register


def _expand(parameter: inspect.Parameter, hint: Any, is_group: bool) -> list[inspect.Parameter]:
    members = inspect.signature(hint).parameters.values() if is_group else [parameter]
    hints = get_type_hints(hint, include_extras=True) if is_group else {parameter.name: hint}
    return [p.replace(annotation=hints[p.name], kind=p.KEYWORD_ONLY) for p in members]


def _require_safe_targets(options: dict[str, Any]) -> None:
    """A long run must not end in a missing folder, and no run may overwrite its own input."""
    taken = {os.path.realpath(options[key]) for key in _READ if options.get(key) not in (None, "-")}
    for path in (options[key] for key in _WRITTEN if options.get(key) not in (None, "-")):
        target = Path(os.path.realpath(path))
        if os.path.isdir(target) or not os.path.isdir(target.parent):
            cause = "it is a folder" if os.path.isdir(target) else "its folder does not exist"
            raise InputError(str(path), f"cannot be written: {cause}")
        if str(target) in taken:
            raise InputError(str(path), "is named twice, and would be overwritten")
        taken.add(str(target))


def write_out(path: str, content: str) -> None:
    """Write a file atomically; - is standard output."""
    from certify.files import write_atomically

    if path == "-":
        sys.stdout.write(content)
    else:
        write_atomically(path, content)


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
        _deliver(output, proof.certificate, "\n".join([*notes, f"Impossible: {proof}"]), notes)
        return IMPOSSIBLE
    if export:
        export(result)
    _deliver(output, result.certificate, result.summary(), notes)
    return UNDECIDED if result.undecided else 0


def _deliver(output: Output, certificate: Certificate, summary: str, notes: Sequence[str]) -> None:
    if output.output:
        write_out(output.output, certificate.to_text())
    if output.output != "-" and not output.json:
        where = f"written to {printable(output.output)}" if output.output else "-o FILE saves it"
        print(f"{summary}\nCertificate verified; {where}.")
        return
    if output.output != "-":
        print(json.dumps(certificate.claim))
    for note in notes:  # standard output is a program's to read
        print(note, file=sys.stderr)
