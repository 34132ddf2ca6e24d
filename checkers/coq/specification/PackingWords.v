(** Disjoint bases, and sets that are independent in two matroids *)
From Certify Require Export MatroidWords WeightWords.
Open Scope Z_scope.

Definition packing (M : matroid) (k : Z) (parts : list (list Z)) : Prop :=
  size parts = k /\ Forall (basis M) parts /\ NoDup (concat parts).
Definition common (M N : matroid) (X : list Z) : Prop := independent_set M X /\ independent_set N X.
