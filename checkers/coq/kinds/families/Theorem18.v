(** Theorem 18, for every k >= 4. If all errors are below 11k, each gadget gives the hub at least 11
    less than its share. After k gadgets the hub is 11k short. *)
From Certify Require Export ConjectureWords CarpoolFamily Discrepancies.
Open Scope Z_scope.

Definition gadget_18 (k : Z) : list (Z * Z * Z * Z) :=
  [(0, 0, 2 * k + 5, 10 * k + 3); (0, 1, 8 * k - 2, 10 * k + 3);
   (1, 0, 4 * k - 1, 7 * k + 1); (1, 2, 3 * k + 2, 7 * k + 1);
   (2, 3, 5 * k + 7, 10 * k + 3); (2, 0, 5 * k - 4, 10 * k + 3);
   (3, 0, 7 * k + 1, 10 * k + 3); (3, 2, 3 * k + 2, 10 * k + 3);
   (4, 3, 5 * k + 7, 10 * k + 3); (4, 2, 5 * k - 4, 10 * k + 3);
   (5, 1, 3 * k + 2, 10 * k + 3); (5, 2, 7 * k + 1, 10 * k + 3)].
Definition offers_18 (k : Z) : offers := carpool_family k (gadget_18 k).

(* The error of the gadget's machine m after its first t jobs, where [takes j m] says who has job
   j. *)
Definition gadget_error (k : Z) (takes : Z -> Z -> bool) (m t : Z) : Z :=
  total (gadget_18 k) (fun '(j, n, amount, size) =>
    if (n =? m) && (j <? t) then (if takes j n then size else 0) - amount else 0).

