(** Points inside and outside a polytope, the optimum of a linear program, and infeasibility. *)
From Certify Require Export Choices Means Loads.
Open Scope Q_scope.

Section Polytope.
Context (allowed : list Z -> Prop) {Searchable : searchable allowed}.

Theorem inside_by_mean steps n x :
  check_mean n (is_allowed allowed) x (mixture [] steps) = true -> mean_of n allowed x.
Proof.
  apply check_mean_sound. intros B H%is_allowed_sound. split; [easy|now apply allowed_subset].
Qed.

Lemma mean_in_hull n x : (n =? ground_size allowed) = true -> mean_of n allowed x ->
  in_hull allowed (lookup 0 x).
Proof.
  intros ->%Z.eqb_eq (Size & mix & Sets & One & Mean) row.
  assert (At : forall e, lookup 0 x e == sum mix (fun '(c, B) => c * one_if (member e B))).
  { intro e. assert (0 <= e < size x \/ ~ 0 <= e < size x)%Z as [Range|Other] by lia;
      [now apply Mean, lookup_numbered|].
    rewrite lookup_outside, sum_zero; [easy| |easy]. intros [c B] [_ [_ Range]%allowed_subset]%Sets.
    destruct (member_spec e B) as [He%Range%in_range|]; [lia|cbn; ring]. }
  apply (Qle_trans _ (sum mix (fun cB => fst cB * row_sum (ones_on (snd cB)) row))).
  - rewrite <- (Qmult_1_r (least_sum _ _)), <- One, <- sum_scale. apply sum_le.
    intros [c B] [Sign HB]%Sets. pose proof (set_in_hull allowed B HB row). cbn [fst snd]. nra.
  - unfold row_sum. erewrite sum_ext by (intros; symmetry; apply sum_scale). rewrite sum_swap.
    apply sum_le. intros [e a] _. rewrite At, <- sum_scale. apply sum_le. intros [c B] _.
    unfold ones_on. cbn [fst snd]. lra.
Qed.

Theorem outside_by_count A n x : (n =? ground_size allowed)
  && (let v :=
      quick_weight x A in Qlt_bool v (fewest_of allowed A) || Qlt_bool (most_of allowed A) v) = true
        ->
  ~ mean_of n allowed x.
Proof.
  intros [Size Far]%andb_prop Counts%(mean_in_hull _ _ Size)%(hull_counts _ _ A).
  apply orb_prop in Far as [Far%Qlt_bool_true|Far%Qlt_bool_true]; rewrite quick_weight_eq in Far;
    unfold weight in Far; lra.
Qed.

Theorem no_cheaper_point multipliers n rows costs bound :
  (n =? ground_size allowed) && proves_cost allowed rows multipliers costs bound = true ->
  forall x, mean_of n allowed x -> keeps rows (lookup 0 x) -> bound <= cost_at costs (lookup 0 x).
Proof.
  intros [Size H]%andb_prop x Hull%(mean_in_hull _ _ Size).
  now apply (proves_cost_sound _ _ _ _ _ _ H).
Qed.

Theorem no_point multipliers margin n rows :
  Qlt_bool 0 margin
    && ((n =? ground_size allowed) && proves_cost allowed rows multipliers [] margin) = true ->
  forall x, mean_of n allowed x -> ~ keeps rows (lookup 0 x).
Proof.
  intros [Positive%Qlt_bool_true H]%andb_prop x Mean Keeps.
  exact (Qlt_not_le _ _ Positive (no_cheaper_point _ _ _ _ _ H x Mean Keeps)).
Qed.
End Polytope.

(* A point of the cube is the mean of the sets that take each element independently. *)
Theorem inside_the_cube n x :
  (size x =? n) && forallb (fun v => Qle_bool 0 v && Qle_bool v 1) x = true ->
    mean_of n (subset n) x.
Proof.
  intros [<-%Z.eqb_eq Shares]%andb_prop. split; [easy|].
  enough (forall l, NoDup (map fst l) -> incl l (numbered x) -> exists mix : list (Q * list Z),
    (forall c B, In (c, B) mix -> 0 <= c /\ NoDup B /\ incl B (map fst l)) /\ sum mix fst == 1 /\
    forall e v, In (e, v) l -> v == sum mix (fun '(c, B) => c * one_if (member e B))) as H.
  { specialize (H (numbered x)). rewrite numbered_fst in H. now apply H; [apply NoDup_range|]. }
  induction l as [|[f w] l IH].
  { intros _ _. exists [(1, [])]. split; [|easy]. intros c B [[= <- <-]|[]].
    repeat split; [easy|constructor|easy]. }
  intros [Fresh Distinct]%NoDup_cons_iff [Own Rest]%incl_cons_inv. cbn [fst] in Fresh.
  destruct (IH Distinct Rest) as (mix & Sets & One & Mean).
  apply numbered_In, (tested Shares), andb_prop in Own as [Low%Qle_bool_iff High%Qle_bool_iff].
  cbn [snd] in *. exists (flat_map (fun '(c, B) => [(w * c, f :: B); ((1 - w) * c, B)]) mix).
  split; [|split].
  - intros c B ([d D] & (Sign & HD & Sub)%Sets & [[= <- <-]|[[= <- <-]|[]]])%in_flat_map;
      (split; [nra|split]); cbn [map fst]; auto with datatypes. constructor; auto.
  - rewrite sum_flat_map, <- One. apply sum_ext. intros [c B] _. cbn [sum fst]. ring.
  - intros e v [[= <- <-]|He]; rewrite sum_flat_map.
    + rewrite <- (Qmult_1_r w) at 1. rewrite <- One at 1. rewrite <- sum_scale. apply sum_ext.
      intros [c B] (_ & _ & Sub)%Sets. cbn [sum fst member existsb]. rewrite Z.eqb_refl.
      destruct (member_spec f B) as [H%Sub|]; [easy|]. cbn [orb one_if]. ring.
    + rewrite (Mean e v He). apply sum_ext. intros [c B] _. cbn [sum member existsb].
      destruct (Z.eqb_spec e f) as [->|]; [now apply (in_map fst) in He|]. cbn [orb]. unfold member.
      ring.
Qed.
