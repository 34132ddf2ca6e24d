(** Fractions of integers, the harmonic sum, and the step from a bound for each k to its limit. *)
From Certify Require Export LimitWords Discrepancies.
Open Scope Q_scope.

Lemma inject_positive b : (0 < b)%Z -> 0 < inject_Z b.
Proof. now rewrite Zlt_Qlt. Qed.

Lemma inject_nonzero b : (0 < b)%Z -> ~ inject_Z b == 0.
Proof. intros H%inject_positive. lra. Qed.

Lemma fraction_le a b c d :
  (0 < b -> 0 < d -> a * d <= c * b -> (fraction a b <= fraction c d)%Q)%Z.
Proof.
  destruct b as [|b|], d as [|d|]; try easy. intros _ _ H.
  unfold fraction. now rewrite <- !Qmake_Qdiv.
Qed.

Lemma fraction_share a b : (0 < b)%Z -> (0 <= a <= b)%Z -> 0 <= fraction a b <= 1.
Proof. split; [apply (fraction_le 0 1)|apply (fraction_le a b 1 1)]; lia. Qed.

(* Proves an identity of fractions, given that their denominators are positive. *)
Ltac fractions :=
  unfold fraction; repeat rewrite ?inject_Z_minus, ?inject_Z_plus, ?inject_Z_mult; field;
  repeat split; change 1 with (inject_Z 1); rewrite <- ?inject_Z_plus; apply inject_nonzero; lia.

Lemma in_from_to i a b : In i (from_to a b) <-> (a <= i <= b)%Z.
Proof. unfold from_to. rewrite in_range_from. lia. Qed.

Lemma from_to_empty a b : (b < a)%Z -> from_to a b = [].
Proof. intro. unfold from_to. now replace (Z.to_nat _) with O by lia. Qed.

Lemma from_to_first a b : (a <= b)%Z -> from_to a b = a :: from_to (a + 1) b.
Proof.
  intro. unfold from_to.
  now replace (Z.to_nat (b - a + 1)) with (S (Z.to_nat (b - (a + 1) + 1))) by lia.
Qed.

Lemma upwards (P : Z -> Prop) a :
  P a -> (forall j, a <= j -> P j -> P (j + 1))%Z -> forall j, (a <= j)%Z -> P j.
Proof. intros Base Step. apply Z.le_ind; [now intros ? ? ->|easy|apply Step]. Qed.

Lemma downwards (P : Z -> Prop) b :
  P b -> (forall j, j < b -> P (j + 1) -> P j)%Z -> forall j, (j <= b)%Z -> P j.
Proof. intros Base Step. apply Z.left_induction; [now intros ? ? ->|easy|apply Step]. Qed.

Lemma from_to_last a b : (a <= b + 1)%Z -> from_to a (b + 1) = from_to a b ++ [b + 1]%Z.
Proof.
  revert a. apply downwards.
  - now rewrite from_to_first, !from_to_empty by lia.
  - intros a Less IH. now rewrite from_to_first, IH, (from_to_first a) by lia.
Qed.

Lemma NoDup_from_to a b : NoDup (from_to a b).
Proof.
  unfold from_to. generalize (Z.to_nat (b - a + 1)). intro n. revert a.
  induction n; constructor; [|easy]. rewrite in_range_from. lia.
Qed.

Lemma sum_constant {A} (l : list A) c : sum l (fun _ => c) == inject_Z (size l) * c.
Proof.
  induction l as [|a l IH]; [cbn; ring|]. rewrite size_cons, inject_Z_plus. cbn [sum]. rewrite IH.
  ring.
Qed.

Lemma equal_shares k : (0 < k)%Z -> sum (range k) (fun _ => fraction 1 k) == 1.
Proof. intro. rewrite sum_constant, size_range by lia. fractions. Qed.

Lemma filter_over_parts {A B} (h : A -> list B) test l :
  filter test (flat_map h l) = flat_map (fun a => filter test (h a)) l.
Proof. induction l; simpl; rewrite ?filter_app; congruence. Qed.

Lemma filter_to_nothing {A} test (l : list A) :
  (forall a, In a l -> test a = false) -> filter test l = [].
Proof. induction l as [|a l IH]; simpl; intro H; [easy|]. rewrite H; auto. Qed.

