"""Packings of bases, and intersections."""

from __future__ import annotations

from itertools import combinations

from certify import Graphic, Partition, Quota, Uniform
from certify.answers.certificate import Certificate, Json
from certify.problems.packing import intersect, pack
from tools.corpus import altered, refutation


def examples() -> dict[str, Certificate]:
    k4 = list(combinations("abcd", 2))
    # The vertex e hangs on two edges, so there is no third tree, however many edges there are.
    hanging = Graphic([*k4, ("a", "b"), ("c", "d"), ("a", "e"), ("b", "e")])
    bridged = Graphic([*k4, ("a", "b"), ("a", "e")])
    costs = [4, 6, 5, 9, 3, 7, 2, 8, 12, 11]
    five = Uniform("abcde", 2)
    forests = Graphic(k4, "pqrstu")
    colours = Partition("utsrqp", [("pq", 1), ("rs", 1), ("tu", 1)])
    rows, columns = Partition("abc", [("ab", 1)]), Partition("abc", [("bc", 1)])
    quota = Quota("abc", 2, [("bc", 1, 1)])
    return {
        "packing-cheapest": pack(hanging, k="most", costs=costs).certificate,
        "packing-unweighted": pack(Graphic(k4), k=1).certificate,
        "packing-signed": pack(five, k=2, weights=[-3, 4, 2, -1, 9]).certificate,
        "packing-lightest": pack(five, k=2, weights=[3, 4, 2, 1, 9], lightest=True).certificate,
        "no-packing": refutation(lambda: pack(bridged, k=2)),
        "intersection": intersect(forests, colours, weights=[9, 4, 8, 3, 2, -1]).certificate,
        "intersection-largest": intersect(
            rows, columns, weights=[2, 5, 2], largest=True
        ).certificate,
        "intersection-cheapest": intersect(rows, quota, costs=[2, 5, 3]).certificate,
    }


def _dearer(cheapest: Certificate) -> Json:
    """The claim stays true to the parts, but a spare edge has become the cheapest of all."""
    spare = cheapest.instance["elements"].index(cheapest.claim["left_over"][0])
    return altered(cheapest, f"instance.costs.{spare}", "0")


def forgeries() -> dict[str, Json]:
    made = examples()
    cheapest, plain, nothing = (
        made[name] for name in ("packing-cheapest", "packing-unweighted", "no-packing")
    )
    common, largest = made["intersection"], made["intersection-largest"]
    lopsided = altered(made["packing-signed"], "instance.weights", ["5", "5", "1", "1", "0"])
    lopsided["claim"] |= {"parts": [["a", "b"], ["c", "d"]], "left_over": ["e"]}
    lopsided["claim"] |= {"loads": ["10", "2"], "spread": "8"}
    triangle = altered(plain, "claim.parts", [["a-b", "a-c", "b-c"]])
    short = altered(plain, "claim.parts", [["a-b", "a-c"]])
    smaller = altered(largest, "claim", {"chosen": ["b"], "weight": "5", "largest": True})
    return {
        "packing-overlap": altered(plain, "claim.left_over.0", plain.claim["parts"][0][0]),
        "packing-overlap.unlisted": altered(plain, "claim.left_over", []),
        "packing-not-basis.cycle": altered(triangle, "claim.left_over", ["a-d", "b-d", "c-d"]),
        "packing-not-basis.short": altered(short, "claim.left_over", ["a-d", "b-c", "b-d", "c-d"]),
        "packing-uneven": lopsided,
        "packing-prices": _dearer(cheapest),
        "wrong-value.packing-cost": altered(cheapest, "claim.cost", "1"),
        "wrong-value.packing-load": altered(cheapest, "claim.loads.0", "1"),
        "wrong-value.packing-spread": altered(cheapest, "claim.spread", "99"),
        "no-bottleneck": altered(nothing, "claim.k", 1),
        "no-bottleneck.not-most": altered(
            altered(plain, "claim.most", True), "proof", {"violated_set": []}
        ),
        "wrong-need": altered(nothing, "claim.needed", 2),
        "common-dependent.first": altered(largest, "claim.chosen", ["a", "b"]),
        "common-dependent.second": altered(largest, "claim.chosen", ["b", "c"]),
        "wrong-value.common-weight": altered(common, "claim.weight", "99"),
        "wrong-value.common-cost": altered(made["intersection-cheapest"], "claim.cost", "0"),
        "splitting-gap": altered(common, "proof.splitting.0", "99"),
        "splitting-gap.smaller": smaller,
    }
