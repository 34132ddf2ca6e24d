"""`check --instance`: the file and flags of the one who checks decide, and honest proofs pass."""

import json
from pathlib import Path

import pytest

import certify
from checkers.kernel import KINDS

TRIANGLE = "source,target,weight\na,b,1\nb,c,2\nc,a,3\n"
FILES = {
    "staff.csv": "name,weight,group\na,3,Sales\nb,1,Sales\nc,1,Sales\nd,1,Sales\n"
    "e,3,Ops\nf,3,Ops\n",
    "free.json": '{"elements": ["a", "b", "c", "d"], "weights": [1, 2, 3, 4]}',
    "pairs.json": '{"elements": ["a", "b", "c", "d"], "weights": [1, 2, 3, 4], '
    '"matroid": {"type": "uniform", "rank": 3}}',
    "map.json": '{"a": 0.5, "b": 2, "c": 1}',
    "triangle.csv": TRIANGLE,
    "costs.csv": TRIANGLE.replace("weight", "cost"),
    "halves.csv": "name,weight,x\na,3,0.5\nb,4,0.5\n",
    "firms.csv": "name,group,town\na-b,x,p\nb-c,x,q\nc-a,y,q\n",
    "votes.csv": "town,2020,2021\na,1.5,2.5\nb,0.5,7.5\n",
    "profits.csv": "machine,job,size,profit,capacity\np,j,1,5,1\nq,j,1,7,1\n",
    "roster.csv": "name,sex,dept,score\nAnn,F,Sales,9\nBea,F,IT,1\nCy,M,Sales,5\nDan,M,IT,5\n",
    "signed.json": "[-3, 4, 2, -1]",
    "jobs.txt": "p p_cmax 3 2\n3 3 3 0\n",
}
# The command, the options that only it takes, and those that `check` takes too.
HONEST = [
    ("partition staff.csv", "-k 2", ""),
    ("partition staff.csv", "-k 4 --bases", ""),
    ("partition staff.csv", "-k 2", "--capacity 2"),
    ("partition staff.csv", "-k 2", "--capacity 1"),
    ("partition staff.csv", "-k 3", "--capacity 2 --size 2"),
    ("partition staff.csv", "-k 2", "--size 6"),
    ("partition staff.csv", "-k 2", "--ignore-column group --unit-weights"),
    ("partition free.json", "-k 2", ""),
    ("partition free.json", "-k 2", "--size 3"),
    ("partition pairs.json", "-k 2", "--size 2"),
    ("partition map.json", "-k 2", ""),
    ("partition triangle.csv", "-k 1", ""),
    ("partition triangle.csv", "-k 3", "--size 1"),
    ("partition costs.csv", "-k 2", ""),
    ("schedule staff.csv", "-m 2", ""),
    ("schedule staff.csv", "-m 2", "--capacity 1"),
    ("schedule free.json", "-m 2", ""),
    ("schedule jobs.txt", "-m 2 --exact", ""),
    ("blocks staff.csv", "", ""),
    ("blocks free.json", "", "--size 3"),
    ("blocks pairs.json", "", ""),
    ("round halves.csv", "", ""),
    ("relax costs.csv", "", ""),
    ("relax costs.csv", "", "--max-degree 2"),
    ("round triangle.csv", "", "--max-degree 2"),
    ("relax triangle.csv", "", "--max-degree 1"),
    ("discrepancy halves.csv", "", ""),
    ("partition triangle.csv", "-k least --exact", ""),
    ("schedule staff.csv", "--max-load 6", "--capacity 2"),
    ("schedule staff.csv", "--max-load 2", ""),
    ("optimise triangle.csv", "", ""),
    ("optimise costs.csv", "--exact", "--max-degree 2"),
    ("optimise triangle.csv", "", "--max-degree 1"),
    ("optimise profits.csv", "", ""),
    ("relax profits.csv", "", "--maximise"),
    ("partition roster.csv", "-k 2", "--group-column sex --group-column dept"),
    ("partition roster.csv", "-k 2", "--together-column sex --apart-column sex"),
    ("partition staff.csv", "--sizes 2,4", ""),
    ("partition signed.json", "-k 2", ""),
    ("round map.json", "", ""),
    ("round votes.csv", "", ""),
    ("pack triangle.csv", "-k 1", ""),
    ("pack costs.csv", "-k 2", ""),
    ("pack staff.csv", "-k most", "--size 2 --capacity 1"),
    ("intersect triangle.csv firms.csv", "", ""),
    ("intersect triangle.csv firms.csv", "", "--capacity 2 --size 1"),
    ("intersect firms.csv firms.csv", "", "--other-group-column town --capacity 1 --capacity 2"),
]


