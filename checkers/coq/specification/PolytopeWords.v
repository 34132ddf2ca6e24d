(** Fractional solutions *)
From Certify Require Export MatroidWords.
Open Scope Q_scope.

(* The point is a weighted mean of allowed sets of n elements. *)
Definition mean_of (n : Z) (allowed : list Z -> Prop) (x : list Q) : Prop :=
  size x = n /\ exists mix : list (Q * list Z),
    (forall c B, In (c, B) mix -> 0 <= c /\ allowed B) /\ sum mix fst == 1 /\
    forall e v, In (e, v) (numbered x) -> v == sum mix (fun '(c, B) => c * one_if (member e B)).
Definition in_base_polytope (M : matroid) : list Q -> Prop := mean_of (elements M) (basis M).
