(** Sums of integers ([total]) and of rationals ([sum]), and the greatest of a list. *)
From Certify Require Export Lists.
Open Scope Z_scope.

Section Totals.
Context {A : Type}.
Implicit Types (l : list A) (f g : A -> Z).

Lemma total_le l f g : (forall a, In a l -> f a <= g a) -> total l f <= total l g.
Proof. induction l; simpl; intro H; [easy|]. apply Z.add_le_mono; auto. Qed.

Lemma total_ext l f g : (forall a, In a l -> f a = g a) -> total l f = total l g.
Proof. induction l; simpl; intro H; [easy|]. f_equal; auto. Qed.

Lemma total_const l c : total l (fun _ => c) = c * size l.
Proof. unfold size. induction l; cbn [total]; lia. Qed.

Lemma total_zero l f : (forall a, In a l -> f a = 0) -> total l f = 0.
Proof. intro H. now rewrite (total_ext _ _ _ H), total_const. Qed.

Lemma total_nonneg l f : (forall a, In a l -> 0 <= f a) -> 0 <= total l f.
Proof. intros H%total_le. now rewrite total_const in H. Qed.

Lemma total_add l f g : total l (fun a => f a + g a) = total l f + total l g.
Proof. induction l; simpl; lia. Qed.

Lemma total_sub l f g : total l (fun a => f a - g a) = total l f - total l g.
Proof. induction l; simpl; lia. Qed.

Lemma total_scale l c f : total l (fun a => c * f a) = c * total l f.
Proof. induction l; simpl; lia. Qed.

Lemma total_app l m f : total (l ++ m) f = total l f + total m f.
Proof. induction l; simpl; lia. Qed.

Lemma total_filter test l f : total (filter test l) f = total l (fun a => Z.b2z (test a) * f a).
Proof.
  induction l as [|a l IH]; [easy|]. cbn [filter total]. destruct (test a); cbn [total Z.b2z]; lia.
Qed.

Lemma size_filter test l : size (filter test l) = total l (fun a => Z.b2z (test a)).
Proof. unfold size. rewrite total_filter. apply total_ext. intros. ring. Qed.

Lemma total_permutation l m f : Permutation l m -> total l f = total m f.
Proof. induction 1; simpl; lia. Qed.

Lemma total_term l f a : (forall b, In b l -> 0 <= f b) -> In a l -> f a <= total l f.
Proof.
  induction l as [|b l IH]; simpl; [easy|]. intros H [->|Ha].
  - enough (0 <= total l f) by lia. apply total_nonneg. auto.
  - enough (0 <= f b /\ f a <= total l f) by lia. auto.
Qed.

Lemma total_only l f a :
  NoDup l -> In a l -> (forall b, In b l -> b <> a -> f b = 0) -> total l f = f a.
Proof.
  induction 1 as [|b l Fresh _ IH]; simpl; [easy|]. intros [->|Ha] Others.
  - rewrite total_zero; [lia|]. intros c Hc. apply Others; [auto|congruence].
  - rewrite IH, (Others b); auto. congruence.
Qed.
End Totals.

Lemma total_map {A B} (h : A -> B) l f : total (map h l) f = total l (fun a => f (h a)).
Proof. induction l; simpl; congruence. Qed.

Lemma total_flat_map {A B} (h : A -> list B) l f :
  total (flat_map h l) f = total l (fun a => total (h a) f).
Proof. induction l; simpl; rewrite ?total_app; congruence. Qed.

Lemma total_swap {A B} (l : list A) (m : list B) f :
  total l (fun a => total m (f a)) = total m (fun b => total l (fun a => f a b)).
Proof. induction l; simpl; [now rewrite total_const|]. rewrite total_add. congruence. Qed.

Lemma total_numbered {A} (l : list A) start f :
  total (numbered_from start l) (fun ia => f (snd ia)) = total l f.
Proof. now rewrite <- total_map, numbered_snd. Qed.

Lemma total_pick {A} {l : list A} {i a} f : In (i, a) (numbered l) ->
  total (numbered l) (fun jb => Z.b2z (fst jb =? i) * f jb) = f (i, a).
Proof.
  intro H. rewrite (total_only _ _ (i, a));
    [cbn [fst]; rewrite Z.eqb_refl; apply Z.mul_1_l| |easy|].
  - apply (NoDup_map_inv fst). rewrite numbered_fst. apply NoDup_range.
  - intros [j b] Hb Other. cbn [fst]. destruct (Z.eqb_spec j i) as [->|]; [|easy].
    now rewrite (numbered_unique H Hb) in Other.
