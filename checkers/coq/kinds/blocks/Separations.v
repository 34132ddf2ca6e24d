(** How many blocks are light and heavy, and how far weights from 0 to 1 can set them apart. *)
From Certify Require Export Blocks.
Open Scope Q_scope.

Section Separation.
Context (M : matroid) {Tested : testable M} (C : census M) (w : list Q).

Definition blocks_by (test : Q -> bool) : list (list Z) :=
  let weigh := quick_weight w in filter (fun X => test (weigh X)) (all_blocks M C).

Lemma blocks_by_lists test (P : Q -> Prop) : (forall a b, a == b -> test a = true <-> P b) ->
  (forall X, In X (blocks_by test) -> block M X /\ P (weight w X)) /\
  (forall X, block M X -> P (weight w X) -> exists Y, In Y (blocks_by test) /\ Permutation X Y).
Proof.
  intro Test. destruct (census_lists M C) as [Sound Complete]. split.
  - now intros X [HX%Sound H%(Test _ _ (quick_weight_eq w X))]%filter_In.
  - intros X (Y & HY & Same)%Complete HP. exists Y. split; [|easy]. apply filter_In. split; [easy|].
    apply (Test _ (weight w X)); [|easy]. rewrite quick_weight_eq. symmetry.
    now apply sum_permutation.
Qed.

Definition counts_to (test : Q -> bool) (k : Z) : bool :=
  let found := blocks_by test in
  (size found =? k) && distinct (map (fun X => total X (Z.shiftl 1)) found).

Lemma counts_to_sound test (P : Q -> Prop) k : (forall a b, a == b -> test a = true <-> P b) ->
  counts_to test k = true -> how_many (fun X => block M X /\ P (weight w X)) k.
Proof.
  intros [Sound Complete]%blocks_by_lists [Size%Z.eqb_eq Apart%distinct_sound]%andb_prop.
  exists (blocks_by test). split; [easy|split; [now apply Forall_forall|split]].
  - clear - Apart. induction (blocks_by test) as [|X l IH]; [constructor|].
    apply NoDup_cons_iff in Apart as [Fresh Rest]. constructor; [|auto]. apply Forall_forall.
    intros Y HY Same. apply Fresh, in_map_iff. exists Y.
    split; [symmetry; now apply total_permutation|easy].
  - intros X [HX HP]. apply Exists_exists. auto.
Qed.

Lemma light_iff cut a b : a == b -> Qle_bool a cut = true <-> b <= cut.
Proof. intros <-. apply Qle_bool_iff. Qed.

Lemma heavy_iff cut a b : a == b -> Qlt_bool cut a = true <-> cut < b.
Proof. intro. unfold Qlt_bool. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff. lra. Qed.

Variable cut : Q.
Let light (v : Q) := Qle_bool v cut.

Theorem count_light k : counts_to light k = true ->
  how_many (fun X => block M X /\ weight w X <= cut) k.
Proof. apply (counts_to_sound _ (fun v => v <= cut)), light_iff. Qed.

Theorem count_heavy k : counts_to (Qlt_bool cut) k = true ->
  how_many (fun X => block M X /\ cut < weight w X) k.
Proof. apply (counts_to_sound _ (Qlt cut)), heavy_iff. Qed.

Theorem check_separates u gamma :
  (size u =? elements M) && forallb (fun v => Qle_bool 0 v && Qle_bool v 1) u
  && Qle_bool gamma (smallest (map (quick_weight u) (blocks_by (Qlt_bool cut)))
                     - greatest (map (quick_weight u) (blocks_by light))) = true ->
  separates M w cut u gamma.
