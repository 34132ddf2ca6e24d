(** A matroid as the rule of which sets can be a part. *)
From Certify Require Export Answers Matroids.
Open Scope Z_scope.

Definition by_matroid (M : matroid) {Tested : testable M} : decider (independent_set M).
Proof.
  unshelve refine (Decider _ (Freedom (is_independent M) (fun A => Some (rank_of M A)) _ _ _) _).
  - intros X Y Same. rewrite !is_independent_iff. now apply (permuted_set (matroid_laws M)).
  - intros e X. rewrite !is_independent_iff. intro H.
    apply (smaller_set (matroid_laws M) _ _ H); [|now right].
    now destruct H as [[[_ Distinct]%NoDup_cons_iff _] _].
  - intros X A r H%is_independent_iff [= <-]. now apply held_rank.
  - apply is_independent_iff.
Defined.
