(** The greedy algorithm bounds the cost of every basis, and the worth of every independent set. *)
From Certify Require Export Matroids.
From Coq Require Mergesort Sorted.
Open Scope Q_scope.

Module Dearer <: Orders.TotalLeBool.
  Definition t := (Q * Z)%type.
  Definition leb (a b : t) : bool := Qle_bool (fst b) (fst a).
  Lemma leb_total a b : leb a b = true \/ leb b a = true.
  Proof. unfold leb. rewrite !Qle_bool_iff. lra. Qed.
End Dearer.
Module ByCost := Mergesort.Sort Dearer.

Definition dearest_first (c : Z -> Q) (l : list Z) : list Z :=
  map snd (ByCost.sort (map (fun e => (c e, e)) l)).

Lemma dearest_permutes c l : Permutation (dearest_first c l) l.
Proof. unfold dearest_first. now rewrite <- ByCost.Permuted_sort, map_map, map_id. Qed.

Lemma dearest_sorted c l : Sorted.StronglySorted (fun e f => c f <= c e) (dearest_first c l).
Proof.
  unfold dearest_first. set (pairs := ByCost.sort _).
  assert (Own : forall a, In a pairs -> fst a = c (snd a)).
  { unfold pairs. intro a. rewrite <- ByCost.Permuted_sort. now intros (e & <- & _)%in_map_iff. }
  assert (Sorted : Sorted.StronglySorted (fun a b => is_true (Dearer.leb a b)) pairs).
  { apply ByCost.StronglySorted_sort. intros a b d. unfold is_true, Dearer.leb.
    rewrite !Qle_bool_iff. lra. }
  clearbody pairs. induction Sorted as [|a rest _ IH First]; constructor; [auto with datatypes|].
  apply Forall_map, Forall_forall. intros b Hb. rewrite <- !Own by auto with datatypes.
  rewrite Forall_forall in First. now apply Qle_bool_iff, First.
Qed.

Lemma sum_below t c (X : list Z) : sum X (fun e => t - c e) == t * inject_Z (size X) - sum X c.
Proof. now rewrite sum_sub, sum_const. Qed.

Section Greedy.
Context (M : matroid) {Tested : testable M}.

Lemma greedy_saves_most c l : Sorted.StronglySorted (fun e f => c f <= c e) l ->
  subset (elements M) l -> forall X t, independent_set M X -> incl X l ->
  Forall (fun e => c e <= t) l -> sum X (fun e => t - c e) <= sum (greedy M l) (fun e => t - c e).
Proof.
  induction 1 as [|e l _ IH Dearest]; intros Hl X t HX Sub Below; [now rewrite (incl_l_nil Sub)|].
  pose proof (greedy_largest M _ X Hl HX Sub) as Size. rewrite Zle_Qle in Size.
  apply Forall_inv in Below. apply subset_cons in Hl as (_ & _ & Hl).
  assert (Rest : sum X (fun f => c e - c f) <= sum (greedy M (e :: l)) (fun f => c e - c f)).
  { apply (Qle_trans _ (sum (without X [e]) (fun f => c e - c f))).
    - unfold without. rewrite sum_filter. apply sum_le. intros f _. cbn [member existsb].
      destruct (Z.eqb_spec f e) as [->|]; cbn [orb negb one_if]; lra.
    - eapply Qle_trans; [apply (IH Hl); [now apply (filtered_set (matroid_laws M))| |easy]|].
      + intros f [[<-|Hf]%Sub Other]%in_without; [destruct Other; now left|easy].
      + destruct (greedy_step M e l) as [-> | ->]; cbn [sum]; lra. }
  rewrite !sum_below in *. nra.
Qed.

Definition greedy_by (c : Z -> Q) (l : list Z) : list Z := greedy M (dearest_first c l).

Lemma greedy_by_sound c l X t : subset (elements M) l -> independent_set M X -> incl X l ->
  (forall e, In e l -> c e <= t) ->
  t * inject_Z (size X) - sum X c <= t * inject_Z (size (greedy_by c l)) - sum (greedy_by c l) c.
Proof.
  intros Hl HX Sub Below. rewrite <- !sum_below.
  apply greedy_saves_most; [apply dearest_sorted| |easy| |].
  - apply (subset_incl _ _ l Hl); [|intro]; rewrite dearest_permutes; [apply Hl|easy].
  - intro e. rewrite dearest_permutes. auto.
  - rewrite dearest_permutes. now apply Forall_forall.
Qed.

Definition cheapest_basis (c : Z -> Q) : Q := quick_sum (greedy_by c (range (elements M))) c.

Theorem cheapest_basis_sound c X : basis M X -> cheapest_basis c <= sum X c.
Proof.
  intros (HX & Independent & Largest). unfold cheapest_basis. rewrite quick_sum_eq.
  set (all := range (elements M)).
  pose proof (greedy_by_sound c all X _ (subset_all _) (conj HX Independent) (proj2 HX)
                              (fun e He => le_greatest _ _ (in_map c _ e He))).
  pose proof (greatest_nonneg (map c all)).
  enough (Size : (size (greedy_by c all) <= size X)%Z) by (rewrite Zle_Qle in Size; nra).
  apply Largest; apply greedy_independent, (subset_front _ _ []);
    rewrite app_nil_r; apply dearest_permutes.
Qed.

Definition best_worth (v : Z -> Q) : Q :=
  quick_sum (greedy_by (fun e => - v e) (filter (fun e => Qle_bool 0 (v e)) (range (elements M))))
    v.

Theorem best_worth_sound v X : independent_set M X -> sum X v <= best_worth v.
Proof.
  intro HX. unfold best_worth. rewrite quick_sum_eq. set (useful := fun e => Qle_bool 0 (v e)).
  apply (Qle_trans _ (sum (filter useful X) v)).
  - rewrite sum_filter. apply sum_le. intros e _. unfold useful.
    destruct Qle_bool eqn:Sign; cbn [one_if]; [lra|].
    rewrite <- not_true_iff_false, Qle_bool_iff in Sign. lra.
  - pose proof (greedy_by_sound (fun e =>
          - v e) (filter useful (range (elements M))) (filter useful X) 0
      (subset_filter _ _ _ (subset_all _)) (filtered_set (matroid_laws M) _ _ HX)) as Bound.
    rewrite !sum_opp in Bound. lapply Bound; [intro H; lapply H; [lra|]|].
    + intros e [_ Sign%Qle_bool_iff]%filter_In. lra.
    + intros e [He Useful]%filter_In. apply filter_In. split; [now apply HX|easy].
Qed.
End Greedy.
