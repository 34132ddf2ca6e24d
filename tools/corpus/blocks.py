"""Certificates of blocks and exchanges, and a forgery for each refusal."""

from __future__ import annotations

from certify.answers.certificate import Certificate, Json
from certify.inputs import matroid_problem
from certify.models.matroids import DirectSum, Uniform
from certify.problems.block_matroids import blocks, exchange, gabow, separation
from tools.corpus import DELETE, EXAMPLES, altered, refutation

K4, WHEEL = EXAMPLES / "k4-blocks.json", EXAMPLES / "wheel.json"
PATH = ["ab", "ac", "bd"]


def examples() -> dict[str, Certificate]:
    k4 = matroid_problem(K4, needs=["matroid"]).matroid
    # Two free swaps come first, in either order, so the tree has a case that is reached twice.
    padded = DirectSum([k4, Uniform("pqrs", 2)])
    thin = ["1", "1", "1", "0", "0", "0"]
    return {
        "blocks-ladder": blocks(WHEEL).certificate,
        "blocks-near-value": blocks(WHEEL, near=23).certificate,
        "blocks-near-x": blocks(K4).certificate,
        "blocks-all": blocks(K4, all=True, ignore_x=True).certificate,
        "outside-blocks": refutation(lambda: blocks(K4, x=thin)),
        "separation": separation(K4, split=12).certificate,
        "exchange": exchange(K4, basis=PATH, subset=["ac", "bd", "cd"]).certificate,
        "serial-exchange": gabow(K4, basis=PATH).certificate,
        "no-serial-exchange": refutation(
            lambda: gabow(padded, basis=[*PATH, "p", "q"], leaving=["p", "q", "ac", "ab"])
        ),
    }


def _changed(original: Certificate, **changes: object) -> Json:
    """A copy with these fields of the claim replaced."""
    return altered(original, "claim", {**original.claim, **changes})


def forgeries() -> dict[str, Json]:
    genuine = examples()
    return {
        **{
            f"unknown-field.proof-of-{name}": altered(genuine[name], "proof.note", "")
            for name in ("blocks-ladder", "outside-blocks", "exchange", "serial-exchange")
        },
        **_of_ladders(genuine["blocks-ladder"], genuine["blocks-near-value"]),
        **_of_points(genuine["blocks-near-x"], genuine["outside-blocks"]),
        **_of_censuses(genuine["blocks-all"], genuine["separation"]),
        **_of_exchanges(genuine["exchange"], genuine["serial-exchange"]),
        **_of_case_trees(genuine["no-serial-exchange"]),
    }


def _of_ladders(ladder: Certificate, near: Certificate) -> dict[str, Json]:
    rungs, weights = ladder.proof["ladder"], ladder.claim["weights"]

    def keeping(kept: slice, **changes: object) -> Json:
        data = _changed(ladder, weights=weights[kept], **changes)
        return altered(data, "proof.ladder", rungs[kept])

    ends = slice(None, None, len(rungs) - 1)
    span = str(int(weights[-1]) - int(weights[0]))
    farther = near.claim["weight"]
    return {
        "blocks-marks": altered(ladder, "proof.ladder.0", "2" + rungs[0][1:]),
        "blocks-marks.short": altered(ladder, "proof.ladder.0", rungs[0][:-1]),
        "blocks-marks.long": altered(ladder, "proof.ladder.0", rungs[0] + "0"),
        "blocks-not-basis": altered(ladder, "proof.ladder.1", "0000011111"),
        "blocks-not-basis.complement": altered(ladder, "proof.ladder.1", "1111100000"),
        "blocks-not-basis.chosen": _changed(near, chosen=["ha", "hb", "hc", "hd", "he"]),
        "blocks-none": keeping(slice(0)),
        "blocks-count": altered(ladder, "claim.weights.1", DELETE),
        "blocks-count.more": _changed(ladder, weights=[*weights, "99"]),
        "ladder-order": altered(ladder, "proof.ladder.1", rungs[0]),
        "ladder-ends": keeping(slice(-1)),
        "ladder-ends.least": keeping(slice(1, None)),
        "ladder-ends.splitting": altered(ladder, "proof.splitting.0", "-100"),
        "ladder-gap": keeping(ends, largest_gap=span),
        "ladder-gap.modest": _changed(ladder, complete=False),
        "near-not-nearest": _changed(
            near, target=weights[0], distance=str(int(farther) - int(weights[0]))
        ),
        "wrong-value.block-weight": altered(ladder, "claim.weights.1", "4"),
        "wrong-value.block-gap": _changed(ladder, largest_gap="1"),
        "wrong-value.block-largest": _changed(ladder, largest_weight="10"),
        "wrong-value.near-weight": _changed(near, weight="23"),
        "wrong-value.near-distance": _changed(near, distance="0"),
        "unknown-field.chosen-without-near": _changed(ladder, chosen=near.claim["chosen"]),
    }


