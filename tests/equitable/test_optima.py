"""The least spread, makespan and number of parts: by brute force, and where it is known."""

import csv
import json
from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.engines import closing
from certify.engines.covering import windows
from certify.engines.improving import trading
from checkers import Limits
from checkers.proofs.bounds.prices import Knapsacks, Range
from checkers.reading.nodes import Node
from tests.checker.truth import require_true
from tests.support import EXAMPLES, ROOT
from tests.support.matroids import TYPES, matroid_instances, weight_lists
from tests.support.vipr_reader import verify

MAKESPANS = ROOT.parent / "shared" / "public" / "makespan"


def items(weights):
    weights = list(weights)
    return {"elements": [f"e{at}" for at in range(len(weights))], "weights": weights}


def judged(result):
    require_true(result.certificate.data, result.verdict.statements)
    return result


def planted(parts, size, most, seed=0):
    random, weights = Random(seed), []
    while len(weights) < parts * size:
        part = [random.randint(1, most) for _ in range(size - 1)]
        if 1 <= (last := size * most // 2 - sum(part)) <= most:
            weights += [*part, last]
    return random.sample(weights, len(weights))


@given(
    st.lists(st.tuples(st.integers(0, 9), st.integers(-5, 9)), max_size=7),
    st.builds(Range, st.integers(-2, 20), st.integers(-2, 30)),
    st.none() | st.builds(Range, st.integers(-2, 4), st.integers(0, 7)),
)
@settings(max_examples=300)
def test_the_checkers_knapsack(things, loads, counts):
    worths = [
        sum(price for _, price in chosen)
        for count in range(len(things) + 1)
        for chosen in combinations(things, count)
        if loads.least <= sum(size for size, _ in chosen) <= loads.most
        and (counts is None or counts.least <= count <= counts.most)
    ]
    found = Knapsacks().most_worth(Node(None, Limits()), tuple(things), loads, counts)
    assert found == max(worths, default=None)


@pytest.mark.parametrize("kind", TYPES)
@settings(max_examples=12)
@given(data=st.data(), k=st.integers(2, 3))
def test_exact_answers_for_every_matroid_class(kind, data, k):
    instance = data.draw(matroid_instances(kind, max_size=7))
    instance["weights"] = data.draw(weight_lists(len(instance["elements"])))
    most = 2 * max(map(certify.values.numbers.rational, instance["weights"]), default=0)
    for solve, options in (
        (certify.partition, {"k": k}),
        (certify.partition, {"k": "least"}),
        (certify.schedule, {"m": k}),
        (certify.schedule, {"max_load": most}),
    ):
        try:
            result = judged(solve(instance, exact=True, **options))
        except certify.Impossible as proof:
            require_true(proof.certificate.data, proof.certificate.verdict.statements)
        else:
            assert result.optimal and not result.undecided


@pytest.mark.parametrize("knapsack", ["by load", "listed", "by price", "long"])
def test_prices_alone_bound_and_find(knapsack, monkeypatch):
    for name in "TINY", "SMALL":
        monkeypatch.setattr(closing, name, 0)
    monkeypatch.setattr(trading, "ROUNDS", ())
    if knapsack in ("listed", "by price"):
        monkeypatch.setattr(windows, "FEW_CELLS", 0)
    if knapsack == "by price":
        monkeypatch.setattr(windows, "MOST_CELLS", 0)
        monkeypatch.setattr(windows, "MOST_IN_A_HALF", 0)
    random, proofs = Random(knapsack), 0
    for _ in range(8):
        most = 10**25 if knapsack == "long" else 40
        problem = items(random.randint(most // 8, most) for _ in range(random.randint(7, 8)))
        k = random.randint(3, 4)
        for result in (
            certify.partition(problem, k=k, size=random.choice([None, 3, 8])),
            certify.schedule(problem, m=k),
        ):
            assert judged(result).ef1
            proofs += bool(result.certificate.proof.get("bound", {}).get("windows"))
    assert proofs >= 4


@pytest.mark.parametrize(("n", "k"), [(9, 3), (15, 5), (21, 7)])
def test_ranks_split_evenly(n, k):
    result = certify.partition(items(range(1, n + 1)), k=k)
    assert (result.spread, result.optimal, result.ef1) == (0, True, True)


@pytest.mark.parametrize(("size", "most"), [(3, 100), (3, 10**6), (4, 1000)])
def test_twenty_planted_parts_are_found(size, most):
    result = certify.partition(items(planted(20, size, most)), k=20)
    assert (result.spread, result.ef1) == (0, True)


def test_planted_parts_are_found_when_sizes_are_free():
    weights = planted(20, 4, 10**4)
    assert certify.schedule(weights, m=20).makespan == 20_000
    assert certify.partition(weights, k=20, size=80).spread == 0


def test_two_halves_of_ten_digit_numbers_are_proved_best():
    random = Random(1)
    result = certify.partition(items(random.randint(10**9, 10**10) for _ in range(36)), k=2)
    assert (result.spread, result.lower_bound) == (9, 9)


def test_many_small_parts_come_close():
    random = Random(1)
    assert certify.partition(items(random.randint(1, 1000) for _ in range(1200)), k=400).spread < 9


def test_groups_stay_even_in_the_least_spread(cli):
    rows = zip("abcdefgh", [9, 8, 1, 2, 7, 3, 5, 5], "xxxxyyyy")
    Path("t.csv").write_text("name,score,group\n" + "".join(f"{n},{w},{g}\n" for n, w, g in rows))
    result = judged(certify.partition("t.csv", k=4, exact=True))
    assert result.spread == 6 and "with even sizes and group counts" in str(result.verdict)


def test_a_quotas_minimums_count_in_an_optimal_schedule():
    quota = certify.Quota("abcd", 3, [("ab", 1, 2)])
    result = judged(certify.schedule(quota, weights=[1, 1, 2, 0], m=2, exact=True))
    assert result.makespan == 3 and "that meet the groups' minimums" in str(result.verdict)
    short = certify.schedule(quota, weights=[1, 1, 2, 0], m=3, exact=True)
    assert "whether or not" in str(short.verdict) and "minimums do not count" in short.summary()


@pytest.mark.parametrize(
    "name", ["class6-n20-m10", "class7-n72-m32", "NU_3_0050_10", "U_3_0500_10"]
)
def test_public_makespans(name):
    if not MAKESPANS.exists():
        pytest.skip("the public files are not beside the checkout")
    with (MAKESPANS / "optima.csv").open() as optima:
        row = next(row for row in csv.DictReader(optima) if name in row["file"])
    result = certify.schedule(MAKESPANS / row["file"])
    assert result.makespan == result.lower_bound == int(row["optimum"]) and result.ef1


def test_bin_packing_beats_best_fit():
    weights = planted(12, 3, 200)
    result = certify.schedule(items(weights), max_load=300)
    assert (len(result.parts), result.optimal) == (12, True)


def test_the_arboricity_of_a_complete_graph():
    graph = certify.Graphic(list(combinations(range(7), 2)))
    result = certify.partition(graph, weights=[1] * 21, k="least")
    assert len(result.parts) == 4 and "No fewer" in str(result.verdict)


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["schedule", "--max-load", 20], 3, "takes 22, and a machine can take 20"),
        (["schedule", "--max-load", "-1"], 2, "max_load: must not be negative"),
        (["schedule", "--max-load", 40, "-m", 2], 0, "Makespan 40"),
        (["schedule", "--max-load", 39, "-m", 2], 3, "a load of at most 39"),
        (["schedule"], 2, "-m"),
        (["schedule", "--max-load", 39], 0, "3 machines of at most 39. No fewer"),
        (["schedule", "-k", 2], 0, "Makespan 40"),
        (["partition", "-m", 2], 0, "this one is optimal"),
        (["partition", "-k", "least"], 2, "--size"),
        (["partition", "-k", "least", "--size", 3], 0, "2 parts, and no fewer"),
        (["partition", "-k", "most"], 2, '"least"'),
    ],
)
def test_the_commands(cli, arguments, code, words):
    outcome = cli(arguments[0], EXAMPLES / "jobs.csv", *arguments[1:])
    assert outcome.code == code and words in outcome.out + outcome.err


