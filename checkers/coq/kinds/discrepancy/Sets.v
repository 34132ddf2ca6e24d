(** The least discrepancy of a set of elements, each of which is a 0/1 choice. *)
From Certify Require Export SetWords Prefixes Subsets.
Open Scope Z_scope.

Definition row_entries (F : fractional) : list (Z * Q) -> list entry :=
  let x := indexed 0%Q (point F) in map (fun ea => Entry (fst ea) (fst ea) (snd ea) (x (fst ea))).

Definition set_problem (F : fractional) (q : question) (equations further : list row) : problem :=
  let line := row_entries F in
  Problem (map (fun _ => 1) (range (size (point F)))) equations
          (piece_of (line (numbered (costs F))))
          (map (fun row => pieces (prefix q) (line row)) (measured F)) further.

Definition set_choices (F : fractional) (X : list Z) : list Z :=
  marks (range (size (point F))) (fun e => member e X).

Lemma set_choices_at F X e :
  subset (size (point F)) X -> indexed 0 (set_choices F X) e = Z.b2z (member e X).
Proof.
  intros [_ Range]. unfold set_choices, marks. rewrite indexed_eq, lookup_range.
  destruct (member e X) eqn:He; [|now destruct (_ && _)].
  apply member_In, Range, in_range in He. now replace (_ && _) with true by lia.
Qed.

Definition check_set F q equations further lower upper best proof : bool :=
  let (line, n) := (row_entries F, size (point F)) in
  (size (costs F) <=? n) && forallb (fun row => timely n (line row)) (measured F)
  && proves_both (set_problem F q equations further) q (set_choices F best) lower upper proof.

Lemma check_set_sound (allowed : list Z -> Prop) F q equations further lower upper best proof :
  (forall X, allowed X -> subset (size (point F)) X /\ let x := indexed 0 (set_choices F X) in
     (forall r, In r equations -> value x (fst r) = snd r)
       /\ (forall r, In r further -> holds x r)) ->
  allowed best -> check_set F q equations further lower upper best proof = true ->
  least_set_discrepancy allowed F q lower upper.
Proof.
  unfold check_set. intros Allowed Best H. split_tests H as [[Costs Timely] Bounds].
  refine (proves_both_sound allowed (set_choices F) _ _ _ _ _ _ _ _ _ Best Bounds).
  intros X [Subset Rows]%Allowed. unfold represents, errors. set (x := indexed _ _) in *.
  assert (Error : forall row t, (error_before x (row_entries F row) t == row_error F X row t)%Q).
  { intros row t. unfold error_before, row_entries, row_error. rewrite sum_map, sum_filter.
    apply sum_ext. intros [e a] _. unfold entry_error, x.
    cbn [fst snd time variable entry_size entry_share].
    now rewrite set_choices_at, indexed_eq, <- one_if_b2z. }
  split; [split; [apply marks_bounded|exact Rows]|split]; cbn [set_problem cost lines].
  - rewrite excess_piece_of, <- Error. apply sum_ext.
    intros e ([i c] & <- & Hi%numbered_range)%in_map_iff. cbn [time fst].
    replace (i <? _) with true by lia. now rewrite Qmult_1_l.
  - now apply lines_discrepancy.
Qed.

(** Without a matroid, every set is allowed. *)

Theorem check_shares x :
  forallb (fun v => Qle_bool 0 v && Qle_bool v 1) x = true -> Forall (fun v => 0 <= v <= 1)%Q x.
Proof.
  intro H. apply Forall_forall. intros v Hv%(tested H)%andb_prop. now rewrite !Qle_bool_iff in Hv.
Qed.

Theorem check_any_set best proof n F q lower upper :
  (n =? size (point F)) && is_subset n best && check_set F q [] [] lower upper best proof = true ->
  least_set_discrepancy (subset n) F q lower upper.
Proof.
  intro H. split_tests H as [[->%Z.eqb_eq Best%is_subset_sound] Check].
  now refine (check_set_sound _ _ _ _ _ _ _ _ _ _ Best Check).
Qed.
