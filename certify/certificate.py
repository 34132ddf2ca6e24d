"""Certificates as the solvers hand them out: plain data that the checker has accepted."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import checkers
from certify.errors import InputError, SolverFault
from certify.files import PathLike, write_atomically

FORMAT = "certify/1"

Json = dict[str, Any]
IndependenceTest = Callable[[frozenset[str]], bool]


@dataclass(frozen=True, repr=False)
class Certificate:
    """A claim about an instance, its proof, and the checker's verdict on them."""

    data: Json
    verdict: checkers.Verdict = field(compare=False)

    @property
    def kind(self) -> str:
        return str(self.data["kind"])

    @property
    def instance(self) -> Json:
        return self._section("instance")

    @property
    def claim(self) -> Json:
        return self._section("claim")

    @property
    def proof(self) -> Json:
        return self._section("proof")

    def _section(self, name: str) -> Json:
        section: Json = self.data[name]
        return section

    def to_text(self) -> str:
        """The file's content. The same certificate always gives the same text."""
        return serialise(self.data)

    def save(self, path: PathLike) -> None:
        """Write the certificate atomically."""
        write_atomically(path, self.to_text())

    def __repr__(self) -> str:
        return f"<Certificate {self.kind}: {self.verdict.status}>"


def serialise(data: Json) -> str:
    """JSON with a line for each field of the first two levels: compact, yet easy to look into."""

    def compact(value: object) -> str:
        return json.dumps(value, separators=(",", ":"))

    def section(value: object) -> str:
        if not isinstance(value, dict) or not value:
            return compact(value)
        lines = (f"  {compact(key)}: {compact(inner)}" for key, inner in value.items())
        return "{\n" + ",\n".join(lines) + "\n }"

    lines = (f" {compact(key)}: {section(value)}" for key, value in data.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def assemble(
    kind: str, instance: Json, claim: Json, proof: Json, *, oracle: IndependenceTest | None = None
) -> Certificate:
    """Put a certificate together and run the checker on it, whatever the verdict."""
    data = {"format": FORMAT, "kind": kind, "instance": instance, "claim": claim, "proof": proof}
    return Certificate(data, checkers.check(data, oracle=oracle))


def issue(
    kind: str, instance: Json, claim: Json, proof: Json, *, oracle: IndependenceTest | None = None
) -> Certificate:
    """A solver's certificate, once the checker has accepted it. Nothing else is ever shown."""
    certificate = assemble(kind, instance, claim, proof, oracle=oracle)
    verdict = certificate.verdict
    if verdict.ok:
        return certificate
    if verdict.reason.startswith("limit-"):
        raise InputError(verdict.place, verdict.message)
    if oracle is not None:
        raise InputError("oracle", f"it does not behave like a matroid ({verdict.message})")
    raise SolverFault(f"the checker refused the solver's answer: {verdict}")
