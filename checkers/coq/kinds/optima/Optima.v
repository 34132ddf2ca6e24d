(** Cheapest assignments, bases and sets within limits, by the program of docs/format/optima.md. *)
From Certify Require Export Choices PriceLeaves Units.
Open Scope Z_scope.

Definition picks (X : list Z) (e : Z) : Z := Z.b2z (member e X).
Definition as_row (t : terms) : list (Z * Q) := map (fun va => (fst va, inject_Z (snd va))) t.
(* The sizes in units, rounded down. *)
Definition floored (u : Q) (row : list (Z * Q)) : terms :=
  map (fun ea => (fst ea, units u (snd ea))) row.

Lemma as_row_sum X t : (row_sum (ones_on X) (as_row t) == inject_Z (value (picks X) t))%Q.
Proof.
  unfold row_sum, as_row, value. rewrite sum_map, sum_whole. apply sum_ext. intros va _.
  unfold picks. now rewrite inject_Z_mult, <- one_if_b2z.
Qed.

Lemma floored_sum X u row :
  (inject_Z (value (picks X) (floored u row)) <= row_sum (ones_on X) row / u)%Q.
Proof.
  rewrite <- as_row_sum. unfold row_sum, as_row, floored, Qdiv.
  rewrite !sum_map, Qmult_comm, <- sum_scale. apply sum_le. intros [e a] _.
  pose proof (Qfloor_le (a / u)) as Floor. unfold ones_on, units, Qdiv in *. cbn [fst snd].
  destruct member; cbn [one_if]; lra.
Qed.

Lemma whole_below z v : (inject_Z z <= v)%Q -> z <= Qfloor v.
Proof. intros H%Qfloor_resp_le. now rewrite Qfloor_Z in H. Qed.

Definition positive_unit (row : list (Z * Q)) : Q :=
  let u := unit_of (map snd row) in if Qlt_bool 0 u then u else 1%Q.

Lemma unit_positive row : (0 < / positive_unit row)%Q.
Proof.
  apply Qinv_lt_0_compat. unfold positive_unit.
  destruct Qlt_bool eqn:H; [now apply Qlt_bool_true|easy].
Qed.

Definition rows_of_limit (r : limited) : list row :=
  let u := positive_unit (sizes r) in
  match at_most r with Some v => [(floored u (sizes r), units u v)] | None => [] end ++
  match at_least r with Some v => [(floored u (times (-1) (sizes r)), units u (- v))] | None =>
    [] end.

Lemma rows_of_limit_hold rows X r :
  keeps rows (ones_on X) -> In r (flat_map rows_of_limit rows) -> holds (picks X) r.
Proof.
  intros Keeps (l & [Lower Upper]%Keeps & Hr)%in_flat_map. pose proof (unit_positive (sizes l)).
  apply in_app_iff in Hr as [Hr|Hr]; [destruct (at_most l)|destruct (at_least l)]; try easy;
    destruct Hr as [<-|[]]; apply whole_below; (eapply Qle_trans; [apply floored_sum|]);
    apply Qmult_le_r; try easy; [auto|].
  rewrite row_sum_times. specialize (Lower _ eq_refl). lra.
Qed.

Definition negative_part (t : terms) : Z := total t (fun va => Z.min 0 (snd va)).
Definition extent (t : terms) : Z := total t (fun va => Z.abs (snd va)).

Lemma value_range X t : negative_part t <= value (picks X) t <= negative_part t + extent t.
Proof.
  unfold negative_part, extent. rewrite <- total_add.
  split; apply total_le; intros va _; unfold picks; destruct member; cbn [Z.b2z]; lia.
Qed.

Section Optimum.
Context (allowed : list Z -> Prop) {Searchable : searchable allowed}.
Let n := ground_size allowed.

Definition of_choices (t : terms) : terms := filter (fun va => fst va <? n) t.

Lemma of_choices_value X y t : allowed X -> agree n (picks X) y ->
  value y (of_choices t) = value (picks X) t.
Proof.
  intros [_ Range]%allowed_subset Same. unfold value, of_choices. rewrite total_filter.
  apply total_ext.
  intros [v a] _. cbn [fst snd].
  destruct (Z.ltb_spec v n); [rewrite Same by easy; apply Z.mul_1_l|].
  unfold picks. destruct (member_spec v X) as [Hv%Range%in_range|]; [fold n in Hv|cbn [Z.b2z]]; lia.
Qed.

(* A large penalty keeps the cheapest set within the box, where that can be done. *)
Definition closed_by_greedy (b : box) (r : row) : bool :=
  let room := snd r - least b (filter (fun va => negb (fst va <? n)) (fst r)) in
  let large := Z.abs (1 + Z.abs room + 2 * extent (fst r)) in
  let penalty e := if 0 <? low b e then - large else if high b e <=? 0 then large else 0 in
  Qlt_bool (inject_Z (room + total (range n) (fun e => Z.min 0 (penalty e))))
           (least_sum allowed (as_row (of_choices (fst r) ++ map (fun e =>
                 (e, penalty e)) (range n)))).