Qed.

Definition occurrences (i : Z) (l : list Z) : Z := total l (fun j => Z.b2z (i =? j)).

Lemma occurrences_member i l : NoDup l -> occurrences i l = Z.b2z (member i l).
Proof.
  unfold occurrences. induction 1 as [|j l Fresh _ IH]; [easy|]. cbn [total]. rewrite IH.
  change (member i (j :: l)) with ((i =? j) || member i l). rewrite <- member_In in Fresh.
  destruct (Z.eqb_spec i j) as [->|]; [|easy]. now destruct (member j l).
Qed.

Lemma occurs_In i l : 0 < occurrences i l -> In i l.
Proof.
  unfold occurrences. induction l as [|j l IH]; [easy|]. cbn [total In].
  destruct (Z.eqb_spec i j); auto.
Qed.

Lemma occurrences_once i l : NoDup l -> In i l -> occurrences i l = 1.
Proof. intros H Hi%member_In. now rewrite occurrences_member, Hi. Qed.

Open Scope Q_scope.

Lemma inject_Z_minus a b : inject_Z (a - b) == inject_Z a - inject_Z b.
Proof. unfold Z.sub. now rewrite inject_Z_plus, inject_Z_opp. Qed.

Lemma one_if_b2z b : one_if b = inject_Z (Z.b2z b).
Proof. now destruct b. Qed.

Definition Qlt_bool (a b : Q) : bool := negb (Qle_bool b a).

Lemma Qlt_bool_true a b : Qlt_bool a b = true -> a < b.
Proof.
  intro H. apply Qnot_le_lt. rewrite <- Qle_bool_iff. unfold Qlt_bool in H. now destruct Qle_bool.
Qed.

(* Proves equations and inequalities between numbers, joined by "and", by computing both sides. *)
Ltac by_comparison := lazymatch goal with
  | |- _ /\ _ => split; by_comparison
  | |- _ == _ => apply Qeq_bool_eq; by_computation
  | |- _ <= _ => apply Qle_bool_imp_le; by_computation
  | |- _ < _ => apply Qlt_bool_true; by_computation
  | |- _ = _ => apply Z.eqb_eq; by_computation
  end.

Section Sums.
Context {A : Type}.
Implicit Types (l : list A) (f g : A -> Q).

Lemma sum_le l f g : (forall a, In a l -> f a <= g a) -> sum l f <= sum l g.
Proof. induction l; simpl; intro H; [easy|]. apply Qplus_le_compat; auto. Qed.

Lemma sum_ext l f g : (forall a, In a l -> f a == g a) -> sum l f == sum l g.
Proof. induction l; simpl; intro H; [easy|]. apply Qplus_comp; auto. Qed.

Lemma sum_zero l f : (forall a, In a l -> f a == 0) -> sum l f == 0.
Proof. induction l as [|a l IH]; simpl; intro H; [easy|]. now rewrite IH, H by auto. Qed.

Lemma sum_add l f g : sum l (fun a => f a + g a) == sum l f + sum l g.
Proof. induction l; simpl; lra. Qed.

Lemma sum_sub l f g : sum l (fun a => f a - g a) == sum l f - sum l g.
Proof. induction l; simpl; lra. Qed.

Lemma sum_scale l c f : sum l (fun a => c * f a) == c * sum l f.
Proof. induction l; simpl; lra. Qed.

Lemma sum_app l m f : sum (l ++ m) f == sum l f + sum m f.
Proof. induction l; simpl; lra. Qed.

Lemma sum_filter test l f : sum (filter test l) f == sum l (fun a => one_if (test a) * f a).
Proof. induction l as [|a l IH]; simpl; [easy|]. destruct (test a); simpl; lra. Qed.

Lemma sum_permutation l m f : Permutation l m -> sum l f == sum m f.
Proof. induction 1; simpl; lra. Qed.

Lemma sum_whole l (f : A -> Z) : inject_Z (total l f) == sum l (fun a => inject_Z (f a)).
Proof. induction l; simpl; [easy|]. rewrite inject_Z_plus. lra. Qed.
End Sums.

Lemma sum_map {A B} (h : A -> B) l f : sum (map h l) f = sum l (fun a => f (h a)).
Proof. induction l; simpl; congruence. Qed.

