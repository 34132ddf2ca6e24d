(** From a refuted threshold to a lower bound on the makespan, the spread or the number of machines.
    [refuter] is [windows_refute] or [tree_refutes], with its part of the certificate. *)
From Certify Require Export Thresholds Loads Units.
Open Scope Z_scope.

Definition objective (g : goal) : list Q -> Q :=
  match g with Makespan => makespan | Spread => spread end.

Definition refutes_threshold refuter M {Tested : testable M} (w : list Q) r g (u : Q) (s : Z) :=
  (1 <=? part_count r) && Qlt_bool 0 u && forallb (fun v => multiple u v && (0 <=? units u v)) w
  && refuter (Search M _ r g (indexed 0 (map (units u) w)) s).

Lemma above_threshold refuter M {Tested : testable M} w r g u s parts : sound refuter ->
  refutes_threshold refuter M w r g u s = true -> is_split M r parts ->
  (inject_Z (s + 1) * u <= objective g (map (weight w) parts))%Q.
Proof.
  unfold refutes_threshold. intros Sound H Split. set (S := Search _ _ _ _ _ _) in H.
  split_tests H as [[[Count%Z.leb_le Positive%Qlt_bool_true] Whole] Refuted].
  assert (Mass : forall e, 0 <= mass_of S e /\ (lookup 0 w e == u * inject_Z (mass_of S e))%Q).
  { intro e. cbn [S mass_of]. rewrite indexed_eq. clear - Whole. revert e.
    induction w as [|v w IH]; intro e; cbn [map lookup]; [split; [easy|ring]|].
    apply andb_prop in Whole as [[Multiple%Qeq_bool_eq Sign%Z.leb_le]%andb_prop Rest].
    destruct (e =? 0); [split; [easy|lra]|auto]. }
  assert (Load : forall X, (weight w X == u * inject_Z (load S X))%Q).
  { intro X. unfold load. rewrite sum_whole, <- sum_scale. apply sum_ext. intros e _. apply Mass. }
  apply Qnot_lt_le. intro Below.
  apply (Sound S (conj Count (fun e => proj1 (Mass e))) Refuted parts).
  split; [easy|]. intros X Y HX%(in_map (weight w))%le_greatest HY%(in_map (weight w))%smallest_le.
  rewrite Load in HX, HY. apply Z.lt_succ_r. rewrite Zlt_Qlt. apply (Qmult_lt_r _ _ u Positive).
  rewrite inject_Z_minus. cbn [S goal_of threshold]. fold S. unfold Z.succ.
  destruct g; unfold objective, makespan, spread in Below; change (inject_Z 0) with 0%Q; lra.
Qed.

Definition check_lower refuter M {Tested : testable M} w r g (lower : Q) : bool :=
  let u := unit_of w in let s := Qceiling (lower / u) - 1 in
  Qle_bool lower (inject_Z (s + 1) * u) && refutes_threshold refuter M w r g u s.

Theorem check_lower_sound {refuter} (Sound : sound refuter) g M {Tested : testable M} w r lower :
  check_lower refuter M w r g lower = true ->
  forall parts, is_split M r parts -> (lower <= objective g (map (weight w) parts))%Q.
Proof.
  intros [Bound%Qle_bool_iff Refuted]%andb_prop parts Split.
  eapply Qle_trans; [exact Bound|exact (above_threshold _ _ _ _ _ _ _ _ Sound Refuted Split)].
Qed.

(** Bin packing. A split stays one when empty parts are added. *)

Definition check_machines refuter M {Tested : testable M} w (max_load : Q) (k : Z) : bool :=
  let u := unit_of w in let s := Qfloor (max_load / u) in
  Qlt_bool max_load (inject_Z (s + 1) * u)
    && refutes_threshold refuter M w (Request (k - 1) false false [] []) Makespan u s.

Lemma padded_split M {Tested : testable M} r parts extra : is_split M r parts ->
  is_split M (Request (part_count r + Z.of_nat extra) false false [] []) (repeat [] extra ++ parts).
Proof.
  intro Split. pose proof Split as (Size & Cover & Each & _).
  pose proof (proj1 (matroid_laws M)) as Empty.
  split; [|split; [|split; [|easy]]].
  - cbn [part_count]. rewrite <- Size, !size_length, app_length, repeat_length. lia.
  - now induction extra.
  - induction extra; [easy|now constructor].
Qed.

Theorem check_machines_sound {refuter} (Sound : sound refuter) M {Tested : testable M}
    w max_load k :
  check_machines refuter M w max_load k = true -> forall r parts, is_split M r parts ->
  (makespan (map (weight w) parts) <= max_load)%Q -> k <= part_count r.
Proof.
  intros [Bound%Qlt_bool_true Refuted]%andb_prop r parts Split Fits. apply Z.nlt_ge.
  intro Fewer.
  apply (padded_split _ _ _ (Z.to_nat (k - 1 - part_count r))) in Split.
  replace (part_count r + _) with (k - 1) in Split by lia.
  apply (above_threshold _ _ _ _ _ _ _ _ Sound Refuted) in Split. apply (Qlt_not_le _ _ Bound).
  eapply Qle_trans; [exact Split|]. eapply Qle_trans; [|exact Fits]. clear.
  induction (Z.to_nat _); [apply Qle_refl|]. apply Q.max_lub; [apply greatest_nonneg|easy].
Qed.

Theorem job_too_heavy e M w max_load : valid_weights M w ->
  (0 <=? e) && (e <? elements M) && Qlt_bool max_load (lookup 0%Q w e) = true ->
  forall r parts, is_split M r parts -> (max_load < makespan (map (weight w) parts))%Q.
Proof.
  intros [_ Signs] [Range Heavy%Qlt_bool_true]%andb_prop r parts (_ & Cover & _).
  assert (He : In e (concat parts)) by (rewrite Cover; apply in_range; lia).
  apply in_concat in He
    as (X & HX%(in_map (weight w))%le_greatest & (before & after & ->)%in_split).
  assert (Nonneg : forall Y, (0 <= weight w Y)%Q).
  { intro Y. rewrite <- (sum_zero Y (fun _ => 0%Q)) by easy. apply sum_le. intros f _.
    clear - Signs. revert f.
    induction Signs; intro f; cbn [lookup]; [easy|]. now destruct (f =? 0). }
  pose proof (Nonneg before). pose proof (Nonneg after). unfold makespan, weight in *.
  rewrite sum_app in HX. cbn [sum] in HX. lra.
Qed.