Lemma closed_by_greedy_sound X y b r :
  allowed X -> agree n (picks X) y -> inside y b -> holds y r -> closed_by_greedy b r <> true.
Proof.
  unfold closed_by_greedy, holds. set (others := filter _ _). set (large := Z.abs _).
  intros HX Same Inside Holds H%Qlt_bool_true. apply (Qlt_not_le _ _ H). clear H.
  eapply Qle_trans; [apply (set_in_hull allowed X HX)|]. rewrite as_row_sum, <- Zle_Qle, value_app.
  apply Z.add_le_mono.
  - rewrite (of_choices_value X _ _ HX), <- (of_choices_value X y _ HX Same) by easy.
    pose proof (least_le y b others Inside).
    enough (value y (of_choices (fst r)) + value y others = value y (fst r)) by lia.
    unfold value, of_choices, others. rewrite !total_filter, <- total_add. apply total_ext.
    intros va _. destruct (_ <? n); cbn [negb Z.b2z]; ring.
  - unfold value. rewrite total_map. apply total_le. intros e He%in_range. specialize (Inside e).
    rewrite <- Same in Inside by easy. assert (Sign : 0 <= large) by apply Z.abs_nonneg.
    clearbody large. clear - Inside Sign. unfold picks in *. cbn [fst snd].
    destruct (Z.ltb_spec 0 (low b e)), (Z.leb_spec (high b e) 0), member; cbn [Z.b2z] in *; lia.
Qed.

Definition closes_leaf (p : program) (b : box) (l : leaf) : bool :=
  match l with
  | Prices i knapsacks => closed_by_prices p b i knapsacks
  | Greedy i => closed_by_greedy b (row_at p i)
  end.

Definition each_once (A : list Z) : terms := map (fun e => (e, 1)) A.

Lemma each_once_value X A : value (picks X) (each_once A) = held X A.
Proof.
  unfold value, each_once, held. rewrite total_map, size_filter. apply total_ext. intros.
  apply Z.mul_1_l.
Qed.

Variables (ranked : list (list Z)) (proof : refutation) (rows : list limited).

(* No measure is over [base] + [top]. The objective is the variable after the choices. *)
Definition rules_out (measures : list terms) (base top : Z) : bool :=
  let plain := map (fun r : row => (of_choices (fst r), snd r)) in
  let before := flat_map (fun Gk => both_ways (each_once (fst Gk), snd Gk)) (exact_counts allowed)
                ++ flat_map rows_of_limit rows in
  let after := map (fun A => (each_once A, Qfloor (most_of allowed A))) ranked in
  (0 <=? n) && refutes_with closes_leaf proof (fold_left add_row
    (([(n, -1)], 0) :: plain before ++ map (fun t =>
          ((n, -1) :: of_choices t, base)) measures ++ plain after)
    (add_variable (with_variables (map (fun _ => 1) (range n))) 0 top)).

Lemma rules_out_sound measures base top X : rules_out measures base top = true -> 0 <= top ->
  allowed X -> keeps rows (ones_on X) ->
    ~ (forall t, In t measures -> value (picks X) t <= base + top).
Proof.
  intros [Size%Z.leb_le Refuted]%andb_prop Top HX Keeps Within. revert Refuted.
  set (start := with_variables _). set (y := update (picks X) n top).
  assert (Count : variables start = n) by (cbn [start with_variables variables];
      now rewrite size_map, size_range).
  assert (Same : agree n (picks X) y) by apply update_agrees.
  assert (Objective : forall t, value y ((n, -1) :: t) = value y t - top)
    by (intro; unfold y; rewrite value_cons, update_same; lia).
  intro Refuted. refine (refutes_with_sound _ _ _ y _ Refuted _); clear Refuted.
  - intros q z b [i knapsacks|i] Solved Agrees Inside; [now apply (closed_by_prices_sound z)|].
    apply (closed_by_greedy_sound X z _ _ HX); [|easy|apply Solved]. intros v Hv.
    rewrite Same by easy. apply Agrees. apply fold_invariant; [easy|]. cbn [add_variable variables].
    lia.
  - apply (fold_invariant (solves y)).
    2: { unfold y. rewrite <- Count at 1. apply add_variable_solved; [|lia].
    apply with_variables_solved.
         intro v. rewrite lookup_range. unfold picks.
         destruct (member_spec v X) as [Hv%(allowed_subset X HX)%in_range|]; [fold n in Hv|];
           destruct (_ && _) eqn:Range; cbn [Z.b2z]; lia. }
    intros q r Hr Solved. apply add_row_solved; [easy|]. unfold holds. destruct Hr as [<-|Hr].
    { cbn [fst snd]. rewrite Objective. change (value y []) with 0. lia. }
    repeat (apply in_app_iff in Hr as [Hr|Hr]); apply in_map_iff in Hr as (s & <- & Hs);
      cbn [fst snd];
      rewrite ?Objective, (of_choices_value X) by easy.
    + apply in_app_iff in Hs as [([G k] & Listed & Hs)%in_flat_map|Hs];
        [|now apply (rows_of_limit_hold rows)].
      revert Hs. apply both_ways_hold. cbn [fst snd]. rewrite each_once_value.
      now apply exact_counts_sound.
    + apply Within in Hs. lia.
    + apply in_map_iff in Hs as (A & <- & _). apply whole_below. cbn [fst].
      rewrite each_once_value, <- sum_ones. now apply hull_counts, set_in_hull.
