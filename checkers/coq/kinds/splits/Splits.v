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

Definition check_split (M : matroid) (r : request) (parts : list (list Z)) : bool :=
  let test := is_independent M in
  let counts := map (group_counts M) parts in
  let has_minimums count := forallb (fun gl => fst (snd gl) <=? count (fst gl)) (quotas M) in
  (size parts =? part_count r)
  && (if list_eq_dec Z.eq_dec (sort Z.leb (concat parts)) (range (elements M)) then true else false)
  && forallb test parts
  && implb (even r) (within_one (map size parts)
                     && forallb (fun gl => within_one (map (fun count => count (fst gl)) counts))
                       (quotas M))
  && implb (minimums r) ((0 <? size (quotas M)) && forallb has_minimums counts).

Theorem check_split_sound M r parts : check_split M r parts = true -> is_split M r parts.
Proof.
  unfold check_split. intro H. split_tests H as [[[[Size%Z.eqb_eq Cover] Each] Even] Minimums].
  split; [easy|split; [|split; [|split]]].
  - destruct list_eq_dec as [<-|]; [symmetry; apply sort_permutes|easy].
  - apply Forall_forall. intros X HX. apply is_independent_sound, (tested Each HX).
  - intros Asked X Y HX HY. rewrite Asked in Even. apply andb_prop in Even as [Sizes Groups].
    split; [exact (within_one_sound _ _ _ _ Sizes HX HY)|]. intros g lo hi H%(tested Groups).
    rewrite map_map in H. rewrite <- !group_counts_eq. exact (within_one_sound _ _ _ _ H HX HY).
  - intros Asked X g lo hi HX%(in_map (group_counts M)) Hg. rewrite Asked in Minimums.
    apply andb_prop in Minimums as [_ Minimums].
    rewrite <- group_counts_eq. apply Z.leb_le, (tested (tested Minimums HX) Hg).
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

Lemma split_covers A : subset (elements M) A -> size A <= rank_of M A * part_count r.
Proof.
  intros [HA Range]. rewrite <- (split_count A Range), <- split_size, <- total_const.
  apply total_le.
  intros X HX. apply rank_of_sound; [now apply part_subset|easy|now apply part_independent].
Qed.
End Split.

(** Splits that do not exist *)

Definition obstructs (M : matroid) (A : list Z) (k : Z) : bool :=
  let rank := rank_of M A in is_subset (elements M) A && (0 <=? rank) && (rank * k <? size A).

Theorem more_parts_needed A M k : obstructs M A (k - 1) = true ->
  forall r parts, is_split M r parts -> k <= part_count r.
Proof.
  unfold obstructs. intros H r parts Split. split_tests H as [[Subset%is_subset_sound Rank] Large].
  pose proof (split_covers Split A Subset). nia.
Qed.

Theorem no_split A M r : obstructs M A (part_count r) = true -> forall parts, ~ is_split M r parts.
Proof.
  rewrite <- (Z.add_simpl_r (part_count r) 1).
  intros H parts Split%(more_parts_needed _ _ _ H). lia.
Qed.

Theorem no_split_into_bases B M r :
  is_basis M B && negb (size (range (elements M)) =? full_rank M * part_count r) = true ->
  forall parts, is_split M r parts -> ~ Forall (basis M) parts.
Proof.
  intros [Basis Other%negb_true_iff%Z.eqb_neq]%andb_prop parts Split Bases.
  rewrite Forall_forall in Bases.
  apply Other. unfold size. rewrite <- (split_total Split), <- (split_size Split), <- total_const.
  apply total_ext. intros X HX%Bases. exact (basis_size _ _ _ Basis HX).
Qed.
