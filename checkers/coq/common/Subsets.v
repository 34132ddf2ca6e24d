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

Lemma is_subset_complete n X : subset n X -> is_subset n X = true.
Proof.
  intros [Distinct Range]. apply andb_true_intro. split; apply forallb_forall.
  - intros e He. now rewrite tally_eq, occurrences_once.
  - intros e He%Range%in_range. lia.
Qed.

Lemma subset_nil n : subset n [].
Proof. split; [constructor|easy]. Qed.

Lemma subset_all n : subset n (range n).
Proof. split; [apply NoDup_range|easy]. Qed.

Lemma subset_cons n e X : subset n (e :: X) <-> 0 <= e < n /\ ~ In e X /\ subset n X.
Proof.
  unfold subset, incl. rewrite NoDup_cons_iff, <- in_range. cbn [In]. intuition (subst; auto).
Qed.

Lemma subset_app n X Y :
  subset n (X ++ Y) <-> subset n X /\ subset n Y /\ forall e, In e X -> ~ In e Y.
Proof.
  induction X as [|e X IH]; cbn [app]; [pose proof (subset_nil n); cbn [In]; intuition|].
  rewrite !subset_cons, IH, in_app_iff. cbn [In]. intuition (subst; eauto).
Qed.

Lemma entries_at (l X : list Z) :
  NoDup l -> subset (size l) X -> NoDup (map (lookup 0 l) X) /\ incl (map (lookup 0 l) X) l.
Proof.
  intros Distinct [HX Range].
  assert (At : forall i, In i X -> In (i, lookup 0 l i) (numbered l))
    by now intros i H%Range%in_range; apply lookup_numbered.
  split; [|now intros ? (i & <- & H%At%numbered_In)%in_map_iff].
  apply NoDup_map_in; [|easy]. intros i j Hi%At Hj%At Same. rewrite Same in Hi.
  rewrite <- (numbered_snd l 0) in Distinct.
  now injection (NoDup_map_apart snd _ _ _ Distinct Hi Hj eq_refl).
Qed.

Lemma subset_incl n X Y : subset n Y -> NoDup X -> incl X Y -> subset n X.
Proof. intros [_ Range] Distinct Sub. split; [easy|eauto using incl_tran]. Qed.

Lemma subset_filter n test X : subset n X -> subset n (filter test X).
Proof. intro H. apply (subset_incl _ _ X H); [apply NoDup_filter, H|apply incl_filter]. Qed.

Lemma member_false e X : member e X = false <-> ~ In e X.
Proof. now rewrite <- member_In, not_true_iff_false. Qed.

Lemma member_spec e X : reflect (In e X) (member e X).
Proof. apply iff_reflect. now rewrite member_In. Qed.

Lemma in_without e X A : In e (without X A) <-> In e X /\ ~ In e A.
Proof. unfold without. now rewrite filter_In, negb_true_iff, member_false. Qed.

Lemma take_out e X : NoDup X -> In e X -> Permutation X (e :: without X [e]).
Proof.
  intros Distinct He. apply NoDup_Permutation; [easy| |].
  - constructor; [rewrite in_without; cbn; tauto|now apply NoDup_filter].
  - intro f. cbn [In]. rewrite in_without. cbn [In]. destruct (Z.eq_dec e f); subst; tauto.
Qed.

Lemma members_within X Y : NoDup X -> NoDup Y -> incl X Y ->
  Permutation (filter (fun e => member e X) Y) X.
Proof.
  intros HX HY Sub. apply NoDup_Permutation; [now apply NoDup_filter|easy|].
  intro e. rewrite filter_In, member_In. split; [tauto|auto].
Qed.

Lemma filter_size_incl test (X A : list Z) :
  NoDup X -> incl X A -> size (filter test X) <= size (filter test A).
Proof.
  intros H Sub. apply size_incl; [now apply NoDup_filter|]. intros e [He Test]%filter_In.
  apply filter_In. auto.
Qed.

Lemma held_or_not A X : size X = held A X + size (without X A).
Proof. unfold held, without. rewrite !size_filter, <- total_add. apply total_ext. intros. lia. Qed.

Lemma size_filter_cons {A} test (a : A) l :
  size (filter test (a :: l)) = Z.b2z (test a) + size (filter test l).
Proof. now rewrite !size_filter. Qed.

(* [member], for many questions about one list. *)
Definition among (X : list Z) : Z -> bool :=
  let t := fold_right (fun e t => put t e true) empty X in fun e => get false t e.

Lemma among_eq X e : among X e = member e X.
Proof.
  unfold among. induction X as [|f X IH]; cbn [fold_right]; [apply get_empty|].
  rewrite get_put, IH, Z.eqb_sym. cbn [member existsb]. now destruct (e =? f).
Qed.

Definition quick_without (X A : list Z) : list Z :=
  let gone := among A in filter (fun e => negb (gone e)) X.

Lemma quick_without_eq X A : quick_without X A = without X A.
Proof. apply filter_ext. intro. now rewrite among_eq. Qed.

Definition included (X A : list Z) : bool := let test := among A in forallb test X.

Lemma included_iff X A : included X A = true <-> incl X A.
Proof.
  unfold included. rewrite forallb_forall. setoid_rewrite among_eq. now setoid_rewrite member_In.
Qed.

Definition all_elements (n : Z) (X : list Z) : bool :=
  if list_eq_dec Z.eq_dec (sort Z.leb X) (range n) then true else false.

Theorem all_elements_sound n X : all_elements n X = true -> Permutation X (range n).
Proof. unfold all_elements. destruct list_eq_dec as [<-|]; [now rewrite sort_permutes|easy]. Qed.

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
  intros [H Range]. apply total_permutation, members_within; auto using NoDup_range.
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

Lemma sum_members n X f :
  subset n X -> (sum X f == sum (range n) (fun e => one_if (member e X) * f e))%Q.
Proof.
  intros [H Range]. rewrite <- (sum_filter (fun e => member e X)). symmetry.
  apply sum_permutation, members_within; auto using NoDup_range.
Qed.
