"""The three functions and `python -m checkers`, run in this process."""

import errno
import hashlib
import io
import json
import os
import sys

import pytest

import checkers
from checkers.__main__ import main
from tests.checker.stored import stored
from tests.support import CERTIFICATES, EXAMPLES

GOOD = CERTIFICATES / "partition-k4.json"
INVALID, MALFORMED = (CERTIFICATES / "rejected" / f"{n}.json" for n in ("wrong-ef1", "negative"))


@pytest.fixture
def command(capsys, monkeypatch):
    def run(*arguments):
        with monkeypatch.context() as patch:  # after a failure, `main` replaces the streams
            patch.setattr(sys, "stdout", sys.stdout)
            patch.setattr(sys, "stderr", sys.stderr)
            try:
                code = main(list(map(str, arguments)))
            except SystemExit as stop:
                code = stop.code
        return code, *capsys.readouterr()

    return run


def test_a_verdict_has_its_parts():
    good, bad = checkers.check_file(GOOD), checkers.check_file(INVALID)
    canonical = json.dumps(stored("partition-k4")["instance"], sort_keys=True).replace(" ", "")
    assert good.sha256 == hashlib.sha256(canonical.encode()).hexdigest()
    assert (bool(good), good.ok, good.exit_code, good.kind) == (True, True, 0, "partition")
    assert (bool(bad), bad.ok, bad.exit_code, bad.statements) == (False, False, 1, ())
    assert (bad.status, bad.reason, bad.place) == ("invalid", "wrong-ef1", "claim.ef1")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_every_encoding_of_json_gives_the_same_verdict(encoding):
    assert checkers.check_bytes(GOOD.read_text().encode(encoding)) == checkers.check_file(GOOD)


def test_a_repeated_key_is_named():
    assert checkers.check_bytes(b'{"a": 1, "b": 1, "b": 1}').message == "the key 'b' appears twice"


def test_an_encoded_surrogate_is_no_text():
    content = GOOD.read_bytes().replace(b'"ab"', b'"\xed\xa0\xbd"')
    assert checkers.check_bytes(content).reason == "not-json"


def test_an_oracle_is_asked_and_named_as_trusted(tmp_path):
    data = stored("partition-k4", {"instance.matroid": {"type": "oracle"}})
    (path := tmp_path / "c.json").write_text(json.dumps(data))
    ways = {
        checkers.check: data,
        checkers.check_bytes: path.read_bytes(),
        checkers.check_file: path,
    }
    for check, source in ways.items():
        verdict = check(source, oracle=lambda names: len(names) <= 3)
        assert verdict.trust == (
            "this checker, Python and gmpy2, and the given oracle,"
            " which was relied on to define a matroid"
        )
        apart = check(source, oracle=lambda names: len(names) <= 3 and not {"ac", "ad"} <= names)
        assert apart.reason == "dependent-part"
    assert "oracle" not in checkers.check_file(GOOD, oracle=bool).trust


def test_a_file_that_cannot_be_read(tmp_path):
    assert str(checkers.check_file(tmp_path / "absent")) == (
        "MALFORMED at the file: cannot be read: No such file or directory [unreadable]"
    )
    assert str(checkers.check_file(GOOD, instance=tmp_path)) == (
        "MALFORMED at the instance file: cannot be read: Is a directory [unreadable]"
    )


def test_the_exit_code_is_the_worst_and_refusals_go_to_standard_error(command):
    good, invalid, malformed = (
        f"{path}: {checkers.check_file(path)}\n" for path in (GOOD, INVALID, MALFORMED)
    )
    assert command(GOOD) == (0, good, "")
    assert command(INVALID, GOOD) == (1, good, invalid)
    assert command(GOOD, MALFORMED, INVALID) == (2, good, malformed + invalid)


def test_the_instance_option(command):
    assert "the one that was given" in command(GOOD, "--instance", EXAMPLES / "k4.json")[1]
    code, _, errors = command(GOOD, "--instance", EXAMPLES / "wheel.json")
    assert code == 1 and "[other-instance]" in errors


def test_a_dash_is_standard_input(command):
    kept = os.dup(0)
    with GOOD.open() as file:
        os.dup2(file.fileno(), 0)
    try:
        assert command("-")[1].startswith("-: VERIFIED")
    finally:
        os.dup2(kept, 0)
        os.close(kept)


def test_the_name_of_a_file_cannot_fake_a_verdict(command):
    assert command("a: VERIFIED\n\x1b[8m")[2].startswith(r"'a: VERIFIED\n\x1b[8m': MALFORMED")


def test_a_terminal_without_greek_still_gets_the_verdict(command, monkeypatch):
    monkeypatch.setattr(sys, "stdout", screen := io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert command(CERTIFICATES / "separation.json")[0] == 0
    assert rb"by \u03b3 = " in screen.buffer.getvalue()


def test_limits_come_from_the_environment(command, monkeypatch):
    monkeypatch.setenv("CERTIFY_MAX_COUNT", "1")
    assert "[limit-count]" in command(GOOD)[2]
    monkeypatch.setenv("CERTIFY_MAX_COUNT", "1e9")
    code, _, errors = command(GOOD)
    assert code == 2 and errors.endswith(" CERTIFY_MAX_COUNT must be a whole number, found '1e9'\n")


def test_usage(command, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    assert command()[0] == 2
    assert " ".join(command("--help")[1].split()) == (
        "usage: python -m checkers [-h] [--instance FILE] CERT [CERT ...] Verify certificates."
        " positional arguments: CERT - is standard input options: -h, --help show this help"
        " message and exit --instance FILE the JSON instance they must be about"
    )


class Failing(io.StringIO):
    """Like a buffered stream, it fails only when it is flushed."""

    def __init__(self, error):
        super().__init__()
        self.error = error

    def flush(self):
        raise self.error


@pytest.mark.parametrize(
    ("error", "code", "line"),
    [
        (KeyboardInterrupt(), 4, "interrupted"),
        (MemoryError(), 4, "out of memory"),
        (OSError(errno.ENOSPC, "No space"), 2, "cannot write the verdict: No space"),
        (KeyError(7), 70, "a fault of the checker: KeyError(7)"),
    ],
)
def test_a_failure_is_one_line_and_never_exit_0_or_1(command, monkeypatch, error, code, line):
    monkeypatch.setattr(sys, "stdout", Failing(error))
    assert command(GOOD) == (code, "", f"error: {line}\n")


def test_even_that_line_may_fail(command, monkeypatch):
    monkeypatch.setattr(sys, "stderr", Failing(BrokenPipeError()))
    assert command(INVALID)[0] == 2
