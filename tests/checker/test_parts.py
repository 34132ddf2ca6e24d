"""Parts of the checker that no small certificate shows whole, against the specification."""

import pytest
from gmpy2 import mpq

from checkers import Limits
from checkers.display import quoted, shown
from checkers.kinds.cases import families
from checkers.kinds.cases.flows import read_flow
from checkers.kinds.cases.gadgets import SHARES, SIZES
from checkers.kinds.cases.problems import Question, read_assignment
from checkers.kinds.equitable import programs
from checkers.kinds.equitable.splits import Splits
from checkers.proofs.trees.polynomials import K, Polynomial
from checkers.proofs.trees.program import Program
from checkers.reading.instances import MatroidInstance
from checkers.reading.nodes import Document, Node
from checkers.refusals import Invalid
from tests.checker.edges.building import assignment_of, instance_of
from tests.checker.naive.cases import built
from tools.corpus._models import measured, model, rule


@pytest.mark.parametrize(
    ("number", "written"),
    [
        (mpq(-2, 3), "-2/3 (-0.666667)"),
        (mpq(1, 10**4), "0.0001"),
        (mpq(-4817, 100), "-48.17"),
        (mpq(33, 32), "33/32 (1.03125)"),
        (mpq(1, 10**4 + 1), "1/10001"),
        (mpq(10**8 + 1, 10**7), "10.0000001"),
        (mpq(3 * 10**7 + 1, 3 * 10**6), "30000001/3000000 (10)"),
        (mpq(2 * 10**12 - 1, 2), "999999999999.5"),
        (mpq(3 * 10**12 - 1, 3), "2999999999999/3 (999999999999.666667)"),
        (mpq(3 * 10**12 + 1, 3), "3000000000001/3"),
        (10**99, "1" + "0" * 99),
        (-(10**99), "-10000000000...000000000000[100 digits]"),
        (mpq(10**49 + 1, 10**50), f"{10**49 + 1}/100000000000...000000000000[51 digits] (0.1)"),
    ],
)
def test_how_a_number_is_shown(number, written):
    assert shown(number) == written


def test_how_a_value_is_quoted():
    assert list(map(quoted, [[1], {}, "\x1b", 10**59])) == [
        "a list",
        "an object",
        r"'\x1b'",
        str(10**59),
    ]
    assert quoted(10**60) == quoted(10**5000) == "1" + "0" * 56 + "..."


def test_a_total_and_a_load():
    program = Program([1, 5], 9)
    program.add_load({program.add_total({0: 2, 1: -1}): 1}, 7, one_sided=False)
    assert (program.low, program.high) == ([0, 0, 0, -5], [1, 5, 9, 2])
    assert program.rows == [
        ({2: -1}, 0),
        ({0: 2, 1: -1, 3: -1}, 0),
        ({0: -2, 1: 1, 3: 1}, 0),
        ({3: 1, 2: -1}, 7),
        ({3: -1, 2: -1}, -7),
    ]


def test_the_rows_that_number_the_machines():
    jobs = Node(instance_of(3, weights=[1, 3, 2]), Limits())
    splits = Splits(MatroidInstance(Document(jobs, jobs, jobs, None)), 3)
    rows = programs._program(splits, 9, spread=False).rows[1 + 2 * 3 + 3 :]
    assert rows == [
        ({4: 1}, 0),
        ({5: 1, 1: -1}, 0),
        ({3: 1, 1: -1, 2: -1}, 0),
        ({7: 1}, 0),
        ({8: 1, 4: -1}, 0),
        ({6: 1, 4: -1, 5: -1}, 0),
    ]


def test_a_comparison_holds_for_every_k_or_is_refused():
    t = K - 4
    assert t * t + 1 > 0 and not -t > 0 and not Polynomial([]) > 0
    for varying in t, t * t - t + 1, -t + 1:
        with pytest.raises(Invalid):
            varying.__gt__(0)
    assert str(-2 * K * K + K - 3) == "-2k^2 + 1k - 3"


def test_one_job_from_each_gadget_leaves_the_hub_exactly_11k_short():
    falls_short = families._carpool(SHARES, SIZES).overflows
    assert falls_short(1, 11 * K) and not falls_short(1, 11 * K + 1)


def _conjectures(read, instance, chosen, *flags):
    claim = Node({"chosen": chosen}, Limits())
    question = Question(*(flag in flags for flag in Question._fields))
    proof = Node({"totals": [], "sums": [], "lemmas": [], "cases": []}, Limits())
    return read(Document(Node(instance, Limits()), claim, proof, None), question).conjectures


@pytest.mark.parametrize(
    ("cost", "flags", "conjectures"),
    [
        ("0", [], ["morell-skutella"]),
        ("0", ["one_sided"], ["morell-skutella"]),
        ("0", ["keep_cost"], []),
        ("0", ["one_sided", "keep_cost"], ["goemans"]),
        ("-1", ["one_sided", "keep_cost"], []),
    ],
)
def test_which_conjectures_apply_to_a_flow(cost, flags, conjectures):
    arc = {"from": "s", "to": "t", "flow": "1", "cost": cost}
    flow = {"source": "s", "arcs": [arc], "demands": {"t": "1"}}
    assert _conjectures(read_flow, flow, {"t": [0]}, *flags) == conjectures


def test_which_conjectures_apply_to_an_assignment():
    def applying(more, *flags):
        instance = assignment_of(("p", "i", 1, 2), ("q", "i", 0, 2), ("p", "j", 1, 3), *more)
        return _conjectures(read_assignment, instance, {"i": "p", "j": "p"}, *flags)

    carpool, complete = "weighted-carpool", "complete-prefix-assignment"
    assert applying([], "prefix") == [carpool]
    assert applying([("q", "j", 0, 4)], "prefix") == [complete]
    assert applying([("q", "j", 0, 3)], "prefix", "one_sided") == [carpool, complete]
    assert applying([]) == applying([], "prefix", "keep_cost") == []


def test_the_program_of_a_split_is_numbered_as_its_page_says():
    """Choices 0 and 1 are a's copies, 2 and 3 `used`, 4 and 5 `on`; 6 is D, in halves."""
    instance = model([[3]], [{"count": 2, "optional": True}], copies=[[1, 2, 2]])
    instance["rules"] = [rule("all or nothing", 1, least="4", or_zero=True)]
    instance["objectives"] = [measured("load", "greatest", {"column": 1, "constant": "-1/2"})]
    program = built(instance, below=mpq(5), leaders=[0]).program
    assert program.high == [2, 2, 1, 1, 1, 1, 10]
    assert program.rows[1:] == [
        *(({0: 1, 1: 1}, 2), ({0: -1, 1: -1}, -1)),
        *(({0: 1, 2: -2}, 0), ({0: -1, 2: 1}, 0), ({1: 1, 3: -2}, 0), ({1: -1, 3: 1}, 0)),
        *(({0: 6, 6: -1, 2: 12}, 12), ({1: 6, 6: -1, 3: 12}, 12)),
        ({1: 1, 0: -2}, 0),
        *(({0: -1, 4: 2}, 0), ({0: 1, 4: -2}, 0), ({0: -1, 4: 0}, 0)),
        *(({1: -1, 5: 2}, 0), ({1: 1, 5: -2}, 0), ({1: -1, 5: 0}, 0)),
    ]
