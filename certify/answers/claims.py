"""The claim of each kind of certificate, as types that mypy checks. docs/format/ has the meanings.

`issue` pairs a kind with its type when a solver writes a claim, and `Certificate.claim_as` gives
the type back to whoever reads one. A test holds these types against every stored certificate.
"""

from collections.abc import Mapping
from typing import Any, Generic, Literal, NotRequired, TypedDict, TypeVar

# An exact rational, such as "7/2".
Number = str
Names = list[str]
# The elements of a basis, or each job's machine, or each demand's path.
Choice = Any

Claim = TypeVar("Claim", bound=Mapping[str, object])


class CertificateKind(str, Generic[Claim]):
    """The name of a kind of certificate. To mypy, it also names the type of the claim."""


# Splits


class PartsFields(TypedDict):
    parts: list[Names]
    kinds: list[int]
    copies: NotRequired[list[list[int]]]
    repeats: NotRequired[list[int]]


class GivenFields(PartsFields):
    values: list[Number]
    faults: list[list[Any]]


class SplitClaim(TypedDict, total=False):
    """An audit that found no valid answer has only the fields from `given` on."""

    parts: list[Names]
    kinds: list[int]
    copies: list[list[int]]
    repeats: list[int]
    values: list[Number]
    lower_bounds: list[Number]
    given: GivenFields
    objective: int
    value: Number
    lower_bound: Number


class NoSplitClaim(TypedDict):
    rules: list[int]


class LoadsFields(TypedDict):
    """What the claims about parts that are alike have in common."""

    parts: list[Names]
    loads: list[Number]
    spread: Number
    ef1: NotRequired[bool]
    minimums: NotRequired[bool]


class ProvedFields(TypedDict, total=False):
    fewest: bool
    lower_bound: Number


class PartitionClaim(LoadsFields, ProvedFields):
    k: int
    bases: bool
    even: bool


class MachinesFields(LoadsFields):
    m: int
    makespan: Number


class ScheduleClaim(MachinesFields):
    lower_bound: Number


class BinPackingClaim(MachinesFields):
    max_load: Number
    lower_bound: int


class NoPartitionClaim(TypedDict):
    k: int
    bases: bool
    rank: int
    violated_set: NotRequired[Names]


class NoBinPackingClaim(TypedDict):
    max_load: Number
    job: str


class TeamSizesFields(TypedDict):
    k: int
    sizes: NotRequired[list[Number]]
    shares: NotRequired[list[Number]]


class GuaranteeFields(TypedDict, total=False):
    bound: Number


class TeamsClaim(TeamSizesFields, GuaranteeFields):
    parts: list[Names]
    misses: list[Number]
    loads: list[Number]
    spreads: list[Number]
    spread: Number
    lower_bound: Number


class NoTeamsClaim(TeamSizesFields):
    people: Names


class NoSolutionClaim(TypedDict):
    objective: str


class ChosenFields(TypedDict):
    chosen: Choice


class OptimumClaim(NoSolutionClaim, ChosenFields):
    cost: Number
    lower_bound: Number


SPLIT = CertificateKind[SplitClaim]("split")
NO_SPLIT = CertificateKind[NoSplitClaim]("no-split")
PARTITION = CertificateKind[PartitionClaim]("partition")
SCHEDULE = CertificateKind[ScheduleClaim]("schedule")
EXACT_SCHEDULE = CertificateKind[ScheduleClaim]("exact-schedule")
BIN_PACKING = CertificateKind[BinPackingClaim]("bin-packing")
NO_PARTITION = CertificateKind[NoPartitionClaim]("no-partition")
NO_BIN_PACKING = CertificateKind[NoBinPackingClaim]("no-bin-packing")
TEAMS = CertificateKind[TeamsClaim]("teams")
NO_TEAMS = CertificateKind[NoTeamsClaim]("no-teams")
OPTIMUM = CertificateKind[OptimumClaim]("optimum")
NO_SOLUTION = CertificateKind[NoSolutionClaim]("no-solution")


# Rounding


class SnapFields(TypedDict):
    x: list[list[Any]]
    distance: Number


class RoundedFields(ChosenFields):
    """What a rounding and a discrepancy have in common."""

    prefix: bool


class RoundingClaim(RoundedFields):
    method: str
    cost: Number
    fractional_cost: NotRequired[Number]
    lower_bound: NotRequired[Number]
    discrepancy: Number
    bound: Number
    snap: NotRequired[SnapFields]


