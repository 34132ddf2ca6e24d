"""An instance whose solutions are bases, sets or assignments, in the words of ChoiceWords.v."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from certify.answers.certificate import Json
from certify.exports.coq.matroids import Elements, define_matroid
from certify.exports.coq.syntax import Number, annotated, integer, name, rational
from certify.exports.coq.theorem import Theorem


def define_offers(theorem: Theorem, instance: Json) -> None:
    machines, jobs = (
        {given: number for number, given in enumerate(instance[key])}
        for key in ("machines", "jobs")
    )
    edges = annotated(
        (
            f"Edge {machines[e['machine']]} {jobs[e['job']]} "
            + " ".join(map(rational, (e.get("x", 0), e["size"], e.get("cost", 0)))),
            f"{number}: {name(e['machine'])}, {name(e['job'])}",
        )
        for number, e in enumerate(instance["edges"])
    )
    theorem.define("Machine, job, share, size and cost.", "given_edges : list edge", edges)
    theorem.define(
        "The numbers of machines and of jobs. The jobs arrive in the order of their numbers.",
        "instance : offers",
        f"Offers {len(machines)} {len(jobs)} given_edges",
    )


class ChoiceTerms:
    """Each of the terms is defined in the theorem when it is first asked for."""

    def __init__(self, instance: Json, *needs: str) -> None:
        self.instance, self.theorem = instance, Theorem(list(needs))
        self.is_assignment = "jobs" in instance
        if self.is_assignment:
            self.theorem.needs.append("JobChoices")
            define_offers(self.theorem, instance)
            pairs = [f"{edge['machine']}, {edge['job']}" for edge in instance["edges"]]
            self.elements = Elements({"elements": pairs})
            self.allowed, self.noun = "(one_edge_per_job instance)", "assignment"
        elif "matroid" in instance:
            self.theorem.needs.append("BasisChoices")
            self.elements = Elements(instance)
            define_matroid(self.theorem, self.elements, instance["matroid"])
            self.allowed, self.noun = "(basis instance)", "basis"
        else:
            self.elements = Elements(instance)
            self.allowed, self.noun = f"(subset {len(self.elements.names)})", "set"
        self.size = len(self.elements.names)

    @property
    def x(self) -> Sequence[Number] | None:
        """An assignment without edges counts as having one."""
        if not self.is_assignment:
            given: Sequence[Number] | None = self.instance.get("x")
            return given
        edges = self.instance["edges"]
        return None if edges and "x" not in edges[0] else [edge["x"] for edge in edges]

    def define(self, words: str, called: str, values: Iterable[Number]) -> str:
        return self.theorem.define(words, f"{called} : list Q", self.elements.rationals(values))

    @cached_property
    def costs(self) -> str:
        if self.is_assignment:
            return self.theorem.define("The costs.", "given_costs", "map edge_cost given_edges")
        if "costs" not in self.instance:
            return self.theorem.define("Nothing has a cost.", "given_costs : list Q", "[]")
        return self.define("The costs.", "given_costs", self.instance["costs"])

    @cached_property
    def point(self) -> str:
        if self.is_assignment:
            return self.theorem.define("The point x.", "given_point", "map share given_edges")
        return self.define("The point x.", "given_point", self.instance["x"])

    @cached_property
    def weights(self) -> str:
        return self.define("The weights.", "given_weights", self.instance["weights"])

    @cached_property
    def rows(self) -> str:
        if not self.is_assignment:
            body = annotated(map(self._row, self.instance.get("rows", ())))
        else:
            given = self.instance.get("capacities")
            lines = ((rational(given[m]), name(m)) for m in self.instance["machines"] if given)
            body = f"machine_rows instance\n  {annotated(lines)}%Q"
        return self.theorem.define("The rows and their limits.", "given_rows : list limited", body)

    @cached_property
    def measured_rows(self) -> str:
        """The rows or, if there are none, the weights as one."""
        if "rows" in self.instance or "weights" not in self.instance:
            return self.rows
        body = f"[Limited (numbered {self.weights}) None None]"
        return self.theorem.define("The weights are the one row.", "given_rows", body)

    def _row(self, row: Json) -> tuple[str, str]:
        entries = annotated(
            (f"({self.elements.number[element]}, {rational(size)}%Q)", name(element))
            for element, size in row["entries"].items()
        )
        limits = (
            f"(Some {rational(row[k])}%Q)" if k in row else "None" for k in ("lower", "upper")
        )
        return f"Limited\n  {entries} {' '.join(limits)}", f"row {name(row['name'])}"

    def state_chosen(self, chosen: Json | Sequence[str]) -> None:
        """Define `chosen`, and state that it is a solution."""
        if isinstance(chosen, dict):
            at = {(e["job"], e["machine"]): i for i, e in enumerate(self.instance["edges"])}
            edges = (at[pair] for pair in chosen.items())
            members = annotated((str(e), name(self.elements.names[e])) for e in edges)
        else:
            members = self.elements.members(chosen)
        self.theorem.define("The answer.", "chosen : list Z", members)
        words = f"The answer is {'an' if self.is_assignment else 'a'} {self.noun}."
        statement = f"{self.allowed[1:-1]} chosen"
        self.theorem.compute("chosen_allowed", words, statement, f"check_allowed {self.allowed}")

    def state_cost(self, called: str, words: str, choice: str, cost: Number) -> None:
        statement = f"cost_at {self.costs} ({choice}) == {rational(cost)}"
        self.theorem.compute(called, words, statement, "check_cost")

    def multipliers(self, proof: Json) -> str:
        pairs = (f"({integer(k)}, {rational(factor)}%Q)" for k, factor in proof.get("dual", ()))
        return self.theorem.hint("list (Z * Q)", self.theorem.hint_list("Z * Q", pairs))
