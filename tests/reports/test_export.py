"""`certify export`: VIPR, LaTeX and single pictures."""

import shutil
import subprocess
from pathlib import Path

import pytest

import certify
from certify.reports.latex import escaped
from tests.support import CERTIFICATES

FLOW = CERTIFICATES / "discrepancy-flow.json"


def test_latex_has_the_claim_and_the_instance(cli):
    outcome = cli("export", FLOW, "--latex")
    assert outcome.code == 0 and "is exactly 16;" in outcome.out
    assert r"from & to & flow & cost \\" in outcome.out and r"s & x & $10$ & $2$ \\" in outcome.out


def test_latex_lists_every_element_of_a_long_table():
    result = certify.partition(certify.Uniform(range(130), 65), weights=range(130), k=2)
    latex = certify.export(result, latex=True)
    assert all(f"\n{e} & ${e}$ \\\\" in latex for e in range(130))
    assert latex.count(r"\begin{tabular}") == 4 and "uniform of rank 65" in latex


def test_latex_states_nested_matroids():
    latex = certify.export(CERTIFICATES / "matroid-minor.json", latex=True)
    assert "M is a minor of M$'$" in latex and "M$'$ is linear over GF(2)" in latex
    assert r"g & $1$, $1$, $1$ \\" in latex


def test_names_stay_text_in_latex():
    assert escaped(r"\input{x}%$_#") == r"\textbackslash{}input\{x\}\%\$\_\#"
    assert escaped("[a]---b\n") == r"{[}a]-{}-{}-b\textbackslash{}n"


@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="pdflatex is not on PATH")
def test_latex_compiles(tmp_path, hostile):
    fragments = [certify.export(c, latex=True) for c in [*CERTIFICATES.glob("*.json"), *hostile]]
    start, end = r"\documentclass{article}\begin{document}", r"\end{document}"
    (tmp_path / "all.tex").write_text("\n".join([start, *fragments, end]))
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert run.returncode == 0, run.stdout[-1000:]


def test_vipr_and_svg_go_to_files(cli):
    assert cli("export", FLOW, "--vipr", "-o", "p.vipr") == (0, "", "")
    assert "RTP range 16 16" in Path("p.vipr").read_text()
    assert cli("export", FLOW, "--svg", "network", "-o", "p.svg").code == 0
    assert Path("p.svg").read_text().startswith("<svg ")


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ([FLOW], 2, "exactly one of"),
        ([FLOW, "--vipr", "--latex"], 2, "exactly one of"),
        ([FLOW, "--svg", "netwrk"], 2, "did you mean 'network'"),
        ([CERTIFICATES / "exchange.json", "--vipr"], 2, "its kind is 'exchange'"),
        ([CERTIFICATES / "rejected" / "row-holds.json", "--latex"], 1, "row-holds"),
    ],
)
def test_what_cannot_be_exported_writes_nothing(cli, arguments, code, words):
    outcome = cli("export", *arguments, "-o", "out")
    assert (outcome.code, words in outcome.err, Path("out").exists()) == (code, True, False)


@pytest.mark.parametrize(
    ("command", "name", "words"),
    [
        ("export", "Claim.v", "add --coq"),
        ("export", "p.SVG", "add --svg PICTURE"),
        ("report", "p.tex", "export --latex"),
        ("report", "p.csv", "--csv"),
    ],
)
def test_a_name_for_the_output_tells_which_flag_was_meant(cli, command, name, words):
    outcome = cli(command, FLOW, "-o", name)
    assert (outcome.code, words in outcome.err, Path(name).exists()) == (2, True, False)
