"""Gadgets: their score in floats, their copies, a researcher's own, and the ladders."""

import json
from pathlib import Path
from random import Random

import numpy as np
import pytest
from gmpy2 import mpq

import certify
from certify.hunting.conjectures import CONJECTURES
from certify.hunting.constructions import ladders
from certify.hunting.constructions.gadget_copies import Amplified, recognised
from certify.hunting.constructions.gadget_tables import load_gadget
from certify.hunting.floats.gradients import Schedule, relax
from certify.hunting.floats.load_model import TooLarge
from certify.hunting.shapes.gadgets import Amplifier
from certify.hunting.trials.simplify import precise
from certify.hunting.trials.space import Space, score
from certify.inputs import from_json
from tests.support import EXAMPLES, ROOT
from tests.support.roundings import least_discrepancy

WITH_GADGETS = "prefix-gap", "carpool", "morell-skutella"
HEADER = "first,first_size,x,second,second_size\n"
SMALL = EXAMPLES / "gadget.csv"


def random_gadgets(name, count, amplifier, size):
    space, rng, found = Space(CONJECTURES[name], size, amplifier), Random(name), []
    while len(found) < count:
        gadget = space.drawn(rng, size).mutated(rng).mutated(rng)
        try:
            if gadget.size <= size and gadget.modelled()[0].roundings <= 3 * 2**size:
                found.append(gadget)
        except TooLarge:
            continue
    return found


@pytest.mark.parametrize("hubs", [1, 2])
@pytest.mark.parametrize("name", WITH_GADGETS)
def test_no_rounding_of_the_copies_is_below_the_gadgets_score(name, hubs):
    scores = []
    for gadget in random_gadgets(name, 8, Amplifier(hubs, 2, 100), 3):
        amplified = Amplified(from_json(precise(gadget)), 2)
        whole = amplified.whole()
        least = least_discrepancy(whole.to_json(), prefix=name != "morell-skutella")
        scores.append(score(gadget))
        assert least / 10**9 >= scores[-1] - 1e-6
        again = recognised(from_json(whole.to_json()))
        assert (again.whole().to_json(), again.copies) == (whole.to_json(), 2)
    assert max(scores) > 0.2


def test_copies_that_differ_are_no_gadget():
    instance = certify.hunt("prefix-gap", gadget=SMALL, copies=3, trials=0).instance
    instance["edges"][-1]["size"] = "1/3"
    assert recognised(from_json(instance)) is None
    with pytest.raises(certify.InputError, match="copies: does not apply: the given instance"):
        certify.hunt("prefix-gap", start=instance, copies=5, trials=0)


def test_relaxing_raises_scores_and_reports_them_truly():
    gadgets = random_gadgets("prefix-gap", 20, Amplifier(1, 3, 100), 4)
    starts = [gadget.modelled() for gadget in gadgets]
    # With this height, margin and slope, the hub counts just as it does in three copies.
    schedule = Schedule(30, (10, 40), (0.2, 0.02), floor=0.1, height=3, margin=1, slope=3)
    relaxed, _ = relax(starts, schedule)
    for gadget, (point, claimed) in zip(gadgets, relaxed):
        assert claimed == pytest.approx(score(gadget.at(point)) * point.numbers.max())
    assert np.mean([r.score for r in relaxed]) > np.mean([*map(score, gadgets)]) + 0.1


def test_prefix_assignments_pass_the_published_bound_from_random_starts(monkeypatch):
    monkeypatch.setattr("certify.hunting.hunts.ratio_hunt.EFFORT", 40_000_000)
    result = certify.hunt("prefix-gap", until="1.1716", copies=30, trials=50, workers=1)
    assert result.ratio > mpq("1.1716") and result.copies <= 30
    assert result.instance == Amplified(from_json(result.gadget), result.copies).whole().to_json()


@pytest.mark.parametrize("name", WITH_GADGETS)
def test_the_copies_fit_into_the_size(name):
    result = certify.hunt(name, size=41, gadget_size=5, trials=2, workers=1)
    whole, part = (i.get("jobs") or i["demands"] for i in (result.instance, result.gadget))
    assert len(whole) == result.copies * len(part) <= 41 and len(part) <= 5


def test_the_shared_gadget_gets_the_fewest_copies_that_prove_its_ratio():
    path = ROOT.parent / "shared" / "cases" / "prefix-gadget.csv"
    if not path.exists():
        pytest.skip("the shared cases are absent")
    result = certify.hunt("prefix-gap", gadget=path, trials=0)
    assert (result.ratio, result.copies) == (mpq(67268571, 50000000), 74)


def test_one_copy_less_proves_less():
    enough = certify.hunt("prefix-gap", gadget=SMALL, trials=0)
    fewer, more = (
        certify.hunt("prefix-gap", gadget=SMALL, copies=enough.copies + n, trials=0)
        for n in (-1, 5)
    )
    assert fewer.ratio < enough.ratio == more.ratio > 1


def test_a_gadget_is_improved_and_its_certificate_leads_back_to_it(cli):
    first = certify.hunt("prefix-gap", gadget=SMALL, copies=10, gadget_size=5, trials=2, workers=1)
    assert "This improves on the given gadget" in first.summary()
    Path("best.json").write_text(first.certificate.to_text())
    for option in "start", "gadget":
        again = certify.hunt("prefix-gap", trials=0, **{option: "best.json"})
        assert (again.gadget, again.ratio) == (first.gadget, first.ratio)


