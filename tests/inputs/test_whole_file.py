"""A reading accounts for every line and column, and its advice has been tried."""

import os
import re
import shlex
from collections import Counter
from pathlib import Path

import pandas as pd
import pytest
from gmpy2 import mpq

import certify
from certify.inputs import load, require_settled_counts
from certify.inputs.advice import in_keywords
from certify.values.errors import InputError
from tests.inputs.ordinary_tables import outcomes

PIECES = "leg,1200,12\nrail,800,8\nslat,450,20\n"
FRIENDS = "name,score,friend,avoid\nAnn,9,Bea,\nBea,8,Ann,\nCal,5,,Dan\nDan,4,,Cal\nEve,1,,\n"


def test_ordinary_tables(tmp_path):
    count = 100 * int(os.environ.get("CERTIFY_FUZZ", 1))
    found = {seed: outcomes(seed, tmp_path) for seed in range(count)}
    assert [seed for seed, own in found.items() if "misread" in own] == []
    assert Counter(own[-1] for own in found.values())["right"] >= 0.97 * count


@pytest.mark.parametrize(
    "saved",
    [
        f"Part,Length (mm),Qty\n{PIECES}",
        f"Part,mm,Amount\n{PIECES}",
        f"Teil,Länge,Stück\n{PIECES}",
        "12 x 1200 mm\n8 x 800 mm\n20 x 450 mm\n",
        "12 x 1200\n8 x 800\n20 x 450\n",
        "1200 × 12\n800 × 8\n450 × 20\n",
        "Cuts:\nleg 12 x 1.2m\n8x800mm rail\n20 @ 45 cm\n",
    ],
)
def test_quantities(reading, saved):
    items = reading(saved)
    assert (items.weights, items.counts) == ([1200, 800, 450], [12, 8, 20])
    assert "copies" in items.notes[0]


@pytest.mark.parametrize(
    ("saved", "answer"),
    [
        (f"part,length,needs\n{PIECES}", {"count_column": "needs"}),
        (f"product,price,quantity\n{PIECES}", {"count_column": "quantity"}),
        (PIECES, {"header": ["name", "weight", "count"]}),
        (PIECES.replace(",", " "), {"header": ["name", "weight", "count"]}),
        ("1200 12\n800 8\n450 20\n", {"header": ["weight", "count"]}),
    ],
)
def test_what_may_be_quantities_is_asked_about(reading, refusal, saved, answer):
    ((option, value),) = answer.items()
    value = value if isinstance(value, str) else ",".join(value)
    assert f"--{option.replace('_', '-')} {value} " in refusal(saved)
    assert reading(saved, **answer).counts == [12, 8, 20]


def test_any_whole_numbers_are_asked_about_before_bins_are_packed(cli):
    Path("t.csv").write_text(f"Jina,Urefu,Idadi\n{PIECES}")
    flags = "schedule", "t.csv", "--weight-column", "Urefu"
    assert cli(*flags, "-m", 2).code == 0
    done = cli(*flags, "--max-load", 2400)
    assert done.code == 2 and "--count-column Idadi" in done.err
    assert cli(*flags, "--max-load", 2400, "--ignore-column", "Idadi").code == 0
    Path("t.csv").write_text(f"Jina,Urefu,Amount\n{PIECES}")
    with pytest.raises(InputError, match="weight_column='Urefu', count_column='Amount'"):
        require_settled_counts(certify.read("t.csv"))


@pytest.mark.parametrize(
    "saved",
    [
        "name,length,qty\n2x4,96,1\n2x6,120,1\n",
        "name,length,width\n2x4,96,4\n2x6,120,6\n",
        "2x4,96\n2x6,120\n",
        "2x4 96\n2x6 120\n",
    ],
)
def test_what_is_no_quantity(reading, saved):
    items = reading(saved)
    assert (items.weights, items.counts, items.unsettled_counts) == ([96, 120], None, None)


@pytest.mark.parametrize("header", ["name,amount,checked in", "name,time (m),visits"])
def test_what_is_no_length(reading, header):
    items = reading(f"{header}\na,3,10\nb,5,7\n")
    assert (items.weights, items.counts) == ([3, 5], None)


def test_the_answers_that_follow(reading):
    assert certify.schedule(reading(f"Part,mm,Amount\n{PIECES}"), max_load=2400).lower_bound == 13
    pupils = reading(f"{FRIENDS}Fay,7,,\n", together_column="friend", apart_column="avoid")
    assert certify.partition(pupils, k=2).lower_bound == 8


def test_two_sides_are_no_quantity(refusal):
    assert "either number may be the quantity" in refusal("600 x 400\n300 x 200\n")


def test_names_of_other_rows_are_asked_about(reading, refusal):
    message = refusal(FRIENDS)
    assert "row 2, column 'friend': 'Bea' names another row" in message
    assert "--with-column friend" in message and "--without-column avoid" in message
    assert not reading(FRIENDS, ignore_columns=["friend", "avoid"]).asks
    assert not reading("name,score,grade\nA,1,B\nB,2,B\nC,3,A\nD,4,A\n").asks
    assert not reading("id,score,level\n1,5,2\n2,6,3\n3,7,2\n4,8,2\n").asks
    assert "names another row" in refusal("id,score,twin\n1,5,3\n2,6,\n3,7,1\n4,8,\n")


