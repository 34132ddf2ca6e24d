"""The flags that messages offer: tried before they are given, and spelt as keywords in Python.

A message offers a flag in a clause of its own that begins with it, as in
"cause; --totals drop leaves it out, and --totals keep reads it as data".
"""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any, TypeVar

from certify.inputs.options import REPEATABLE, ReadOptions, flag
from certify.values.errors import InputError

T = TypeVar("T")

_OPTIONS = {flag(field.name): field.name for field in fields(ReadOptions)}
_SWITCHES = {flag(f.name): {f.name: True} for f in fields(ReadOptions) if f.default is False}
_SWITCHES |= {"--maximise": {"maximise": True}, "--minimise": {"maximise": False}}
# A flag that is followed by one of these words is mentioned without a value.
_PROSE = frozenset("and or is name names picks read reads".split())
_QUOTED = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")(?!\w)"""
_VALUE = r"""(?:'[^']*'(?:"'"'[^']*')*|[^\s;()]*[^\s;(),.:])"""
_FLAG = (
    rf"(?:{'|'.join(_SWITCHES)})(?![\w-])|(?:{'|'.join(_OPTIONS)})(?![\w-])"
    rf"(?: (?!--|(?:{'|'.join(_PROSE)})(?![^\s;)])){_VALUE})?"
)
_FLAGS = re.compile(rf"{_QUOTED}|(?<![\w/-])(?P<flags>(?:{_FLAG})(?: (?:{_FLAG}))*)")
_BREAK = re.compile(rf"{_QUOTED}|(?P<mark>; |\. (?=[A-Z])|(?:, and|,|:) (?=--))")
_PLACEHOLDER = re.compile(r"(?:\w+=)?NAME|VALUE|CHAR|KIND|N|A,B,C")
_GUESSES = "--header", "--kind", "--format", "--weight-column"
# Trying reads the file again. It stops after about so many bytes or cells in all, or tries.
_MOST_READ, _MOST_TRIES = 4 * 10**6, 24


def argument(heading: str) -> str:
    """A heading as the value of a flag."""
    is_word = heading in _PROSE or _PLACEHOLDER.fullmatch(heading) or heading[-1:] in ",.:"
    return f"'{heading}'" if is_word and "'" not in heading else shlex.quote(heading)


def _settings(flags: str) -> dict[str, Any]:
    """The options that some flags set. A value that is left to the user is None, or a `_Blank`."""
    settings: dict[str, Any] = {}
    for found in re.findall(_FLAG, flags):
        name, _, given = found.partition(" ")
        if name in _SWITCHES:
            settings |= _SWITCHES[name]
            continue
        option = _OPTIONS[name]
        if not given or _PLACEHOLDER.fullmatch(given):
            settings[option] = _Blank(given) if given else None
            continue
        value: Any = given[1:-1].replace("""'"'"'""", "'") if given[0] == "'" else given
        if option in ("skip_rows", "header_row", "problem") and value.isdecimal():
            value = int(value)
        if option in ("skip_rows", "ignore_columns") or option in settings:
            value = [*_listed(settings.get(option)), value]
        elif option == "header":
            value = value.split(",")
        elif option == "columns":
            value = dict([value.partition("=")[::2]])
        settings[option] = value
    return settings


class _Blank(str):
    def __repr__(self) -> str:
        role, equals, _ = self.partition("=")
        return f"{{{role!r}: ...}}" if equals else "..."


def _listed(value: Any) -> list[Any]:
    return [] if value is None else [value] if isinstance(value, str | int) else list(value)


def in_keywords(text: str, *, problem: str = "problem_number") -> str:
    """The same words, with a Python keyword for each reading flag."""

    def spelt(found: re.Match[str]) -> str:
        if not found["flags"]:
            return found[0]
        settings = _settings(found["flags"]).items()
        keywords = [(problem if key == "problem" else key, value) for key, value in settings]
        return ", ".join(key if value is None else f"{key}={value!r}" for key, value in keywords)

    return _FLAGS.sub(spelt, text) if "--" in text else text


def error_in_keywords(error: InputError, **spelling: str) -> InputError:
    return InputError(in_keywords(error.place, **spelling), in_keywords(error.cause, **spelling))


