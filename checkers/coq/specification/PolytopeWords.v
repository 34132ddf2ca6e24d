(** The base polytope of a matroid. *)
From Certify Require Export MatroidWords.
Open Scope Q_scope.

(* The point is a weighted mean of bases. *)
Definition in_base_polytope (M : matroid) (x : list Q) : Prop :=
  size x = elements M /\ exists mix : list (Q * list Z),
    (forall c B, In (c, B) mix -> 0 <= c /\ basis M B) /\ sum mix fst == 1 /\
    forall e v, In (e, v) (numbered x) -> v == sum mix (fun '(c, B) => c * one_if (member e B)).
