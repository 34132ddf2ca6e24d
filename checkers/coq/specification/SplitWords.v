(** Splits into independent sets, which may be empty. A schedule is a split among machines. *)
From Certify Require Export MatroidWords WeightWords.
Open Scope Z_scope.

(* Each element is in one part. With [even], the parts' sizes differ by at most one, and so do
   their counts from each quota's group. With [minimums], every part has each group's minimum. *)
Record request := Request {
  part_count : Z; even : bool; minimums : bool; group_of : list Z; quota_limits : list (Z * Z) }.
Definition quotas (r : request) : list (Z * (Z * Z)) := numbered (quota_limits r).
Definition meet_minimums (r : request) (parts : list (list Z)) : Prop :=
  forall X g lo hi, In X parts -> In (g, (lo, hi)) (quotas r) -> lo <= from_group (group_of r) g X.
Definition is_split (M : matroid) (r : request) (parts : list (list Z)) : Prop :=
  size parts = part_count r /\ Permutation (concat parts) (range (elements M)) /\
  Forall (independent M) parts /\
  (even r = true -> forall X Y, In X parts -> In Y parts -> size X <= size Y + 1 /\
     forall g lo hi, In (g, (lo, hi)) (quotas r) ->
       from_group (group_of r) g X <= from_group (group_of r) g Y + 1) /\
  (minimums r = true -> meet_minimums r parts).
Definition valid_weights (M : matroid) (w : list Q) : Prop :=
  size w = elements M /\ Forall (Qle 0) w.