Qed.

Definition rules_out_below (measures : list (list (Z * Q))) (lower : Q) : bool :=
  let u := positive_unit (concat measures) in
  let whole := map (floored u) measures in
  let base := negative_part (concat whole) in
  rules_out whole base (Qceiling (lower / u) - 1 - base).

Lemma not_all_below measures lower X : rules_out_below measures lower = true ->
  allowed X -> keeps rows (ones_on X) -> (0 < lower)%Q \/ (exists m, measures = [m]) ->
  ~ (forall m, In m measures -> (row_sum (ones_on X) m < lower)%Q).
Proof.
  unfold rules_out_below. generalize (unit_positive (concat measures)).
  generalize (positive_unit (concat measures)). intros u Positive H HX Keeps Some Below.
  assert (Whole : forall z v, (inject_Z z <= v / u)%Q -> (v < lower)%Q -> z < Qceiling (lower / u)).
  { intros z v Hz Hv. rewrite Zlt_Qlt. pose proof (Qle_ceiling (lower / u)). unfold Qdiv in *. nra.
    }
  assert (Each : forall m, In m measures -> value (picks X) (floored u m) < Qceiling (lower / u))
    by eauto using floored_sum.
  apply (rules_out_sound _ _ _ X H); [|easy..|intros t (m & <- & Hm%Each)%in_map_iff; lia].
  destruct Some as [Sign|[m ->]].
  - pose proof (value_range [] (concat (map (floored u) measures))) as [Base _].
    unfold value in Base.
    rewrite (total_zero _ (fun va => _ * _)) in Base by (intros; apply Z.mul_0_r).
    enough (0 < Qceiling (lower / u)) by lia.
    apply (Whole 0 0%Q); [unfold Qdiv; now rewrite Qmult_0_l|easy].
  - cbn [map concat]. rewrite app_nil_r.
    generalize (Each m (or_introl eq_refl)) (value_range X (floored u m)).
    lia.
Qed.

Theorem least_cost costs lower : rules_out_below [numbered costs] lower = true ->
  forall X, allowed X -> keeps rows (ones_on X) -> (lower <= cost_at costs (ones_on X))%Q.
Proof.
  intros H X HX Keeps. apply Qnot_lt_le. intro Below.
  apply (not_all_below _ _ X H HX Keeps); [eauto|now intros m [<-|[]]].
Qed.

Theorem least_makespan lower : rules_out_below (map sizes rows) lower = true ->
  forall X, allowed X -> keeps rows (ones_on X) -> (lower <= greatest_load rows (ones_on X))%Q.
Proof.
  intros H X HX Keeps. apply Qnot_lt_le. intro Below. apply (not_all_below _ _ X H HX Keeps).
  - left. eapply Qle_lt_trans; [apply greatest_nonneg|exact Below].
  - intros m (r & <- & Hr)%in_map_iff. eapply Qle_lt_trans; [|exact Below].
    now apply le_greatest, (in_map (fun r => row_sum _ (sizes r))).
Qed.

Theorem no_solution (measures : list (list (Z * Q))) :
  (let whole := map (floored (positive_unit (concat measures))) measures in
   rules_out whole (negative_part (concat whole)) (extent (concat whole))) = true ->
  forall X, allowed X -> ~ keeps rows (ones_on X).
Proof.
  cbn zeta. generalize (map (floored (positive_unit (concat measures))) measures).
  intros whole H X HX Keeps. apply (rules_out_sound _ _ _ X H); [apply total_nonneg; lia|easy..|].
  intros t (before & after & ->)%in_split. rewrite concat_app. cbn [concat].
  assert (Signs : forall s, 0 <= negative_part s + extent s)
    by (intro; unfold negative_part, extent; rewrite <- total_add; apply total_nonneg; lia).
  generalize (Signs (concat before)) (Signs (concat after)) (value_range X t).
  unfold negative_part, extent. rewrite !total_app. lia.
Qed.
End Optimum.
