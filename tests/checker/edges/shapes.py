"""Lists of the wrong length, missing fields, and faults of an instance."""

from functools import reduce

from tests.checker.edges.building import certificate, instance_of
from tests.checker.stored import stored
from tools.corpus import DELETE, altered

# For a stored certificate, lists whose length is prescribed.
LENGTHS = {
    "partition-k4": "instance.weights instance.matroid.edges instance.matroid.edges.0 claim.loads"
    " proof.start",
    "partition-rebalanced": "proof.rebalances.0.pair",
    "matroid-fano": "instance.matroid.columns instance.matroid.columns.1",
    "matroid-transversal": "instance.matroid.neighbours",
    "lp-optimum": "claim.x proof.dual.0",
    "inside-polytope-arrivals": "proof.membership.arrivals proof.membership.arrivals.2.shifts.0",
    "exact-schedule": "claim.parts claim.loads proof.ranks.0 proof.sums.0.0 proof.cases.0"
    " proof.cases.0.1",
    "carpool-all-k": "claim.largest",
    "blocks-near-x": "proof.splitting proof.membership",
    "separation": "claim.u",
    "serial-exchange": "claim.exchanges.0",
}
# For a stored certificate, the optional fields of an instance that its kind needs.
NEEDS = {
    "partition-k4": "matroid weights",
    "schedule-k4": "matroid weights",
    "no-partition-k4": "matroid",
    "outside-polytope": "x",
    "discrepancy-basis": "x costs",
    "exact-schedule": "matroid weights",
    "blocks-near-x": "matroid weights x",
    "outside-blocks": "x",
    "separation": "weights",
}


def _longer(name, path):
    data = stored(name)
    keys = [int(key) if key.isdecimal() else key for key in path.split(".")]
    entries = reduce(lambda holder, key: holder[key], keys, data)
    return altered(data, path, entries + entries[-1:])


def _over(field, columns, rank):
    matroid = {"type": "linear", "field": field, "columns": columns}
    instance = instance_of(weights=[0] * len(columns)) | {"matroid": matroid}
    return certificate("no-partition", instance, {"k": 9, "bases": True, "rank": rank})


CASES = {
    **{
        f"wrong-length.{name}.{path}": _longer(name, path)
        for name, paths in LENGTHS.items()
        for path in paths.split()
    },
    **{
        f"missing-field.{name}.{key}": stored(name, {f"instance.{key}": DELETE})
        for name, keys in NEEDS.items()
        for key in keys.split()
    },
    "wrong-type.field-of-a-list": stored("partition-k4", {"instance.matroid": ["type"]}),
    "wrong-type.optional-field-of-a-list": stored("partition-k4", {"proof": ["start"]}),
    "wrong-type.fields-of-a-list": stored("partition-k4", {"claim": []}),
    "wrong-type.row-name": stored("infeasible-limits", {"instance.rows.0.name": 7}),
    "wrong-type.size": stored("rounding-snapped", {"instance.edges.4.size": ["3"]}),
    "unknown-field.top-level": stored("partition-k4", {"note": "trust me"}),
    "unknown-name.key": stored("infeasible-limits", {"instance.rows.0.entries.z z": "1"}),
    "negative.key-of-59": stored("discrepancy-flow", {"instance.demands." + "t" * 59: "-1"}),
    "negative.key-of-60": stored("discrepancy-flow", {"instance.demands." + "t" * 60: "-1"}),
    "bare-number.long": stored("partition-k4", {"claim.k": 10**40}),
    "conservation.unreached-terminal": stored("discrepancy-flow", {"instance.demands.far": "1"}),
    "circuit-elimination.another-circuit-elsewhere": stored(
        "matroid-transversal",
        {
            "instance.matroid": {
                "type": "circuits",
                "circuits": [list("ab"), list("ac"), list("de")],
            }
        },
    ),
    "not-prime.even": _over(4, [["1"]], 1),
    "not-prime.passes-base-2": _over(3 * 1818530267, [["1"]], 1),
    "ok.largest-prime": _over(2**64 - 59, [["1"]], 1),
    "out-of-range.prime": _over(2**64 + 13, [["1"]], 1),
    "no-obstacle.no-columns": _over("Q", [], 0),
}
