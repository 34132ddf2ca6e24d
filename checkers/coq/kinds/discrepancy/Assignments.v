(** The least discrepancy of an assignment. Each edge is a 0/1 choice. *)
From Certify Require Export AssignmentWords Prefixes.
Open Scope Z_scope.

Definition check_offers (I : offers) : bool :=
  let offered := grouped job (edges I) in
  forallb (fun e => (0 <=? machine e) && (machine e <? machines I)
                    && (0 <=? job e) && (job e <? jobs I)
                    && Qle_bool 0 (share e) && Qle_bool 0 (edge_size e)) (edges I)
  && forallb (fun j => distinct (map machine (offered j))
                       && Qeq_bool (quick_sum (offered j) share) 1)
             (range (jobs I)).

Theorem check_offers_sound I : check_offers I = true -> valid_offers I.
Proof.
  intros [Edges Jobs]%andb_prop. split.
  - intros e H%(tested Edges). split_tests H as [[Ends Share%Qle_bool_iff] Size%Qle_bool_iff].
    split; [lia|easy].
  - intros j H%in_range%(tested Jobs).
    split_tests H as [Distinct%distinct_sound Shares%Qeq_bool_eq].
    now rewrite quick_sum_eq, grouped_eq in *.
Qed.

Definition check_assigned (I : offers) (assign : Z -> Z) : bool :=
  let offered := grouped job (edges I) in
  forallb (fun j => member (assign j) (map machine (offered j))) (range (jobs I)).

Lemma check_assigned_sound I assign : check_assigned I assign = true -> assignment I assign.
Proof. intros H j Hj%in_range%(tested H)%member_In. now rewrite grouped_eq in Hj. Qed.

Definition edge_entry (measure : edge -> Q) (ie : Z * edge) : entry :=
  Entry (fst ie) (job (snd ie)) (measure (snd ie)) (share (snd ie)).

Definition machine_lines (I : offers) : Z -> list entry :=
  let at_machine := grouped (fun ie => machine (snd ie)) (numbered (edges I)) in
  fun m => map (edge_entry edge_size) (at_machine m).

Definition assignment_problem (I : offers) (q : question) : problem :=
  let offered := grouped (fun ie => job (snd ie)) (numbered (edges I)) in
  let line := machine_lines I in
  {| most := map (fun _ => 1) (edges I);
     equations := map (fun j => (map (fun ie => (fst ie, 1)) (offered j), 1)) (range (jobs I));
     cost := piece_of (map (edge_entry edge_cost) (numbered (edges I)));
     lines := map (fun m => pieces (prefix q) (line m)) (range (machines I));
     further_rows := [] |}.

Definition edge_choices (I : offers) (assign : Z -> Z) : list Z :=
  marks (edges I) (fun e => assign (job e) =? machine e).

Definition lines_timely (I : offers) : bool :=
  let line := machine_lines I in forallb (fun m => timely (jobs I) (line m)) (range (machines I)).

Lemma assignment_represented I q assign :
  valid_offers I -> lines_timely I = true -> assignment I assign ->
  represents (assignment_problem I q) q (edge_choices I assign)
    (sum (edges I) (fun e => edge_cost e * change assign e)%Q)
    (assignment_discrepancy I (prefix q) (one_sided q) assign).
Proof.
  intros [_ Valid] Timely Assigned. unfold represents, feasible, errors.
  cbn [assignment_problem most equations cost lines further_rows]. set (x := indexed _ _).
  assert (Error : forall measure ie, In ie (numbered (edges I)) ->
            entry_error x (edge_entry measure ie) = (measure (snd ie) * change assign (snd ie))%Q).
  { intros measure ie H. unfold entry_error, change, x, edge_choices. cbn [edge_entry variable].
    now rewrite marks_at, one_if_b2z. }
  split; [split; [|split]|split].
  - apply marks_bounded.
  - intros r (j & <- & Hj%in_range)%in_map_iff. cbn [fst snd].
    transitivity (occurrences (assign j) (map machine (edges_of I j)));
      [|apply occurrences_once; [now apply Valid|auto]].
    unfold value, occurrences, edges_of. rewrite grouped_eq, !total_map, !total_filter.
    rewrite <- (total_numbered (edges I) 0). apply total_ext. intros ie H. cbn [fst snd].
    unfold x, edge_choices. rewrite marks_at, Z.mul_1_l by easy.
    now destruct (Z.eqb_spec (job (snd ie)) j) as [->|].
  - easy.
  - rewrite excess_piece_of, sum_map, <- (sum_numbered (edges I) 0).
    apply sum_ext. intros ie H. now rewrite Error.
  - apply lines_discrepancy; [exact Timely|]. intros m t _.
    unfold error_before, machine_lines, machine_error.
    rewrite grouped_eq, sum_map, !sum_filter, <- (sum_numbered (edges I) 0).
    apply sum_ext. intros ie H. now rewrite Error.
Qed.

(* [best] lists the machine of each job. *)
Definition check_assignment I q lower upper (best : list Z) proof : bool :=
  let assign := indexed (-1) best in
  lines_timely I && check_assigned I assign
  && proves_both (assignment_problem I q) q (edge_choices I assign) lower upper proof.

Theorem check_assignment_sound best proof I q lower upper : valid_offers I ->
  check_assignment I q lower upper best proof = true ->
    least_assignment_discrepancy I q lower upper.
Proof.
  unfold check_assignment. intros Valid H.
  split_tests H as [[Timely Best%check_assigned_sound] Bounds].
  refine (proves_both_sound (assignment I) (edge_choices I) _ _ _ _ _ _ _ _ _ Best Bounds).
  intros assign. now apply assignment_represented.
Qed.
