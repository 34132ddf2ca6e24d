"""The exported file: what is to be read comes first, and the proof is sealed in a module."""

from __future__ import annotations

from certify.exports.coq import library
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


def standalone(theorem: Theorem) -> str:
    """One file that needs only Coq's standard library."""
    read = library.SPECIFICATION, theorem.construction
    imports, proofs = library.inlined(n for n in library.in_order(theorem.needs) if n not in read)
    return "\n".join(
        [
            _PREFACE,
            library.whole(library.SPECIFICATION),
            "(** * The instance *)",
            *([library.whole(theorem.construction)] if theorem.construction else []),
            statement(theorem),
            f"(** * The proof *)\n{imports}Module Proofs.\n",
            proofs,
            "(** The certificate *)",
            evidence(theorem),
            ENDING,
        ]
    )
