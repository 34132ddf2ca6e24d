(** Direct sums of matroids. *)
From Certify Require Export Derived Uniform.
Open Scope Z_scope.

Definition both_testers (S T : tester) : tester :=
  Tester (state S * state T) (initial S, initial T) (fun st e =>
    match extend S (fst st) e, extend T (snd st) e with
    | Some s, Some t => Some (s, t)
    | _, _ => None
    end).

Definition idle (M : matroid) (c : Z) : Prop :=
  forall a I, independent M (a :: I) -> independent M (a :: c :: I).

Lemma both_tests n P R S T : tests (Matroid n P) S -> tests (Matroid n R) T ->
  (forall c, idle (Matroid n P) c \/ idle (Matroid n R) c) ->
  tests (Matroid n (fun X => P X /\ R X)) (both_testers S T).
Proof.
  intros ((EmptyP & DownP & UpP) & forP & StartP & StepP)
         ((EmptyR & DownR & UpR) & forR & StartR & StepR) Idle.
  split; [split; [easy|split]|].
  - intros X Y HY HX Sub [HP HR]. split; [now apply (DownP X Y)|now apply (DownR X Y)].
  - intros I a b c Four [Pab Rab] [Pc Rc]. cbn [independent].
    specialize (UpP I a b c Four Pab Pc). specialize (UpR I a b c Four Rab Rc).
    assert (Three : subset n (a :: b :: I)) by (clear - Four; by_members).
    assert (Two : forall e, In e [a; b] -> NoDup (e :: I) /\ incl (e :: I) (a :: b :: I)).
    { intros e He.
      enough (H : subset n (e :: I) /\ incl (e :: I) (a :: b :: I)) by now destruct H as [[]].
      clear - Three He. by_members. }
    destruct (Idle c) as [H|H]; [assert (P (a :: c :: I) /\ P (b :: c :: I))
                                |assert (R (a :: c :: I) /\ R (b :: c :: I))];
      try (cbn [independent] in *; tauto);
      split; apply H; (apply (DownP _ (a :: b :: I)) || apply (DownR _ (a :: b :: I)));
      try easy; apply Two; cbn; auto.
  - exists (fun st X => forP (fst st) X /\ forR (snd st) X). split; [easy|].
    intros [s t] X e [Hs Ht] H [HP HR]. specialize (StepP s X e Hs H HP).
    specialize (StepR t X e Ht H HR). cbn [both_testers extend independent fst snd] in *.
    destruct (extend S s e), (extend T t e); cbn [fst snd]; tauto.
Qed.

Lemma in_places members e i : In i (places members e) <-> In (i, e) (numbered members).
Proof.
  unfold places. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite Z.eqb_eq.
  split; [now intros ([j f] & <- & H & <-)|now exists (i, e)].
Qed.

Lemma no_places members e : ~ In e members -> places members e = [].
Proof.
  intro Other. destruct places as [|i l] eqn:Places; [easy|]. destruct Other.
  apply (numbered_In _ 0 (i, e)), in_places. rewrite Places. now left.
Qed.

Lemma one_place members e :
  NoDup members -> places members e = [] \/ exists i, places members e = [i].
Proof.
  intro Distinct. assert (Size : size (places members e) = occurrences e members).
  { unfold places. rewrite size_map, size_filter, (total_numbered _ _ (fun f => Z.b2z (f =? e))).
    apply total_ext. intros. now rewrite Z.eqb_sym. }
  rewrite occurrences_member, size_length in Size by easy.
  destruct places as [|i [|j l]]; [auto|eauto|cbn [length] in Size; lia].
Qed.

Record summand := Summand { own : list Z; summed : matroid; summed_testable : testable summed }.
#[global] Existing Instance summed_testable.

Definition summand_tester (s : summand) : tester :=
  let find := grouped snd (numbered (own s)) in
  pulled_tester (summed s) (fun e => map fst (find e)) [].

Lemma summand_tests n s : NoDup (own s) -> size (own s) = elements (summed s) ->
  tests (Matroid n (fun X => independent (summed s) (flat_map (places (own s)) X)))
        (summand_tester s).
Proof.
  intros Distinct Size.
  assert (Places : forall e, map fst (grouped snd (numbered (own s)) e) = places (own s) e)
    by (intro; now rewrite grouped_eq).
  eapply tests_alike; [apply (pulled_tests _ n); [|apply subset_nil|]|easy|].
  - intro e. rewrite Places. now apply one_place.
  - intros X [HX _]. rewrite app_nil_r, (flat_map_ext _ _ Places), <- Size.
    induction HX as [|e X Fresh _ IH]; [apply subset_nil|]. cbn [flat_map].
    pose proof (in_places (own s) e) as At.
    destruct (one_place _ e Distinct) as [H|[i H]]; rewrite H in *;
      [easy|].
    pose proof (proj1 (At i) (or_introl eq_refl)) as Hi. apply subset_cons.
    split; [exact (numbered_range Hi)|split; [|easy]]. intros (f & Hf & Hj%in_places)%in_flat_map.
    now rewrite (numbered_unique Hi Hj) in Fresh.
  - intros X _. cbn [pulled independent]. now rewrite app_nil_r, (flat_map_ext _ _ Places).
Qed.

Lemma sum_tests n summands :
  all_elements n (flat_map own summands)
  && forallb (fun s => size (own s) =? elements (summed s)) summands = true ->
  tests (direct_sum n (map (fun s => (own s, summed s)) summands))
        (fold_right (fun s => both_testers (summand_tester s)) any_set summands).
Proof.
  intros [All%all_elements_sound Sizes]%andb_prop.
  assert (Apart : subset n (flat_map own summands))
    by (apply (subset_front _ _ []); now rewrite app_nil_r).
  clear All. induction summands as [|s rest IH]; [now apply (tests_alike _ _ _ (any_set_tests n))|].
  apply andb_prop in Sizes as [Size%Z.eqb_eq Sizes].
  apply subset_app in Apart as (Own & Rest & Apart).
  eapply tests_alike; [apply both_tests; [apply (summand_tests n s (proj1 Own) Size)
                                         |apply (IH Sizes Rest)|]|easy|].
  - intro c. destruct (member_spec c (own s)) as [Hc%Apart|Hc]; [right|left]; intros a I H.
    + intros members N Listed. specialize (H _ _ Listed).
      apply in_map_iff in Listed as (t & [= <- <-] & Ht). cbn [flat_map].
      rewrite (no_places _ c); [easy|]. contradict Hc. apply in_flat_map. eauto.
    + cbn [independent flat_map]. now rewrite (no_places _ c).
  - intros X _. cbn [independent direct_sum map In]. split; [|auto].
    intros [First Others] members N [[= <- <-]|]; auto.
Qed.

Definition sum_testable n summands H := Testable _ _ (sum_tests n summands H).
