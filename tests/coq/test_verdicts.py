"""The theorem states all that the verdict does: each sentence has its facts, with its figures."""

import json
import re

import pytest
from gmpy2 import mpq

import checkers
from certify.exports.coq import document
from tests.coq.prover import THOROUGH, covered
from tests.support import CERTIFICATES

# A phrase of a verdict, and the facts that state it. A fact's name is a pattern.
STATED_BY = {
    r"The least \w+ of any": "least_discrepancy",
    "its ratio to the largest size": "ratio_given",
    "x lies in the base polytope": "valid_instance",
    "This refutes": "not_morell_skutella|not_goemans|not_weighted_carpool",
    "For every integer k": "valid_instance|valid_member lower_bound largest_given|largest_member",
    "So the constant of": "constant",
    "ln 2, which exceeds": "digits",
    "are split into": "parts_split",
    "No fewer": "fewest_parts|lower_bound",
    "Every part is a basis": "parts_bases",
    "differ by at most one": "parts_split",
    "part meets the groups' minimums": "parts_minimums",
    "The spread of the loads": "spread_given parts_equitable near_average",
    "No spread is below|That spread is optimal": "lower_bound",
    "The parts are EF1": "parts_ef1",
    "The parts are not EF1": "parts_not_ef1",
    "The makespan on": "makespan_given lower_bound",
    "No partition into": "no_partition obstacle_size obstacle_rank",
    "The jobs fit on": "parts_split loads_fit",
    r"At least \d+ are needed": "fewest_parts|lower_bound",
    "No machine of load": "no_packing job_weight",
    r"^The \w+ keeps the": "chosen_allowed limits_kept value_given",
    "among all that keep them": "lower_bound",
    "Every cost is 0": "all_free",
    r"^No \w+ keeps the": "none_keeps",
    "disjoint bas.s of size": "parts_pack rank_given rest_left rest_size",
    r"There are no \d+ disjoint bases": "no_packing each_needs scarce_size",
    "no choice of as many disjoint bases": "cost_given lower_bound",
    "have the spread": "loads_given parts_equitable",
    "is independent in both matroids": "chosen_common size_given",
    "No such set is larger": "none_larger_or_better",
    "is heavier": "weight_given none_better|none_larger_or_better",
    "is cheaper": "cost_given none_better|none_larger_or_better",
    "is a fractional": "point_inside",
    "meets every row|equals the instance's x in every row": "limits_kept",
    "and no other such costs less": "cost_given lower_bound",
    "not even a fractional one": "none_keeps",
    "x is outside the polytope": "point_outside value_given each_holds obstacle_size",
    "x was first moved": "snap_given",
    "differs from x in|misses the limits of": "chosen_allowed discrepancy_given within_bound",
    "and x costs": "cost_given fractional_cost",
    "meets the limits exactly": "cost_given lower_bound",
    "goes to the multiple": "table_rounded",
    "The total, ": "table_rounded total_given exact_total total_nearest",
    "every row and column is kept": "lines_change",
    "they change as little as can be": "least_changes",
    "The changes add up to": "cells_change least_changes",
    "There is a tie": "tie_given",
    "The lightest block": "weights_met weight_range",
    "The claim lists": "weights_met gap_given",
    "and there is no other": "no_others",
    "The largest gap|less than Theorem 2": "weights_rise gap_given",
    "x is in the base polytopes": "point_inside point_inside_dual target_given",
    "The chosen block": "chosen_block weight_given distance_given",
    "at most half the largest weight": "within_half",
    "less than Corollary 4": "beyond_half",
    "No block is nearer": "no_block_nearer",
    "of which every block holds": "value_given each_holds obstacle_size",
    "x is not in both base polytopes": "point_outside",
    r"The matroid has \d+ block": "light_count heavy_count weights_met none_within",
    "Weights between 0 and 1": "gamma_met gamma_best gamma_small",
    "stay bases when": "both_are_bases bases_disjoint bases_stay within_bases",
    "Of those, only": "one_outside within_bases",
    "have a serial|are the same set": "is_serial leaving_begins entering_begins swap_count",
    "have no serial": "both_are_bases none_is_serial",
    r"^The (certificate's own )?answer puts": "own_valid own_places model_size",
    "^The given answer puts": "given_faults given_places model_size",
    "^It breaks|more fault": "given_faults",
    r"^It has \S+ in": "own_value_.|given_value_.",
    "[Nn]o valid answer|So it is optimal": "lower_bound_.",
    "The given answer is optimal": "given_faults given_value_. lower_bound_.",
    "A better answer exists": "own_valid own_value_. given_value_.",
    "^No split of the": "no_split model_size",
    "Everyone is in one of|Each part's size is|People with the same": "teams_given team_count",
    "A part's count of each": "misses_given",
    "have all of their counts nearer": "least_worst_miss",
    "Around the parts' shares": "spreads_given",
    "Relative to each column's": "spread_given",
    "gives for the totals alone": "within_bound",
    "No parts that keep all": "lower_bound",
    "keep these people together": "no_teams_exist team_count",
}
# Traces, where an instance comes from, and what a claim does not say.
NO_CLAIM = re.compile(
    "trace|The exchange sequence|The instance is that of|play no part in this|says nothing of"
    "|need not meet a quota's minimums"
)
# Names, decimal digits, the paper's numbering, and counts of the instance or of the proof's cases.
NO_FIGURE = re.compile(
    r"'.*?'(?!s)|\{.*?\}|\(-?[\d.]+\)|(Theorem|Lemma|Corollary|Proposition|Conjecture) \d+"
    r"|(The|of) \d+ elements?(?= are split|\.$)|\d+ (row|capacit|number|exact share|case|block)"
    r"|between 0 and 1|0/1 vector|ln 2|… \+ 1/\(2k\)"
    r"|(?<=^It breaks ).*|\d+ more faults?"
)