def test_k_stands_for_m_in_python():
    assert certify.schedule([3, 2, 1], k=2).makespan == 3
    with pytest.raises(certify.InputError, match="only one"):
        certify.schedule([3, 2, 1], k=2, m=2)


def test_a_crowded_group_is_named(cli):
    Path("t.csv").write_text(
        "name,score,dept\na,1,Sales\nb,2,Sales\nc,3,Sales\nd,4,Sales\ne,1,IT\n"
    )
    outcome = cli("partition", "t.csv", "-k", 2, "--capacity", 1, "--group-column", "dept")
    assert outcome.code == 3 and "Sales has 4 members, and 2 parts can take 2" in outcome.out


def test_an_open_gap_is_exit_4_with_the_best_so_far(cli):
    random = Random(0)
    Path("in.json").write_text(json.dumps(items(random.getrandbits(60) for _ in range(100))))
    outcome = cli("partition", "in.json", "-k", 2, "--exact", "--time-limit", 0.3, "-o", "c.json")
    assert outcome.code == 4 and "a limit ended the search" in outcome.out
    assert cli("check", "c.json").code == 0


@pytest.mark.parametrize("stage", ["_by_prices", "_descend", "count"])
def test_ctrl_c_keeps_the_best_so_far(stage, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(closing.Gap, stage, interrupt)
    result = judged(certify.schedule(items([20, 17, 12, 12, 9, 8, 5, 4]), m=4, exact=True))
    assert result.undecided and result.lower_bound < result.makespan


def test_the_same_input_gives_the_same_bytes():
    problem = items(planted(8, 3, 500))
    assert len({certify.partition(problem, k=8).certificate.to_text() for _ in range(2)}) == 1


@pytest.mark.parametrize(
    "weights", [[1, 2, 3, 4, 5, 6], [2, 2, 2, 1], [9, 8, 8, 7, 7], [20, 17, 12, 12, 9, 8, 5, 4]]
)
@pytest.mark.parametrize("exact", [False, True])
def test_every_kind_of_bound_is_exported_to_vipr(weights, exact):
    k = len(weights) // 2
    schedule = certify.schedule(items(weights), m=k, exact=exact)
    assert verify(certify.export(schedule, vipr=True))[:2] == (schedule.makespan,) * 2
    partition = certify.partition(items(weights), k=k, exact=exact)
    assert verify(certify.export(partition, vipr=True))[:2] == (partition.spread,) * 2


def test_vipr_says_why_it_cannot_hold_prices(monkeypatch):
    monkeypatch.setattr("certify.exports.replay.WORK_ON_A_TREE", 1000)
    random = Random(2)
    result = certify.partition(items(random.getrandbits(30) for _ in range(22)), k=2)
    with pytest.raises(certify.InputError, match="knapsack"):
        certify.export(result, vipr=True)


def test_numbers_past_what_python_prints():
    huge = 10**5000
    for result in (
        certify.partition(items([huge, huge + 3, huge + 4, 1, 7]), k=2, exact=True),
        certify.schedule(items([huge, huge + 3, huge + 4, 1, 7]), m=2, exact=True),
        certify.schedule(items([huge, huge + 3, huge + 4, 1, 7]), max_load=2 * huge),
    ):
        assert result.optimal and "optimal" in result.summary()
