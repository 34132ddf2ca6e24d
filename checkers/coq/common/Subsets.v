(** Sets of elements as lists without repeats, and sums over them. *)
From Certify Require Export Tables.
Open Scope Z_scope.

Definition is_subset (n : Z) (X : list Z) : bool :=
  distinct X && forallb (fun e => (0 <=? e) && (e <? n)) X.

Lemma is_subset_sound n X : is_subset n X = true -> subset n X.
Proof.
  intros [Distinct%distinct_sound Range]%andb_prop. split; [easy|].
  intros e He%(tested Range). apply in_range. lia.
Qed.

Lemma subset_front n X rest : Permutation (X ++ rest) (range n) -> subset n X.
Proof.
  intro All. split; [|intros e He; apply (Permutation_in _ All); auto with datatypes].
  pose proof (Permutation_NoDup (Permutation_sym All) (NoDup_range n)) as Distinct. clear All.
  induction X as [|e X IH]; [constructor|]. cbn [app] in Distinct.
  apply NoDup_cons_iff in Distinct as [Fresh Rest].
  constructor; [contradict Fresh|]; auto with datatypes.
Qed.

Lemma total_common A X f : NoDup A -> NoDup X ->
  total (filter (fun e => member e X) A) f = total (filter (fun e => member e A) X) f.
Proof.
  intros HA HX. apply total_permutation, NoDup_Permutation; [now apply NoDup_filter..|].
  intro e. rewrite !filter_In, !member_In. tauto.
Qed.

Lemma total_members n X f :
  subset n X -> total (filter (fun e => member e X) (range n)) f = total X f.
Proof.
  intros [H Range].
  apply total_permutation, NoDup_Permutation; [apply NoDup_filter, NoDup_range|easy|].
  intro e. rewrite filter_In, member_In. split; [tauto|auto].
Qed.

Lemma lookup_range {A} (d : A) f n v :
  lookup d (map f (range n)) v = if (0 <=? v) && (v <? n) then f v else d.
Proof.
  assert (From : forall m start i, lookup d (map f (range_from start m)) i
                                   = if (0 <=? i) && (i <? Z.of_nat m) then f (start + i) else d).
  { induction m as [|m IH]; intros start i; cbn [range_from map lookup].
    - now replace (_ && _) with false by lia.
    - rewrite IH. destruct (Z.eqb_spec i 0) as [->|]; [now rewrite Z.add_0_r|].
      replace (start + 1 + (i - 1)) with (start + i) by ring.
      now replace ((0 <=? i - 1) && _) with ((0 <=? i) && (i <? Z.of_nat (S m))) by lia. }
  unfold range. rewrite From.
  now replace (_ && (v <? Z.of_nat _)) with ((0 <=? v) && (v <? n)) by lia.
Qed.