Proof.
  intro H. split_tests H as [[Size%Z.eqb_eq Box] Gap%Qle_bool_iff]. split; [easy|split].
  { apply Forall_forall. intros v Hv%(tested Box)%andb_prop. now rewrite !Qle_bool_iff in Hv. }
  intros B D HB HD [Light Heavy].
  destruct (proj2 (blocks_by_lists _ (Qlt cut) (heavy_iff cut)) B HB Heavy)
    as (B' & Above%(in_map (quick_weight u))%smallest_le & SameB).
  destruct (proj2 (blocks_by_lists light (fun v => v <= cut) (light_iff cut)) D HD Light)
    as (D' & Below%(in_map (quick_weight u))%le_greatest & SameD).
  rewrite quick_weight_eq in Above, Below. unfold weight in *.
  rewrite (sum_permutation _ _ _ SameB), (sum_permutation _ _ _ SameD). lra.
Qed.

(** The average of the constraints, by shares on heavy blocks and on light ones *)

Definition shared_among (test : Q -> bool) (mix : list (Q * list Z)) : bool :=
  let (is_one, weigh) := (is_block M, quick_weight w) in
  forallb (fun '(c, B) => Qle_bool 0 c && is_one B && test (weigh B)) mix
    && Qeq_bool (quick_sum mix fst) 1.

Definition mean_at (mix : list (Q * list Z)) (e : Z) : Q :=
  quick_sum mix (fun cB => fst cB * one_if (member e (snd cB))).

Definition mean_weight (u : list Q) (mix : list (Q * list Z)) : Q :=
  sum (range (elements M)) (fun e => lookup 0 u e * mean_at mix e).

Lemma shared_among_sound test mix u : shared_among test mix = true ->
  (forall c B, In (c, B) mix -> 0 <= c /\ block M B /\ test (quick_weight w B) = true) /\
  (forall t, sum mix (fun cB => fst cB * (t + weight u (snd cB)))
             == t + mean_weight u mix) /\
  (forall t, sum mix (fun cB => fst cB * t) == t).
Proof.
  intros [Each One%Qeq_bool_eq]%andb_prop. rewrite quick_sum_eq in One.
  assert (Blocks : forall c B, In (c, B) mix ->
      0 <= c /\ block M B /\ test (quick_weight w B) = true)
    by now intros c B [[Sign%Qle_bool_iff HB%check_block]%andb_prop Test]%(tested Each)%andb_prop.
  split; [easy|split; intro t].
  2: { rewrite <- (Qmult_1_r t) at 1. rewrite <- One, <- sum_scale. apply sum_ext. intros. ring. }
  unfold mean_weight, mean_at.
  rewrite (sum_ext (range (elements M)) _
    (fun e => sum mix (fun cB => lookup 0 u e * (fst cB * one_if (member e (snd cB))))))
    by (intros; now rewrite quick_sum_eq, sum_scale).
  rewrite sum_swap. rewrite <- (Qmult_1_r t) at 1. rewrite <- One, <- sum_scale, <- sum_add.
  apply sum_ext.
  intros [c B] (_ & [[HB _] _] & _)%Blocks. cbn [fst snd]. unfold weight.
  rewrite (sum_members _ _ _ HB), Qmult_plus_distr_r, <- sum_scale, (Qmult_comm c t).
  apply Qplus_inj_l, sum_ext. intros. ring.
Qed.

Theorem no_wider heavy_mix light_mix gamma :
  shared_among (Qlt_bool cut) heavy_mix && shared_among light light_mix
  && Qeq_bool (quick_sum (range (elements M)) (fun e =>
        Qmax 0 (mean_at heavy_mix e - mean_at light_mix e))) gamma
  = true -> forall u g, separates M w cut u g -> g <= gamma.
Proof.
  intros H u g (Size & Box & Apart).
  split_tests H
    as [[(Heavy & High & HighLevel)%(shared_among_sound _ _ u)
          (Light & Low & LowLevel)%(shared_among_sound _ _ u)]
        <-%Qeq_bool_eq].
  apply (Qle_trans _ (mean_weight u heavy_mix - mean_weight u light_mix)).
  - enough (g + mean_weight u light_mix <= 0 + mean_weight u heavy_mix) by lra.
    rewrite <- (HighLevel (g + _)), <- High. apply sum_le.
    intros [c B] (Sign & HB & Above%(heavy_iff cut _ _ (quick_weight_eq w B)))%Heavy. cbn [fst snd].
    enough (g + mean_weight u light_mix <= weight u B) by nra.
    rewrite <- (LowLevel (weight u B)), <- Low.
    apply sum_le. intros [d D] (Share & HD & Below%(light_iff cut _ _ (quick_weight_eq w D)))%Light.
    specialize (Apart B D HB HD (conj Below Above)). cbn [fst snd]. nra.
  - unfold mean_weight. rewrite quick_sum_eq, <- sum_sub, <- Size. apply sum_le.
    intros e He%in_range.
    apply (lookup_numbered 0), numbered_In, (proj1 (Forall_forall _ _) Box) in He. cbn [snd] in He.
    apply Q.max_case_strong; [now intros a b <-|nra..].
Qed.
End Separation.
