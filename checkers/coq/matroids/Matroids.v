(** Tests of independence and of bases, and a rank function that bounds every independent set. *)
From Certify Require Export Subsets Forests.
Open Scope Z_scope.

Section Matroid.
Variable M : matroid.

Definition group_counts : list Z -> Z -> Z :=
  let group_of := indexed (-1) (group M) in fun X => tally (map group_of X).

Lemma group_counts_eq X g : group_counts X g = from_group M g X.
Proof.
  unfold group_counts, from_group. rewrite tally_eq, size_filter. unfold occurrences.
  rewrite total_map.
  apply total_ext. intros. now rewrite indexed_eq, Z.eqb_sym.
Qed.

Lemma filter_size_incl test (X A : list Z) :
  NoDup X -> incl X A -> size (filter test X) <= size (filter test A).
Proof.
  intros H Sub. apply size_incl; [now apply NoDup_filter|]. intros e [He Test]%filter_In.
  apply filter_In. auto.
Qed.

Lemma from_group_incl g X A : NoDup X -> incl X A -> from_group M g X <= from_group M g A.
Proof. apply filter_size_incl. Qed.

Lemma size_by_groups {L} (limits : list L) X :
  size X
  = total (numbered limits) (fun gl => from_group M (fst gl) X)
    + size (filter (fun e => negb (member (lookup (-1) (group M) e) (range (size limits)))) X).
Proof.
  rewrite <- (total_map fst _ (fun g => from_group M g X)), numbered_fst. unfold from_group.
  erewrite total_ext by (intros; apply size_filter). rewrite total_swap, size_filter, <- total_add.
  apply total_ext. intros e _. fold (occurrences (lookup (-1) (group M) e) (range (size limits))).
  rewrite occurrences_member by apply NoDup_range. now destruct member.
Qed.

