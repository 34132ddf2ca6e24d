(** Duals and minors. *)
From Certify Require Export Matroids.
Open Scope Z_scope.

Section Dual.
Context (M : matroid) {Tested : testable M}.

Lemma dual_augments : augments (dual M).
Proof.
  intros I a b c Four (B & HB & Avoids) (D & HD & Spares) Ha Hb. cbn [In] in *.
  apply (proj1 (basis_iff M D)) in HD as [HD SizeD].
  pose proof (proj1 (basis_iff M B) HB) as [Free Size].
  destruct (member_spec c B) as [Hc|Hc].
  2: { apply Ha. exists B. split; [easy|]. intros e [<-|[<-|He]]; auto. }
  apply (take_out c B (proj1 (proj1 HB))), (total_permutation _ _ (fun _ => 1)) in Hc.
  change (size B = 1 + size (without B [c])) in Hc. enough (size D <= size (without B [c])) by lia.
  apply (blocked_is_largest (matroid_laws M)); [easy|now apply (filtered_set (matroid_laws M))|].
  intros y Hy Swapped. assert (Basis : basis M (y :: without B [c]))
    by (apply (basis_iff M); rewrite size_cons; split; [easy|lia]).
  assert (a <> b) by (clear - Four; by_members).
  destruct (Z.eq_dec y a) as [Which|Which]; [apply Hb|apply Ha]; eexists; (split; [exact Basis|]);
    intro e;
    cbn [In]; rewrite in_without; cbn [In]; specialize (Avoids e); specialize (Spares e);
    clear - Avoids Spares Hy H Which; intuition congruence.
Qed.

Definition spares_a_basis : list Z -> bool :=
  let (all, rank) := (range (elements M), full_rank M) in
  fun X => size (greedy M (quick_without all X)) =? rank.

Lemma dual_tests : tests (dual M) (whole_tester spares_a_basis).
Proof.
  apply whole_tests; [split; [|split; [|apply dual_augments]]|].
  - eexists. split; [apply greedy_basis|easy].
  - intros X Y _ _ Sub (B & HB & Avoids). exists B. auto.
  - intros X _. unfold spares_a_basis. rewrite quick_without_eq, Z.eqb_eq.
    assert (Rest : subset (elements M) (without (range (elements M)) X))
      by apply subset_filter, subset_all.
    pose proof (greedy_independent M _ Rest) as Free. split.
    + intro Size. eexists. split; [apply (basis_iff M); split; [exact Free|easy]|].
      now intros e He [_ H]%greedy_incl%in_without.
    + intros (B & [HB Size]%(proj1 (basis_iff M B)) & Avoids).
      apply Z.le_antisymm; [apply full_rank_sound; apply Free|]. rewrite <- Size.
      apply greedy_largest; [easy..|]. intros e He. apply in_without.
      split; [now apply HB|]. now intros H%Avoids.
Qed.

Definition dual_testable := Testable _ _ dual_tests.
End Dual.

(** Each element stands for one of M, or for none, and M has some more from the start. *)
Section Pulled.
Context (M : matroid) {Tested : testable M}.
Variables (n : Z) (image : Z -> list Z) (before : list Z).
Hypothesis Single : forall e, image e = [] \/ exists f, image e = [f].
Hypothesis Before : subset (elements M) before.
Hypothesis Apart :
  forall X, subset n X -> subset (elements M) (flat_map image X ++ greedy M before).

Definition pulled : matroid :=
  Matroid n (fun X => independent M (flat_map image X ++ greedy M before)).

Definition pulled_tester : tester :=
  Tester (state (tester_of M)) (fst (run M before))
         (fun s e => match image e with f :: _ => extend _ s f | [] => Some s end).