class RoundedNumbersClaim(TypedDict):
    in_proportion: NotRequired[bool]
    step: Number
    rounded: list[list[Number]]
    total: Number
    distance: Number


class InsidePolytopeClaim(TypedDict):
    inside: Literal[True]


class OutsidePolytopeClaim(TypedDict):
    violated_set: NotRequired[Names]
    short_set: NotRequired[Names]
    value: Number
    limit: Number


class LpOptimumClaim(TypedDict):
    x: list[Number]
    cost: Number


class InfeasibleLimitsClaim(TypedDict):
    margin: Number


ROUNDING = CertificateKind[RoundingClaim]("rounding")
ROUNDED_NUMBERS = CertificateKind[RoundedNumbersClaim]("rounded-numbers")
INSIDE_POLYTOPE = CertificateKind[InsidePolytopeClaim]("inside-polytope")
OUTSIDE_POLYTOPE = CertificateKind[OutsidePolytopeClaim]("outside-polytope")
LP_OPTIMUM = CertificateKind[LpOptimumClaim]("lp-optimum")
INFEASIBLE_LIMITS = CertificateKind[InfeasibleLimitsClaim]("infeasible-limits")


# Discrepancy


class MemberFields(TypedDict, total=False):
    family: str
    k: int


class AttainedFields(TypedDict, total=False):
    value: Number
    ratio: Number


class DiscrepancyClaim(MemberFields, AttainedFields, RoundedFields):
    one_sided: bool
    keep_cost: bool
    lower_bound: Number
    upper_bound: Number
    largest: Number
    refutes: Names


class FamilyClaim(TypedDict):
    """Each list is a constant and a factor of k."""

    from_k: int
    lower_bound: list[Number]
    largest: list[Number]
    refutes: Names


class FamilyLimitClaim(TypedDict):
    from_k: int
    base: Number
    shortfall: Number
    harmonic: bool


DISCREPANCY = CertificateKind[DiscrepancyClaim]("discrepancy")
FAMILY = CertificateKind[FamilyClaim]("family")
FAMILY_LIMIT = CertificateKind[FamilyLimitClaim]("family-limit")


# Packing


class MeasuredFields(TypedDict, total=False):
    loads: list[Number]
    spread: Number
    cost: Number


class PackingClaim(MeasuredFields):
    k: int
    most: bool
    parts: list[Names]
    left_over: Names


class NoPackingClaim(TypedDict):
    k: int
    needed: int
    violated_set: Names


class IntersectionClaim(ChosenFields):
    weight: Number
    largest: bool
    cost: NotRequired[Number]


PACKING = CertificateKind[PackingClaim]("packing")
NO_PACKING = CertificateKind[NoPackingClaim]("no-packing")
INTERSECTION = CertificateKind[IntersectionClaim]("intersection")


# Blocks


class BlocksClaim(TypedDict):
    all: bool
    weights: list[Number]
    largest_gap: Number
    largest_weight: Number
    complete: bool
    near: NotRequired[str]
    target: NotRequired[Number]
    chosen: NotRequired[Names]
    weight: NotRequired[Number]
    distance: NotRequired[Number]


class OutsideBlocksClaim(TypedDict):
    violated_set: Names
    value: Number
    least: Number
    most: Number


class SeparationClaim(TypedDict):
    split: Number
    below: Number
    above: Number
    gamma: Number
    u: list[Number]


class TwoBasesFields(TypedDict):
    basis: Names
    other: Names


class ExchangeClaim(TwoBasesFields):
    subset: Names
    exchanged: Names
    element: str


class FirstSwapsFields(TwoBasesFields):
    leaving: Names
    entering: Names


class SerialExchangeClaim(FirstSwapsFields):
    exchanges: list[Names]


class NoSerialExchangeClaim(FirstSwapsFields):
    exists: Literal[False]


BLOCKS = CertificateKind[BlocksClaim]("blocks")
OUTSIDE_BLOCKS = CertificateKind[OutsideBlocksClaim]("outside-blocks")
SEPARATION = CertificateKind[SeparationClaim]("separation")
EXCHANGE = CertificateKind[ExchangeClaim]("exchange")
SERIAL_EXCHANGE = CertificateKind[SerialExchangeClaim]("serial-exchange")
NO_SERIAL_EXCHANGE = CertificateKind[NoSerialExchangeClaim]("no-serial-exchange")
