"""`hunt`: from a conjecture's name and the options to a campaign, and from that to a result."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, replace
from random import Random
from typing import Any

from gmpy2 import mpq

from certify import inputs
from certify.budget import Budget
from certify.certificate import Certificate, Json
from certify.display import counted
from certify.errors import InputError, LimitReached, SolverFault
from certify.files import PathLike
from certify.hunting import copies
from certify.hunting.ascent import IN_FULL
from certify.hunting.campaign import Campaign
from certify.hunting.conjectures import CONJECTURES, Conjecture, Record
from certify.hunting.journal import Journal
from certify.hunting.model import TooLarge
from certify.hunting.result import HuntResult
from certify.hunting.screen import screen
from certify.hunting.search import Search
from certify.hunting.simplify import simplest
from certify.hunting.sweep import Sweep
from certify.instances import AssignmentInstance, FlowInstance, MatroidInstance
from certify.names import suggestion
from certify.numbers import nonnegative, quoted, show, whole
from certify.workers import require_options

NAMES = [*CONJECTURES, "gabow"]
DEFAULT_SECONDS = 60.0
DEFAULT_SIZE = 16
_LEAST_SIZE, _MOST_SIZE = 4, 200
_START_SECONDS = 10.0  # for the proof of the given instance, however short the time limit

# The options that only some hunts have.
_ONLY_FOR = {
    "uniform": ["prefix-bases", "prefix-bases-cost"],
    "k": ["multi-row"],
    "sparsity": ["multi-row"],
    "start": list(CONJECTURES),
    "size": list(CONJECTURES),
    "until": list(CONJECTURES),
}


def hunt(
    conjecture: str,
    *,
    start: inputs.Problem | None = None,
    seed: int = 0,
    trials: int | None = None,
    time_limit: float | None = None,
    until: Any = None,
    size: int | None = None,
    uniform: bool = False,
    k: int | None = None,
    sparsity: int | None = None,
    state: PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    on_best: Callable[[Certificate], None] | None = None,
) -> HuntResult:
    """Search for the instance with the highest ratio, from random starts or from `start`.

    The hunt ends after `trials`, at `time_limit` (60 s if there is no other end), once a ratio
    above `until` is proved, or on Ctrl-C. The same `seed` and `trials` give the same certificate
    on any number of workers. `size` bounds the terminals, jobs or elements. `uniform` is for the
    prefix-bases conjectures; `k` and `sparsity` are for multi-row. Finished trials are saved in
    the file `state`, and taken up from it. `on_best` gets each new best certificate.

    >>> hunt("goemans", seed=1, until=1, workers=1).ratio > 1
    True
    """
    options = {"start": start, "size": size, "until": until, "k": k, "sparsity": sparsity}
    _require_options(conjecture, options | {"uniform": uniform or None})
    require_options(workers, scheduler)
    seed = whole(seed, "seed", most=2**64)
    trials = None if trials is None else whole(trials, "trials")
    endless = trials is None and time_limit is None and conjecture != "gabow"
    budget = Budget(DEFAULT_SECONDS if endless else time_limit)
    settings: Json = {"conjecture": conjecture}
    campaign: Campaign
    notes: tuple[str, ...] = ()
    if conjecture == "gabow":
        campaign = Sweep(trials, budget)
    else:
        goal = None if until is None else nonnegative(until, "until")
        known = None if start is None else inputs.load(start)
        notes = known.notes if known else ()
        chosen, known = _configured(CONJECTURES[conjecture], known, uniform, k, sparsity)
        least = max(_LEAST_SIZE, chosen.rules.k)
        largest = None if size is None else whole(size, "size", least=least, most=_MOST_SIZE)
        if known is None:
            first = _random_record(chosen, seed, largest or DEFAULT_SIZE)
        else:
            first = _known(chosen, known, budget)
        largest = largest or max(DEFAULT_SIZE, first.size * 3 // 2)
        if first.size > largest:
            raise InputError("size", f"is {largest}, but the given instance has {_parts(first)}")
        campaign = Search(
            chosen,
            first,
            known=known is not None,
            seed=seed,
            largest=largest,
            until=goal,
            trials=trials,
            budget=budget,
        )
        origin = first.certificate.instance if known else None
        settings |= {"rules": asdict(chosen.rules), "seed": seed, "size": largest, "from": origin}
    campaign.run(Journal(state, settings), workers, scheduler, on_best or (lambda _: None))
    return _result(conjecture, campaign, start is not None, notes)


def _require_options(conjecture: str, given: dict[str, Any]) -> None:
    if conjecture not in NAMES:
        hint = suggestion(str(conjecture), NAMES) or f"; there are {', '.join(NAMES)}"
        raise InputError("conjecture", f"{quoted(conjecture)} is unknown{hint}")
    for option, names in _ONLY_FOR.items():
        if given[option] is not None and conjecture not in names:
            scope = "a sweep of the catalogue" if conjecture == "gabow" else conjecture
            raise InputError("from" if option == "start" else option, f"does not apply to {scope}")


def _configured(
    conjecture: Conjecture,
    known: inputs.Loaded | None,
    uniform: bool,
    k: int | None,
    sparsity: int | None,
) -> tuple[Conjecture, inputs.Loaded | None]:
    """The conjecture with its options. For multi-row, a known instance sets those left out."""
    rules = replace(conjecture.rules, uniform=bool(uniform))
    if conjecture.name == "multi-row" and known is not None:
        known = plain[0] if (plain := copies.unguarded(known)) else known
        if isinstance(known, MatroidInstance) and known.matroid and known.matroid.rank():
            columns = range(known.matroid.size)
            used = [sum(bool(row.entries.get(e)) for row in known.rows or ()) for e in columns]
            k = max(2, known.matroid.size // known.matroid.rank()) if k is None else k
            sparsity = max(1, *used) if sparsity is None else sparsity
    if k is not None:
        rules = replace(rules, k=whole(k, "k", least=2, most=5))
    if sparsity is not None:
        rules = replace(rules, sparsity=whole(sparsity, "sparsity", least=1, most=8))
    return replace(conjecture, rules=rules), known


def _checked(conjecture: Conjecture, certificate: Certificate) -> Record:
    if (record := conjecture.admit(certificate.data)) is None:
        raise SolverFault(f"the first instance does not count for {conjecture.name}")
    return record


def _random_record(conjecture: Conjecture, seed: int, largest: int) -> Record:
    """A tiny instance, so that there is a certificate however soon the hunt ends."""
    shape = conjecture.shape.drawn(conjecture.rules, Random(seed), 1, largest)
    instance = inputs.from_json(simplest(shape, 0.0, Budget()))
    return _checked(conjecture, conjecture.prove(instance, Budget()))


def _known(conjecture: Conjecture, instance: inputs.Loaded, budget: Budget) -> Record:
    left = budget.remaining()
    try:
        if getattr(instance, "oracle", None):
            raise InputError("matroid", "an oracle cannot be varied; list its bases")
        conjecture.shape.require_fit(conjecture.rules, instance)
        budget.report("proving the ratio of the given instance")
        limit = Budget(None if left is None else max(left, _START_SECONDS))
        return _checked(conjecture, conjecture.prove(instance, limit))
    except InputError as error:
        raise error.within("from") from None
    except KeyboardInterrupt:
        raise LimitReached("interrupted") from None


def _result(
    conjecture: str, campaign: Campaign, from_known: bool, notes: tuple[str, ...]
) -> HuntResult:
    ratio, instance = None, campaign.certificate.instance
    if isinstance(campaign, Search):
        ratio, instance = campaign.best.ratio, campaign.best.to_json()
        findings = _search_findings(campaign, from_known)
    else:
        assert isinstance(campaign, Sweep)
        findings = _sweep_findings(campaign)
    return HuntResult(
        certificate=campaign.certificate,
        notes=notes,
        conjecture=conjecture,
        ratio=ratio,
        instance=instance,
        trials=len(campaign.finished),
        resumed=campaign.resumed,
        refused=campaign.refused,
        cpu_seconds=campaign.cpu_seconds,
        workers=campaign.workers,
        stopped=campaign.stopped,
        findings=tuple(findings),
    )


def _search_findings(search: Search, from_known: bool) -> list[str]:
    best, start, conjecture = search.best, search.start, search.conjecture
    lines = [
        f"Best ratio for {conjecture.name}: {_ratio(best)}, with {_parts(best)}.",
        f"That is {conjecture.measure}.",
    ]
    if conjecture.name == "multi-row":
        k, sparsity = conjecture.rules.k, conjecture.rules.sparsity
        lines.append(
            f"There are {k} parts, and at most {counted(sparsity, 'entry', 'entries')} in a column."
            f" The certificate is about {k} copies of the matroid with guard rows, and its own"
            f" ratio divides by their weight, {show(best.certificate.claim['largest'])}."
        )
    else:
        lines += best.certificate.verdict.statements
    if from_known:
        change = "This improves on" if best.ratio > start.ratio else "No improvement on"
        lines.append(f"{change} the given instance, whose ratio is {_ratio(start)}.")
        if not _can_vary(conjecture, start):
            lines.append("It has too many roundings to be varied; trials began at random.")
    return lines


def _parts(record: Record) -> str:
    nouns: dict[type, str] = {FlowInstance: "terminal", AssignmentInstance: "job"}
    return counted(record.size, nouns.get(type(record.instance), "element"))


def _ratio(record: Record) -> str:
    return show(record.ratio) if record.exact else f"at least {show(record.ratio)}"


def _can_vary(conjecture: Conjecture, record: Record) -> bool:
    with suppress(TooLarge):
        model, point = conjecture.shape.of(conjecture.rules, record.instance).modelled()
        screen(model, model.normalised(point), IN_FULL, float(record.ratio + mpq(1, 100)))
        return True
    return False


def _sweep_findings(sweep: Sweep) -> list[str]:
    if sweep.satisfied:
        return ["Found two bases with no serial exchange.", *sweep.certificate.verdict.statements]
    done, listed = len(sweep.finished), len(sweep.entries)
    scope = f"all {listed}" if done == listed else f"{done} of the {listed}"
    return [
        f"No counterexample to gabow in {scope} block matroids on up to 8 elements.",
        f"Serial exchanges were checked for {counted(sweep.pairs, 'pair')} of complementary bases.",
        "The certificate is that of one pair, of the highest rank and with the fewest exchanges.",
    ]