Lemma sum_flat_map {A B} (h : A -> list B) l f :
  sum (flat_map h l) f == sum l (fun a => sum (h a) f).
Proof. induction l; simpl; [easy|]. rewrite sum_app. lra. Qed.

Lemma sum_swap {A B} (l : list A) (m : list B) f :
  sum l (fun a => sum m (f a)) == sum m (fun b => sum l (fun a => f a b)).
Proof. induction l; simpl; [now rewrite sum_zero|]. rewrite sum_add. lra. Qed.

Lemma sum_numbered {A} (l : list A) start f :
  sum (numbered_from start l) (fun ia => f (snd ia)) = sum l f.
Proof. now rewrite <- sum_map, numbered_snd. Qed.

Lemma sum_pick {A} {l : list A} {i a} f : In (i, a) (numbered l) ->
  sum (numbered l) (fun jb => one_if (fst jb =? i) * f jb) == f (i, a).
Proof.
  intro H. rewrite (sum_ext _ _ (fun jb => f (i, a) * inject_Z (Z.b2z (fst jb =? i) * 1))).
  - rewrite sum_scale, <- sum_whole, (total_pick (fun _ => 1%Z) H). ring.
  - intros [j b] Hb. cbn [fst]. destruct (Z.eqb_spec j i) as [->|]; simpl; [|ring].
    rewrite (numbered_unique H Hb). ring.
Qed.

(** Q's own addition never reduces, so the denominators of a long sum would grow without end. *)

Definition quick_add (a b : Q) : Q :=
  if (Qden a =? Qden b)%positive then (Qnum a + Qnum b) # Qden a else Qred (a + b).

Lemma quick_add_eq a b : quick_add a b == a + b.
Proof.
  unfold quick_add. destruct (Pos.eqb_spec (Qden a) (Qden b)) as [Same|]; [|apply Qred_correct].
  unfold Qeq, Qplus. cbn [Qnum Qden]. rewrite <- Same. lia.
Qed.

Fixpoint quick_sum {A} (l : list A) (f : A -> Q) : Q :=
  match l with [] => 0 | a :: rest => quick_add (f a) (quick_sum rest f) end.

Lemma quick_sum_eq {A} (l : list A) f : quick_sum l f == sum l f.
Proof. induction l; simpl; [easy|]. rewrite quick_add_eq. lra. Qed.

(** The greatest *)

Lemma greatest_le l v : greatest l <= v <-> 0 <= v /\ Forall (fun q => q <= v) l.
Proof.
  induction l as [|q l IH]; simpl; [intuition|]. rewrite Q.max_lub_iff, Forall_cons_iff. tauto.
Qed.

Lemma greatest_nonneg l : 0 <= greatest l.
Proof. apply (greatest_le l), Qle_refl. Qed.

Lemma le_greatest l q : In q l -> q <= greatest l.
Proof. revert q. apply Forall_forall, (greatest_le l), Qle_refl. Qed.

Lemma greatest_attained l v : 0 <= v -> In v l -> Forall (fun q => q <= v) l -> greatest l == v.
Proof. intros. apply Qle_antisym; [now apply greatest_le|now apply le_greatest]. Qed.

Lemma greatest_ext l m : Forall2 Qeq l m -> greatest l == greatest m.
Proof. induction 1 as [|a b l m Same _ IH]; simpl; [easy|now rewrite Same, IH]. Qed.

Lemma same_maps {A} (f g : A -> Q) l : (forall a, f a == g a) -> Forall2 Qeq (map f l) (map g l).
Proof. induction l; constructor; auto. Qed.

Lemma smallest_le l q : In q l -> smallest l <= q.
Proof.
  unfold smallest. generalize (greatest l). intro top. induction l as [|a l IH]; [easy|].
  cbn [fold_right].
  intros [->|H%IH]; [apply Q.le_min_l|]. eapply Qle_trans; [apply Q.le_min_r|easy].
Qed.

Lemma sum_const {A} (l : list A) c : sum l (fun _ => c) == c * inject_Z (size l).
Proof.
  induction l; [cbn; ring|]. rewrite size_cons, inject_Z_plus. cbn [sum]. rewrite IHl. ring.
Qed.

Lemma sum_opp {A} (l : list A) f : sum l (fun a => - f a) == - sum l f.
Proof. induction l; simpl; lra. Qed.
