(** A discrepancy is the least bound within which all errors lie. *)
From Certify Require Export DiscrepancyWords Sums.
Open Scope Q_scope.

Definition within (one_sided : bool) (v e : Q) : Prop := (if one_sided then e else Qabs e) <= v.

#[global] Instance within_proper one v : Proper (Qeq ==> iff) (within one v).
Proof. intros a b H. unfold within. destruct one; now rewrite H. Qed.

Lemma within_iff one v e : within one v e <-> e <= v /\ (one = false -> - v <= e).
Proof. unfold within. destruct one; [|rewrite Qabs_Qle_condition]; intuition easy. Qed.

Lemma discrepancy_le one l v : discrepancy one l <= v <-> 0 <= v /\ Forall (within one v) l.
Proof. unfold discrepancy. now rewrite greatest_le, Forall_map. Qed.

Lemma discrepancy_bounds one l : Forall (within one (discrepancy one l)) l.
Proof. apply discrepancy_le, Qle_refl. Qed.

Lemma discrepancy_ext one l m :
  (forall v, 0 <= v -> Forall (within one v) l <-> Forall (within one v) m) ->
  discrepancy one l == discrepancy one m.
Proof.
  intro H. apply Qle_antisym; apply discrepancy_le; (split; [apply greatest_nonneg|]);
    (apply H; [apply greatest_nonneg|apply discrepancy_bounds]).
Qed.

Lemma two_sided_is_larger one l : discrepancy one l <= discrepancy false l.
Proof.
  apply discrepancy_le. split; [apply greatest_nonneg|].
  eapply Forall_impl; [|apply (discrepancy_bounds false)]. intro e. rewrite !within_iff. tauto.
Qed.

Lemma whole_error l bound z e : discrepancy false l < inject_Z bound -> In e l -> e == inject_Z z ->
  (- bound < z < bound)%Z.
Proof.
  intros Below He Whole. rewrite !Zlt_Qlt, inject_Z_opp.
  apply (proj1 (Forall_forall _ _) (discrepancy_bounds false l)), Qabs_Qle_condition in He. lra.
Qed.
