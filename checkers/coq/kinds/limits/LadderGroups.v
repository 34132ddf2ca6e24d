(** The two lines of ladders: what is in each group, and that they are valid. *)
From Certify Require Export LadderFamily Limits.
Open Scope Z_scope.

Definition weight_at (j : Z) : Q := fraction (j - 2) j.
Definition share_at (j : Z) : Q := fraction 2 j.
Definition rung_at (l j : Z) : list element :=
  [Element (l, j) 0 (weight_at j) (share_at j) 0; Element (l, j) 1 1 (1 - share_at j) 0].
Definition rungs (k l : Z) : list element := ladder k weight_at share_at l.
Definition free_line (k : Z) : list element := ladder_family k weight_at share_at.
Definition costly_line (k : Z) : list element := costly_ladder_family k weight_at share_at.

(** The groups of the two lines *)

Lemma in_rungs k l e : In e (rungs k l) <-> exists j, 4 <= j < k /\ In e (rung_at l j).
Proof.
  unfold rungs, ladder. rewrite in_flat_map.
  split; intros (j & Hj & He); exists j; rewrite <- in_rev, in_from_to in *; (split; [lia|easy]).
Qed.

Lemma rung_group l j e : In e (rung_at l j) -> group_of e = (l, j).
Proof. now intros [<-|[<-|[]]]. Qed.

Lemma group_of_rung k l j : 4 <= j < k -> in_group (l, j) (rungs k l) = rung_at l j.
Proof.
  intro Hj. unfold in_group, rungs, ladder. rewrite (filter_one_part _ _ _ j).
  - cbn. now rewrite !Z.eqb_refl.
  - apply NoDup_rev, NoDup_from_to.
  - rewrite <- in_rev, in_from_to. lia.
  - intros i e _ ->%rung_group. cbn. lia.
Qed.

Lemma group_elsewhere k l g : fst g <> l \/ snd g = 0 -> in_group g (rungs k l) = [].
Proof. intro. apply filter_to_nothing. intros e (j & Hj & ->%rung_group)%in_rungs. cbn. lia. Qed.

Lemma in_group_app g l m : in_group g (l ++ m) = in_group g l ++ in_group g m.
Proof. apply filter_app. Qed.

Lemma in_group_rev g l : in_group g (rev l) = rev (in_group g l).
Proof.
  induction l as [|e l IH]; [easy|]. cbn [rev]. rewrite in_group_app, IH. cbn.
  destruct (_ && _); [easy|apply app_nil_r].
Qed.

Definition centre (k i : Z) : element := Element (0, 0) i 1 (fraction 1 k) 0.
Definition stretch (k i : Z) := rev (rungs k (2 * i)) ++ [centre k i] ++ rungs k (2 * i + 1).

Lemma in_stretch k i e : In e (stretch k i) <->
  e = centre k i \/ exists l j, 2 * i <= l <= 2 * i + 1 /\ 4 <= j < k /\ In e (rung_at l j).
Proof.
  unfold stretch. rewrite !in_app_iff, <- in_rev, !in_rungs. split.
  - intros [(j & H)|[[<-|[]]|(j & H)]];
      [right; exists (2 * i), j|now left|right; exists (2 * i + 1), j]; (split; [lia|easy]).
  - intros [->|(l & j & Hl & H)]; [cbn [In]; auto|].
    assert (l = 2 * i \/ l = 2 * i + 1) as [->| ->] by lia; eauto.
Qed.

Lemma free_centres k : in_group (0, 0) (free_line k) = map (centre k) (range k).
Proof.
  change (free_line k) with (flat_map (stretch k) (range k)).
  induction (range k) as [|i l IH]; [easy|]. cbn [flat_map]. unfold stretch at 1.
  now rewrite !in_group_app, in_group_rev, !group_elsewhere, IH by auto.
Qed.

(* The group holds just this rung, in one order or the other. *)
Definition has_rung (line : list element) (l j : Z) : Prop :=
  Permutation (in_group (l, j) line) (rung_at l j).

Lemma free_rung k i l j :
  0 <= i < k -> 2 * i <= l <= 2 * i + 1 -> 4 <= j < k -> has_rung (free_line k) l j.
Proof.
  intros Hi Hl Hj. unfold has_rung.
  replace (in_group (l, j) (free_line k)) with (in_group (l, j) (stretch k i)).
  - unfold stretch. rewrite !in_group_app, in_group_rev.
    replace (in_group (l, j) [centre k i]) with (@nil element)
      by (symmetry; apply filter_to_nothing; intros e [<-|[]]; cbn [centre group_of fst snd]; lia).
    assert (l = 2 * i \/ l = 2 * i + 1) as [->| ->] by lia;
      rewrite group_of_rung, group_elsewhere by (cbn [fst]; lia); [apply perm_swap|easy].
  - symmetry. apply (filter_one_part (stretch k)); [apply NoDup_range|now apply in_range|].
    intros other e _ [->|(? & ? & ? & ? & ->%rung_group)]%in_stretch;
      cbn [centre group_of fst snd]; lia.
