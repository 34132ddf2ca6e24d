"""The entry points. Only this file makes a verdict."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Callable

from checkers.catalogue import KINDS
from checkers.display import quoted
from checkers.limits import Limits
from checkers.reading.budget import Budget
from checkers.reading.files import parse, read_file, require_depth, too_deep
from checkers.reading.nodes import Document, Node
from checkers.reading.same_instance import require_same
from checkers.refusals import Malformed, Refusal
from checkers.verdict import Verdict

FORMAT = "certify/1"

Oracle = Callable[[frozenset[str]], bool]
Path = str | os.PathLike[str]


def check(
    certificate: object,
    *,
    instance: object = None,
    oracle: Oracle | None = None,
    limits: Limits | None = None,
) -> Verdict:
    """Check a certificate given as JSON values.

    With `instance`, it must be about that problem. `oracle` is the independence test, on sets of
    names, of a matroid that the certificate cannot hold.
    """
    limits = limits or Limits.from_environment()
    try:
        return _verified(certificate, instance, oracle, limits)
    except Refusal as refusal:
        return _refused(refusal)


def check_bytes(
    content: bytes,
    *,
    instance: bytes | None = None,
    oracle: Oracle | None = None,
    limits: Limits | None = None,
) -> Verdict:
    """`check` for the contents of JSON files."""
    limits = limits or Limits.from_environment()
    try:
        certificate = parse(content, limits, "the file")
        problem = None
        if instance is not None:
            # A file that holds `null` is an instance too, and matches nothing.
            problem = parse(instance, limits, "the instance file", numbers_as_text=True) or {}
        return _verified(certificate, problem, oracle, limits)
    except Refusal as refusal:
        return _refused(refusal)


def check_file(
    path: Path,
    *,
    instance: Path | None = None,
    oracle: Oracle | None = None,
    limits: Limits | None = None,
) -> Verdict:
    """`check` for JSON files."""
    limits = limits or Limits.from_environment()
    try:
        content = read_file(path, limits, "the file")
        problem = None if instance is None else read_file(instance, limits, "the instance file")
    except Refusal as refusal:
        return _refused(refusal)
    return check_bytes(content, instance=problem, oracle=oracle, limits=limits)


def _verified(certificate: object, given: object, oracle: Oracle | None, limits: Limits) -> Verdict:
    root = Node(certificate, limits)
    root.budget = Budget(limits, require_depth(certificate, limits, "the file"))
    if root["format"].text() != FORMAT:
        message = f"this checker reads {FORMAT!r}, found {quoted(root['format'].value)}"
        raise Malformed("unknown-format", root["format"], message)
    root.only("format", "kind", "instance", "claim", "proof")
    kind = root["kind"].choice(*KINDS)
    document = Document(root["instance"], root["claim"], root["proof"], oracle)
    if given is not None:
        require_depth(given, limits, "the instance file")
        require_same(document.instance, given)
    try:
        statements = KINDS[kind](document)
        canonical = json.dumps(document.instance.value, sort_keys=True, separators=(",", ":"))
    except RecursionError:  # matroids inside matroids, under a raised limit on depth
        raise too_deep(limits, "the file") from None
    if given is not None:
        statements.append("The instance is the one that was given.")
    trust = "this checker, Python and gmpy2"
    if document.oracle_used:
        trust += ", and the given oracle, which was relied on to define a matroid"
    digest = hashlib.sha256(canonical.encode()).hexdigest()
    return Verdict("verified", kind, tuple(statements), digest, trust)


def _refused(refusal: Refusal) -> Verdict:
    return Verdict(
        refusal.status, reason=refusal.reason, place=refusal.place, message=refusal.message
    )
