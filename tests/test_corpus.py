"""certificates/ is all verified, and certificates/rejected/ has a forgery for every refusal."""

import ast
import json

import pytest

import checkers
from checkers.kernel import KINDS
from tests.support import CERTIFICATES, ROOT
from tools.corpus.__main__ import AREAS, build

GENUINE = sorted(p for p in CERTIFICATES.rglob("*.json") if p.parent.name != "rejected")
FORGED = sorted((CERTIFICATES / "rejected").glob("*.json"))

# These depend on more than a file's content, and have tests of their own.
BEYOND_A_FILE = {"unreadable", "limit-bytes", "other-instance"}


def reasons_in_source():
    """Each reason code in the checker, with its status. A shared rule is passed its code."""
    reasons = {}
    for path in (ROOT / "checkers").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            match node:
                case ast.Call(
                    ast.Name("Invalid" | "Malformed" as status), [ast.Constant(code), *_]
                ):
                    reasons[code] = status.lower()
                case ast.keyword(str(name), ast.Constant(code)) if name.endswith("reason"):
                    reasons[code] = "invalid"
    return reasons


REASONS = reasons_in_source()


def reason_of(path):
    return path.name.split(".")[0]


@pytest.mark.parametrize("path", GENUINE, ids=lambda path: path.stem)
def test_every_certificate_is_verified(path):
    verdict = checkers.check_file(path)
    assert verdict.ok, str(verdict)


@pytest.mark.parametrize("path", FORGED, ids=lambda path: path.stem)
def test_a_forgery_is_refused_for_its_own_reason(path):
    verdict = checkers.check_file(path)
    assert (verdict.reason, verdict.status) == (reason_of(path), REASONS[reason_of(path)])


def test_every_reason_has_a_forgery():
    assert set(REASONS) - BEYOND_A_FILE == set(map(reason_of, FORGED))


def test_every_reason_is_in_the_specification():
    pages = "".join(page.read_text() for page in (ROOT / "docs" / "format").glob("*.md"))
    assert [reason for reason in REASONS if f"`{reason}`" not in pages] == []


def test_every_kind_has_an_example():
    assert {json.loads(path.read_bytes())["kind"] for path in GENUINE} == set(KINDS)


def test_one_command_builds_these_files():
    """Not byte for byte: another release of HiGHS may guide a search to another proof."""
    files = build(AREAS)
    assert {CERTIFICATES / path for path in files} == {*GENUINE, *FORGED}
    for path, content in files.items():
        if content == (CERTIFICATES / path).read_bytes():
            continue  # the tests above check this very file
        expected = reason_of(path) if path.parent.name == "rejected" else ""
        assert checkers.check_bytes(content).reason == expected, path
