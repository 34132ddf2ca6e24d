(** The limits 3/2 and 2 for prefix bases. If no error exceeds C, then the error before the rungs
    k - 1, ..., 4 is at most C - (1 - 4/k). *)
From Certify Require Export LadderGroups.
Open Scope Q_scope.

Section Basis.
Variable pick : Z * Z -> Z.
Let error := excess pick weight_of.

Lemma error_app l m : error (l ++ m) == error l + error m.
Proof. apply sum_app. Qed.

Lemma error_rev l : error (rev l) == error l.
Proof. symmetry. apply sum_permutation, Permutation_rev. Qed.

Lemma prefix_within line l m : line = l ++ m ->
  - prefix_discrepancy line pick <= error l <= prefix_discrepancy line pick.
Proof.
  intros ->. apply Qabs_Qle_condition, le_greatest, in_map, in_map_iff. exists (length l + 0)%nat.
  rewrite firstn_app_2, app_nil_r, in_seq, app_length. split; [easy|lia].
Qed.

Lemma rung_picked line keep l j :
  allowed_basis line keep pick -> has_rung line l j -> (0 <= pick (l, j) <= 1)%Z.
Proof.
  intros [Picks _] Has. red in Has.
  eassert (In _ (in_group (l, j) line)) as [He _]%filter_In by (rewrite Has; now left).
  apply Picks in He. cbn [group_of] in He. rewrite Has in He. destruct He as [<-|[<-|[]]]; now cbn.
Qed.

Lemma rung_numbers j : (4 <= j)%Z -> let room i := fraction (i - 4) i in
  room (j + 1)%Z <= weight_at j * (1 - share_at j) /\
  room (j + 1)%Z + weight_at j * share_at j - share_at j <= room j.
Proof.
  intro Hj. cbv zeta. unfold weight_at, share_at. split.
  - setoid_replace (fraction (j - 2) j * (1 - fraction 2 j))
      with (fraction ((j - 2) * (j - 2)) (j * j)) by fractions.
    apply fraction_le; nia.
  - assert (fraction (j + 1 - 4) (j + 1) + fraction (j - 2) j * fraction 2 j - fraction 2 j
            + fraction 4 (j * j * (j + 1)) == fraction (j - 4) j) by fractions.
    enough (0 <= fraction 4 (j * j * (j + 1))) by lra. apply (fraction_le 0 1); nia.
Qed.

Lemma ladder_needs_room C l : forall k, (4 <= k)%Z -> forall start,
  (forall j, (4 <= j < k)%Z -> (0 <= pick (l, j) <= 1)%Z) ->
  (forall some rest, rungs k l = some ++ rest -> start + error some <= C) ->
  start + fraction (k - 4) k <= C.
Proof.
  refine (upwards _ _ _ _).
  - intros start _ Below. setoid_replace (fraction (4 - 4) 4) with 0 by easy.
    exact (Below [] [] eq_refl).
  - intros j Hj IH start Picks Below. destruct (rung_numbers j Hj) as [Blocks Lowers].
    assert (Split : rungs (j + 1) l = rung_at l j ++ rungs j l).
    { unfold rungs, ladder. replace (j + 1 - 1)%Z with (j - 1 + 1)%Z by lia.
      now rewrite from_to_last, rev_unit, Z.sub_add by lia. }
    assert (pick (l, j) = 0 \/ pick (l, j) = 1)%Z as [P|P] by (specialize (Picks j); lia).
    + specialize (Below [_] _ Split). unfold error, excess in Below.
      cbn [sum group_of name_of weight_of x_of] in Below. rewrite P in Below.
      cbn [Z.eqb one_if] in Below. lra.
    + assert (After : start + error (rung_at l j) + fraction (j - 4) j <= C).
      { apply IH; [intros; apply Picks; lia|]. intros some rest Parts.
        rewrite <- Qplus_assoc, <- error_app. apply (Below _ rest).
        now rewrite Split, Parts, app_assoc. }
      unfold error, excess in After. cbn [rung_at sum group_of name_of weight_of x_of] in After.
      rewrite P in After. cbn [Z.eqb Pos.eqb one_if] in After. lra.
Qed.

Lemma before_ladder line keep k l front back : (4 <= k)%Z -> allowed_basis line keep pick ->
  (forall j, (4 <= j < k)%Z -> has_rung line l j) -> line = front ++ rungs k l ++ back ->
  error front + fraction (k - 4) k <= prefix_discrepancy line pick.
Proof.
  intros Hk Allowed Has Line. apply (ladder_needs_room _ l); [easy|eauto using rung_picked|].
  intros some rest Parts. rewrite <- error_app. apply (prefix_within _ _ (rest ++ back)).
  now rewrite Line, Parts, <- !app_assoc.
Qed.

Lemma after_reversed line keep k l front back : (4 <= k)%Z -> allowed_basis line keep pick ->
  (forall j, (4 <= j < k)%Z -> has_rung line l j) -> line = front ++ rev (rungs k l) ++ back ->
  - error (front ++ rev (rungs k l)) + fraction (k - 4) k <= prefix_discrepancy line pick.
Proof.
  intros Hk Allowed Has Line. apply (ladder_needs_room _ l); [easy|eauto using rung_picked|].
  intros some rest Parts. rewrite Parts, rev_app_distr in *.
  destruct (prefix_within line (front ++ rev rest) (rev some ++ back)) as [Above _].
  - now rewrite Line, <- !app_assoc.
  - rewrite !error_app, !error_rev in *. lra.
