(** Splits: that given parts are one, what they weigh, and what follows from being one. *)
From Certify Require Export SplitWords Matroids.
Open Scope Z_scope.

(** The test of given parts *)

Definition within_one (counts : list Z) : bool :=
  let fewest := fold_right Z.min (hd 0 counts) counts in
  forallb (fun c => (fewest <=? c) && (c <=? fewest + 1)) counts.

Lemma within_one_sound {A} (count : A -> Z) l a b :
  within_one (map count l) = true -> In a l -> In b l -> count a <= count b + 1.
Proof. intros H Ha%(in_map count)%(tested H) Hb%(in_map count)%(tested H). lia. Qed.

Definition group_counts (r : request) : list Z -> Z -> Z :=
  let home := indexed (-1) (group_of r) in fun X => tally (map home X).

Lemma group_counts_eq r X g : group_counts r X g = from_group (group_of r) g X.
Proof.
  unfold group_counts, from_group. rewrite tally_eq, size_filter. unfold occurrences.
  rewrite total_map. apply total_ext. intros. now rewrite indexed_eq, Z.eqb_sym.
Qed.

Definition have_minimums (r : request) (parts : list (list Z)) : bool :=
  forallb (fun count => forallb (fun gl => fst (snd gl) <=? count (fst gl)) (quotas r))
          (map (group_counts r) parts).

Theorem have_minimums_iff r parts : have_minimums r parts = true <-> meet_minimums r parts.
Proof.
  split.
  - intros H X g lo hi HX%(in_map (group_counts r)) Hg. rewrite <- group_counts_eq.
    apply Z.leb_le, (tested (tested H HX) Hg).
  - intro H. apply forallb_forall. intros count (X & <- & HX)%in_map_iff. apply forallb_forall.
    intros [g [lo hi]] Hg. rewrite group_counts_eq. now apply Z.leb_le, (H X g lo hi).
Qed.

Theorem minimum_missed r parts : negb (have_minimums r parts) = true -> ~ meet_minimums r parts.
Proof. now intros H%negb_true_iff Met%have_minimums_iff; rewrite Met in H. Qed.

Definition check_split M {Tested : testable M} (r : request) (parts : list (list Z)) : bool :=
  let counts := map (group_counts r) parts in
  (size parts =? part_count r) && all_elements (elements M) (concat parts)
  && forallb (is_independent M) parts
  && implb (even r) (within_one (map size parts)
                     && forallb (fun gl => within_one (map (fun count => count (fst gl)) counts))
                       (quotas r))
  && implb (minimums r) ((0 <? size (quotas r)) && have_minimums r parts).

Theorem check_split_sound M {Tested : testable M} r parts :
  check_split M r parts = true -> is_split M r parts.
Proof.
  unfold check_split. intro H.
  split_tests H as [[[[Size%Z.eqb_eq Cover%all_elements_sound] Each] Even] Minimums].
  do 2 (split; [easy|]). split; [|split].
  - apply Forall_forall. intros X HX. apply (is_independent_sound M), (tested Each HX).
  - intros Asked X Y HX HY. rewrite Asked in Even. apply andb_prop in Even as [Sizes Groups].
    split; [exact (within_one_sound _ _ _ _ Sizes HX HY)|]. intros g lo hi H%(tested Groups).
    rewrite map_map in H. rewrite <- !group_counts_eq. exact (within_one_sound _ _ _ _ H HX HY).
  - intro Asked. rewrite Asked in Minimums.
    now apply andb_prop in Minimums as [_ H%have_minimums_iff].
Qed.

(** Facts about every split *)

Section Split.
Context {M : matroid} {r : request} {parts : list (list Z)} (Split : is_split M r parts).

Lemma split_size : size parts = part_count r.
Proof. apply Split. Qed.

Lemma split_total f : total parts (fun X => total X f) = total (range (elements M)) f.
Proof.
  destruct Split as (_ & Cover & _). rewrite <- (total_permutation _ _ f Cover).
  now rewrite <- (total_flat_map (fun X => X)), flat_map_concat_map, map_id.
Qed.

Lemma part_subset X : In X parts -> subset (elements M) X.
Proof.
  destruct Split as (_ & Cover & _). intros (before & after & ->)%in_split.
  rewrite concat_app, Permutation_app_comm in Cover. cbn [concat] in Cover.
  rewrite <- app_assoc in Cover.
  exact (subset_front _ _ _ Cover).
Qed.

Lemma part_independent X : In X parts -> independent M X.
Proof. revert X. apply Forall_forall, Split. Qed.

Lemma in_one_part e : In e (range (elements M)) -> total parts (fun X => Z.b2z (member e X)) = 1.
Proof.
  intro He. rewrite <- (occurrences_once e _ (NoDup_range _) He). unfold occurrences.
  rewrite <- split_total.
  apply total_ext. intros X [HX _]%part_subset. symmetry. now apply occurrences_member.
Qed.

Lemma split_count A : incl A (range (elements M)) ->
  total parts (fun X => total A (fun e => Z.b2z (member e X))) = size A.
Proof.
  intro Range. rewrite total_swap. apply total_ext. intros e He. now apply in_one_part, Range.
Qed.

Lemma split_covers {Tested : testable M} A :
  subset (elements M) A -> size A <= rank_of M A * part_count r.
Proof.
  intros [HA Range]. rewrite <- (split_count A Range), <- split_size, <- total_const.
  apply total_le.
  intros X HX. apply rank_of_sound; [now apply part_subset|easy|now apply part_independent].
Qed.
End Split.

(** Splits that do not exist *)

Section Obstacles.
Context {M : matroid} {Tested : testable M}.

Definition obstructs (A : list Z) (k : Z) : bool :=
  let rank := rank_of M A in is_subset (elements M) A && (0 <=? rank) && (rank * k <? size A).

Theorem more_parts_needed A k : obstructs A (k - 1) = true ->
  forall r parts, is_split M r parts -> k <= part_count r.
Proof.
  unfold obstructs. intros H r parts Split. split_tests H as [[Subset%is_subset_sound Rank] Large].
  pose proof (split_covers Split A Subset). nia.
Qed.

Theorem no_split A r : obstructs A (part_count r) = true -> forall parts, ~ is_split M r parts.
Proof.
  rewrite <- (Z.add_simpl_r (part_count r) 1).
  intros H parts Split%(more_parts_needed _ _ H). lia.
Qed.

Theorem no_split_into_bases r :
  negb (size (range (elements M)) =? full_rank M * part_count r) = true ->
  forall parts, is_split M r parts -> ~ Forall (basis M) parts.
Proof.
  intros Other%negb_true_iff%Z.eqb_neq parts Split Bases. rewrite Forall_forall in Bases.
  apply Other. unfold size. rewrite <- (split_total Split), <- (split_size Split), <- total_const.
  apply total_ext. intros X HX%Bases. exact (basis_size _ _ HX).
Qed.
End Obstacles.

Theorem check_weights M w :
  (size w =? elements M) && forallb (Qle_bool 0) w = true -> valid_weights M w.
Proof.
  intros [Size%Z.eqb_eq Signs]%andb_prop. split; [easy|]. apply Forall_forall.
  intros v Hv. apply Qle_bool_iff, (tested Signs Hv).
Qed.