def test_together_and_apart_may_name_rows(reading):
    items = reading(FRIENDS, together_column="friend", apart_column="avoid")
    assert (items.together, items.apart) == ((), ())
    assert items.links["with"] == (("friend", [[1], [0], [], [], []]),)
    assert items.links["without"] == (("avoid", [[], [], [3], [2], []]),)
    staff = reading("name,score,boss\nAnn,1,\nBea,2,Ann\nCal,3,Ann\n", apart_column="boss")
    assert staff.apart[0].values == [None, "Ann", "Ann"]
    assert "--without-column boss" in staff.notes[0]


@pytest.mark.parametrize(("yes", "no"), [("yes", "no"), ("TRUE", "FALSE"), ("1", "0"), ("Y", "N")])
def test_no_asks_nothing(reading, yes, no):
    saved = f"name,score,twin\nAnn,9,{yes}\nBea,1,{yes}\nCy,5,{no}\nDan,5,{no}\n"
    assert reading(saved, together_column="twin").together[0].values == [yes, yes, None, None]


@pytest.mark.parametrize(
    ("saved", "options", "names"),
    [
        ("name,2025\nAnn,30\nBob,49\nCy,19\n", {}, "Ann Bob Cy"),
        ("Nimi,2024/25\nAnn,30\nBob,49\nCy,19\n", {}, "Ann Bob Cy"),
        ("Score\n\nNimi,Pisteet\nAnn,30\nBob,49\nCy,19\n", {}, "Ann Bob Cy"),
        ("name,a,c\nA,30,x\nB,49,x\nC,19,\n", {"weight_column": "a"}, "A B C"),
        ("#,pts,notes\n1,30,\n2,49,A\n3,19,\n", {}, "1 2 3"),
        ("id,n,u,v\n34,30,x,x\n54,49,y,y\n47,19,,x\n", {"weight_column": "n"}, "34 54 47"),
    ],
)
def test_odd_headings(reading, saved, options, names):
    items = reading(saved, **options)
    assert (items.elements, items.weights) == (names.split(), [30, 49, 19])


def test_a_first_line_that_may_be_a_header(reading, refusal):
    assert "--header-row 1 reads it as the header" in refusal("Nimi,2025\na,1\nb,2\n")
    assert reading("Ann,2025\nBob,1900\nCy,2300\n").weights == [2025, 1900, 2300]


def test_the_answers_to_a_form(reading):
    saved = (
        "Timestamp,What is your first name?,What is your last name?,When are you busy?\n"
        "2024/01/05 9:00,Ann,Ash,8AM;9AM;10AM\n2024/01/05 9:01,Bo,Birch,8AM;1PM\n"
    )
    items = reading(saved, unit_weights=True)
    assert (items.elements, len(items.table.headings)) == (["Ann Ash", "Bo Birch"], 4)


def grouped(*values):
    return "name,weight,group\n" + "".join(f"i{at},1,{v}\n" for at, v in enumerate(values))


def test_spellings_of_one_gender_are_merged(reading):
    saved = grouped("F", "female", "M", "male", "f")
    assert reading(saved).groups == ["F", "F", "M", "M", "F"]
    assert len(set(reading(saved, similar_names="keep").groups)) == 5


@pytest.mark.parametrize(
    "values", ["Eng Engineering", "Zürich Zurich", "Marketing Marketting", "a A", "S Sales"]
)
def test_other_spellings_are_asked_about(reading, refusal, values):
    saved = grouped(*values.split())
    assert "are nearly the same" in refusal(saved)
    assert reading(saved, similar_names="merge").groups == values.split()[:1] * 2


@pytest.mark.parametrize(
    "values", ["A A+ AB AAA", "M W F", "Niger Nigeria", "A B C absent", "6a 6b"]
)
def test_values_that_only_look_alike(reading, values):
    assert reading(grouped(*values.split())).groups == values.split()


def test_a_word_among_scores_is_a_gap(reading, refusal):
    saved = "name,score\nAnn,70\nBob,absent\nCy,50\nDee,61\n"
    assert "--missing-weight mean" in refusal(saved) and "--skip-row" not in refusal(saved)
    assert reading(saved, missing_weight=60).weights == [70, 60, 50, 61]
    filled = reading(saved, missing_weight="mean")
    assert filled.weights[1] == mpq(181, 3) and "'Bob'" in filled.notes[0]
    assert "Left out: 'Bob' (row 3)." in reading(saved, missing_weight="skip").notes
    assert "Left out: 'Bob' (row 3), 'Cy' (row 4)." in reading(saved, skip_rows=[3, 4]).notes


def test_each_column_has_its_own_mean(reading):
    saved = "name,score,age\nA,3,\nB,NA,30\nC,5,40\n"
    items = reading(saved, weight_column=["score", "age"], missing_weight="mean")
    assert [score.values for score in items.scores] == [[3, 4, 5], [35, 30, 40]]


