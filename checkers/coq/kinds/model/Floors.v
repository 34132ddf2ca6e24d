(** The lower bounds that need no refutation. *)
From Certify Require Export Answers.
Open Scope lazy_bool_scope.
Open Scope Q_scope.

Section Floors.
Variable m : model.

(* At most 0, and at most the value of any part of this kind. *)
Definition least_value (own : measure) (k : Z) : Q :=
  let t := term_or_none own k in let entry := quick_entry (term_column t) in
  let each := copies_in m in let held := may_hold (kind_in m k) in
  Qmin 0 (term_constant t + quick_sum (range (size (supply m))) (fun e =>
    let a := term_factor t * entry e in
    if Qlt_bool a 0 &&& selected held e then a * inject_Z (Z.max 0 (per_part (each e))) else 0)).

Definition above_floor (objective : aim) (bound : Q) : bool :=
  let kinds := range (size (part_kinds m)) in
  match objective with
  | TotalOf ts => Qle_bool bound (quick_sum kinds (fun k =>
                    least_value (Measure false ts) k * inject_Z (how_many (kind_in m k))))
  | GreatestOf ms =>
      Qle_bool bound 0 &&& all_of (fun own =>
        all_of (fun k => Qle_bool bound (least_value own k)) kinds) ms
  | _ => Qle_bool bound 0
  end.

Lemma sum_by_occurrences n X f :
  incl X (range n) -> sum X f == sum (range n) (fun e => f e * inject_Z (occurrences e X)).
Proof.
  induction X as [|e X IH]; [intro; symmetry; apply sum_zero; intros; cbn; ring|].
  intros [He%in_range Rest%IH]%incl_cons_inv. cbn [sum]. rewrite Rest. symmetry.
  rewrite (sum_ext _ _ (fun g => f e * inject_Z (1 * Z.b2z (g =? e))
    + f g * inject_Z (occurrences g X))).
  - rewrite sum_add, sum_scale, <- sum_whole, (total_single n e (fun _ => 1%Z) He). ring.
  - intros g _. rewrite occurrences_cons, inject_Z_plus.
    destruct (Z.eqb_spec g e); subst; simpl; ring.
Qed.

Lemma least_value_sound parts own p : valid_answer m parts -> In p (used_parts m parts) ->
  least_value own (kind_of p) <= term_value (is_mean own) (term_or_none own (kind_of p)) p.
Proof.
  intros Valid Hp. unfold least_value, term_value. set (t := term_or_none _ _).
  eapply Qle_trans; [apply Q.le_min_r|]. rewrite quick_sum_eq. set (low := fun e : Z => _).
  set (all := range (size (supply m))).
  assert (Each : forall e, low e <= 0 /\
    low e <= term_factor t * entry_of (term_column t) e * inject_Z (occurrences e (contents p))).
  { intro e. unfold low. rewrite quick_entry_eq.
    generalize (term_factor t * entry_of (term_column t) e).
    intro a. pose proof (Z.le_max_l 0 (per_part (copies_in m e))) as Room.
    pose proof (occurrences_nonneg e (contents p)) as Sign.
    assert (Held : (occurrences e (contents p) <= Z.max 0 (per_part (copies_in m e)))%Z /\
      (selected (may_hold (kind_in m (kind_of p))) e = false -> occurrences e (contents p) = 0%Z))
      by (destruct (in_dec Z.eq_dec e (contents p))
        as [H%(valid_held Valid _ _ Hp)|H%occurrences_out]; lia).
    destruct Held as [Most Only]. rewrite Zle_Qle in Room, Sign, Most.
    change (inject_Z 0) with 0 in *.
    unfold Qlt_bool. destruct (Qle_bool 0 a) eqn:Positive; cbn [negb].
    - apply Qle_bool_iff in Positive. nra.
    - assert (a < 0) by (apply Qlt_bool_true; unfold Qlt_bool; now rewrite Positive).
      destruct selected; [nra|]. rewrite Only by easy. change (inject_Z 0) with 0. lra. }
  assert (Negative : sum all low <= 0)
    by (rewrite <- (sum_zero all (fun _ => 0)) by easy; apply sum_le; intros; apply Each).
  assert (Below : sum all low <= term_factor t * total_of (term_column t) p).
  { unfold total_of. rewrite <- sum_scale, (sum_by_occurrences _ _ _ (valid_contents Valid p Hp)).
    apply sum_le. intros. apply Each. }
  set (d := if is_mean own then _ else _).
  assert (One : 1 <= d) by (unfold d; destruct is_mean;
    [change 1 with (inject_Z 1); rewrite <- Zle_Qle; lia|lra]).
  enough (H : sum all low <= term_factor t * total_of (term_column t) p / d)
    by (unfold Qdiv in *; lra).
  apply Qle_shift_div_l; nra.
Qed.

Theorem by_floor earlier objective bound :
  above_floor objective bound = true -> none_below m earlier objective bound.
Proof.
  intros H parts Valid _. destruct objective as [ts|ms|ms|rs|rs]; cbn [value_in above_floor] in *;
    try (apply Qle_bool_iff in H; apply (Qle_trans _ _ _ H); clear H).
  - rewrite quick_sum_eq, added_values.
    eapply Qle_trans; [|apply sum_le; intros p Hp; exact (least_value_sound _ _ p Valid Hp)].
    rewrite <- (sum_map kind_of), (sum_by_occurrences (size (part_kinds m)) (map _ _))
      by (intros k (p & <- & Hp)%in_map_iff; now apply in_range, (valid_kind Valid)).
    apply sum_le. intros k [Most _]%in_range%(valid_count Valid). rewrite Zle_Qle in Most.
    assert (least_value (Measure false ts) k <= 0) by apply Q.le_min_l. nra.
  - apply and_then in H as [Sign%Qle_bool_iff Each]. apply highest_at_least; [easy|].
    intros v (own & Own%(passed Each) & (p & Hp & Hv)%in_flat_map)%in_flat_map.
    pose proof (least_value_sound _ own p Valid Hp) as Least. unfold term_or_none in Least.
    destruct term_for; [destruct Hv as [<-|[]]|easy]. eapply Qle_trans; [|exact Least].
    apply Qle_bool_iff, (passed_below Own), (valid_kind Valid p Hp).
  - apply highest_at_least; [easy|]. intros v (own & <- & _)%in_map_iff. apply spread_nonneg.
  - apply highest_at_least; [easy|apply miss_nonneg].
  - apply added_nonneg, miss_nonneg.
Qed.
End Floors.
