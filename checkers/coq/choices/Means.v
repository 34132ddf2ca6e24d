(** That a point is a weighted mean of given sets. *)
From Certify Require Export PolytopeWords Matroids.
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

Definition check_mean (n : Z) (test : list Z -> bool) (x : list Q) (mix : list (Q * list Z)) :=
  let counted := map (fun cB => (fst cB, tally (snd cB))) mix in
  (size x =? n) && forallb (fun cB => Qle_bool 0 (fst cB) && test (snd cB)) mix
  && Qeq_bool (quick_sum mix fst) 1
  && forallb (fun ev => Qeq_bool (snd ev)
                          (quick_sum counted (fun ct => fst ct * inject_Z (snd ct (fst ev)))%Q))
             (numbered x).

Lemma check_mean_sound steps n (allowed : list Z -> Prop) test x :
  (forall B, test B = true -> allowed B /\ NoDup B) ->
  check_mean n test x (mixture [] steps) = true -> mean_of n allowed x.
Proof.
  generalize (mixture [] steps). intros mix Test H. unfold check_mean in H.
  split_tests H as [[[Size%Z.eqb_eq Each] One%Qeq_bool_eq] Mean]. split; [easy|]. exists mix.
  assert (Sets : forall c B, In (c, B) mix -> (0 <= c)%Q /\ allowed B /\ NoDup B)
    by now intros c B [Weight%Qle_bool_iff Allowed%Test]%(tested Each)%andb_prop.
  split; [now intros c B H%Sets|split; [now rewrite <- quick_sum_eq|]].
  intros e v H%(tested Mean)%Qeq_bool_eq. cbn [fst snd] in H. rewrite H, quick_sum_eq, sum_map.
  apply sum_ext. intros [c B] (_ & _ & Distinct)%Sets. cbn [fst snd].
  now rewrite tally_eq, occurrences_member, one_if_b2z.
Qed.

Theorem mean_of_bases steps M {Tested : testable M} x :
  check_mean (elements M) (is_basis M) x (mixture [] steps) = true -> in_base_polytope M x.
Proof. apply check_mean_sound. intros B H%is_basis_sound. split; [easy|apply H]. Qed.
