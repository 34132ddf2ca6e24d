(** Splits into independent sets, which may be empty. A schedule is a split among machines. *)
From Certify Require Export MatroidWords.
Open Scope Z_scope.

Definition quotas (M : matroid) : list (Z * (Z * Z)) :=
  match rule M with Quota _ limits => numbered limits | _ => [] end.
(* Each element is in one part. With [even], the parts' sizes differ by at most one, and so do
   their counts from each quota's group. With [minimums], every part has each group's minimum. *)
Record request := Request { part_count : Z; even : bool; minimums : bool }.
Definition is_split (M : matroid) (r : request) (parts : list (list Z)) : Prop :=
  size parts = part_count r /\ Permutation (concat parts) (range (elements M)) /\
  Forall (independent M) parts /\
  (even r = true -> forall X Y, In X parts -> In Y parts -> size X <= size Y + 1 /\
     forall g lo hi, In (g, (lo, hi)) (quotas M) -> from_group M g X <= from_group M g Y + 1) /\
  (minimums r = true -> forall X g lo hi, In X parts -> In (g, (lo, hi)) (quotas M) ->
     lo <= from_group M g X).
Open Scope Q_scope.
Definition valid_weights (M : matroid) (w : list Q) : Prop :=
  size w = elements M /\ Forall (Qle 0) w.
Definition weight (w : list Q) (X : list Z) : Q := sum X (lookup 0 w).
Definition makespan (loads : list Q) : Q := greatest loads.
Definition spread (loads : list Q) : Q := greatest loads - smallest loads.
(* No part, without its heaviest element, outweighs another. *)
Definition ef1 (w : list Q) (parts : list (list Z)) : Prop := forall X Y,
  In X parts -> In Y parts -> weight w X - greatest (map (lookup 0 w) X) <= weight w Y.
