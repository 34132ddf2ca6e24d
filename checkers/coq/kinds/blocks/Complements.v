(** The base polytope of the dual, whose bases are the complements of the bases. *)
From Certify Require Export BlockWords BasisChoices Polytopes.
Open Scope Z_scope.

Section Complements.
Context (M : matroid) {Tested : testable M}.
Let all := range (elements M).

Lemma complement_size X : subset (elements M) X -> size X + size (without all X) = size all.
Proof. intro HX. rewrite (held_or_not X all). f_equal. symmetry. now apply total_members. Qed.

Lemma avoiding_size X B : subset (elements M) X -> basis M B -> (forall e, In e X -> ~ In e B) ->
  incl B (without all X) /\ size X + full_rank M <= size all.
Proof.
  intros HX HB Avoids. assert (Sub : incl B (without all X)).
  { intros e He. apply in_without. split; [now apply HB|now intros H%Avoids]. }
  split; [easy|]. rewrite <- (basis_size M B HB), <- (complement_size X HX).
  apply Z.add_le_mono_l, size_incl; [apply HB|easy].
Qed.

Lemma dual_basis X : subset (elements M) X -> basis M (without all X) -> basis (dual M) X.
Proof.
  intros HX Rest. split; [easy|split].
  - exists (without all X). split; [easy|]. now intros e He [_ H]%in_without.
  - intros Y HY (B & HB & Avoids). destruct (avoiding_size Y B HY HB Avoids).
    generalize (complement_size X HX) (basis_size M _ Rest). lia.
Qed.

Theorem inside_the_dual steps x :
  check_mean (elements M) (let test := is_basis M in
                           fun X => is_subset (elements M) X && test (quick_without all X))
             x (mixture [] steps) = true -> in_base_polytope (dual M) x.
Proof.
  apply check_mean_sound. cbn zeta. intros X [HX%is_subset_sound Rest%is_basis_sound]%andb_prop.
  rewrite quick_without_eq in Rest. split; [now apply dual_basis|apply HX].
Qed.

Theorem blocks_hold A least most : is_subset (elements M) A && (rank_of M A =? most)
  && (size A - most =? least) = true -> forall X, block M X -> least <= held A X <= most.
Proof.
  intros H X [HX HY]. split_tests H as [[HA%is_subset_sound <-%Z.eqb_eq] <-%Z.eqb_eq].
  assert (Ranks : forall B, basis M B -> held A B <= rank_of M A)
    by (intros B HB; apply held_rank; split; apply HB).
  generalize (Ranks _ HX) (Ranks _ HY). fold all.
  enough (size A <= held A X + held A (without all X)) by lia.
  rewrite (held_or_not X A), (held_sym X A) by (apply HX || apply HA). apply Z.add_le_mono_l.
  apply size_incl; [apply NoDup_filter, HA|]. intros e [He Other]%in_without. apply filter_In.
  rewrite in_without, member_In. destruct HA. auto.
Qed.
End Complements.

Theorem outside_either A M {Tested : testable M} {Dual : testable (dual M)} x :
  (let v := quick_weight x A in
   if Qlt_bool (most_of (basis M) A) v then true else Qlt_bool v (fewest_of (basis (dual M)) A)) =
     true ->
  ~ (in_base_polytope M x /\ in_base_polytope (dual M) x).
Proof.
  cbn zeta. intros H [Own Other]. destruct Qlt_bool eqn:Above in H; [revert Own|revert Other];
    apply (outside_by_count _ A), andb_true_intro; (split; [apply Z.eqb_refl|]); apply orb_true_iff;
      auto.
Qed.