Qed.

Lemma costly_rung k j : 4 <= j < k -> has_rung (costly_line k) 0 j.
Proof.
  intro Hj. unfold has_rung. rewrite <- (group_of_rung k) by easy. destruct j; [lia|easy|lia].
Qed.

Lemma costly_first k : in_group (0, 0) (costly_line k) = firstn 2 (costly_line k).
Proof. cbn. do 2 f_equal. apply (group_elsewhere k 0 (0, 0)). auto. Qed.

Open Scope Q_scope.

(** They are valid, and their largest weight is 1 *)

Definition fits_in (line : list element) (e : element) : Prop := weight_of e <= 1 /\
  (0 <= weight_of e /\ 0 <= x_of e /\ 0 <= cost_of e) /\
  NoDup (map name_of (in_group (group_of e) line)) /\ sum (in_group (group_of e) line) x_of == 1.

Lemma two_names : NoDup [0; 1]%Z.
Proof. apply (NoDup_range 2). Qed.

Lemma rung_fits line l j e :
  (4 <= j)%Z -> has_rung line l j -> In e (rung_at l j) -> fits_in line e.
Proof.
  intros Hj Has He. unfold fits_in. rewrite (rung_group _ _ _ He), (sum_permutation _ _ _ Has).
  assert (0 <= weight_at j <= 1) by (apply fraction_share; lia).
  assert (0 <= share_at j <= 1) by (apply fraction_share; lia).
  assert (NoDup (map name_of (in_group (l, j) line))) by (red in Has; rewrite Has; apply two_names).
  destruct He as [<-|[<-|[]]]; cbn [rung_at sum weight_of x_of cost_of]; repeat split; easy || lra.
Qed.

Lemma free_fits k e : (4 <= k)%Z -> In e (free_line k) -> fits_in (free_line k) e.
Proof.
  intros Hk (i & Hi%in_range & [->|(l & j & Hl & Hj & He)]%(in_stretch k))%in_flat_map.
  - unfold fits_in. cbn [centre group_of weight_of x_of cost_of].
    rewrite free_centres, map_map, sum_map. cbn [centre name_of x_of]. rewrite map_id.
    repeat split; try easy; [apply fraction_share|apply NoDup_range|apply equal_shares]; lia.
  - apply (rung_fits _ l j); [lia|now apply (free_rung k i)|easy].
Qed.

Lemma costly_fits k e : (4 <= k)%Z -> In e (costly_line k) -> fits_in (costly_line k) e.
Proof.
  intro Hk. assert (0 <= fraction 1 k <= 1) by (apply fraction_share; lia).
  intros [<-|[<-|(j & Hj & He)%in_rungs]];
    [| |apply (rung_fits _ 0 j); [lia|now apply costly_rung|easy]];
    unfold fits_in; cbn [group_of]; rewrite costly_first;
    cbn [firstn costly_line costly_ladder_family sum weight_of x_of cost_of];
    repeat split; apply two_names || lra.
Qed.

Lemma free_valid k : (4 <= k)%Z -> valid_line (free_line k).
Proof. intros Hk e He. now apply free_fits. Qed.

Lemma costly_valid k : (4 <= k)%Z -> valid_line (costly_line k).
Proof. intros Hk e He. now apply costly_fits. Qed.

Lemma largest_is_one line e :
  (forall e, In e line -> fits_in line e) -> In e line -> weight_of e = 1 ->
  largest_weight line == 1.
Proof.
  intros Fits He One. apply greatest_attained; [easy|rewrite <- One; now apply in_map|].
  apply Forall_map, Forall_forall. intros f Hf. now apply Fits.
Qed.

Lemma centre_in_line k i : (0 <= i < k)%Z -> In (centre k i) (free_line k).
Proof. intro. apply in_flat_map. exists i. split; [now apply in_range|apply in_elt]. Qed.

Lemma free_largest k : (4 <= k)%Z -> largest_weight (free_line k) == 1.
Proof.
  intro. apply (largest_is_one _ (centre k 0));
    [auto using free_fits|apply centre_in_line; lia|easy].
Qed.

Lemma costly_largest k : (4 <= k)%Z -> largest_weight (costly_line k) == 1.
Proof. intro. apply (largest_is_one _ (centre k 1)); [auto using costly_fits|cbn; auto|easy]. Qed.
