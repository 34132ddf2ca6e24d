(** A best set that is independent in two matroids, by a splitting of the values. *)
From Certify Require Export PackingWords Greedy Loads.
Open Scope Q_scope.

Section Intersection.
Context (M N : matroid) {First : testable M} {Second : testable N}.

Theorem check_common X : is_independent M X && is_independent N X = true -> common M N X.
Proof. now intros [HM%is_independent_iff HN%is_independent_iff]%andb_prop. Qed.

Variables (shares : list Q) (chosen : list Z).

Definition splits_exactly (v : Z -> Q) : bool :=
  let own := indexed 0 shares in
  Qeq_bool (best_worth M own + best_worth N (fun e => v e - own e)) (quick_sum chosen v).

Lemma splitting_sound v X : splits_exactly v = true -> common M N X -> sum X v <= sum chosen v.
Proof.
  intros Same%Qeq_bool_eq [HM%(best_worth_sound M (indexed 0 shares))
                           HN%(best_worth_sound N (fun e => v e - indexed 0 shares e))].
  rewrite quick_sum_eq in Same. rewrite sum_sub in HN. lra.
Qed.

(* Weights have the sign 1, and costs the sign -1. *)
Definition raised (sign bonus : Q) (w : list Q) : Z -> Q :=
  let at_e := indexed 0 w in fun e => sign * at_e e + bonus.

Lemma raised_sum sign bonus w X :
  sum X (raised sign bonus w) == sign * weight w X + bonus * inject_Z (size X).
Proof.
  unfold raised, weight. rewrite <- sum_const, <- sum_scale, <- sum_add. apply sum_ext. intros.
  now rewrite indexed_eq.
Qed.

Lemma best_of_all sign w X : splits_exactly (raised sign 0 w) = true -> common M N X ->
  sign * weight w X <= sign * weight w chosen.
Proof. intros H HX%(splitting_sound _ _ H). rewrite !raised_sum in HX. lra. Qed.

(* With this much added to each value, a larger set is always worth more. *)
Definition favours_size (sign : Q) (w : list Q) : bool :=
  let plain := raised sign 0 w in
  is_subset (elements M) chosen
  && splits_exactly (raised sign (1 + quick_sum (range (elements M)) (fun e => Qabs (plain e))) w).

Lemma best_of_largest sign w X : favours_size sign w = true -> common M N X ->
  (size X <= size chosen)%Z
    /\ (size X = size chosen -> sign * weight w X <= sign * weight w chosen).
Proof.
  intros [Chosen%is_subset_sound H]%andb_prop HX. pose proof (splitting_sound _ _ H HX) as Best.
  rewrite !raised_sum, quick_sum_eq in Best. set (all := sum (range _) _) in Best.
  split; [|intro Same; rewrite Same in Best; lra].
  assert (Near : forall A B, subset (elements M) A -> subset (elements M) B ->
                             sum A (raised sign 0 w) - sum B (raised sign 0 w) <= all).
  { intros A B HA HB. rewrite (sum_members _ A _ HA), (sum_members _ B _ HB), <- sum_sub.
    apply sum_le. intros e _.
    apply Qabs_case; destruct (member e A), (member e B); cbn [one_if]; lra. }
  pose proof (Near chosen chosen Chosen Chosen).
  specialize (Near chosen X Chosen (proj1 (proj1 HX))).
  rewrite !raised_sum in Near. apply Z.nlt_ge. rewrite <- Z.le_succ_l, Zle_Qle. unfold Z.succ.
  rewrite inject_Z_plus. change (inject_Z 1) with 1. nra.
Qed.

Theorem heaviest_common w : splits_exactly (raised 1 0 w) = true ->
  forall X, common M N X -> weight w X <= weight w chosen.
Proof. intros H X HX%(best_of_all _ _ _ H). lra. Qed.

Theorem cheapest_common w : splits_exactly (raised (-1) 0 w) = true ->
  forall X, common M N X -> weight w chosen <= weight w X.
Proof. intros H X HX%(best_of_all _ _ _ H). lra. Qed.

Theorem heaviest_largest w : favours_size 1 w = true -> forall X, common M N X ->
  (size X <= size chosen)%Z /\ (size X = size chosen -> weight w X <= weight w chosen).
Proof. intros H X [Size Best]%(best_of_largest _ _ _ H). split; [easy|intros Same%Best; lra]. Qed.

Theorem cheapest_largest w : favours_size (-1) w = true -> forall X, common M N X ->
  (size X <= size chosen)%Z /\ (size X = size chosen -> weight w chosen <= weight w X).
Proof. intros H X [Size Best]%(best_of_largest _ _ _ H). split; [easy|intros Same%Best; lra]. Qed.
End Intersection.
