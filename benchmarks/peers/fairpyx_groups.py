"""fairpyx's Biswas–Barman allocation of items in groups, with identical valuations: FILE K."""

import csv
import json
import sys
import time

from fairpyx import Instance, divide
from fairpyx.algorithms.biswas_barman import fair_division_under_cardinality_constraints

k = int(sys.argv[2])
with open(sys.argv[1], newline="") as table:
    rows = list(csv.DictReader(table))
weights = {row["name"]: int(row["weight"]) for row in rows}
groups = {}
for row in rows:
    groups.setdefault(row["group"], []).append(row["name"])
started = time.perf_counter()
bundles = divide(
    algorithm=fair_division_under_cardinality_constraints,
    instance=Instance(valuations={f"part{i}": weights for i in range(k)}),
    item_categories=groups,
    category_capacities={group: -(-len(names) // k) for group, names in groups.items()},
)
seconds = time.perf_counter() - started
loads = [sum(weights[name] for name in bundle) for bundle in bundles.values()]
print(json.dumps({"seconds": seconds, "spread": max(loads) - min(loads)}))
