(** Exchanges between two bases *)
From Certify Require Export MatroidWords.
Open Scope Z_scope.

(* The elements that are in B or in X, but not in both. *)
Definition toggled (M : matroid) (B X : list Z) : list Z :=
  filter (fun e => xorb (member e B) (member e X)) (range (elements M)).
(* B and D are bases once the elements X have changed sides. *)
Definition stay_bases (M : matroid) (B D X : list Z) : Prop :=
  basis M (toggled M B X) /\ basis M (toggled M D X).
(* The elements that are only in B leave it in one order, those only in D enter it in another,
   and both stay bases after each swap. *)
Definition serial_exchange (M : matroid) (B D leaving entering : list Z) : Prop :=
  Permutation leaving (without B D) /\ Permutation entering (without D B) /\
  forall i, stay_bases M B D (firstn i leaving ++ firstn i entering).
Definition begins_with (first l : list Z) : Prop := exists rest, l = first ++ rest.
