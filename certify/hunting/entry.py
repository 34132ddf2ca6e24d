"""`hunt`: from a conjecture's name and the options to a series of trials, and its result."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any, Unpack

from certify import inputs
from certify.answers.certificate import Certificate, Json
from certify.hunting.conjectures import CONJECTURES
from certify.hunting.constructions.gadget_tables import load_gadget
from certify.hunting.constructions.ladders import LADDERS
from certify.hunting.hunts import findings
from certify.hunting.hunts.base import Hunt
from certify.hunting.hunts.beginnings import DEFAULT_SIZE, Beginning, WhatToVary, begin
from certify.hunting.hunts.gabow_hunt import GabowHunt
from certify.hunting.hunts.progress_file import ProgressFile
from certify.hunting.hunts.ratio_hunt import RatioHunt
from certify.hunting.result import HuntResult
from certify.parallel.workers import require_options
from certify.values.budget import Budget
from certify.values.errors import InputError
from certify.values.files import PathLike
from certify.values.names import suggestion
from certify.values.numbers import nonnegative, quoted, whole

NAMES = [*CONJECTURES, "gabow"]
DEFAULT_SECONDS = 60.0  # a compromise between waiting and the number of trials

_WITH_GADGETS = [name for name, conjecture in CONJECTURES.items() if conjecture.has_gadgets]
# The options that only some hunts have.
_ONLY_FOR: dict[str, Sequence[str]] = {
    "uniform": ["prefix-bases", "prefix-bases-cost"],
    "k": ["multi-row"],
    "sparsity": ["multi-row"],
    "ladder": list(LADDERS),
    **dict.fromkeys(["from", "size", "until"], tuple(CONJECTURES)),
    **dict.fromkeys(["gadget", "gadget_size", "copies", "hubs"], _WITH_GADGETS),
}


def hunt(
    conjecture: str,
    *,
    start: inputs.Problem | None = None,
    gadget: inputs.Problem | None = None,
    ladder: int | None = None,
    seed: int = 0,
    trials: int | None = None,
    time_limit: float | None = None,
    until: Any = None,
    size: int | None = None,
    gadget_size: int | None = None,
    copies: int | None = None,
    hubs: int | None = None,
    uniform: bool = False,
    k: int | None = None,
    sparsity: int | None = None,
    state: PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    on_best: Callable[[Certificate], None] | None = None,
    **reading: Unpack[inputs.ReadingKeywords],
) -> HuntResult:
    """Search for the instance with the highest ratio.

    The hunt begins at random, at the instance `start`, at copies of `gadget`, or at the ladder of
    `ladder` jobs or elements. With `trials=0` it only proves that beginning. It ends after
    `trials`, at `time_limit` (60 s if there is no other end), once a ratio above `until` is
    proved, or on Ctrl-C. The same `seed` and `trials` give the same certificate on any number of
    workers. Finished trials are saved in the file `state`, and taken up from it. `on_best` gets
    each new best certificate.

    `size` bounds the terminals, jobs or elements. Within it, prefix-gap, carpool and
    morell-skutella put up to `copies` gadgets of up to `gadget_size` around `hubs` hubs. `uniform`
    is for the prefix-bases conjectures; `k` and `sparsity` are for multi-row.

    >>> hunt("goemans", seed=1, until=1, workers=1).ratio > 1
    True
    """
    options: dict[str, Any] = {"ladder": ladder, "size": size, "k": k, "sparsity": sparsity}
    options |= {"gadget_size": gadget_size, "copies": copies, "hubs": hubs}
    others = {"from": start, "gadget": gadget, "until": until, "uniform": uniform or None}
    _require_options(conjecture, options | others)
    if reading and start is None and gadget is None:
        raise InputError(next(iter(reading)), "says how to read a start or a gadget; none is given")
    require_options(workers, scheduler)
    seed = whole(seed, "seed", most=2**64)
    trials = None if trials is None else whole(trials, "trials")
    endless = trials is None and time_limit is None and conjecture != "gabow"
    budget = Budget(DEFAULT_SECONDS if endless else time_limit)
    settings: Json = {"conjecture": conjecture}
    series: Hunt
    notes: tuple[str, ...] = ()
    if conjecture == "gabow":
        series = GabowHunt(trials, budget)
    else:
        goal = None if until is None else nonnegative(until, "until")
        known = None if start is None else inputs.load(start, **reading)
        own = None if gadget is None else load_gadget(gadget, **reading)
        notes = tuple(note for given in (known, own) if given is not None for note in given.notes)
        choices = WhatToVary(start=known, gadget=own, uniform=bool(uniform), **options)
        first = begin(CONJECTURES[conjecture], choices, seed, budget)
        series = RatioHunt(first, seed=seed, until=goal, trials=trials, budget=budget)
        settings |= {"seed": seed} | _settings(first, choices)
    series.run(ProgressFile(state, settings), workers, scheduler, on_best or (lambda _: None))
    return _result(conjecture, series, notes)


def _require_options(conjecture: str, options: dict[str, Any]) -> None:
    if conjecture not in NAMES:
        hint = suggestion(str(conjecture), NAMES) or f"; there are {', '.join(NAMES)}"
        raise InputError("conjecture", f"{quoted(conjecture)} is unknown{hint}")
    given = [option for option in _ONLY_FOR if options[option] is not None]
    for option in given:
        if conjecture not in _ONLY_FOR[option]:
            raise InputError(option, f"does not apply to {conjecture}")
    starts = [option for option in ("from", "gadget", "ladder") if option in given]
    if len(starts) > 1:
        raise InputError(starts[1], f"a hunt has one beginning, and {starts[0]} gives it already")
    if "ladder" in given and "uniform" in given:
        raise InputError("ladder", "is a partition matroid, and not uniform")


def _settings(start: Beginning, choices: WhatToVary) -> Json:
    """What tells this hunt's saved trials from others'. A change here orphans saved progress."""
    space, record, origin = start
    size = int(choices.size or DEFAULT_SIZE) if space.amplifier else space.largest
    instance = record.certificate.instance if origin else None
    settings = {"rules": asdict(space.conjecture.rules), "size": size, "from": instance}
    return settings | {option: str(value) for option, value in choices.on_gadgets.items()}


def _result(conjecture: str, series: Hunt, notes: tuple[str, ...]) -> HuntResult:
    ratio, instance, amplified = None, series.certificate.instance, None
    if isinstance(series, RatioHunt):
        best = series.best
        ratio, instance, amplified = best.ratio, best.to_json(), best.amplified
        found = findings.of_ratio_hunt(series)
    else:
        assert isinstance(series, GabowHunt)
        found = findings.of_gabow_hunt(series)
    return HuntResult(
        certificate=series.certificate,
        undecided=series.ran_nothing,
        notes=notes,
        conjecture=conjecture,
        ratio=ratio,
        instance=instance,
        gadget=amplified.gadget.to_json() if amplified else None,
        copies=amplified.copies if amplified else None,
        trials=len(series.finished),
        resumed=series.resumed,
        refused=series.refused,
        cpu_seconds=series.cpu_seconds,
        workers=series.workers,
        stopped=series.stopped,
        findings=tuple(found),
    )