def figures(text):
    plain = re.sub(r" # |/\((?=\d+k\))", "/", text)
    return set(map(mpq, re.findall(r"(?<![\w.])\d+(?:[./]\d+)?", plain)))


def faults(data, theorem):
    facts = {fact.name: fact.statement for fact in theorem.facts}
    asked = r"part_count := \d+|proportions := \[.*?\]"
    request = "".join(re.findall(asked, document.statement(theorem)))
    for sentence in checkers.check(data).statements:
        named = [names for phrase, names in STATED_BY.items() if re.search(phrase, sentence)]
        needed = [[f for f in facts if re.fullmatch(own, f)] for own in " ".join(named).split()]
        if not named and NO_CLAIM.search(sentence):
            continue
        stated = " ".join([request, *(facts[name] for names in needed for name in names)])
        if not (named and all(needed) and figures(NO_FIGURE.sub("", sentence)) <= figures(stated)):
            yield sentence


@pytest.fixture(scope="module")
def certificates():
    paths = (
        p for p in CERTIFICATES.glob("*.json") if p.stat().st_size < (9e4 if THOROUGH else 900)
    )
    return {path.stem: json.loads(path.read_text()) for path in sorted(paths)}


def test_each_sentence_of_a_verdict_is_in_the_theorem(certificates):
    theorems = covered(certificates)
    assert len(theorems) > 40
    assert [(key, s) for key in theorems for s in faults(certificates[key], theorems[key])] == []


def test_a_missing_fact_or_figure_is_noticed(certificates):
    data = certificates["partition-k4"]
    for name in "parts_bases", "near_average":
        [theorem] = covered({0: data}).values()
        theorem.facts = [fact for fact in theorem.facts if fact.name != name]
        assert len(list(faults(data, theorem))) == 1
    theorem.check("near_average", "", "0 <= 1")
    assert len(list(faults(data, theorem))) == 1
