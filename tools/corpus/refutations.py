"""Partitions, schedules and teams whose bounds are refutations of the model of a split."""

from __future__ import annotations

from certify.answers.certificate import Certificate, Json
from tools.corpus import altered
from tools.corpus._models import certificate, checked


def _examples() -> dict[str, Json]:
    uniform = {"type": "uniform", "rank": 2}
    jobs = {"elements": list("abcd"), "matroid": uniform, "weights": ["9", "8", "7", "1"]}
    split = {"parts": [["a", "d"], ["b", "c"]], "loads": ["10", "15"], "spread": "5"}
    none = {"refutation": {"steps": [0]}}
    # a goes with c or with d, and then nothing fits.
    uneven = {"refutation": {"steps": [0, 1, 1]}}
    scores = [{"name": "skill", "weights": jobs["weights"]}]
    roster = {"elements": jobs["elements"], "scores": scores}
    crossed = [{"name": "c", "values": list(values)} for values in ("xxyy", "xyxy", "xyyx")]
    teams = split | {"k": 2, "spreads": ["5"], "lower_bound": "5"}
    sized = {"sizes": ["3", "1"], "parts": [list("abd"), ["c"]], "loads": ["18", "7"]}
    sized |= dict.fromkeys(("spread", "lower_bound"), "3/2") | {"spreads": ["3/2"], "misses": []}
    requests = {"together": [{"name": "t", "values": ["x", "x", "", "y"]}], "apart": crossed[:1]}
    return {
        "partition-by-refutation": certificate(
            "partition",
            jobs,
            split | {"k": 2, "bases": True, "even": True, "ef1": True, "lower_bound": "5"},
            {"bound": uneven},
        ),
        # a goes with d, and then b with nothing.
        "exact-schedule-by-refutation": certificate(
            "exact-schedule",
            jobs,
            split | {"m": 2, "makespan": "15", "lower_bound": "15"},
            {"refutation": {"steps": [0, 1]}},
        ),
        "teams-by-refutation": certificate(
            "teams",
            roster | {"categories": crossed},
            teams | {"misses": ["0", "0", "1"]},
            {"misses": none, "spread": uneven},
        ),
        "teams-sizes-by-refutation": certificate(
            "teams", roster, teams | sized, {"spread": {"refutation": {"steps": [2, 0]}}}
        ),
        "no-teams-by-refutation": certificate(
            "no-teams", roster | requests, {"k": 2, "people": ["a", "b"]}, {"rules": [1, 2], **none}
        ),
    }


def examples() -> dict[str, Certificate]:
    return checked(_examples())


# name: the example, the path in it, and the value put there.
_FORGED: dict[str, tuple[str, str, object]] = {
    "teams-half-named.rule": ("no-teams-by-refutation", "proof.rules", [0, 1, 2, 3]),
    "missing-case.teams": ("teams-by-refutation", "claim.lower_bound", "6"),
    "missing-case.partition": ("partition-by-refutation", "claim.lower_bound", "6"),
}


def forgeries() -> dict[str, Json]:
    made = _examples()
    return {name: altered(made[own], at, to) for name, (own, at, to) in _FORGED.items()}
