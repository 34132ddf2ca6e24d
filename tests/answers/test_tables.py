"""`--csv`, `labels`, and answers printed whole."""

import csv
import datetime
import json
import os
import socket
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import certify
from certify.values.display import table
from tests.support import CERTIFICATES, EXAMPLES, ROOT

STAFF = """Name,Score,Phone,Note,Balance
=cmd|x,1.5,007,"says ""hi"", twice",-3
+Bea,2.25,0123,@home,-0.5
Zoë,4,456,,7
12,8,789,-2+3,0
Total,15.75,,,
"""
HALVES = "blocks staff.csv --near 6.25 --weight-column Score --totals drop".split()


def rows_of(path, delimiter=","):
    with open(path, encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream, delimiter=delimiter))


def test_the_users_table_comes_back_with_one_more_column(cli):
    Path("staff.csv").write_text(STAFF, encoding="utf-8")
    outcome = cli(*HALVES, "--csv", "out.csv")
    assert "It weighs 6.25," in outcome.out and "The table is in out.csv." in outcome.out
    assert rows_of("out.csv") == [
        ["Name", "Score", "Phone", "Note", "Balance", "chosen"],
        ["'=cmd|x", "1.5", "007", 'says "hi", twice', "-3", "0"],
        ["'+Bea", "2.25", "0123", "'@home", "-0.5", "1"],
        ["Zoë", "4", "456", "", "7", "1"],
        ["12", "8", "789", "'-2+3", "0", "0"],
        ["Total", "15.75", "", "", "", ""],
    ]


def test_a_workbook_has_numbers_as_numbers_and_names_as_text(cli):
    Path("staff.csv").write_text(STAFF, encoding="utf-8")
    assert cli(*HALVES, "--csv", "out.XLSX").code == 0
    with open("out.XLSX", "rb") as stream:
        sheet = openpyxl.load_workbook(stream).active
    assert list(sheet.values)[1::3] == [
        ("=cmd|x", 1.5, "007", 'says "hi", twice', -3, 0),
        ("12", 8, "789", "-2+3", 0, 0),
    ]
    assert {cell.data_type for row in sheet for cell in row} == {"s", "n"}


def test_a_workbooks_own_cells_keep_their_types(cli):
    book = openpyxl.Workbook()
    day = datetime.datetime(2024, 3, 1)
    for row in ["name", "weight", "since", "badge"], ["101", 1.5, day, 7], ["102", 2, day, 8]:
        book.active.append(row)
    book.active["D2"].number_format = "000"
    book.save("in.xlsx")
    assert cli("blocks", "in.xlsx", "--near", 2, "--csv", "out.xlsx").code == 0
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert list(sheet.values)[1:] == [("101", 1.5, day, 7, 0), ("102", 2, day, 8, 1)]
    assert sheet["D2"].number_format == "000"


def test_semicolons_decimal_commas_and_a_taken_heading(tmp_path):
    (given := tmp_path / "in.csv").write_text("name;weight;Chosen\na;1,5;x\nb;2,25;y\n")
    result = certify.blocks(given, near=0)
    result.save_csv(tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().splitlines() == [
        "name;weight;Chosen;chosen 2",
        "a;1,5;x;1",
        "b;2,25;y;0",
    ]
    result.save_csv(tmp_path / "out.tsv")
    assert rows_of(tmp_path / "out.tsv", "\t")[1] == ["a", "1,5", "x", "1"]


def test_labels_have_one_entry_for_each_row(tmp_path):
    (given := tmp_path / "staff.csv").write_text(STAFF, encoding="utf-8")
    result = certify.partition(certify.read(given, weight_column="Score", totals="drop"), k=2)
    *labels, total = result.labels
    names = ["=cmd|x", "+Bea", "Zoë", "12"]
    assert total is None and all(name in result.parts[at - 1] for name, at in zip(names, labels))


def test_labels_go_straight_into_a_data_frame():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"name": list("abcd"), "weight": [1.5, 2.25, 3, 4.1]}, [7, 5, 9, 2])
    result = certify.partition(frame, k=2)
    frame["team"] = result.labels
    assert list(frame.groupby("team")["name"].agg(list)) == result.parts
    assert f"{result.spread:.2f}" == "0.35"