def _of_points(near: Certificate, outside: Certificate) -> dict[str, Json]:
    own = near.proof["membership"][0]
    holds = {"violated_set": ["ab"], "value": "1", "least": "0", "most": "1"}
    return {
        "wrong-value.near-target": _changed(near, target=near.claim["weight"], distance="0"),
        "member-mean.dual": altered(near, "proof.membership.1", own),
        "member-mean.blocks": altered(near, "proof.membership.0", near.proof["membership"][1]),
        "blocks-x-holds": _changed(outside, **holds),
        "blocks-x-holds.least": _changed(outside, **holds | {"violated_set": ["cd"], "value": "0"}),
        "wrong-value.blocks-outside-least": _changed(outside, least="7"),
        "wrong-value.blocks-outside-most": _changed(outside, most="7"),
        "wrong-value.blocks-outside-sum": _changed(outside, value="7"),
    }


def _of_censuses(every: Certificate, split: Certificate) -> dict[str, Json]:
    leaves = every.proof["census"]
    some_heavy = next(iter(split.proof["heavy"]))
    return {
        "census-order": altered(every, "proof.census.3", DELETE),
        "census-order.repeated": altered(every, "proof.census.1", leaves[0]),
        "census-order.root": altered(every, "proof.census", [leaves[0], ""]),
        "census-order.extra": altered(every, "proof.census", [*leaves, leaves[-1]]),
        "census-open": altered(every, "proof.census", ["0", "1"]),
        "census-short": altered(every, "proof.census", leaves[:-1]),
        "blocks-not-basis.census": altered(
            every, "instance.matroid", {"type": "uniform", "rank": 6}
        )
        | {"proof": {"census": ["000000"]}},
        "separation-above-one": _changed(split, gamma="2"),
        "separation-shares": altered(split, "proof.heavy", {some_heavy: "1/2"}),
        "separation-shares.more": altered(split, "proof.heavy", {some_heavy: "2"}),
        "separation-shares.side": altered(split, "proof.light", split.proof["heavy"]),
        "separation-box": altered(split, "claim.u.0", "2"),
        "separation-box.negative": altered(split, "claim.u.0", "-1"),
        "wrong-value.separation-primal": _changed(split, u=["0"] * 6),
        "wrong-value.separation-dual": _changed(split, u=["0"] * 6, gamma="0"),
        "wrong-value.separation-below": _changed(split, below="0"),
        "wrong-value.separation-above": _changed(split, above="100"),
    }


def _of_exchanges(local: Certificate, serial: Certificate) -> dict[str, Json]:
    swaps = serial.claim["exchanges"]
    wider = altered(local, "instance.matroid", {"type": "uniform", "rank": 2})
    wider["claim"] |= {"basis": ["ac", "bd"], "other": ["ad", "bc"]}
    return {
        "exchange-overlap": _changed(local, other=["ab", "ad", "cd"]),
        "exchange-shape": _changed(local, subset=["ac", "bd"]),
        "exchange-shape.side": _changed(local, basis=local.claim["other"], other=PATH),
        "exchange-shape.absent": _changed(local, exchanged=[]),
        "exchange-shape.unused": wider,
        "blocks-not-basis.first": _changed(local, exchanged=["ac", "ad"]),
        "blocks-not-basis.second": _changed(local, exchanged=["ac", "bc"], element="bc"),
        "blocks-not-basis.given": _changed(serial, basis=["ab", "ac", "bc"]),
        "blocks-not-basis.swap": _changed(
            serial, exchanges=[["ac", "bc"], ["ab", "ad"], ["bd", "cd"]]
        ),
        "blocks-not-basis.swap-first": _changed(
            serial, exchanges=[["ac", "ad"], ["ab", "bc"], ["bd", "cd"]]
        ),
        "blocks-not-basis.small": _changed(serial, basis=["ab", "ac"]),
        "blocks-not-basis.large": _changed(serial, basis=[*PATH, "cd"]),
        "serial-prescribed": _changed(serial, leaving=["cd"]),
        "serial-prescribed.entering": _changed(serial, entering=["ab"]),
        "serial-step": altered(serial, "claim.exchanges.1", swaps[0]),
        "serial-step.order": _changed(serial, leaving=[swaps[1][0]]),
        "serial-step.entering": _changed(serial, entering=[swaps[1][1]]),
        "serial-unfinished": _changed(serial, exchanges=swaps[:-1]),
    }


def _of_case_trees(tree: Certificate) -> dict[str, Json]:
    cases = tree.proof["cases"]
    at, branch = next((at, b) for at, b in enumerate(cases[0]) if isinstance(b, int))
    finished = _changed(tree, other=[*PATH, "p", "r"], leaving=[])
    return {
        "serial-exists": _changed(tree, exists=True),
        "serial-unreached": altered(tree, "proof.cases", [*cases, cases[-1]]),
        "serial-finished": altered(finished, "proof.cases", [[1], []]),
        "serial-unbroken": altered(tree, f"proof.cases.0.{at}", "basis"),
        "serial-unbroken.other": altered(tree, f"proof.cases.0.{at}", "other"),
        "serial-merge": altered(tree, f"proof.cases.0.{at + 1}", branch),
        "serial-merge.cycle": altered(tree, f"proof.cases.0.{at}", 0),
        "serial-open": altered(tree, "proof.cases", cases[:-1]),
        "serial-open.empty": altered(tree, "proof.cases", []),
        "wrong-length.unprescribed": _changed(tree, leaving=[]),
    }
