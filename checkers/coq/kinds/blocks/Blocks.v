(** The weights of blocks: given ones, bounds by a splitting, and a census of all. *)
From Certify Require Export BlockWords Greedy Loads.
Open Scope Q_scope.

Theorem check_rising l : forallb (Qlt_bool 0) (gaps l) = true -> Forall (Qlt 0) (gaps l).
Proof. intro H. apply Forall_forall. intros v Hv. apply Qlt_bool_true, (tested H Hv). Qed.

Section Blocks.
Context (M : matroid) {Tested : testable M}.
Let all := range (elements M).

Definition is_block : list Z -> bool :=
  let test := is_basis M in fun X => if test X then test (quick_without all X) else false.

Lemma is_block_iff X : is_block X = true <-> block M X.
Proof.
  unfold is_block, block. rewrite quick_without_eq, <- !(is_basis_iff M).
  now destruct (is_basis M X).
Qed.

Theorem check_block X : is_block X = true -> block M X.
Proof. apply is_block_iff. Qed.

Theorem weights_attained found w listed :
  (let (test, weights) := (is_block, map (quick_weight w) found) in
   forallb test found && forallb (fun v => existsb (Qeq_bool v) weights) listed) = true ->
  Forall (block_weighs M w) listed.
Proof.
  intros [Blocks Each]%andb_prop. apply Forall_forall.
  intros v (? & (X & <- & HX)%in_map_iff & Same%Qeq_bool_eq)%(tested Each)%existsb_exists.
  exists X. split; [apply is_block_iff, (tested Blocks HX)|now rewrite Same, quick_weight_eq].
Qed.

Lemma both_sides X f : subset (elements M) X -> sum X f + sum (without all X) f == sum all f.
Proof.
  intro HX. unfold without, all. rewrite (sum_members _ X f HX), sum_filter, <- sum_add.
  apply sum_ext.
  intros e _. destruct member; cbn [negb one_if]; ring.
Qed.

(* One share is bounded on the block, and the other on what it leaves out. *)
Theorem weights_between shares w lower upper :
  (let (at_e, first) := (indexed 0 w, indexed 0 shares) in
   let second e := at_e e - first e in
   Qeq_bool (quick_sum all second - cheapest_basis M second - cheapest_basis M (fun e =>
         - first e)) upper
   && Qeq_bool (quick_sum all at_e - upper) lower) = true ->
  forall X, block M X -> lower <= weight w X <= upper.
Proof.
  set (first := indexed 0 shares). cbn beta iota zeta.
  set (second := fun e => indexed 0 w e - first e).
  intros [Upper%Qeq_bool_eq Lower%Qeq_bool_eq]%andb_prop X [HX HY].
  rewrite quick_sum_eq in Upper, Lower.
  assert (Same : weight w X == sum X (indexed 0 w))
    by (apply sum_ext; intros; now rewrite indexed_eq).
  generalize (both_sides X first (proj1 HX)) (both_sides X (indexed 0 w) (proj1 HX)).
  generalize (cheapest_basis_sound M second _ HX) (cheapest_basis_sound M second _ HY).
  generalize (cheapest_basis_sound M (fun e => - first e) _ HX) (cheapest_basis_sound M (fun e =>
        - first e) _ HY).
  unfold second at 2 4. unfold second at 1 in Upper. rewrite sum_sub in Upper.
  rewrite !sum_opp, !sum_sub. fold all. lra.
Qed.

(** The census puts each element on either side, wherever that stays independent. *)

Fixpoint two_sides (l : list Z) : list (list Z * state (tester_of M) * state (tester_of M)) :=
  match l with
  | [] => [([], initial _, initial _)]
  | e :: rest => flat_map (fun '(X, s, t) =>
      match extend _ s e with Some s' => [(e :: X, s', t)] | None => [] end ++
      match extend _ t e with Some t' => [(X, s, t')] | None => [] end) (two_sides rest)
  end.

Lemma two_sides_complete stands inside l : decides M (tester_of M) stands ->
  let outside e := negb (inside e) in
  independent_set M (filter inside l) -> independent_set M (filter outside l) ->
  exists s t, In (filter inside l, s, t) (two_sides l) /\
              stands s (filter inside l) /\ stands t (filter outside l).