Lemma gadget_starves_hub k takes : 4 <= k ->
  Forall (fun '(j, m, n) => takes j n = negb (takes j m))
         [(0, 0, 1); (1, 0, 2); (2, 3, 0); (3, 0, 2); (4, 3, 2); (5, 1, 2)] ->
  Forall (fun '(m, t) => - (11 * k) < gadget_error k takes m t < 11 * k)
         [(0, 2); (0, 3); (0, 4); (1, 6); (2, 4); (2, 5); (2, 6)] ->
  gadget_error k takes 3 6 <= -11.
Proof.
  intros Large Either%Forall_fold_right Near%Forall_fold_right. revert Either Near.
  cbv [fold_right gadget_error gadget_18 total andb Z.eqb Pos.eqb Z.ltb Z.compare Pos.compare
    Pos.compare_cont].
  intros (-> & -> & -> & -> & -> & -> & _). destruct (takes 2 3), (takes 4 3); [|intros _; lia..].
  destruct (takes 0 0), (takes 1 0), (takes 3 0), (takes 5 1); cbn [negb]; lia.
Qed.

Lemma flat_map_only {A} (f : Z -> list A) g l :
  NoDup l -> In g l -> (forall h, h <> g -> f h = []) -> flat_map f l = f g.
Proof.
  intros H Hg Others. induction H as [|h l Fresh _ IH]; [easy|]. cbn [flat_map].
  destruct Hg as [->|Hg]; [|rewrite IH, (Others h); congruence || easy].
  replace (flat_map f l) with (@nil A); [apply app_nil_r|]. clear IH.
  induction l as [|h l IH]; [easy|]. cbn [flat_map In] in *. rewrite Others, <- IH; tauto.
Qed.

Section Offers.
Variable k : Z.
Hypothesis Large : 4 <= k.

Lemma gadget_edge e : In e (gadget_18 k) -> let '(j, m, amount, size) := e in
  0 <= j < 6 /\ 0 <= m <= 3 /\ 0 <= amount
    /\ (j = 1 /\ size = 7 * k + 1 \/ j <> 1 /\ size = 10 * k + 3).
Proof. revert e. apply Forall_forall. repeat apply Forall_cons; [lia..|easy]. Qed.

Lemma edge_18 e : In e (edges (offers_18 k)) -> exists g j m amount size,
  e = copied_edge k g (j, m, amount, size) /\ 0 <= g < k /\ 0 <= j < 6 /\ 0 <= m <= 3 /\ 0 <= amount
  /\ (j = 1 /\ size = 7 * k + 1 \/ j <> 1 /\ size = 10 * k + 3).
Proof.
  intros (g & Hg%in_range & ([[[j m] amount] size] & <- & H%gadget_edge)%in_map_iff)%in_flat_map.
  now exists g, j, m, amount, size.
Qed.

Lemma edges_of_18 g j : 0 <= g < k -> 0 <= j < 6 ->
  edges_of (offers_18 k) (6 * g + j)
  = map (copied_edge k g) (filter (fun '(i, _, _, _) => i =? j) (gadget_18 k)).
Proof.
  intros Hg Hj. unfold edges_of. cbn [offers_18 carpool_family edges].
  rewrite flat_map_concat_map, <- concat_filter_map, map_map, <- flat_map_concat_map.
  rewrite (flat_map_only _ g); [|apply NoDup_range|now apply in_range|intros h Other];
    rewrite filter_map.
  - f_equal. apply filter_ext. intros [[[i m] amount] size]. cbn [copied_edge job]. lia.
  - rewrite (filter_ext_in _ (fun _ => false)); [easy|].
    intros [[[i m] amount] size] H%gadget_edge. cbn [copied_edge job]. lia.
Qed.

Lemma shares_add_up a b size : 0 < size -> a + b = size ->
  (inject_Z a / inject_Z size + (inject_Z b / inject_Z size + 0) == 1)%Q.
Proof.
  intros Positive <-. rewrite Zlt_Qlt in Positive. rewrite inject_Z_plus in *.
  change (inject_Z 0) with 0%Q in Positive. field. lra.
Qed.

Theorem offers_18_valid : valid_offers (offers_18 k).
Proof.
  split; cbn [offers_18 carpool_family machines jobs].
  - intros e (g & j & m & amount & size & -> & H)%edge_18.
    cbn [copied_edge machine job share edge_size].
    unfold copied_machine. split; [destruct (Z.eqb_spec m 3); lia|].
    split; [apply Qmult_le_0_compat; [|apply Qinv_le_0_compat]|];
      change 0%Q with (inject_Z 0); rewrite <- Zle_Qle; lia.
  - intros i Hi. pose proof (Z.div_mod i 6 ltac:(easy)) as Split.
    pose proof (Z.mod_pos_bound i 6 eq_refl) as Hj.
    revert Split Hj. generalize (i / 6) (i mod 6). intros g j -> Hj.
    rewrite (edges_of_18 g j) by lia.
    assert (j = 0 \/ j = 1 \/ j = 2 \/ j = 3 \/ j = 4 \/ j = 5) as [->|[->|[->|[->|[->| ->]]]]]
      by lia;
      cbv [gadget_18 filter map sum copied_edge machine share copied_machine Z.eqb Pos.eqb];
      (split; [repeat constructor; cbn [In]|apply shares_add_up]; lia).
Qed.

Theorem offers_18_one_size : one_size_per_job (offers_18 k).
Proof.
  intros e f (g & j & m & amount & size & -> & He)%edge_18 (h & i & n & other & size' & ->
    & Hf)%edge_18.
  cbn [copied_edge job edge_size]. intro Same. apply inject_Z_injective. lia.
Qed.

Theorem offers_18_largest : (largest_size (offers_18 k) == inject_Z (10 * k + 3))%Q.
Proof.
  apply greatest_attained.
  - change 0%Q with (inject_Z 0). rewrite <- Zle_Qle. lia.
  - apply (in_map edge_size _ (copied_edge k 0 (0, 0, 2 * k + 5, 10 * k + 3))), in_flat_map.
    exists 0. split; [apply in_range; lia|now left].
  - apply Forall_map, Forall_forall. intros e (g & j & m & amount & size & -> & H)%edge_18.
    cbn [copied_edge edge_size]. rewrite <- Zle_Qle. lia.
Qed.

Variable assign : Z -> Z.
Hypothesis Assigned : assignment (offers_18 k) assign.

Definition takes_in (g j m : Z) : bool := assign (6 * g + j) =? copied_machine k g m.

Definition copy_error (g m t : Z) : Z :=
  total (gadget_18 k) (fun '(j, n, amount, size) =>
    if (copied_machine k g n =? m) && (6 * g + j <? t)
    then (if takes_in g j n then size else 0) - amount else 0).

Lemma whole_machine_error m t :
  (machine_error (offers_18 k) assign m t
    == inject_Z (total (range k) (fun g => copy_error g m t)))%Q.
Proof.
  unfold machine_error, copy_error. cbn [offers_18 carpool_family edges].
  rewrite !sum_filter, sum_flat_map, sum_whole. apply sum_ext. intros g _.
  rewrite sum_map, sum_whole. apply sum_ext. intros [[[j n] amount] size] H%gadget_edge.
  assert (Nonzero : ~ (inject_Z size == inject_Z 0)%Q) by (rewrite inject_Z_injective; lia).
  unfold change, takes_in. cbn [copied_edge machine job share edge_size].
  destruct (_ =? m), (_ <? t), (assign _ =? _); cbn [andb one_if]; rewrite ?inject_Z_minus;
    now field.
Qed.

Lemma own_error g m t : 0 <= g < k -> 0 <= m < 3 ->
  total (range k) (fun h => copy_error h (3 * g + m) (6 * g + t)) = gadget_error k (takes_in g) m t.
Proof.
  intros Hg Hm. rewrite (total_only _ _ g); [|apply NoDup_range|now apply in_range|].
  - apply total_ext. intros [[[j n] amount] size] _.
    replace ((_ =? _) && (6 * g + j <? _)) with ((n =? m) && (j <? t)); [easy|].
    unfold copied_machine. destruct (Z.eqb_spec n 3); lia.
  - intros h _ Other. apply total_zero. intros [[[j n] amount] size] H%gadget_edge.
    replace (_ =? 3 * g + m) with false; [easy|]. unfold copied_machine.
    destruct (Z.eqb_spec n 3); lia.
Qed.

Lemma hub_error g : 0 <= g < k -> copy_error g (3 * k) (6 * k) = gadget_error k (takes_in g) 3 6.
Proof.
  intro Hg. apply total_ext. intros [[[j n] amount] size] H%gadget_edge.
  replace ((_ =? _) && (6 * g + j <? _)) with ((n =? 3) && (j <? 6)); [easy|].
  unfold copied_machine. destruct (Z.eqb_spec n 3); lia.
Qed.

Lemma takes_either g j m n : 0 <= g < k -> (0 <=? j) && (j <? 6) && negb (m =? n) = true ->
  map (fun '(_, m, _, _) => m) (filter (fun '(i, _, _, _) => i =? j) (gadget_18 k)) = [m; n] ->
  takes_in g j n = negb (takes_in g j m).
Proof.
  intros Hg Hj Machines. assert (Job : 0 <= 6 * g + j < 6 * k) by lia. apply Assigned in Job.
  rewrite edges_of_18 in Job by lia.
  pose proof (fun e H => gadget_edge e (incl_filter (fun '(i, _, _, _) => i =? j) _ _ H)) as Edges.
  destruct (filter _ _) as [|[[[? m'] ?] ?] [|[[[? n'] ?] ?] [|]]]; try discriminate.
  injection Machines as -> ->.
  destruct (Edges _ (or_introl eq_refl)) as (_ & Hm & _), (Edges _ (or_intror (or_introl eq_refl)))
    as (_ & Hn & _).
  clear - Hg Hj Job Hm Hn. cbn [map copied_edge machine In] in Job. unfold takes_in.
  enough (copied_machine k g m <> copied_machine k g n) by lia. clear Job.
  unfold copied_machine. destruct (Z.eqb_spec m 3), (Z.eqb_spec n 3); lia.
Qed.

Theorem theorem_18 :
  (inject_Z (11 * k) <= assignment_discrepancy (offers_18 k) true false assign)%Q.
Proof.
  apply Qnot_lt_le. intro Below.
  assert (Near : forall m t, 0 <= m <= 3 * k -> 0 <= t <= 6 * k ->
                 - (11 * k) < total (range k) (fun g => copy_error g m t) < 11 * k).
  { intros m t Hm Ht. refine (whole_error _ _ _ _ Below _ (whole_machine_error m t)).
    apply in_flat_map. exists m. split; [|apply in_map]; apply in_range;
      cbn [offers_18 carpool_family machines jobs]; lia. }
  enough (Short :
    total (range k) (fun g => copy_error g (3 * k) (6 * k)) <= total (range k) (fun _ => -11)).
  { rewrite total_const, size_range in Short by lia. specialize (Near (3 * k) (6 * k)). lia. }
  apply total_le. intros g Hg%in_range. rewrite hub_error by easy.
  apply gadget_starves_hub; [easy| |].
  - repeat apply Forall_cons; [apply (takes_either g _ _ _ Hg); reflexivity..|constructor].
  - assert (Own : forall m t, (0 <=? m) && (m <? 3) && (0 <=? t) && (t <=? 6) = true ->
                  - (11 * k) < gadget_error k (takes_in g) m t < 11 * k).
    { intros m t H. rewrite <- own_error by lia. apply Near; lia. }
    repeat apply Forall_cons; [apply Own; reflexivity..|constructor].
Qed.
End Offers.

Corollary theorem_18_at_least (bound : Z -> Z) : (forall k, 4 <= k -> bound k <= 11 * k) ->
  forall k assign, 4 <= k -> assignment (offers_18 k) assign ->
  (inject_Z (bound k) <= assignment_discrepancy (offers_18 k) true false assign)%Q.
Proof.
  intros H k assign Large Assigned. eapply Qle_trans; [|now apply theorem_18]. rewrite <- Zle_Qle.
  auto.
Qed.

Corollary theorem_18_refutes : ~ weighted_carpool_conjecture.
Proof.
  intro Conjecture. destruct (Conjecture (offers_18 4)) as (assign & Far%theorem_18 & Near);
    [now apply offers_18_valid|now apply offers_18_one_size| |easy].
  now apply (Qle_trans _ _ _ Far) in Near.
Qed.
