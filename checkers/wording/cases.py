"""Least discrepancies and the families for all k, in words."""

from __future__ import annotations

from gmpy2 import mpq

from checkers.display import fraction, shown
from checkers.kinds.cases.gadgets import BOUNDS, THEOREMS
from checkers.kinds.cases.limit_families import COSTLY_LADDER, LADDERS, TRAPS
from checkers.kinds.cases.problems import Problem
from checkers.proofs.trees.polynomials import FIRST_K, Polynomial
from checkers.reading.instances import limited_rows
from checkers.reading.nodes import Node
from checkers.wording.common import figure

_CONJECTURES = {
    "morell-skutella": "the Morell–Skutella conjecture",
    "goemans": "Goemans' cost conjecture",
    "weighted-carpool": "the weighted carpool conjecture",
    "complete-prefix-assignment": "the conjecture of Liu and Reis on complete prefix assignments",
}
_SUBJECTS = {
    "morell-skutella": "unsplittable flow is off on some arc",
    "carpool": "assignment is off on some prefix of a machine",
}
# What is off in a member of each family, and the conjecture whose constant that bounds.
_LIMITS = {
    TRAPS: ("assignment is off on some prefix of a machine", "1 (prefix assignments)"),
    LADDERS: ("basis is off on some prefix", "5 (prefix bases)"),
    COSTLY_LADDER: (
        "basis of no greater cost is off on some prefix",
        "6 (prefix bases with costs)",
    ),
}
_BELOW_LN_2 = mpq(693, 1000)


def say_discrepancy(claim: Node, problem: Problem) -> list[str]:
    upper = figure(claim["upper_bound"])
    bounds = f"at least {figure(claim['lower_bound'])} and at most {upper}"
    if "value" in claim:
        ratio = fraction(claim["ratio"].rational())
        bounds = f"exactly {upper}; its ratio to the largest size is {ratio}"
    measure = "excess" if claim["one_sided"].value else "discrepancy"
    among = " of no greater cost" if claim["keep_cost"].value else ""
    scope = f"prefixes of {problem.measured}" if claim["prefix"].value else problem.measured
    said = [f"The least {measure} of any {problem.noun}{among}, over {scope}, is {bounds}."]
    if problem.instance and problem.instance.matroid:
        said.append("x lies in the base polytope.")
    if problem.instance and limited_rows(problem.instance):
        said.append("The instance's capacities or limits on rows play no part in this.")
    if "family" in claim:
        said.append(_member(claim))
    return said + _refutations(claim)


def _member(claim: Node) -> str:
    family, k = claim["family"].value, claim["k"].value
    if family in _LIMITS:
        return f"The instance is that of the family {family} with k = {k}."
    member, bound = f"The instance is that of {THEOREMS[family]} with k = {k}", BOUNDS[family].at(k)
    if k < FIRST_K:
        return f"{member}; the theorem itself is for k ≥ {FIRST_K}."
    if claim["lower_bound"].rational() < bound:
        return f"{member}, but less is proved than the theorem's bound of {bound}."
    return f"{member}."


def say_family(claim: Node, found: tuple[str, Polynomial, Polynomial]) -> list[str]:
    family, bound, largest = found
    theorem, surplus = THEOREMS[family], bound - BOUNDS[family]
    said = [
        f"For every integer k ≥ {FIRST_K}, the instance of {theorem} is valid, and "
        f"every {_SUBJECTS[family]} by at least {bound}, which exceeds d_max = {largest}."
    ]
    if min(surplus.at(FIRST_K), surplus.at(1) - surplus.at(0)) < 0:  # it is linear
        said.append(f"This is less than {theorem}, whose bound is {BOUNDS[family]}.")
    return said + _refutations(claim)


def say_family_limit(claim: Node, family: str) -> list[str]:
    subject, conjecture = _LIMITS[family]
    base, shortfall = claim["base"].rational(), claim["shortfall"].rational()
    under = "k" if shortfall.denominator == 1 else f"({shown(shortfall.denominator)}k)"
    limit = fraction(base)
    bound = (
        f"{shown(base)} {'+' if shortfall < 0 else '−'} {shown(abs(shortfall.numerator))}/{under}"
    )
    if family == TRAPS:
        bound += " + 1/(k + 1) + … + 1/(2k)"
        limit += f" + ln 2, which exceeds {shown(base + _BELOW_LN_2)}"
    return [
        f"For every integer k ≥ {claim['from_k'].value}, the instance of the family {family} is "
        f"valid, its largest size is 1, and every {subject} by at least {bound}.",
        f"So the constant of Conjecture {conjecture} is at least {limit}.",
    ]


def _refutations(claim: Node) -> list[str]:
    return [f"This refutes {_CONJECTURES[name]}." for name in claim["refutes"].value]
