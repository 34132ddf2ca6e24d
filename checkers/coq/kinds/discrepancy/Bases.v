(** The least discrepancy of a basis. *)
From Certify Require Export Sets Means.
Open Scope Z_scope.

Definition ones (A : list Z) : terms := map (fun e => (e, 1)) A.

Definition check_basis M {Tested : testable M} F q lower upper best ranked proof : bool :=
  let rank := rank_of M in
  (elements M =? size (point F)) && is_basis M best && forallb distinct ranked
  && check_set F q [(ones (range (elements M)), full_rank M)]
               (map (fun A => (ones A, rank A)) ranked) lower upper best proof.

Theorem check_basis_sound best ranked proof M {Tested : testable M} F q lower upper :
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
    rewrite Count, <- size_filter, <- (basis_size _ _ Basis).
    now apply total_members.
  - intros r (A & <- & HA%(tested Ranked)%distinct_sound)%in_map_iff. unfold holds. cbn [fst snd].
    rewrite Count. now apply rank_of_sound.
Qed.
