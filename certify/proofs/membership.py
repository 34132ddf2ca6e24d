"""That a point lies in a base polytope, as certificates write it."""

from collections.abc import Iterator

from gmpy2 import mpq

from certify.answers.certificate import Json
from certify.engines.lp.membership import MeanOfBases, Orientations
from certify.values.numbers import text


def membership_json(proof: MeanOfBases | Orientations) -> Json:
    def amount(units: int) -> str:
        return text(mpq(units, proof.scale))

    if isinstance(proof, Orientations):
        return {
            "arrivals": [
                {"vertex": vertex, "shifts": [[e, amount(units)] for e, units in shifts]}
                for vertex, shifts in proof.shifts
            ]
        }
    return {
        "bases": [
            {"weight": amount(weight), "remove": sorted(remove), "add": sorted(add)}
            for weight, remove, add in proof.steps
        ]
    }


def combination(proof: Json) -> Iterator[tuple[mpq, list[int]]]:
    """Each weight and basis of a proof that lists bases by their differences."""
    basis: set[int] = set()
    for step in proof["bases"]:
        basis.difference_update(step["remove"])
        basis.update(step["add"])
        yield mpq(step["weight"]), sorted(basis)