Qed.

Theorem free_bound k : (4 <= k)%Z -> allowed_basis (free_line k) false pick ->
  fraction (3 * k - 9) (2 * k) <= prefix_discrepancy (free_line k) pick.
Proof.
  intros Hk Allowed. pose proof (proj1 Allowed _ (centre_in_line k 0 ltac:(lia))) as Picked.
  cbn [centre group_of] in Picked. rewrite free_centres, map_map in Picked.
  cbn [centre name_of] in Picked. rewrite map_id in Picked. remember (pick (0, 0)%Z) as i eqn:P.
  destruct (in_split _ _ Picked) as (earlier & later & Range). apply in_range in Picked.
  set (front := flat_map (stretch k) earlier). set (back := flat_map (stretch k) later).
  assert (Line : free_line k = front ++ stretch k i ++ back).
  { change (free_line k) with (flat_map (stretch k) (range k)). now rewrite Range, flat_map_app. }
  unfold stretch in Line. rewrite <- !app_assoc in Line.
  eapply (after_reversed _ _ k) in Line as Low;
    [|easy|exact Allowed|intros; apply (free_rung k i); lia].
  do 2 rewrite app_assoc in Line.
  eapply before_ladder in Line as High; [|easy|exact Allowed|intros; apply (free_rung k i); lia].
  rewrite error_app in High. unfold error at 2, excess in High.
  cbn [sum centre group_of name_of weight_of x_of] in High. rewrite <- P, Z.eqb_refl in High.
  assert (2 * fraction (3 * k - 9) (2 * k) == 1 - fraction 1 k + 2 * fraction (k - 4) k)
    by fractions.
  cbn [one_if] in High. lra.
Qed.

Theorem costly_bound k : (4 <= k)%Z -> allowed_basis (costly_line k) true pick ->
  fraction (2 * k - 5) k <= prefix_discrepancy (costly_line k) pick.
Proof.
  intros Hk Allowed.
  assert (High : error (firstn 2 (costly_line k)) + fraction (k - 4) k
                 <= prefix_discrepancy (costly_line k) pick).
  { apply (before_ladder _ true k 0 _ []); auto using costly_rung. now rewrite app_nil_r. }
  destruct Allowed as [Picks Cost]. specialize (Picks _ (or_introl eq_refl)).
  specialize (Cost eq_refl).
  cbn [group_of] in Picks. rewrite costly_first in Picks. unfold error, excess in High, Cost.
  cbn [firstn costly_line costly_ladder_family sum group_of name_of weight_of x_of cost_of]
    in High, Cost.
  rewrite sum_zero in Cost
    by (intros e (j & _ & [<-|[<-|[]]])%(in_rungs k 0); cbn [cost_of]; ring).
  assert (0 < fraction 1 k) by (apply Qlt_shift_div_l; [apply inject_positive; lia|easy]).
  assert (fraction (2 * k - 5) k == 1 - fraction 1 k + fraction (k - 4) k) by fractions.
  destruct Picks as [P|[P|[]]]; rewrite <- P in High, Cost;
    cbn [name_of Z.eqb Pos.eqb one_if] in High, Cost; lra.
Qed.
End Basis.

Theorem free_limit C : prefix_bases_within false C -> 3 # 2 <= C.
Proof.
  intro Within. apply (approached _ _ 5 4). intros k Hk _.
  destruct (Within _ (free_valid k Hk)) as (pick & Bound%free_bound & Near); [|easy].
  rewrite free_largest in Near by easy.
  assert (fraction (3 * k - 9) (2 * k) == (3 # 2) - fraction 5 k + fraction 1 (2 * k)) by fractions.
  assert (0 <= fraction 1 (2 * k)) by (apply fraction_share; lia). lra.
Qed.

Theorem costly_limit C : prefix_bases_within true C -> 2 <= C.
Proof.
  intro Within. apply (approached _ _ 5 4). intros k Hk _.
  destruct (Within _ (costly_valid k Hk)) as (pick & Bound%costly_bound & Near); [|easy].
  rewrite costly_largest in Near by easy.
  assert (fraction (2 * k - 5) k == 2 - fraction 5 k) by fractions. lra.
Qed.

Theorem free_at_least base shortfall : no_higher 4 base shortfall (3 # 2) (9 # 2) = true ->
  forall k pick, (4 <= k)%Z -> allowed_basis (free_line k) false pick ->
  base - shortfall / inject_Z k <= prefix_discrepancy (free_line k) pick.
Proof.
  intros Lower k pick Hk Bound%free_bound; [|easy]. apply (no_higher_at k) in Lower; [|lia].
  assert (fraction (3 * k - 9) (2 * k) == (3 # 2) - (9 # 2) / inject_Z k) by fractions. lra.
Qed.

Theorem costly_at_least base shortfall : no_higher 4 base shortfall 2 5 = true ->
  forall k pick, (4 <= k)%Z -> allowed_basis (costly_line k) true pick ->
  base - shortfall / inject_Z k <= prefix_discrepancy (costly_line k) pick.
Proof.
  intros Lower k pick Hk Bound%costly_bound; [|easy]. apply (no_higher_at k) in Lower; [|lia].
  assert (fraction (2 * k - 5) k == 2 - 5 / inject_Z k) by fractions. lra.
Qed.
