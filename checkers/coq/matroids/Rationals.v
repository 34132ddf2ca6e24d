(** Linear matroids over the rationals, whose columns are multiples of whole ones. *)
From Certify Require Export Linear Units.
Open Scope Z_scope.

Lemma common_denominator (c : Z -> Q) X :
  exists d z, d <> 0 /\ forall e, In e X -> (inject_Z (z e) == inject_Z d * c e)%Q.
Proof.
  induction X as [|f X (d & z & Hd & IH)]; [now exists 1, (fun _ => 0)|].
  exists (QDen (c f) * d), (fun e => if e =? f then Qnum (c f) * d else QDen (c f) * z e).
  split; [nia|]. intros e He. destruct (Z.eqb_spec e f) as [->|].
  - unfold Qeq. cbn [Qmult inject_Z Qnum Qden Pos.mul]. ring.
  - destruct He; [congruence|]. rewrite !inject_Z_mult, IH by easy. ring.
Qed.

Definition whole_columns (columns : list (list Q)) : list (list Z) :=
  let u := unit_of (concat columns) in map (map (units u)) columns.

Lemma rational_tests columns :
  (let u := unit_of (concat columns) in Qlt_bool 0 u
      && forallb (forallb (multiple u)) columns) = true ->
  tests (linear_over_Q columns) (eliminator 0 (whole_columns columns)).
Proof.
  unfold whole_columns. generalize (unit_of (concat columns)).
  intros u [Positive%Qlt_bool_true Whole]%andb_prop. set (whole := map _ columns).
  assert (Entry : forall e i, (lookup 0 (lookup [] columns e) i
                               == u * inject_Z (lookup 0%Z (lookup [] whole e) i))%Q).
  { unfold whole. clear - Whole.
    induction columns as [|v columns IH]; intros e i; cbn [map lookup]; [ring|].
    apply andb_prop in Whole as [Own Rest]. destruct (e =? 0); [clear - Own|auto]. revert i.
    induction v as [|q v IH]; intro i; cbn [map lookup]; [ring|].
    apply andb_prop in Own as [Same%Qeq_bool_eq Rest]. destruct (i =? 0); [lra|auto]. }
  assert (Sums : forall X d c z i, (forall e, In e X -> inject_Z (z e) == d * c e)%Q ->
    (u * inject_Z (total X (fun e => z e * lookup 0 (lookup [] whole e) i)%Z)
     == d * sum X (fun e => c e * lookup 0 (lookup [] columns e) i))%Q).
  { intros X d c z i Same. rewrite sum_whole, <- !sum_scale. apply sum_ext. intros e He.
    rewrite inject_Z_mult, Entry, Same by easy. ring. }
  eapply tests_alike; [apply linear_tests; split; [easy|intros a b; rewrite !Zdiv.Zmod_0_r; nia]
                      |symmetry; apply size_map|].
  intros X _. cbn [independent linear_modulo linear_over_Q]. setoid_rewrite Zdiv.Zmod_0_r. split.
  - intros Independent c Zero e He. destruct (common_denominator c X) as (d & z & Hd & Same).
    apply (Qmult_integral_l (inject_Z d)); [now rewrite (inject_Z_injective d 0)|].
    rewrite <- (Same e He), (Independent z); [easy| |easy]. intro i. apply inject_Z_injective.
    apply (Qmult_integral_l u); [lra|]. rewrite (Sums X _ c z i Same), Zero. ring.
  - intros Independent z Zero e He.
    apply inject_Z_injective, (Independent (fun e => inject_Z (z e)));
      [|easy].
    intro i. rewrite <- (Qmult_1_l (sum _ _)), <- (Sums X _ _ z), Zero; [ring|]. intros. ring.
Qed.

Definition rational_testable columns H := Testable _ _ (rational_tests columns H).
