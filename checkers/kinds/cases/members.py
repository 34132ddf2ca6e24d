"""A claim that an instance is a certain member of a family."""

from __future__ import annotations

from checkers.kinds.cases import gadgets, limit_families
from checkers.kinds.cases.problems import Problem
from checkers.reading.nodes import Document
from checkers.refusals import Invalid


def require_member(document: Document, problem: Problem) -> None:
    """A member is built only if the instance is large enough to be it."""
    family = document.claim["family"].choice(*gadgets.THEOREMS, *limit_families.FAMILIES)
    k = document.claim["k"].count(1)
    if family in gadgets.THEOREMS:
        member = gadgets.member(family, k) if k < len(problem.lines) else None
    else:
        member = limit_families.member(family, k, len(problem.most))
    if document.instance.value != member:
        name = gadgets.THEOREMS.get(family, f"the family {family}")
        message = f"this instance is not that of {name} with k = {k}"
        raise Invalid("other-member", document.instance, message)
