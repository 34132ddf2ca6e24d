"""What an exported file holds besides the library."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from certify.exports.coq.syntax import LONGEST_LIST, Number, comment, definition, listed, rational


@dataclass(frozen=True)
class Fact:
    """One part of the claim. Later proofs may cite it by `name`."""

    name: str
    words: str
    statement: str
    tactic: str


@dataclass
class Theorem:
    """`instance` and the statements of `facts` are for the reader; `hints` are for the proofs.

    `needs` names the library's files that the proofs use. They bring the specification with them.
    """

    needs: list[str]
    instance: list[str] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)

    def define(self, words: str, header: str, body: str) -> str:
        """Add to the instance, and give the name of what is defined."""
        self.instance.append(f"{comment(words)}\n{definition(header, body)}")
        return header.split()[0]

    def state(self, name: str, words: str, statement: str, tactic: str) -> None:
        self.facts.append(Fact(name, words, statement, tactic))

    def compute(self, name: str, words: str, statement: str, lemma: str) -> None:
        """State what follows by `lemma` from a test that the kernel runs."""
        self.state(name, words, statement, f"eapply ({lemma}); by_computation")

    def check(self, name: str, words: str, comparisons: str) -> None:
        """State equations and inequalities, of rationals unless they say otherwise."""
        self.state(name, words, f"({comparisons})%Q", "by_comparison")

    def hint_rationals(self, values: Iterable[Number]) -> str:
        return self.hint("list Q", self.hint_list("Q", (f"{rational(v)}%Q" for v in values)))

    def hint(self, type_: str, body: str) -> str:
        """Define a value, and give its name."""
        name = f"hint_{len(self.hints)}"
        self.hints.append(f"Definition {name} : {type_} := {body}.")
        return name

    def hint_by(self, type_: str, lemma: str) -> str:
        """Define a value that `lemma` gives if a test passes, and give its name."""
        name = f"hint_{len(self.hints)}"
        proof = f"Proof. apply ({lemma}); by_computation. Defined."
        self.hints.append(f"Definition {name} : {type_}.\n{proof}")
        return name

    def hint_list(self, type_: str, items: Iterable[str]) -> str:
        """A term for a list. A long one goes into many definitions, which Coq reads faster."""
        entries = list(items)
        if len(entries) <= LONGEST_LIST:
            return listed(entries)
        runs = (entries[i : i + LONGEST_LIST] for i in range(0, len(entries), LONGEST_LIST))
        names = [self.hint(f"list ({type_})", listed(run)) for run in runs]
        return f"(concat {self.hint_list(f'list ({type_})', names)})"
