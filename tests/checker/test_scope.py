"""A verdict names a theorem only as far as the certificate has shown it."""

import pytest

import certify
import checkers
from tests.checker.edges.building import certificate, claiming, instance_of
from tests.checker.stored import stored
from tests.support import EXAMPLES
from tools.corpus import altered

UNSHOWN = "its start is not shown to be in the polytope"
PARALLEL = {"type": "graphic", "edges": [["u", "v"], ["u", "v"]]}
ONE_OF_AB = {"type": "partition", "groups": [{"elements": ["a", "b"], "capacity": 1}]}


def rounding(instance, chosen="a", discrepancy="0", **proof):
    claim = {"prefix": False, "method": "degree-bounded", "chosen": list(chosen), "bound": "2"}
    claim |= {"cost": "0", "fractional_cost": "0", "discrepancy": discrepancy}
    return checkers.check(certificate("rounding", instance, claim, **proof))


def promise(verdict):
    return verdict.statements[0].rpartition(" (")[2].removesuffix(").")


@pytest.mark.parametrize(
    ("x", "discrepancy", "inside"),
    [
        (["1/2", "1/2"], "0", True),
        (["201/2", "-199/2"], "0", False),
        (["1/4", "1/4"], "1/2", False),
        (["3/4", "3/4"], "1/2", False),
    ],
)
def test_a_theorem_needs_x_in_the_polytope(x, discrepancy, inside):
    said = promise(rounding(instance_of(1, weights=[1, 1], x=x), discrepancy=discrepancy))
    assert said == ("Theorem 10 allows 2" if inside else f"the method's bound is 2; {UNSHOWN}")


def test_the_right_total_does_not_excuse_an_overfull_group():
    instance = instance_of(weights=[1, 1, 1], x=["3/4", "3/4", "1/2"]) | {"matroid": ONE_OF_AB}
    assert promise(rounding(instance, "ac")).endswith(UNSHOWN)


def test_other_matroids_need_a_proof_of_membership():
    instance = instance_of(weights=[1, 1], x=["1/2", "1/2"]) | {"matroid": PARALLEL}
    proof = certify.membership(instance).certificate.proof
    assert promise(rounding(instance)).endswith(UNSHOWN)
    assert promise(rounding(instance, **proof)) == "Theorem 10 allows 2"
    assert rounding(instance | {"x": ["2", "-1"]}, **proof).status == "invalid"
    del instance["matroid"]
    assert rounding(instance, **proof).reason == "unknown-field"


@pytest.mark.parametrize(
    ("rank", "method", "cost", "said"),
    [
        (1, "theorem-14", 0, "certify's own bound, adapted from Theorem 14, is 6"),
        (1, "theorem-16", 0, "Theorem 16 allows 1"),
        (None, "theorem-16", 0, "certify's own bound, adapted from Theorem 16, is 1"),
        (None, "theorem-10", 0, "certify's own bound, adapted from Theorem 10, is 2"),
        (None, "theorem-9", 0, "Theorem 9 allows 1"),
        (1, "proposition-15", 1, "Proposition 15 allows 1"),
        (1, "proposition-15", -1, "certify's own bound, adapted from Proposition 15, is 1"),
    ],
)
def test_our_own_bounds_are_not_called_the_papers(rank, method, cost, said):
    instance = instance_of(rank, weights=[1, 1], x=["1/2", "1/2"], costs=[cost, 0])
    assert promise(certify.round(instance, method=method).verdict) == said


def test_a_weaker_family_is_less_than_the_theorem():
    genuine = stored("morell-skutella-all-k")
    assert not any("less than" in said for said in checkers.check(genuine).statements)
    said = checkers.check(claiming(genuine, lower_bound=["1", "8"])).statements
    assert said[1] == "This is less than Theorem 17, whose bound is 9k - 3."


def test_one_member_says_how_much_of_the_theorem_it_proves():
    def member(data):
        return checkers.check(data).statements[1].removeprefix("The instance is that of Theorem 17")

    genuine = stored("morell-skutella-4")
    weaker = {
        key: value for key, value in genuine["claim"].items() if key not in ("value", "ratio")
    }
    weaker |= {"lower_bound": "65/2"}
    assert member(genuine) == " with k = 4."
    assert member(altered(genuine, "claim", weaker)) == (
        " with k = 4, but less is proved than the theorem's bound of 33."
    )
    assert member(certify.family("morell-skutella", k=1).certificate.data) == (
        " with k = 1; the theorem itself is for k ≥ 4."
    )


def test_only_a_refutation_of_every_beginning_speaks_for_all():
    """No matroid is known to have no serial exchange, so this function is not a matroid."""
    sides = {"basis": ["a", "b"], "other": ["c", "d"], "entering": [], "exists": False}
    instance = {"elements": list("abcd"), "matroid": {"type": "oracle"}}

    def said(leaving, branches):
        claim, cases = sides | {"leaving": leaving}, [["basis"] * branches]
        data = certificate("no-serial-exchange", instance, claim, cases=cases)
        verdict = checkers.check(data, oracle=lambda s: s <= {"a", "b"} or s <= {"c", "d"})
        assert "relied on to define a matroid" in verdict.trust
        return verdict.statements

    assert said([], 4) == (
        "The bases B = {'a', 'b'} and D = {'c', 'd'} have no serial symmetric exchange:"
        " every order of swaps breaks a basis (1 case).",
    )
    assert said(["a"], 2)[1] == "This says nothing of other beginnings, or of Gabow's conjecture."


def test_equal_bases_have_nothing_to_exchange():
    tree = ["ab", "ac", "ad"]
    verdict = certify.gabow(EXAMPLES / "k4.json", basis=tree, other=tree).verdict
    assert "are the same set, so there is nothing to exchange" in str(verdict)


def test_a_discrepancy_says_that_capacities_play_no_part():
    drivers = certify.read(EXAMPLES / "drivers.json").to_json()
    limited = drivers | {"capacities": dict.fromkeys(drivers["machines"], 1)}
    assert "play no part" in str(certify.discrepancy(limited).verdict)
    assert "play no part" not in str(certify.discrepancy(drivers).verdict)


def test_parts_of_unequal_size_are_not_numbered_as_if_alike():
    # Only the first person alone, in the second part, gives the least spread.
    result = certify.partition([9, 20, 1, 1], sizes=[3, 1], exact=True)
    assert result.parts[1] == [0] and result.spread == result.lower_bound > 0
    assert "cases" in str(result.certificate.proof)