def with_tried_advice(read: Callable[[ReadOptions], T], options: ReadOptions, size: int) -> T:
    """What `read` gives. If it refuses, the message keeps only the flags that help."""
    try:
        return read(options)
    except InputError as error:
        trial = _Trial(read, min(_MOST_TRIES, _MOST_READ // max(size, 1)))
        raise trial.vetted(error, options, depth=2) from None


class _Trial:
    def __init__(self, read: Callable[[ReadOptions], object], tries: int) -> None:
        self._read, self._tries = read, tries

    def vetted(self, error: InputError, options: ReadOptions, depth: int) -> InputError:
        """Where no flag is enough alone, the message tells of the next fault too."""
        marks, clauses = _clauses(error.cause)
        untried: set[int] = set()
        helped: list[int] = []
        next_faults: dict[int, tuple[InputError, ReadOptions]] = {}
        for at, clause in enumerate(clauses):
            settings = _offered(clause) if at else None
            if not settings or self._tries <= 0:
                untried.add(at)
            elif not (helped and "skip_rows" in settings):  # the last resort
                self._tries -= 1
                fault, changed = self._tried(options, settings)
                if not fault:
                    helped.append(at)
                elif changed and "skip_rows" not in settings and _is_another(fault, error):
                    next_faults[at] = fault, changed
        then = ""
        # Nobody is told only to leave out a column that one mended cell would let them use.
        if all(clauses[at].startswith("--ignore-column") for at in helped):
            for at, (fault, changed) in next_faults.items():
                is_guess = clauses[at].startswith(_GUESSES)
                if is_guess and error.place and fault.place.startswith(f"{error.place},"):
                    continue
                if is_guess or not then:
                    fault = self.vetted(fault, changed, depth - 1) if depth else fault
                    # A wrong guess at the layout leads to a fault too, but to none that flags mend.
                    if is_guess and not any(map(_offered, _clauses(fault.cause)[1])):
                        continue
                helped.append(at)
                then = then or f". After that: {fault}" * bool(depth)
        return InputError(error.place, _joined(marks, clauses, untried | set(helped)) + then)

    def _tried(
        self, options: ReadOptions, settings: dict[str, Any]
    ) -> tuple[InputError | None, ReadOptions | None]:
        """The refusal under further settings, and all the options, unless they clash."""
        changed = None
        try:
            self._read(changed := _changed(options, settings))
        except InputError as fault:
            return fault.with_traceback(None), changed
        return None, changed


def _clauses(cause: str) -> tuple[list[str], list[str]]:
    """The mark before each clause, and the clauses."""
    breaks = [found for found in _BREAK.finditer(cause) if found["mark"]]
    starts, ends = [0, *(b.end() for b in breaks)], [*(b.start() for b in breaks), len(cause)]
    return ["", *(b[0] for b in breaks)], [cause[start:end] for start, end in zip(starts, ends)]


def _joined(marks: list[str], clauses: list[str], kept: set[int]) -> str:
    text, opening = "", None
    for at, (mark, clause) in enumerate(zip(marks, clauses)):
        continues = mark.startswith(",")
        if at in kept:
            text += (opening if opening and continues else mark) + clause
            opening = None
        elif not continues:
            opening = mark
    return text


def _offered(clause: str) -> dict[str, Any] | None:
    """The options of a clause that is one whole remedy."""
    runs = [found for found in _FLAGS.finditer(clause) if found["flags"]]
    if len(runs) != 1 or runs[0].start() or runs[0].end() == len(clause):
        return None
    settings = _settings(runs[0][0].replace("--missing-weight VALUE", "--missing-weight 1"))
    is_open = any(value is None or isinstance(value, _Blank) for value in settings.values())
    if clause.endswith("in place of the weights"):
        settings = {**dict.fromkeys(["weight_column", "missing_weight"]), **settings}
    return None if is_open else settings


def _changed(options: ReadOptions, settings: dict[str, Any]) -> ReadOptions:
    """The user adds a flag to those that were given."""
    adding = {"skip_rows", "ignore_columns", *(f"{role}_column" for role in REPEATABLE)}
    for option in adding & set(settings):
        if settings[option] is not None:
            settings[option] = [*_listed(getattr(options, option)), *_listed(settings[option])]
    return replace(options, **settings)


def _is_another(fault: InputError, error: InputError) -> bool:
    """Whether a flag settled its question, and the reader went on to a fault in some row."""
    return bool(re.search(r"[0-9]", fault.place)) and (
        fault.place != error.place or _clauses(fault.cause)[1][0] != _clauses(error.cause)[1][0]
    )
