"""A matroid as a value of `matroid` in the specification, with the hint that lets Coq test it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from certify.answers.certificate import Json
from certify.exports.coq.primes import lucas_steps
from certify.exports.coq.syntax import Number, annotated, integer, integers, listed, name, rational
from certify.exports.coq.theorem import Theorem
from certify.values.errors import InputError

_NO_GROUP = -1


class Elements:
    """The elements of an instance, numbered in its order."""

    def __init__(self, instance: Json) -> None:
        self.names: list[str] = instance["elements"]
        self.number = {element: number for number, element in enumerate(self.names)}

    def column(self, entries: Iterable[str]) -> str:
        """A list with an entry for each element, beside its number and name."""
        labels = (f"{number}: {name(element)}" for number, element in enumerate(self.names))
        return annotated(zip(entries, labels, strict=True))

    def rationals(self, values: Iterable[Number]) -> str:
        return self.column(map(rational, values)) + "%Q"

    def members(self, members: Iterable[str]) -> str:
        """A set with a line for each member."""
        return annotated((str(self.number[member]), name(member)) for member in members)

    def brief(self, members: Sequence[str]) -> tuple[str, str]:
        """A set on one line, and the words for its comment."""
        return integers(self.number[member] for member in members), ", ".join(map(name, members))

    def hint(self, theorem: Theorem, members: Iterable[str]) -> str:
        """Define a set among the hints, and give its name."""
        numbers = (str(self.number[member]) for member in members)
        return theorem.hint("list Z", theorem.hint_list("Z", numbers))


class _Writer:
    """Writes one matroid. A method gives its term, its file, and the lemma that yields a tester."""

    def __init__(self, theorem: Theorem, elements: Elements, given: Json, called: str) -> None:
        self.theorem, self.elements, self.given, self.called = theorem, elements, given, called
        self.size = len(elements.names)

    def write(self, words: str) -> str:
        """Define the matroid, and give the name of its hint."""
        if self.given["type"] == "oracle":
            raise InputError("--coq", "Coq cannot run the Python function of an `oracle` matroid")
        term, file, lemma = _TYPES[self.given["type"]](self)
        self.theorem.needs += ["Matroids", file]
        self.theorem.define(words, f"{self.called} : matroid", term)
        return self.theorem.hint_by(f"testable {self.called}", lemma)

    def _part(self, words: str, suffix: str, type_: str, body: str) -> str:
        return self.theorem.define(words, f"{self.called}_{suffix} : {type_}", body)

    def _inner(self, elements: Elements, given: Json, suffix: str = "of") -> tuple[str, str]:
        called = f"{self.called}_{suffix}"
        writer = _Writer(self.theorem, elements, given, called)
        return called, writer.write(f"A matroid from which {self.called} is made.")

    def uniform(self) -> tuple[str, str, str]:
        return f"uniform {self.size} {integer(self.given['rank'])}", "Uniform", "uniform_testable"

    def capacities(self) -> tuple[str, str, str]:
        def line(group: Json) -> tuple[str, str]:
            members, words = self.elements.brief(group["elements"])
            title = f"{name(group['name'])}: " if "name" in group else ""
            return f"({members}, {integer(group['capacity'])})", title + words

        lines = annotated(map(line, self.given["groups"]))
        groups = self._part("Members and capacity.", "groups", "list (list Z * Z)", lines)
        return f"capacities {self.size} {groups}", "Capacities", "capacities_testable"

    def quota(self) -> tuple[str, str, str]:
        groups = self.given["groups"]
        group_of = {member: g for g, group in enumerate(groups) for member in group["elements"]}
        if len(group_of) < sum(len(group["elements"]) for group in groups):
            raise InputError("instance.matroid.groups", "an element is listed twice")
        numbers = (integer(group_of.get(element, _NO_GROUP)) for element in self.elements.names)
        homes = self._part(
            "Each element's group.", "groups", "list Z", self.elements.column(numbers)
        )
        lines = annotated(
            (
                f"({integer(group['minimum'])}, {integer(group['maximum'])})",
                f"group {g}" + (f": {name(group['name'])}" if "name" in group else ""),
            )
            for g, group in enumerate(groups)
        )
        limits = self._part("Minimum and maximum.", "limits", "list (Z * Z)", lines)
        return f"quota {integer(self.given['rank'])} {homes} {limits}", "Quotas", "quota_testable"

    def graphic(self) -> tuple[str, str, str]:
        edges = self.given["edges"]
        at = _numbers(edges)
        lines = annotated(
            (f"({at[u]}, {at[v]})", f"{e}: {name(element)}, from {name(u)} to {name(v)}")
            for e, (element, (u, v)) in enumerate(zip(self.elements.names, edges, strict=True))
        )
        ends = self._part("Each edge's ends.", "ends", "list (Z * Z)", lines)
        return f"graphic {ends}", "Forests", "graphic_testable"

    def linear(self) -> tuple[str, str, str]:
        field, words = self.given["field"], "Each element's column."
        if field == "Q":
            lines = self.elements.column(listed(map(rational, c)) for c in self.given["columns"])
            columns = self._part(words, "columns", "list (list Q)", f"{lines}%Q")
            return f"linear_over_Q {columns}", "Rationals", "rational_testable"
        lines = self.elements.column(map(integers, self.given["columns"]))
        columns = self._part(words, "columns", "list (list Z)", lines)
        steps = listed(f"({p}, {a}, {integers(qs)})" for p, a, qs in lucas_steps(field))
        return f"linear_modulo {integer(field)} {columns}", "Primes", f"modular_testable {steps}"

    def transversal(self) -> tuple[str, str, str]:
        given = self.given["neighbours"]
        at = _numbers(given)
        lines = annotated(
            (
                integers(at[v] for v in near),
                f"{e}: {name(element)}, to {', '.join(map(name, near))}",
            )
            for e, (element, near) in enumerate(zip(self.elements.names, given, strict=True))
        )
        near = self._part("Each element's neighbours.", "neighbours", "list (list Z)", lines)
        return f"transversal {near}", "Transversals", "transversal_testable"

    def listed(self) -> tuple[str, str, str]:
        which = self.given["type"]
        lines = annotated(map(self.elements.brief, self.given[which]))
        sets = self._part(f"The {which}.", which, "list (list Z)", lines)
        return f"with_{which} {self.size} {sets}", "Listed", f"{which}_testable"

    def dual(self) -> tuple[str, str, str]:
        inner, hint = self._inner(self.elements, self.given["of"])
        return f"dual {inner}", "Derived", f"@dual_testable {inner} {hint}"

    def truncation(self) -> tuple[str, str, str]:
        inner, hint = self._inner(self.elements, self.given["of"])
        term = f"truncation {inner} {integer(self.given['rank'])}"
        return term, "Uniform", f"@truncation_testable {inner} {hint}"

    def minor(self) -> tuple[str, str, str]:
        whole = Elements(self.given)
        inner, hint = self._inner(whole, self.given["of"])
        kept, contracted = (
            self._part(f"What is {which} of {inner}.", which, "list Z", whole.members(members))
            for which, members in (
                ("kept", self.elements.names),
                ("contracted", self.given["contract"]),
            )
        )
        return f"minor {inner} {kept} {contracted}", "Derived", f"@minor_testable {inner} {hint}"

    def sum(self) -> tuple[str, str, str]:
        lines, hints = [], []
        for number, summand in enumerate(self.given["summands"]):
            inner, hint = self._inner(Elements(summand), summand["matroid"], str(number))
            members, words = self.elements.brief(summand["elements"])
            lines.append((f"({members}, {inner})", words))
            hints.append(f"Summand {members} {inner} {hint}")
        term = f"direct_sum {self.size}\n  {annotated(lines)}"
        return term, "DirectSums", f"sum_testable {self.size} {listed(hints)}"


_TYPES: dict[str, Callable[[_Writer], tuple[str, str, str]]] = {
    "uniform": _Writer.uniform,
    "partition": _Writer.capacities,
    "laminar": _Writer.capacities,
    "quota": _Writer.quota,
    "graphic": _Writer.graphic,
    "linear": _Writer.linear,
    "transversal": _Writer.transversal,
    "bases": _Writer.listed,
    "circuits": _Writer.listed,
    "dual": _Writer.dual,
    "truncation": _Writer.truncation,
    "minor": _Writer.minor,
    "sum": _Writer.sum,
}


def _numbers(lists: Iterable[Iterable[str]]) -> dict[str, int]:
    return {v: i for i, v in enumerate(dict.fromkeys(v for names in lists for v in names))}


def define_matroid(
    theorem: Theorem, elements: Elements, matroid: Json, called: str = "instance"
) -> None:
    """Define the matroid under this name. Coq then finds its tester wherever a lemma needs one."""
    hint = _Writer(theorem, elements, matroid, called).write("The matroid.")
    theorem.hints.append(f"#[local] Existing Instance {hint}.")


def with_matroid(instance: Json, *needs: str) -> tuple[Theorem, Elements]:
    """A theorem whose instance so far is the matroid."""
    theorem, elements = Theorem(list(needs)), Elements(instance)
    define_matroid(theorem, elements, instance["matroid"])
    return theorem, elements


def rank_function(instance: Json) -> Callable[[Iterable[str]], int]:
    """For figures that the verdict gives and the certificate does not. Coq checks them."""
    from certify.inputs import matroid_problem

    matroid = matroid_problem({key: instance[key] for key in ("elements", "matroid")}).matroid
    assert matroid is not None
    number = Elements(instance).number
    return lambda members: len(matroid.greedy(number[member] for member in members))
