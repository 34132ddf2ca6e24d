"""The conjectures that have a ratio: what each asks, how it is proved, and what counts for it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from gmpy2 import mpq

import checkers
from certify.answers import claims
from certify.answers.certificate import Certificate, Json
from certify.hunting import multi_row
from certify.hunting.constructions.gadget_copies import Amplified, recognised
from certify.hunting.shapes.assignments import AssignmentShape
from certify.hunting.shapes.base import Hypotheses, WholeShape
from certify.hunting.shapes.bases import BasisShape
from certify.hunting.shapes.flow_moves import FlowShape
from certify.hunting.shapes.partitions import PartitionShape
from certify.inputs import Loaded, from_json
from certify.models.instances import AssignmentInstance, FlowInstance, ItemList, MatroidInstance
from certify.problems.discrepancies import discrepancy
from certify.values.budget import INTERRUPTED, Budget
from certify.values.display import counted
from certify.values.errors import InputError, LimitReached

_FLAGS = "prefix", "one_sided", "keep_cost"


class Interrupted(LimitReached):
    """Ctrl-C came during a proof. It ends the whole hunt, and not only that proof."""

    def __init__(self, message: str = "interrupted") -> None:
        super().__init__(message)


def size_of(instance: Loaded) -> int:
    if isinstance(instance, FlowInstance):
        return len(instance.demands)
    if isinstance(instance, AssignmentInstance):
        return len(instance.jobs)
    return len(instance.elements)


class Record(NamedTuple):
    """An instance whose ratio was checked in this process. If not `exact`, it is at least that.

    `amplified` is the gadget and the copies that it consists of, if it does.
    """

    ratio: mpq
    exact: bool
    instance: Loaded
    certificate: Certificate
    amplified: Amplified | None = None

    @property
    def size(self) -> int:
        return size_of(self.instance)

    @property
    def parts(self) -> str:
        """The size in words."""
        nouns: dict[type, str] = {FlowInstance: "terminal", AssignmentInstance: "job"}
        return counted(self.size, nouns.get(type(self.instance), "element"))

    def to_json(self) -> Json:
        assert not isinstance(self.instance, ItemList)
        return self.instance.to_json()


@dataclass(frozen=True)
class Conjecture:
    """`measure` says in words what the ratio is."""

    name: str
    shape: type[WholeShape]
    rules: Hypotheses
    measure: str

    @property
    def has_gadgets(self) -> bool:
        """Where costs must be kept, they already do a hub's work in a single copy."""
        return self.shape in (FlowShape, AssignmentShape) and not self.rules.keep_cost

    def prove(self, instance: Loaded, budget: Budget) -> Certificate:
        """The least discrepancy of an instance that fits, or bounds on it if time runs out."""
        flags: dict[str, Any] = {flag: getattr(self.rules, flag) for flag in _FLAGS}
        result = discrepancy(instance, time_limit=budget.remaining(), **flags)
        if result.stopped == INTERRUPTED:
            raise Interrupted
        return result.certificate

    def admit(self, data: Any) -> Record | None:
        """What a certificate from anywhere proves about this very conjecture, if anything."""
        verdict = checkers.check(data)
        if not verdict or verdict.kind != "discrepancy":
            return None
        if any(data["claim"][flag] != getattr(self.rules, flag) for flag in _FLAGS):
            return None
        try:
            return self._record(Certificate(data, verdict))
        except InputError:
            return None

    def _record(self, certificate: Certificate) -> Record | None:
        instance, claim = (
            from_json(certificate.instance),
            certificate.claim_as(claims.DiscrepancyClaim),
        )
        self.shape.require_fit(self.rules, instance)
        ratio = mpq(claim["lower_bound"]) / mpq(claim["largest"])
        amplified = recognised(instance) if self.has_gadgets else None
        return Record(ratio, "value" in claim, instance, certificate, amplified)


class MultiRow(Conjecture):
    """Its certificates are about the guarded copies of an instance: see `multi_row`."""

    def prove(self, instance: Loaded, budget: Budget) -> Certificate:
        assert isinstance(instance, MatroidInstance)
        guard = multi_row.largest_entry(instance)
        while True:
            certificate = super().prove(multi_row.guarded(instance, self.rules.k, guard), budget)
            if (
                mpq(certificate.claim_as(claims.DiscrepancyClaim)["lower_bound"]) < guard
                or budget.expired()
            ):
                return certificate
            guard *= 2

    def _record(self, certificate: Certificate) -> Record | None:
        found, claim = (
            multi_row.unguarded(from_json(certificate.instance)),
            certificate.claim_as(claims.DiscrepancyClaim),
        )
        if found is None or found[1] != self.rules.k:
            return None
        instance, _, guard = found
        self.shape.require_fit(self.rules, instance)
        value = mpq(claim["lower_bound"])
        exact = "value" in claim and value < guard
        return Record(value / multi_row.largest_entry(instance), exact, instance, certificate)


CONJECTURES = {
    conjecture.name: conjecture
    for conjecture in (
        Conjecture(
            "goemans",
            FlowShape,
            Hypotheses(one_sided=True, keep_cost=True),
            "the least excess on an arc at no greater cost, over the largest demand",
        ),
        Conjecture(
            "morell-skutella",
            FlowShape,
            Hypotheses(),
            "the least discrepancy on an arc, over the largest demand",
        ),
        Conjecture(
            "carpool",
            AssignmentShape,
            Hypotheses(prefix=True, one_size_per_job=True),
            "the least discrepancy on a prefix of a machine, over the largest job",
        ),
        Conjecture(
            "prefix-gap",
            AssignmentShape,
            Hypotheses(prefix=True),
            "the least discrepancy on a prefix of a machine, over the largest size",
        ),
        Conjecture(
            "prefix-bases",
            BasisShape,
            Hypotheses(prefix=True),
            "the least discrepancy on a prefix, over the largest weight",
        ),
        Conjecture(
            "prefix-bases-cost",
            BasisShape,
            Hypotheses(prefix=True, keep_cost=True),
            "the least discrepancy on a prefix at no greater cost, over the largest weight",
        ),
        MultiRow(
            "multi-row",
            PartitionShape,
            Hypotheses(),
            "the least discrepancy of a row in a partition into bases, over the largest entry",
        ),
    )
}
