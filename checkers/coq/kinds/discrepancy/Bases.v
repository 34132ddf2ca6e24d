(** The least discrepancy of a basis, and that a point is in the base polytope. *)
From Certify Require Export PolytopeWords Sets Matroids.
Open Scope Z_scope.

(* Each step has a weight, the elements that leave the set before it, and those that enter. *)
Fixpoint mixture (before : list Z) (steps : list (Q * list Z * list Z)) : list (Q * list Z) :=
  match steps with
  | [] => []
  | (c, leaving, entering) :: rest =>
      let leaves := tally leaving in
      let B := entering ++ filter (fun e => leaves e =? 0) before in
      (if Qeq_bool c 0 then [] else [(c, B)]) ++ mixture B rest
  end.

Definition check_mean (M : matroid) (x : list Q) (mix : list (Q * list Z)) : bool :=
  let test := is_basis M in
  let counted := map (fun cB => (fst cB, tally (snd cB))) mix in
  (size x =? elements M) && forallb (fun cB => Qle_bool 0 (fst cB) && test (snd cB)) mix
  && Qeq_bool (quick_sum mix fst) 1
  && forallb (fun ev => Qeq_bool (snd ev)
                          (quick_sum counted (fun ct => fst ct * inject_Z (snd ct (fst ev)))%Q))
             (numbered x).

Theorem check_mean_sound steps M x :
  check_mean M x (mixture [] steps) = true -> in_base_polytope M x.
Proof.
  generalize (mixture [] steps). intros mix H. unfold check_mean in H.
  split_tests H as [[[Size%Z.eqb_eq Each] One%Qeq_bool_eq] Mean]. split; [easy|]. exists mix.
  assert (Bases : forall c B, In (c, B) mix -> (0 <= c)%Q /\ basis M B)
    by now intros c B [Weight%Qle_bool_iff Basis%is_basis_sound]%(tested Each)%andb_prop.
  split; [easy|split; [now rewrite <- quick_sum_eq|]].
  intros e v H%(tested Mean)%Qeq_bool_eq. cbn [fst snd] in H. rewrite H, quick_sum_eq, sum_map.
  apply sum_ext. intros [c B] (_ & [Distinct _] & _)%Bases. cbn [fst snd].
  now rewrite tally_eq, occurrences_member, one_if_b2z.
Qed.

Definition ones (A : list Z) : terms := map (fun e => (e, 1)) A.

Definition check_basis M F q lower upper best (ranked : list (list Z)) proof : bool :=
  let rank := rank_of M in
  (elements M =? size (point F)) && is_basis M best && forallb distinct ranked
  && check_set F q [(ones (range (elements M)), full_rank M)]
               (map (fun A => (ones A, rank A)) ranked) lower upper best proof.

Theorem check_basis_sound best ranked proof M F q lower upper :
  check_basis M F q lower upper best ranked proof = true ->
    least_set_discrepancy (basis M) F q lower upper.
Proof.
  unfold check_basis. intro H. split_tests H as [[[Size%Z.eqb_eq Best] Ranked] Check].
  refine (check_set_sound _ _ _ _ _ _ _ _ _ _ (is_basis_sound _ _ Best) Check).
  intros X Basis. pose proof Basis as (Subset & Independent & _). split; [now rewrite <- Size|].
  intro x.
  assert (Count : forall A, value x (ones A) = total A (fun e => Z.b2z (member e X))).
  { intro A. unfold value, ones. rewrite total_map. apply total_ext. intros e _. cbn [fst snd].
    rewrite Z.mul_1_l. apply set_choices_at. now rewrite <- Size. }
  split.
  - intros r [<-|[]]. cbn [fst snd].
    rewrite Count, <- size_filter, <- (basis_size _ _ _ Best Basis).
    now apply total_members.
  - intros r (A & <- & HA%(tested Ranked)%distinct_sound)%in_map_iff. unfold holds. cbn [fst snd].
    rewrite Count. apply rank_of_sound; [apply Subset|easy..].
Qed.