@pytest.mark.parametrize("name", ["carpool", "morell-skutella"])
def test_the_printed_table_can_be_read_as_a_gadget(name, cli):
    path = EXAMPLES / "hunted" / f"{name}-gadget.csv"
    first = certify.hunt(name, gadget=path, copies=2, trials=0)
    lines = first.summary(full=True).split(":\n")[-1].splitlines()[:-1]
    rows = [(line.split() + [""])[:4] for line in lines]
    Path("own.csv").write_text("".join(",".join(row) + "\n" for row in rows))
    assert certify.hunt(name, gadget="own.csv", copies=2, trials=0).instance == first.instance


def test_a_gadget_with_several_hubs_or_reading_options(cli):
    Path("two.csv").write_text("hub1,a,1/4,1\nhub2,a,3/4,1\n")
    options = "--gadget", "two.csv", "--header", "machine,job,x,size", "--copies", 4, "--trials", 0
    assert cli("hunt", "carpool", *options, "-o", "two.json").code == 0
    certificate = json.loads(Path("two.json").read_text())
    assert certificate["instance"]["machines"] == ["hub1", "hub2"]
    assert mpq(certificate["claim"]["value"]) == mpq(1, 2)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("prefix-gap", HEADER + "a,1,0.5,b,1\n", "gadget: no machine is named hub"),
        ("prefix-gap", HEADER + "a,1,1.5,hub,1\n", "row 2, column x: must be at most 1"),
        ("prefix-gap", HEADER + "a,-1,0.5,hub,1\n", "row 2, column first_size: "),
        ("prefix-gap", HEADER + "a,1,half,hub,1\n", "row 2, column x: "),
        ("prefix-gap", HEADER + "a,1,0.5,hub\n", "row 2: expected a cell for each"),
        ("prefix-gap", HEADER + "hub,1,0.5,hub,1\n", "row 2: names the machine 'hub' twice"),
        ("prefix-gap", HEADER, "has no job"),
        ("prefix-gap", "first,x,second\na,1,hub\n", "header: expected the columns first, first_"),
        ("prefix-gap", "job,machine,size,x\nj,a,1,0.5\nj,hub,1,0.25\n", "gadget: job 'j': its"),
        ("carpool", HEADER + "a,1,0.5,hub,2\n", "job 'j1' has different sizes"),
        ("morell-skutella", HEADER + "a,1,0.5,hub,1\n", "this conjecture is about flows"),
        (
            "morell-skutella",
            "from,to,flow,demand\ns,v,1,\nv,hub,1,1\n",
            "'hub': a hub has no demand",
        ),
        ("goemans", HEADER + "a,1,0.5,hub,1\n", "gadget: does not apply to goemans"),
    ],
)
def test_a_bad_gadget_is_exit_2(cli, name, content, message):
    Path("own.csv").write_text(content)
    outcome = cli("hunt", name, "--gadget", "own.csv", "--trials", 0)
    assert outcome.code == 2 and message in outcome.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["prefix-gap", "--gadget", SMALL, "--ladder", 20], "ladder: a hunt has one beginning"),
        (["prefix-gap", "--gadget", SMALL, "--hubs", 2], "hubs: the given gadget has 1 hub"),
        (["prefix-gap", "--gadget", SMALL, "--gadget-size", 4], "the given gadget has 5 parts"),
        (["prefix-gap", "--gadget", SMALL, "--copies", 3, "--size", 14], "gadget has 15 jobs"),
        (["prefix-gap", "--copies", 0], "copies: "),
        (["prefix-gap", "--hubs", 4], "hubs: "),
        (["prefix-gap", "--ladder", 7], "ladder: "),
        (["carpool", "--ladder", 20], "ladder: does not apply to carpool"),
        (["prefix-bases", "--ladder", 20, "--uniform"], "ladder: is a partition matroid"),
        (["prefix-bases", "--copies", 20], "copies: does not apply to prefix-bases"),
    ],
)
def test_options_that_do_not_go_together(cli, arguments, message):
    outcome = cli("hunt", *arguments, "--trials", 0)
    assert outcome.code == 2 and message in outcome.err


@pytest.mark.parametrize("name", ladders.LADDERS)
def test_a_short_ladder_has_the_ratio_of_brute_force(name):
    result = certify.hunt(name, ladder=12, trials=0)
    assert len(result.instance.get("jobs") or result.instance["elements"]) <= 12
    least = least_discrepancy(result.instance, prefix=True, keep_cost=name.endswith("cost"))
    assert result.ratio == least > mpq(1, 2)


def test_ladders_rise_with_their_length():
    ratios = [certify.hunt("prefix-gap", ladder=n, trials=0).ratio for n in (20, 60, 120)]
    assert 1 < ratios[0] < ratios[1] < ratios[2] > mpq(4, 3)


def test_a_title_and_other_columns_are_left_out_and_named(tmp_path):
    rows = "a,1,0.05,hub,1,port,\na,0.5,0.48,b,1,,\n"
    (tmp_path / "g.csv").write_text(f"My gadget\n\n{HEADER.strip()},note,\n{rows}")
    gadget = load_gadget(tmp_path / "g.csv")
    assert [str(edge.size) for edge in gadget.edges] == ["1", "1", "1/2", "1"]
    assert "1 row above the header" in gadget.notes[0] and "'note' ignored" in gadget.notes[0]