def test_grades_are_groups(reading, refusal):
    saved = "name,grade\nAnn,A\nBob,C\nCy,B\nDee,A\n"
    assert "--group-column grade" in reading(saved).notes[-1]
    parts = certify.partition(reading(saved, group_column="grade"), k=2).parts
    assert sorted(len({"Ann", "Dee"} & set(part)) for part in parts) == [1, 1]
    message = refusal(saved, weight_column="grade")
    assert "--group-column grade" in message and "--skip-row" not in message


@pytest.mark.parametrize(
    "column", [{"day": pd.date_range("2025-01-01", periods=3)}, {"label": ["a", "b", "c"]}]
)
def test_the_index_names_the_rows_of_a_frame(column):
    frame = pd.DataFrame({**column, "weight": [1, 2, 3]}, index=[7, 8, 9])
    assert load(frame).labels == load(frame.rename_axis("sample")).labels == [7, 8, 9]
    assert load(frame.assign(player=list("xyz"))).labels == list("xyz")


def test_a_frame_needs_no_names_and_no_weights():
    frame = pd.DataFrame({"day": pd.date_range("2025-01-01", periods=4), "f": [0.5, 1.5, 2.5, 4.5]})
    frame = frame.assign(g=frame.f * 3, target=list("abab")).set_axis([5, 6, 7, 8])
    assert load(frame).labels == load(frame, unit_weights=True).labels == [5, 6, 7, 8]


def test_a_first_line_that_may_be_a_count(reading, refusal):
    saved = "4\n10\n20\n30\n40\n"
    assert "line 1: 4 may count the numbers below it; --skip-row 1" in refusal(saved, "t.txt")
    assert reading(saved, "t.txt", skip_rows=[1]).weights == [10, 20, 30, 40]
    assert len(reading(saved, "t.txt", kind="items").weights) == 5


def test_remarks_about_other_rows_are_pointed_out(reading):
    saved = "name,score,notes\nAnn,3,sits best beside Bob\nBob,4,\nCy,5,new in May\n"
    assert "'notes' speaks of other rows, as in row 2" in reading(saved).hints[0]
    assert not reading(saved.replace("beside Bob", "in front")).hints


def test_the_files_of_tests_in_a_table(reading):
    saved = "test,seconds\nt/a.py::x,1\nt/a.py::y,2\nt/b.py::x,3\n"
    assert reading(saved, together_column="file").together[0].values == ["t/a.py"] * 2 + ["t/b.py"]


@pytest.mark.parametrize(
    "saved",
    [
        "name,weight\na,1\na,2\na,3\n",
        "name,weight\na,1\nb,\nc,\n",
        "Jina,Alama\na,x\nb,y\n",
        "1,2\n3,4\n",
        "one,two,w\np,q,1\nq,r,2\nr,p,3\n",
        "Nimi,2025\na,1\nb,2\n",
        "part,length,p,q\na,100,20,3\nb,200,30,4\n",
    ],
)
def test_every_flag_that_is_offered_reads_the_file(cli, refusal, saved):
    Path("t.csv").write_text(saved)
    offers = re.findall(r"(?:; |, |and )((?:--[a-z-]+(?: [\w,]+)? )+)", refusal(saved))
    assert "--skip-row" not in str(offers)
    for offer in offers:
        flags = shlex.split(re.sub(r"(duplicates|weights) \w+", r"\1", offer).replace("VALUE", "1"))
        if "A,B,C" not in offer:
            assert "t.csv:" not in cli("partition", "t.csv", "-k", 2, *flags).err, offer
    assert offers


def test_a_flag_that_is_not_enough_comes_with_the_next_fault(refusal):
    message = refusal("name,weight\na,1\nb,\nTotal,1\n")
    assert "--totals drop" in message and "After that: row 3, column 'weight'" in message


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("--unit-weights makes each 1", "unit_weights=True makes each 1"),
        ("(--skip-row 3)", "(skip_rows=[3])"),
        ("--column cost=NAME names one", "columns={'cost': ...} names one"),
        ("--group-column a --group-column 'b c' does", "group_column=['a', 'b c'] does"),
        ("--header name,weight gives", "header=['name', 'weight'] gives"),
        ("--encoding names another", "encoding names another"),
        ("the cell's '--kind items' and --size", "the cell's '--kind items' and --size"),
    ],
)
def test_flags_as_keywords(flags, keywords):
    assert in_keywords(flags) == keywords


def test_python_is_told_keywords_and_the_command_line_flags(cli):
    Path("t.csv").write_text("name,room\na,1\nb,2\n")
    assert "--unit-weights" in cli("schedule", "t.csv", "-m", 2).err
    with pytest.raises(InputError, match="unit_weights=True") as caught:
        certify.schedule("t.csv", m=2)
    assert "--" not in str(caught.value)


def test_an_instance_without_weights(cli):
    Path("m.json").write_text('{"elements": ["a", "b"], "matroid": {"type": "uniform", "rank": 1}}')
    assert certify.read("m.json", unit_weights=True).weights == [1, 1]
    assert len(certify.partition("m.json", k="least").parts) == 2