(* What a set has above the groups' maximums, and what it lacks of their minimums. *)
Definition surplus {L} (maximum : L -> Z) (limits : list L) (count : Z -> Z) : Z :=
  total (numbered limits) (fun gl => Z.max 0 (count (fst gl) - maximum (snd gl))).
Definition shortfall (limits : list (Z * Z)) (count : Z -> Z) : Z :=
  total (numbered limits) (fun '(g, (lo, _)) => Z.max 0 (lo - count g)).

Lemma surplus_bound {L} (maximum : L -> Z) limits X A : NoDup X -> incl X A ->
  (forall g l, In (g, l) (numbered limits) -> from_group M g X <= maximum l) ->
  size X <= size A - surplus maximum limits (group_counts A).
Proof.
  intros H Sub Limits. rewrite (size_by_groups limits X), (size_by_groups limits A). unfold surplus.
  rewrite Z.add_sub_swap, <- total_sub. apply Z.add_le_mono; [|now apply filter_size_incl].
  apply total_le. intros [g l] Limit%Limits. cbn [fst snd]. rewrite group_counts_eq.
  pose proof (from_group_incl g _ _ H Sub). lia.
Qed.

Definition rank_of : list Z -> Z :=
  let counts := group_counts in
  match rule M with
  | Uniform rank => fun A => Z.min (size A) rank
  | Partition capacities => fun A => size A - surplus (fun c => c) capacities (counts A)
  | Quota rank limits => fun A =>
      let count := counts A in
      Z.min (size A - surplus snd limits count) (rank - shortfall limits count)
  | Graphic ends =>
      let ends_of := indexed (0, 0) ends in fun A => size (spanning_forest (map ends_of A))
  end.

Lemma rank_of_superset X A : NoDup X -> incl X A -> independent M X -> size X <= rank_of A.
Proof.
  intros H Sub. unfold independent, rank_of.
  destruct (rule M) as [rank|capacities|rank limits|ends].
  - pose proof (size_incl _ _ H Sub). lia.
  - now apply surplus_bound.
  - intros [Maximums Room].
    apply Z.min_glb; [apply surplus_bound; [easy..|intros g [lo hi]; apply Maximums]|].
    apply Z.le_add_le_sub_r. eapply Z.le_trans; [|exact Room]. apply Z.add_le_mono_l, total_le.
    intros [g [lo hi]] _. rewrite group_counts_eq. pose proof (from_group_incl g _ _ H Sub). lia.
  - intro Forest. rewrite <- (size_map (lookup (0, 0) ends)), (map_ext _ _ (indexed_eq _ _)).
    now apply spanning_forest_is_largest, incl_map.
Qed.

Theorem check_rank A r : (rank_of A =? r) = true ->
  forall X, NoDup X -> incl X A -> independent M X -> size X <= r.
Proof. intros <-%Z.eqb_eq X. apply rank_of_superset. Qed.

Lemma independent_filter test X : NoDup X -> independent M X -> independent M (filter test X).
Proof.
  intro H. pose proof (NoDup_filter test H) as Fewer. pose proof (incl_filter test X) as Sub.
  unfold independent. destruct (rule M) as [rank|capacities|rank limits|ends].
  - pose proof (size_incl _ _ Fewer Sub). lia.
  - intros Limits g c Limit%Limits. pose proof (from_group_incl g _ _ Fewer Sub). lia.
  - intros [Maximums Room]. split.
    + intros g lo hi Limit%Maximums. pose proof (from_group_incl g _ _ Fewer Sub). lia.
    + eapply Z.le_trans; [|exact Room].
      rewrite (size_by_groups limits X), (size_by_groups limits (filter test X)).
      rewrite !(Z.add_shuffle0 _ (size _)), <- !total_add.
      apply Z.add_le_mono; [|now apply filter_size_incl].
      apply total_le. intros [g [lo hi]] _. cbn [fst]. pose proof (from_group_incl g _ _ Fewer Sub).
      lia.
  - apply forest_filter.
Qed.

Theorem rank_of_sound X A : NoDup X -> NoDup A -> independent M X ->
  total A (fun e => Z.b2z (member e X)) <= rank_of A.
Proof.
  intros HX HA Independent. rewrite <- size_filter. unfold size. rewrite total_common by easy.
  apply rank_of_superset; [now apply NoDup_filter| |now apply independent_filter].
  now intros e [_ He%member_In]%filter_In.
Qed.

Definition is_independent : list Z -> bool :=
  let counts := group_counts in
  match rule M with
  | Uniform rank => fun X => size X <=? rank
  | Partition capacities => fun X =>
      let count := counts X in forallb (fun gc => count (fst gc) <=? snd gc) (numbered capacities)
  | Quota rank limits => fun X =>
      let count := counts X in
      forallb (fun gl => count (fst gl) <=? snd (snd gl)) (numbered limits)
      && (size X + shortfall limits count <=? rank)
  | Graphic ends =>
      let ends_of := indexed (0, 0) ends in
        fun X => size (spanning_forest (map ends_of X)) =? size X
  end.

Theorem is_independent_sound X : is_independent X = true -> independent M X.
Proof.
  unfold is_independent, independent. destruct (rule M) as [rank|capacities|rank limits|ends].
  - apply Z.leb_le.
  - intros H g c Limit%(tested H)%Z.leb_le. now rewrite group_counts_eq in Limit.
  - intros [H Room%Z.leb_le]%andb_prop. split.
    + intros g lo hi Limit%(tested H)%Z.leb_le. now rewrite group_counts_eq in Limit.
    + erewrite total_ext; [exact Room|]. intros [g [lo hi]] _. now rewrite group_counts_eq.
  - rewrite (map_ext _ _ (indexed_eq _ _)). intros H%Z.eqb_eq. apply spanning_forest_is_all.
    now rewrite size_map.
Qed.

Definition full_rank : Z := rank_of (range (elements M)).

Lemma full_rank_sound X : subset (elements M) X -> independent M X -> size X <= full_rank.
Proof. intros [H Range]. now apply rank_of_superset. Qed.

Definition is_basis : list Z -> bool :=
  let (test, rank) := (is_independent, full_rank) in
  fun X => is_subset (elements M) X && test X && (size X =? rank).

Theorem is_basis_sound X : is_basis X = true -> basis M X.
Proof.
  unfold is_basis. intro H.
  split_tests H as [[Subset%is_subset_sound Independent%is_independent_sound] Size%Z.eqb_eq].
  do 2 (split; [easy|]). rewrite Size. apply full_rank_sound.
Qed.

Lemma basis_size B X : is_basis B = true -> basis M X -> size X = full_rank.
Proof.
  intros H (Subset & Independent & Largest). apply Z.le_antisymm; [now apply full_rank_sound|].
  destruct (is_basis_sound _ H) as (SB & IB & _). apply andb_prop in H as [_ <-%Z.eqb_eq]. auto.
Qed.

Theorem check_bases l : (let test := is_basis in forallb test l) = true -> Forall (basis M) l.
Proof. intro H. apply Forall_forall. intros X HX. apply is_basis_sound, (tested H HX). Qed.
End Matroid.
