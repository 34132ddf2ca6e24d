"""The least discrepancy of a basis or, without a matroid, of any set of the elements."""

from __future__ import annotations

from collections.abc import Iterator

from certify.exports.coq.kinds.discrepancy import state_largest, state_least
from certify.exports.coq.matroids import Elements, define_matroid
from certify.exports.coq.syntax import annotated, integer, name, rational
from certify.exports.coq.theorem import Theorem
from certify.exports.coq.trees import refutation
from certify.ground.certificate import Json


def _measured(instance: Json, claim: Json, elements: Elements) -> str:
    if "weights" in instance and (claim["prefix"] or "rows" not in instance):
        return f"[ numbered\n  {elements.rationals(instance['weights'])} ]"
    return annotated(
        (
            annotated(
                (f"({elements.number[element]}, {rational(size)}%Q)", name(element))
                for element, size in row["entries"].items()
            ),
            f"row {name(row['name'])}",
        )
        for row in instance["rows"]
    )


def _steps_to_bases(instance: Json, elements: Elements) -> Iterator[Json]:
    """A mean of bases in the certificate's form, for an x whose proof there is of another form."""
    from certify.problems.rounding import membership

    before: set[int] = set()
    for weight, basis in membership({k: instance[k] for k in ("elements", "matroid", "x")}).bases:
        after = {elements.number[str(member)] for member in basis}
        yield {"weight": weight, "remove": sorted(before - after), "add": sorted(after - before)}
        before = after


def _state_inside(theorem: Theorem, instance: Json, elements: Elements, proof: Json) -> None:
    def step(given: Json) -> str:
        changes = (theorem.hint_list("Z", map(integer, given[key])) for key in ("remove", "add"))
        return theorem.hint(type_, f"({rational(given['weight'])}%Q, {', '.join(changes)})")

    type_ = "Q * list Z * list Z"
    steps = proof["bases"] if "bases" in proof else _steps_to_bases(instance, elements)
    theorem.compute(
        "valid_instance",
        "The point is a weighted mean of bases.",
        "in_base_polytope instance given_point",
        f"mean_of_bases {theorem.hint_list(type_, map(step, steps))}",
    )


def basis(instance: Json, claim: Json, proof: Json) -> Theorem:
    theorem, elements = Theorem(["Bases" if "matroid" in instance else "Sets"]), Elements(instance)
    costs = elements.rationals(instance["costs"]) if claim["keep_cost"] else "[]"
    theorem.define("The point x.", "given_point : list Q", elements.rationals(instance["x"]))
    theorem.define("The costs, if they are to be kept.", "given_costs : list Q", costs)
    rows = _measured(instance, claim, elements)
    theorem.define("What is measured.", "given_rows : list (list (Z * Q))", rows)
    best, tree = elements.hint(theorem, claim["chosen"]), refutation(theorem, proof)
    if "matroid" in instance:
        define_matroid(theorem, elements, instance["matroid"])
        _state_inside(theorem, instance, elements, proof["membership"])
        ranked = theorem.hint_list("list Z", (elements.hint(theorem, A) for _, A in proof["ranks"]))
        allowed, noun, lemma = (
            "basis instance",
            "basis",
            f"check_basis_sound {best} {ranked} {tree}",
        )
    else:
        words, statement = "The point is in the unit cube.", "Forall (fun v => 0 <= v <= 1)%Q"
        theorem.compute("valid_instance", words, f"{statement} given_point", "check_shares")
        allowed, noun, lemma = (
            f"subset {len(elements.names)}",
            "set",
            f"check_any_set {best} {tree}",
        )
    least = f"least_set_discrepancy ({allowed}) (Fractional given_point given_costs given_rows)"
    state_least(theorem, claim, least, noun, lemma)
    state_largest(theorem, claim, "greatest (map snd (concat given_rows))", "size")
    return theorem