Proof.
  intros [Start Step] outside. induction l as [|e l IH]; [cbn; eauto 6|].
  assert (Rest : forall X, independent_set M (e :: X) -> independent_set M X).
  { intros X [H HX]. split; [now apply subset_cons in H|]. revert H HX.
    apply rest_independent, matroid_laws. easy. }
  cbn [filter two_sides]. change (outside e) with (negb (inside e)). setoid_rewrite in_flat_map.
  destruct (inside e); cbn [negb]; intros HX HY.
  - destruct (IH (Rest _ HX) HY) as (s & t & Listed & Hs & Ht).
    specialize (Step s _ e Hs (proj1 HX) (proj2 (Rest _ HX))).
    destruct (extend _ s e) as [s'|] eqn:Grown; [|now destruct HX]. exists s', t. split; [|easy].
    eexists. split; [exact Listed|]. cbn beta iota. rewrite Grown. now left.
  - destruct (IH HX (Rest _ HY)) as (s & t & Listed & Hs & Ht).
    specialize (Step t _ e Ht (proj1 HY) (proj2 (Rest _ HY))).
    destruct (extend _ t e) as [t'|] eqn:Grown; [|now destruct HY]. exists s, t'. split; [|easy].
    eexists. split; [exact Listed|]. cbn beta iota. rewrite Grown. auto with datatypes.
Qed.

Lemma block_permuted X Y : Permutation X Y -> block M X -> block M Y.
Proof.
  intros Same [HX HY]. split.
  - apply (basis_iff M). apply (proj1 (basis_iff M X)) in HX as [HX <-].
    split; [now apply (permuted_set (matroid_laws M) X)|symmetry; now apply total_permutation].
  - unfold without in *. erewrite filter_ext; [exact HY|]. intro e. cbn beta. f_equal.
    apply eq_true_iff_eq. now rewrite !member_In, Same.
Qed.

Definition lists_blocks (found : list (list Z)) : Prop :=
  (forall X, In X found -> block M X) /\ forall X, block M X ->
    exists Y, In Y found /\ Permutation X Y.

Lemma all_found :
  lists_blocks (filter is_block (map (fun Xst => fst (fst Xst)) (two_sides (rev all)))).
Proof.
  split; [now intros X [_ H%is_block_iff]%filter_In|]. intros X HX.
  assert (Same : Permutation X (filter (fun e => member e X) (rev all))).
  { symmetry. apply members_within; [apply HX|apply NoDup_rev, NoDup_range|].
    intros e He. apply -> in_rev. now apply (proj1 HX). }
  pose proof (block_permuted _ _ Same HX) as HY. eexists. split; [|exact Same]. apply filter_In.
  split; [|now apply is_block_iff]. destruct (tester_tests M) as (Laws & stands & Decides).
  destruct (two_sides_complete stands (fun e => member e X) (rev all) Decides)
    as (s & t & Listed & _).
  - split; apply HY.
  - apply (smaller_set Laws _ (without all X));
      [split; apply HX|apply NoDup_filter, NoDup_rev, NoDup_range|].
    intro e. unfold without. now rewrite !filter_In, <- in_rev.
  - exact (in_map (fun Xst => fst (fst Xst)) _ _ Listed).
Qed.

Record census := Census { all_blocks : list (list Z); census_lists : lists_blocks all_blocks }.
Definition take_census : census := Census _ all_found.

Variables (C : census) (w : list Q).

Lemma of_every_block test X : forallb test (map (quick_weight w) (all_blocks C)) = true ->
  block M X ->
  exists v, weight w X == v /\ test v = true.
Proof.
  intros H (Y & HY%(in_map (quick_weight w))%(tested H) & Same)%(census_lists C).
  exists (quick_weight w Y). split; [rewrite quick_weight_eq; now apply sum_permutation|easy].
Qed.

Theorem no_other_weight listed :
  forallb (fun v => existsb (Qeq_bool v) listed) (map (quick_weight w) (all_blocks C)) = true ->
  forall X, block M X -> Exists (Qeq (weight w X)) listed.
Proof.
  intros H X (v & Same & (u & Hu & Equal%Qeq_bool_eq)%existsb_exists)%(of_every_block _ _ H).
  apply Exists_exists. exists u. now rewrite Same.
Qed.

Theorem all_between lower upper :
  forallb (fun v => Qle_bool lower v
      && Qle_bool v upper) (map (quick_weight w) (all_blocks C)) = true ->
  forall X, block M X -> lower <= weight w X <= upper.
Proof.
  intros H X (v & -> & Test%andb_prop)%(of_every_block _ _ H). now rewrite !Qle_bool_iff in Test.
Qed.

Theorem none_between lower upper :
  forallb (fun v =>
      Qle_bool v lower || Qle_bool upper v) (map (quick_weight w) (all_blocks C)) = true ->
  forall X, block M X -> weight w X <= lower \/ upper <= weight w X.
Proof.
  intros H X (v & -> & Test%orb_prop)%(of_every_block _ _ H). now rewrite !Qle_bool_iff in Test.
Qed.

Theorem none_nearer target distance :
  forallb (fun v =>
      Qle_bool distance (Qabs (v - target))) (map (quick_weight w) (all_blocks C)) = true ->
  forall X, block M X -> distance <= Qabs (weight w X - target).
Proof. now intros H X (v & -> & Test%Qle_bool_iff)%(of_every_block _ _ H). Qed.
End Blocks.

Theorem none_nearer_outside {M w lower upper} :
  (forall X, block M X -> lower <= weight w X <= upper) -> forall target distance,
  Qle_bool distance 0 || Qle_bool distance (lower - target) || Qle_bool distance (target - upper) =
    true ->
  forall X, block M X -> distance <= Qabs (weight w X - target).
Proof.
  intros Between target distance H X HX%Between. rewrite !orb_true_iff, !Qle_bool_iff in H.
  apply Qabs_case; lra.
Qed.
