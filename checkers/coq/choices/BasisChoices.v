(** The bases of a matroid as the allowed sets. *)
From Certify Require Export Choices Greedy.
Open Scope Z_scope.

Lemma basis_counts M {Tested : testable M} G k X :
  In (G, k) [(range (elements M), full_rank M)] -> basis M X -> held X G = k.
Proof. intros [[= <- <-]|[]] HX. rewrite <- (basis_size M X HX). apply total_members, HX. Qed.

#[global] Instance bases_searchable M {Tested : testable M} : searchable (basis M) :=
  Build_searchable _ (elements M) _ _ _ (fun X H => proj1 H) (is_basis_sound M)
                   (cheapest_basis_sound M) (basis_counts M).
