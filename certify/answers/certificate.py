"""Certificates as the solvers hand them out: plain data that the checker has accepted."""

from __future__ import annotations

import json
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, cast

import checkers
from certify.answers.claims import CertificateKind, Claim
from certify.values.errors import InputError, SolverFault, not_a_matroid
from certify.values.files import PathLike, read_bytes, write_atomically
from certify.values.written import Notation, UserTable

FORMAT = "certify/1"
# The one hook upwards: it draws a notebook's picture, and is looked up only when a notebook asks.
PICTURE_HOOK = "certify.reports:for_notebook"

# The checker's reasons for which it did not get as far as JSON values.
_UNPARSED = "not-json", "repeated-key", "bare-number", "limit-depth"

Json = dict[str, Any]
IndependenceTest = Callable[[frozenset[str]], bool]


@dataclass(frozen=True, repr=False)
class Certificate:
    """A claim about an instance, its proof, and the checker's verdict on them.

    `oracle` is the independence test of a matroid that the data cannot hold. The fields after it
    say how the user wrote the instance, and how it was read; they are neither checked nor saved.
    """

    data: Json
    verdict: checkers.Verdict = field(compare=False)
    oracle: IndependenceTest | None = field(default=None, compare=False)
    table: UserTable | None = field(default=None, compare=False)
    notations: Mapping[str, Notation] = field(default_factory=dict, compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    # What the user would call a part that is filled up to a load.
    noun: str = field(default="machine", compare=False)
    # The user's own names for the parts of a given answer, and for those of the best one.
    part_names: tuple[Sequence[str], Sequence[str]] = field(default=((), ()), compare=False)
    # Whether advice names the command line's flags, and not Python's keywords.
    with_flags: bool = field(default=False, compare=False)

    @classmethod
    def of(cls, data: Json, *, oracle: IndependenceTest | None = None) -> Certificate:
        """Run the checker on JSON values, whatever the verdict."""
        return cls(data, checkers.check(data, oracle=oracle), oracle)

    @classmethod
    def load(cls, path: PathLike, *, oracle: IndependenceTest | None = None) -> Certificate:
        """Read and check a file, whatever the verdict. `data` is empty if it holds no object."""
        content = read_bytes(path)
        verdict = checkers.check_bytes(content, oracle=oracle)
        data = None if verdict.reason in _UNPARSED else json.loads(content)
        return cls(data if isinstance(data, dict) else {}, verdict, oracle)

    @property
    def kind(self) -> str:
        return str(self.data["kind"])

    @property
    def instance(self) -> Json:
        return self._section("instance")

    @property
    def claim(self) -> Json:
        return self._section("claim")

    def claim_as(self, fields: type[Claim]) -> Claim:
        """The claim, with one of the types in `claims.py`."""
        if missing := getattr(fields, "__required_keys__") - self.claim.keys():  # noqa: B009
            raise TypeError(f"a claim of the kind {self.kind} has no {min(missing)}")
        return cast(Claim, self.claim)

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
        return f"<Certificate {self.data.get('kind')}: {self.verdict.status}>"

    def _repr_html_(self) -> str:
        return notebook_html(self, str(self.verdict))


def notebook_html(certificate: Certificate, summary: str) -> str:
    """HTML of a few words and the certificate's first picture."""
    return str(pkgutil.resolve_name(PICTURE_HOOK)(certificate, summary))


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
    kind: CertificateKind[Claim],
    instance: Json,
    claim: Claim,
    proof: Json,
    *,
    oracle: IndependenceTest | None = None,
) -> Certificate:
    """Put a certificate together and run the checker on it, whatever the verdict."""
    sections = {"instance": instance, "claim": claim, "proof": proof}
    return Certificate.of({"format": FORMAT, "kind": str(kind), **sections}, oracle=oracle)


def issue(
    kind: CertificateKind[Claim],
    instance: Json,
    claim: Claim,
    proof: Json,
    *,
    oracle: IndependenceTest | None = None,
    **reading: Any,
) -> Certificate:
    """A solver's certificate, once the checker has accepted it. Nothing else is ever shown.

    `reading` has the fields that say how the instance was written, such as `table`.
    """
    certificate = assemble(kind, instance, claim, proof, oracle=oracle)
    verdict = certificate.verdict
    if verdict.ok:
        return replace(certificate, **reading)
    if verdict.reason.startswith("limit-"):
        raise InputError(verdict.place, verdict.message)
    if oracle is not None:
        raise not_a_matroid(verdict.message)
    raise SolverFault(f"the checker refused the solver's answer: {verdict}")