@pytest.fixture
def run(cli):
    for name, content in FILES.items():
        Path(name).write_text(content)
    return lambda line: cli(*line.split())


@pytest.mark.parametrize(("command", "own", "shared"), HONEST)
def test_an_honest_certificate_passes_under_its_own_flags_only(run, command, own, shared):
    assert run(f"{command} {own} {shared} -o c.json").code in (0, 3)
    check = "check c.json" + "".join(f" --instance {file}" for file in command.split()[1:])
    assert (done := run(f"{check} {shared}")).code == 0, done.err
    if shared:
        assert run(check).code == 1


@pytest.mark.parametrize(
    ("command", "asked", "other"),
    [
        ("partition staff.csv", "-k 2", "-k 3"),
        ("partition staff.csv", "-k 2", "--sizes 2,4"),
        ("partition triangle.csv", "-k 3", "-k least"),
        ("partition triangle.csv", "-k least", "-k 3"),
        ("partition staff.csv", "--sizes 2,4", "--sizes 4,2"),
        ("partition staff.csv", "--shares 80,20", "--shares 75%,25%"),
        ("schedule staff.csv", "-m 2", "-m 3"),
        ("schedule staff.csv", "--max-load 6.5", "--max-load 6"),
    ],
)
def test_the_user_may_insist_on_the_question(run, command, asked, other):
    run(f"{command} {asked} -o c.json")
    check = f"check c.json --instance {command.split()[1]}"
    assert run(f"{check} {asked}").code == 0
    done = run(f"{check} {other}")
    assert done.code == 1 and "but the certificate is for" in done.err


def test_a_certificate_cannot_choose_easier_rules(run):
    lopsided = certify.wrap_partition("staff.csv", [["a", "b", "c", "d"], ["e", "f"]])
    lopsided.save("c.json")
    assert run("check c.json").code == 0
    done = run("check c.json --instance staff.csv")
    assert done.code == 1 and "must differ by at most one" in done.err
    assert run("check c.json --instance staff.csv --size 6").code == 0
    even = certify.wrap_partition("staff.csv", [["a", "b", "e"], ["c", "d", "f"]])
    assert certify.check(even, instance="staff.csv")


def test_impossible_under_other_rules_is_not_impossible(run):
    assert run("partition staff.csv -k 2 --size 2 -o c.json").code == 3
    assert run("check c.json --instance staff.csv").code == 1


@pytest.mark.parametrize(
    ("solve", "limit"),
    [
        ("round halves.csv", "--size 1"),
        ("round halves.csv", "-k 1"),
        ("partition triangle.csv -k 2", "--total 2"),
    ],
)
def test_a_limit_that_does_not_apply_is_refused(run, solve, limit):
    run(f"{solve} -o c.json")
    done = run(f"check c.json --instance {solve.split()[1]} {limit}")
    assert done.code == 2 and f"{limit.split()[0]}: does not apply to a certificate" in done.err


def test_groups_may_be_unnamed_but_not_misnamed(run):
    data = certify.partition("staff.csv", k=2).certificate.data
    text = json.dumps(data)
    assert not certify.check(text.replace('"Ops"', '"IT"').encode(), instance="staff.csv")
    for group in (unnamed := json.loads(text))["instance"]["matroid"]["groups"]:
        del group["name"]
    assert certify.check(unnamed, instance="staff.csv")


def test_a_certificate_of_teams_stands_for_its_instance(run):
    run("partition roster.csv -k 2 --group-column sex --group-column dept -o c.json")
    assert run("check c.json --instance c.json").code == 0
    assert [name for name, _ in certify.read("c.json").categories] == ["sex", "dept"]


def test_reading_keywords(run):
    result = certify.partition(certify.read("staff.csv", unit_weights=True), k=2)
    assert certify.check(result, instance="staff.csv", unit_weights=True)
    assert not certify.check(result, instance="staff.csv")
    with pytest.raises(certify.InputError, match="instance: is missing"):
        certify.check(result, unit_weights=True)


@pytest.mark.parametrize("kind", KINDS)
def test_what_is_no_certificate_gets_the_checkers_verdict(run, kind):
    for claim in [], {}, {"k": 2, "parts": 3}, {"k": 2, "parts": [[[]]]}, {"k": [], "sizes": 1}:
        broken = {"format": "certify/1", "kind": kind, "instance": 1, "claim": claim, "proof": {}}
        assert not certify.check(broken, instance="staff.csv")
    assert certify.check(b"[", instance="staff.csv").status == "malformed"