def test_labels_of_assignments_flows_and_exchanges():
    jobs = certify.round(EXAMPLES / "jobs.json")
    assert jobs.labels == [jobs.chosen[job] for job in jobs.certificate.instance["jobs"]]
    shares = certify.round(EXAMPLES / "shares.csv")
    pairs = [row[:2] for row in rows_of(EXAMPLES / "shares.csv")[1:]]
    assert shares.labels == [shares.chosen[job] == machine for machine, job in pairs]
    relaxed = certify.relax(EXAMPLES / "network.json")
    assert relaxed.labels == relaxed.x
    arcs = [{"from": "s", "to": "t", "flow": flow} for flow in (1, 4)]
    assert certify.discrepancy({"source": "s", "arcs": arcs, "demands": {"t": 5}}).labels == [0, 5]
    pair = certify.Uniform("abcde", 2)
    assert certify.gabow(pair, basis="ab", other="cd", entering="d").labels == [1, 2, 2, 1, None]
    moved = certify.exchange(pair, basis="ab", other="cd", subset="abc")
    assert moved.labels == ["D", "B", "D", "B", None]
    with pytest.raises(certify.InputError, match="has no table"):
        _ = certify.membership(EXAMPLES / "rota.json").labels


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("gabow -o out.csv", "--csv out.csv"),
        ("gabow -o out.XLS", "--csv out.xlsx"),
        ("gabow -o out.html", "--report out.html"),
        ("gabow -o out.svg", "certify export"),
        ("separation -o out.csv", "has no table"),
        ("gabow --csv out.ods", ".xlsx gets a workbook"),
        ("gabow --csv - --json", "cannot hold both the table and JSON"),
        ("gabow --csv a.txt --report a.txt", "named twice"),
        ("blocks --csv out.csv", "--near"),
    ],
)
def test_a_mistaken_target_says_what_was_meant(cli, arguments, advice):
    outcome = cli(*arguments.split(), EXAMPLES / "wheel.json")
    assert (outcome.code, os.listdir()) == (2, []) and advice in outcome.err


def test_a_page_straight_from_the_command(cli):
    assert cli("gabow", EXAMPLES / "wheel.json", "--report", "a.html", "-o", "a.json").code == 0
    assert Path("a.html").read_text(encoding="utf-8") == certify.report("a.json").html


@pytest.mark.parametrize(("size", "whole"), [(100, True), (200, False)])
def test_a_small_answer_is_whole_and_a_shortened_one_says_so(cli, size, whole):
    names = [f"element{e}" for e in range(size)]
    matroid = {"type": "uniform", "rank": size // 2}
    Path("m.json").write_text(json.dumps({"elements": names, "matroid": matroid}))
    short, full = cli("gabow", "m.json").out, cli("gabow", "m.json", "--full").out
    assert (short == full, "--full" in short, " more" in short) == (whole, not whole, not whole)
    assert all(name in full for name in names) and max(map(len, full.splitlines())) <= 100


def test_wide_characters_keep_a_table_aligned():
    assert table(["name", "n"], [["山田", "1"], ["e\u0301", "2"]]).splitlines()[1:] == [
        "山田  1",
        "e\u0301     2",
    ]


def test_durations_come_back_as_durations(tmp_path):
    (given := tmp_path / "in.csv").write_text("name,weight\na,1:30\nb,0:45\n")
    summary = certify.blocks(given, near="1h 20m").summary()
    assert "weighs 0:45 and the heaviest 1:30." in summary and "is 0:10 from 1:20;" in summary


def test_a_discrepancy_of_durations_is_a_duration(tmp_path):
    (given := tmp_path / "in.csv").write_text("name,weight,x\na,1:30,0.5\nb,0:45,0.5\n")
    assert "own units, it is 0:22:30." in certify.discrepancy(given).summary()
    with pytest.raises(certify.Impossible, match=r"below 0:50$"):
        certify.discrepancy(given, at_least="50min")


def through_a_socket(arguments, given=b"", **environment):
    ours, theirs = socket.socketpair()
    with ours, ours.makefile("rb") as stream:
        with theirs:
            process = subprocess.Popen(
                [sys.executable, "-m", *map(str, arguments)],
                stdin=theirs,
                stdout=theirs,
                cwd=ROOT,
                env=os.environ | environment,
            )
        ours.sendall(given)
        ours.shutdown(socket.SHUT_WR)
        return stream.read(), process.wait()


def test_standard_streams_may_be_sockets():
    proof = (CERTIFICATES / "exchange.json").read_bytes()
    verdict, code = through_a_socket(["checkers", "-"], proof)
    assert code == 0 and verdict.startswith(b"-: VERIFIED")
    for source, target in ("-", "-"), ("/dev/stdin", "/dev/stdout"):
        arguments = ["certify", "blocks", source, "--near", 1, "--csv", target]
        written, code = through_a_socket(arguments, b"name,weight\na,1\nb,2\n")
        assert code == 0 and written.startswith(b"name,weight,chosen\r\na,1,1\r\n")


def test_an_export_on_standard_output_is_utf_8_whatever_the_terminal():
    proof = certify.partition(certify.Uniform(["Zoë", "山田"], 1), weights=[1, 2], k=2).certificate
    arguments = ["certify", "report", "-", "-o", "-"]
    page, _ = through_a_socket(arguments, proof.to_text().encode(), PYTHONIOENCODING="cp1252")
    assert "山田" in page.decode() and page.decode() == certify.report(proof).html