(* Only one part has anything that passes the test. *)
Lemma filter_one_part {A B} (h : A -> list B) test l a : NoDup l -> In a l ->
  (forall other b, In other l -> In b (h other) -> test b = true -> other = a) ->
  filter test (flat_map h l) = filter test (h a).
Proof.
  intros Distinct (before & after & ->)%in_split Only. apply NoDup_remove_2 in Distinct.
  rewrite flat_map_app. cbn [flat_map]. rewrite !filter_app.
  rewrite (filter_to_nothing _ (flat_map h before)), (filter_to_nothing _ (flat_map h after));
    [apply app_nil_r| |];
    intros b (other & Ho & Hb)%in_flat_map; apply not_true_is_false; intro T; apply Distinct;
    rewrite <- (Only other b); auto with datatypes.
Qed.

Lemma approached (L C : Q) c first :
  (forall k, (first <= k)%Z -> (0 < k)%Z -> L - fraction c k <= C) -> L <= C.
Proof.
  intro Near. apply Qnot_lt_le. intro Gap.
  destruct (Qarchimedean (inject_Z c / (L - C))) as [p Large].
  set (k := Z.max first (Z.pos p)). specialize (Near k ltac:(lia) ltac:(lia)).
  assert (Beyond : Z.pos p # 1 <= inject_Z k) by (rewrite <- (Zle_Qle (Z.pos p)); lia).
  assert (Times : fraction c k * inject_Z k == inject_Z c) by fractions.
  assert (Over : inject_Z c / (L - C) * (L - C) == inject_Z c) by (field; lra).
  pose proof (inject_positive k ltac:(lia)). nra.
Qed.

(* A bound base - shortfall/k is linear in 1/k, so it is enough to compare it at both ends. *)
Definition no_higher (first : Z) (base shortfall L c : Q) : bool :=
  Qle_bool base L && Qle_bool (base - shortfall / inject_Z first) (L - c / inject_Z first).

Lemma no_higher_at {first base shortfall L c} k : no_higher first base shortfall L c = true ->
  (0 < first <= k)%Z -> base - shortfall / inject_Z k <= L - c / inject_Z k.
Proof.
  intros [Far%Qle_bool_iff Near%Qle_bool_iff]%andb_prop Hk.
  assert (Ends : 0 <= fraction 1 k <= fraction 1 first)
    by (split; [apply fraction_share|apply fraction_le]; lia).
  unfold fraction, Qdiv in *. rewrite !Qmult_1_l in Ends.
  destruct (Qlt_le_dec c shortfall); nra.
Qed.

Lemma harmonic_sum_rises n k : (0 <= n <= k)%Z -> harmonic_sum n <= harmonic_sum k.
Proof.
  intros [Hn Hk]. revert k Hk. apply upwards; [lra|]. intros k Hk IH.
  enough (harmonic_sum k <= harmonic_sum (k + 1)) by lra.
  assert (Split : sum (from_to (k + 1) (2 * k + 1 + 1)) (fraction 1)
                  == fraction 1 (k + 1) + harmonic_sum (k + 1)).
  { rewrite from_to_first by lia. now replace (2 * k + 1 + 1)%Z with (2 * (k + 1))%Z by lia. }
  rewrite !from_to_last, !sum_app in Split by lia. fold (harmonic_sum k) in Split.
  cbn [sum] in Split.
  replace (2 * k + 1 + 1)%Z with (2 * (k + 1))%Z in Split by lia.
  assert (fraction 1 (k + 1) == 2 * fraction 1 (2 * (k + 1))) by fractions.
  assert (fraction 1 (2 * (k + 1)) <= fraction 1 (2 * k + 1)) by (apply fraction_le; lia). lra.
Qed.

(* Each term is rounded down to nine digits. *)
Lemma harmonic_sum_2000 : 693 # 1000 < harmonic_sum 2000.
Proof.
  apply Qlt_le_trans with (fraction 1 (10 ^ 9) *
    inject_Z (total (from_to (2000 + 1) (2 * 2000)) (Z.div (10 ^ 9)))); [now vm_compute|].
  rewrite sum_whole, <- sum_scale. apply sum_le. intros j Hj%in_from_to.
  setoid_replace (fraction 1 (10 ^ 9) * inject_Z (10 ^ 9 / j)) with (fraction (10 ^ 9 / j) (10 ^ 9))
    by (unfold fraction, Qdiv; ring).
  pose proof (Z.mul_div_le (10 ^ 9) j). apply fraction_le; lia.
Qed.