Lemma pulled_tests : tests pulled pulled_tester.
Proof.
  destruct (tester_tests M) as ((_ & Down & Up) & stands & Decides).
  destruct (run_sound M _ _ Decides Before) as (Start & [_ Empty] & _).
  assert (Fewer : hereditary pulled).
  { intros X Y HY HX Sub. apply Down; [auto|apply Apart; eauto using subset_incl|].
    apply incl_app_app; [|easy]. intros f (e & He & Hf)%in_flat_map. apply in_flat_map. eauto. }
  split; [split; [easy|split; [easy|]]|].
  - intros I a b c Four Hab. assert (Hb : independent pulled (b :: I))
      by (apply (rest_independent Fewer a); [clear - Four; by_members|easy]).
    apply Apart in Four. revert Four Hab Hb. cbn [pulled independent flat_map].
    destruct (Single a) as [->|[a' ->]], (Single b) as [->|[b' ->]], (Single c) as [->|[c' ->]];
      cbn [app]; try tauto. intros Four Hab _. now apply Up.
  - exists (fun s X => stands s (flat_map image X ++ greedy M before)). split; [easy|].
    intros s X e Stands Grown%Apart. revert Grown.
    cbn [pulled pulled_tester extend independent flat_map].
    destruct (Single e) as [->|[f ->]]; [easy|now apply Decides].
Qed.
End Pulled.

Section Minor.
Context (M : matroid) {Tested : testable M}.
Let Laws := matroid_laws M.

(* A set that is independent beside a largest part of C is so beside any. *)
Lemma beside_any X C B : subset (elements M) (X ++ C) -> independent_set M (X ++ greedy M C) ->
  independent_set M B -> incl B C -> independent M (X ++ B).
Proof.
  intros All Beside HB Sub. apply subset_app in All as (HX & HC & Apart).
  set (l := (X ++ without C B) ++ B). assert (Same : forall e, In e l <-> In e X \/ In e C).
  { intro e. unfold l. rewrite !in_app_iff, in_without. destruct (member_spec e B); intuition. }
  assert (Hl : subset (elements M) l).
  { unfold l. rewrite !subset_app. setoid_rewrite in_app_iff. setoid_rewrite in_without.
    pose proof (subset_filter _ (fun e => negb (member e B)) _ HC). destruct HB. firstorder. }
  pose proof (greedy_independent M l Hl) as HK.
  apply (smaller_set Laws _ _ HK); [apply NoDup_append; [apply HX|apply HB|firstorder]|].
  apply incl_app.
  - apply (incl_tran (m := without (greedy M l) C)); [|apply incl_filter].
    apply same_size_incl; [apply NoDup_filter, HK| |].
    + assert (Large : size (X ++ greedy M C) <= size (greedy M l)).
      { apply greedy_largest; [easy..|]. intros e [He|He%greedy_incl]%in_app_iff; apply Same; auto.
        }
      pose proof (held_rank M _ C HK) as Few. rewrite rank_of_subset in Few by easy.
      rewrite (held_or_not C (greedy M l)) in Large. unfold size in *. rewrite total_app in Large.
      lia.
    + intros e [He%greedy_incl%Same Other]%in_without. tauto.
  - unfold l. clear Same Hl HK l. induction (X ++ without C B) as [|e m IH]; cbn [app].
    + apply same_size_incl; [apply greedy_independent, HB|apply greedy_largest|apply greedy_incl];
        easy || apply HB.
    + destruct (greedy_step M e (m ++ B)) as [-> | ->]; auto with datatypes.
Qed.

Variables kept contracted : list Z.

Definition minor_tester : tester :=
  let inner := indexed 0 kept in pulled_tester M (fun e => [inner e]) contracted.

Lemma minor_tests : is_subset (elements M) (kept ++ contracted) = true ->
  tests (minor M kept contracted) minor_tester.
Proof.
  intros (HK & HC & Apart)%is_subset_sound%subset_app.
  assert (Image : forall X, flat_map (fun e => [indexed 0 kept e]) X = map (lookup 0 kept) X)
    by (induction X; cbn [flat_map map app]; rewrite ?indexed_eq; congruence).
  assert (Beside : forall X B, subset (size kept) X -> subset (elements M) B -> incl B contracted ->
                               subset (elements M) (map (lookup 0 kept) X ++ B)).
  { intros X B HX HB Sub. destruct (entries_at kept X (proj1 HK) HX) as [Distinct Kept].
    apply subset_app. split; [exact (subset_incl _ _ _ HK Distinct Kept)|]. firstorder. }
  pose proof (greedy_independent M _ HC) as HG. pose proof (greedy_incl M contracted) as Sub.
  eapply tests_alike; [apply (pulled_tests M (size kept)); [eauto|easy|]|easy|];
    intros X HX; cbn [pulled independent minor]; rewrite Image; [apply Beside; easy || apply HG|].
  split; [|auto]. intros H B. apply beside_any; [now apply Beside|].
  split; [apply Beside; easy || apply HG|easy].
Qed.

Definition minor_testable H := Testable _ _ (minor_tests H).
End Minor.
