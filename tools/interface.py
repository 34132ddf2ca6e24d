"""`python -m tools.interface` prints the names, arguments and flags that programs may rely on.

At a release its output goes to tests/stored/, and every later version is tested against it.
"""

from __future__ import annotations

import dataclasses
import inspect
import json
import pkgutil
from importlib import import_module
from typing import Any

import typer.main

import certify
import checkers
from certify.cli.app import with_commands


def parameters(function: Any) -> list[str]:
    """Their names, after `*` if one must be a keyword, and before `=` if it has a default."""
    try:
        listed = inspect.signature(function).parameters.values()
    except (ValueError, TypeError):  # a built-in, or a cached property
        return []
    named = (p for p in listed if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD))
    named = (p for p in named if not p.name.startswith("_"))
    return [
        "*" * (p.kind == p.KEYWORD_ONLY) + p.name + "=" * (p.default is not p.empty) for p in named
    ]


def describe(value: Any) -> dict[str, list[str]]:
    """The parameters of a call, under "", and of each public attribute of a class."""
    if not (inspect.isclass(value) or inspect.isfunction(value)):
        return {}
    found = {"": parameters(value)}
    if inspect.isclass(value) and value.__module__.startswith(("certify", "checkers")):
        fields = (
            [f.name for f in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        )
        for name in sorted({*dir(value), *fields}):
            if not name.startswith("_"):
                member = getattr(value, name, None)
                found[name] = parameters(member) if inspect.isroutine(member) else []
    return found


def flags() -> dict[str, list[str]]:
    commands: Any = typer.main.get_command(with_commands())
    return {
        name: sorted(
            flag for p in command.params for flag in (*p.opts, *p.secondary_opts) if flag[0] == "-"
        )
        for name, command in commands.commands.items()
    }


def interface() -> dict[str, Any]:
    """The public names are those in a package's `__all__`."""
    inner = (m.name for m in pkgutil.walk_packages(certify.__path__, "certify.") if m.ispkg)
    packages = [certify, checkers, *map(import_module, inner)]
    names = {
        f"{package.__name__}.{name}": describe(getattr(package, name))
        for package in packages
        for name in getattr(package, "__all__", ())
    }
    return {"names": names, "flags": flags()}


if __name__ == "__main__":
    sections = (
        f'"{title}": {{\n'
        + ",\n".join(f' "{k}": {json.dumps(v)}' for k, v in entries.items())
        + "\n}"
        for title, entries in interface().items()
    )
    print("{" + ",\n".join(sections) + "}")
