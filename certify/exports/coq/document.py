"""The exported file: what is to be read comes first, and the proof is sealed in a module."""

from __future__ import annotations

from certify.exports.coq import library, specification
from certify.exports.coq.syntax import comment
from certify.exports.coq.theorem import Theorem

_PREFACE = """\
(* A theorem exported by certify. Check it with `coqc` (Coq 8.16, standard library only), which must
   succeed and print "Closed under the global context". Read down to `Definition claim`, and the
   last three lines. The module between them is the proof, and Coq's kernel checks it. *)
"""

# The module is never imported, so nothing in it can change the meaning of `claim`.
ENDING = """\
End Proofs.
Theorem certified : claim. Proof. exact Proofs.claim_holds. Qed.
Print Assumptions certified.
"""


def statement(theorem: Theorem) -> str:
    """The instance and the claim."""
    facts = (f"{comment(fact.words, 2)}\n  ({fact.statement})" for fact in theorem.facts)
    claim = "(** * The claim *)\nDefinition claim : Prop :=\n" + " /\\\n".join(facts) + ".\n"
    return "\n\n".join(["Open Scope Z_scope.", *theorem.instance, claim])


def evidence(theorem: Theorem) -> str:
    """The proof of the claim from the library."""
    lemmas = [
        f"Lemma {fact.name} : {fact.statement}.\nProof. {fact.tactic}. Qed."
        for fact in theorem.facts
    ]
    *earlier, last = (fact.name for fact in theorem.facts)
    together = "".join(f"(conj {name} " for name in earlier) + last + ")" * len(earlier)
    ending = f"Definition claim_holds : claim := {together}.\n"
    return "\n".join(["Open Scope Z_scope.", *theorem.hints, *lemmas, ending])


def _divided(theorem: Theorem) -> tuple[str, str]:
    """The specification that the claim uses, and the rest of it that the proofs need."""
    files = [n for n in library.in_order(theorem.needs) if library.is_specification(n)]
    used, others = map(specification.written, specification.divided(files, statement(theorem)))
    return f"(** * The specification *)\n{library.standard_imports(files)}{used}", others


def words_of(theorem: Theorem) -> str:
    """The specification, as far as the claim uses it."""
    return _divided(theorem)[0]


def standalone(theorem: Theorem) -> str:
    """One file that needs only Coq's standard library."""
    proofs = [n for n in library.in_order(theorem.needs) if not library.is_specification(n)]
    used, others = _divided(theorem)
    return "\n".join(
        [
            _PREFACE,
            used,
            "(** * The instance *)",
            statement(theorem),
            f"(** * The proof *)\n{library.standard_imports(proofs)}Module Proofs.",
            others,
            *map(library.body, proofs),
            "(** The certificate *)",
            evidence(theorem),
            ENDING,
        ]
    )
