(** Bounds on the makespan or spread by a case tree, as in docs/format/equitable.md. *)
From Certify Require Export Thresholds CaseTrees.
Open Scope Z_scope.

(* How many of the heaviest elements decide the order of the parts. *)
Definition leader_count : nat := 40.

(* The position of the first leader that a part holds. *)
Fixpoint first_leader (leaders X : list Z) : Z :=
  match leaders with [] => 0 | e :: rest => if member e X then 0 else 1 + first_leader rest X end.

Lemma first_leader_nonneg leaders X : 0 <= first_leader leaders X.
Proof. induction leaders as [|e rest IH]; cbn [first_leader]; [easy|]. destruct member; lia. Qed.

Lemma earlier_leader earlier e later X Y : member e X = false -> member e Y = true ->
  first_leader (earlier ++ e :: later) X <= first_leader (earlier ++ e :: later) Y ->
  1 <= total earlier (fun f => Z.b2z (member f X)).
Proof.
  intros Not_X In_Y. induction earlier as [|f earlier IH]; cbn [app first_leader total].
  - rewrite Not_X, In_Y. pose proof (first_leader_nonneg later X). lia.
  - assert (0 <= total earlier (fun f => Z.b2z (member f X))) by (apply total_nonneg; lia).
    pose proof (first_leader_nonneg (earlier ++ e :: later) X).
    destruct (member f X), (member f Y); cbn [Z.b2z]; lia.
Qed.

Lemma neighbours {A} (d : A) l : forall p, 1 <= p < size l ->
  exists before after, l = before ++ lookup d l (p - 1) :: lookup d l p :: after.
Proof.
  induction l as [|a l IH]; intro p; [cbn; lia|]. rewrite size_cons. intro Hp. cbn [lookup].
  replace (p =? 0) with false by lia. destruct (Z.eqb_spec (p - 1) 0) as [->|].
  - destruct l as [|b l]; [cbn in Hp; lia|]. now exists [], l.
  - destruct (IH (p - 1)) as (before & after & H); [lia|]. exists (a :: before), after. cbn [app].
    now f_equal.
Qed.

Section Program.
Variable S : search.
Let M := matroid_of S.
Let k := part_count (request_of S).
Let group := group_of (request_of S).
Let all := range (elements M).
Let n := size all.
(* The objective; after it, for a spread, comes each part's load. *)
Let D := k * n.

Definition part_terms (p : Z) (A : list Z) (f : Z -> Z) : terms :=
  map (fun e => (p * n + e, f e)) A.

Definition job_rows : list row :=
  flat_map (fun e => both_ways (map (fun p => (p * n + e, 1)) (range k), 1)) all.

Definition load_rows : list row :=
  match goal_of S with
  | Makespan => map (fun p => ((D, -1) :: part_terms p all (mass_of S), 0)) (range k)
  | Spread =>
      flat_map (fun p => both_ways ((D + 1 + p, -1) :: part_terms p all (mass_of S), 0)) (range k)
      ++ flat_map (fun p => map (fun q => ([(D, -1); (D + 1 + p, 1); (D + 1 + q, -1)], 0))
                                (filter (fun q => negb (q =? p)) (range k))) (range k)
  end.

Fixpoint leader_rows (p : Z) (earlier later : list Z) : list row :=
  match later with
  | [] => []
  | e :: rest => ((p * n + e, 1) :: part_terms (p - 1) earlier (fun _ => -1), 0)
                 :: leader_rows p (earlier ++ [e]) rest
  end.

Definition leaders : list Z := firstn leader_count (heaviest_first S).

(* Sets, with the least and the most of them that a part may hold. *)
Definition limited_sets : list (list Z * Z * Z) :=
  let in_group := grouped (indexed (-1) group) all in
  let evenly G := (G, size G / k, ceiling (size G) k) in
  (if even (request_of S)
   then evenly all :: map (fun gl => evenly (in_group (fst gl))) (quotas (request_of S))
   else [])
  ++ (if minimums (request_of S)
      then map (fun gl => (in_group (fst gl), fst (snd gl), size (in_group (fst gl))))
               (quotas (request_of S))
        else []).

Definition limit_rows : list row :=
  flat_map (fun '(G, least, most) =>
              flat_map (fun p => [(part_terms p G (fun _ => 1), most);
                                  (part_terms p G (fun _ => -1), - least)])
                       (range k)) limited_sets.

Definition split_rows (ranked : list (Z * list Z)) : list row :=
  let (rank, first) := (rank_of M, leaders) in
  ([(D, -1)], 0) :: job_rows ++ load_rows
  ++ flat_map (fun p => leader_rows (p + 1) [] first) (range (k - 1)) ++ limit_rows
  ++ map (fun pA => (part_terms (fst pA) (snd pA) (fun _ => 1), rank (snd pA))) ranked.

Definition variable_count : Z := D + 1 + match goal_of S with Makespan => 0 | Spread => k end.

Definition split_program (ranked : list (Z * list Z)) : program :=
  let (objective, T) := (D, load S all) in
  let most v := match v ?= objective with Lt => 1 | Eq => threshold S | Gt => T end in
  fold_left add_row (split_rows ranked) (with_variables (map most (range variable_count))).

Definition tree_refutes (ranked : list (Z * list Z)) (proof : refutation) : bool :=
  forallb (fun pA => (0 <=? fst pA) && (fst pA <? k) && is_subset (elements M) (snd pA)) ranked
  && refutes proof (split_program ranked).

Hypothesis Posed : well_posed S.

Section Solution.
Variable parts : list (list Z).
Hypothesis Found : found S parts.
Hypothesis Ordered : in_order (first_leader leaders) parts.
Hypothesis Split : is_split M (request_of S) parts.
Let part := lookup [] parts.

Definition solution (v : Z) : Z :=
  if (0 <=? v) && (v <? variable_count)
  then match v ?= D with
       | Lt => Z.b2z (member (v mod n) (part (v / n)))
       | Eq => threshold S
       | Gt => load S (part (v - D - 1))
       end
  else 0.

Lemma part_listed p : In p (range k) -> In (part p) parts.
Proof.
  intros H%in_range. apply (numbered_In _ 0 (p, _)), lookup_numbered.
  now rewrite (split_size Split).
Qed.

Lemma sizes_known : 1 <= k /\ 0 <= D /\ D < variable_count.
Proof.
  pose proof (proj1 Posed : 1 <= k).
  assert (0 <= D) by (apply Z.mul_nonneg_nonneg; [lia|apply size_nonneg]).
  unfold variable_count. destruct (goal_of S); lia.
Qed.

Lemma solution_choice p e :
  In p (range k) -> In e all -> solution (p * n + e) = Z.b2z (member e (part p)).
Proof.
  intros Hp%in_range He%in_range. rewrite <- (size_range (elements M)) in He by lia.
  fold all n in He.
  assert (Choice : 0 <= p * n + e < D) by (unfold D; nia). pose proof sizes_known. unfold solution.
  replace (_ && _) with true by lia. rewrite (proj2 Choice : (_ ?= _) = Lt).
  now rewrite <- (Z.mod_unique _ n p e), <- (Z.div_unique _ n p e) by lia.
Qed.

Lemma solution_objective : solution D = threshold S.
Proof.
  pose proof sizes_known. unfold solution. replace (_ && _) with true by lia.
  now rewrite Z.compare_refl.
Qed.

Lemma solution_load p : goal_of S = Spread -> In p (range k) ->
  solution (D + 1 + p) = load S (part p).
Proof.
  intros Goal Hp%in_range. pose proof sizes_known. unfold solution, variable_count. rewrite Goal.
  replace (_ && _) with true by lia. rewrite (proj2 (Z.compare_gt_iff _ _)) by lia. do 2 f_equal.
  ring.
Qed.

Lemma part_value p A f : In p (range k) -> incl A all ->
  value solution (part_terms p A f) = total A (fun e => f e * Z.b2z (member e (part p))).
Proof.
  intros Hp Sub. unfold value, part_terms. rewrite total_map. apply total_ext. intros e He%Sub.
  cbn [fst snd]. now rewrite solution_choice.
Qed.

Lemma part_total X f : In X parts -> total all (fun e => f e * Z.b2z (member e X)) = total X f.
Proof.
  intros HX%(part_subset Split). rewrite <- (total_members _ _ f HX), total_filter. apply total_ext.
  intros. ring.
Qed.

Lemma load_range X : In X parts -> 0 <= load S X <= load S all.
Proof.
  assert (Nonneg : forall Y, 0 <= load S Y) by (intro; apply total_nonneg; intros; apply Posed).
  intro HX. split; [easy|]. unfold load at 2, all. rewrite <- (split_total Split).
  now apply (total_term _ (load S)).
Qed.

Lemma threshold_nonneg : 0 <= threshold S.
Proof.
  assert (H : In (part 0) parts) by (apply part_listed, in_range; pose proof sizes_known; lia).
  pose proof (proj2 Found _ _ H H). pose proof (load_range _ H). destruct (goal_of S); lia.
Qed.

Lemma job_rows_hold r : In r job_rows -> holds solution r.
Proof.
  intros (e & He & Hr)%in_flat_map. revert Hr. apply both_ways_hold. unfold value. cbn [fst snd].
  rewrite total_map. etransitivity; [|exact (in_one_part Split e He)].
  rewrite <- (total_numbered parts 0). unfold k at 1.
  rewrite <- (split_size Split), <- numbered_fst, total_map.
  apply total_ext. intros [p X] H. cbn [fst snd]. rewrite Z.mul_1_l, <- (numbered_lookup [] H).
  apply solution_choice; [|easy]. apply in_range. unfold k. rewrite <- (split_size Split).
  exact (numbered_range H).
Qed.

Lemma load_rows_hold r : In r load_rows -> holds solution r.
Proof.
  pose proof (fun p q Hp Hq => proj2 Found _ _ (part_listed p Hp) (part_listed q Hq)) as Within.
  assert (Load : forall p, In p (range k) ->
    value solution (part_terms p all (mass_of S)) = load S (part p))
    by (intros p Hp; rewrite part_value by easy; now apply part_total, part_listed).
  pose proof solution_load as Totals. unfold load_rows. destruct (goal_of S).
  - intros (p & <- & Hp)%in_map_iff. unfold holds. cbn [fst snd].
    rewrite value_cons, solution_objective, Load by easy. specialize (Within p p Hp Hp). lia.
  - intros [(p & Hp & Hr)%in_flat_map|(p & Hp &
      (q & <- & [Hq _]%filter_In)%in_map_iff)%in_flat_map]%in_app_iff.
    + revert Hr. apply both_ways_hold. cbn [fst snd]. rewrite value_cons, Totals, Load by easy.
      ring.
    + unfold holds, value. cbn [fst snd total]. rewrite solution_objective, !Totals by easy.
      specialize (Within p q Hp Hq). lia.
Qed.

Lemma leader_rows_hold p r later : 1 <= p < k -> forall earlier,
  leaders = earlier ++ later -> In r (leader_rows p earlier later) -> holds solution r.
Proof.
  intro Hp. induction later as [|e later IH]; [easy|]. intros earlier Leaders [<-|Hr];
    [|apply (IH (earlier ++ [e])); [now rewrite <- app_assoc|easy]].
  assert (Range : incl (earlier ++ e :: later) all) by (rewrite <- Leaders; apply heaviest_subset).
  apply incl_app_inv in Range as [Earlier [He _]%incl_cons_inv]. unfold holds. cbn [fst snd].
  rewrite value_cons, solution_choice, part_value, total_scale by (easy || apply in_range; lia).
  assert (Nonneg : 0 <= total earlier (fun f => Z.b2z (member f (part (p - 1)))))
    by (apply total_nonneg; lia).
  destruct (member e (part p)) eqn:Here; cbn [Z.b2z]; [|lia].
  enough (1 <= total earlier (fun f => Z.b2z (member f (part (p - 1))))) by lia.
  destruct (neighbours [] parts p) as (before & after & Parts); [now rewrite (split_size Split)|].
  fold part in Parts. apply (earlier_leader _ e later _ (part p)); [|easy|].
  - pose proof (in_one_part Split e He) as Once. rewrite Parts, total_app in Once.
    cbn [total] in Once.
    assert (Others : forall l, 0 <= total l (fun X => Z.b2z (member e X)))
      by (intro; apply total_nonneg; lia).
    generalize (Others before) (Others after). clear - Once Here. lia.
  - rewrite <- Leaders.
    apply (in_order_app _ (before ++ [part (p - 1)]) (part p :: after)); auto with datatypes.
    rewrite <- app_assoc. cbn [app]. now rewrite <- Parts.
Qed.

Lemma limited_sets_met G least most X : In (G, least, most) limited_sets -> In X parts ->
  incl G all /\ least <= total G (fun e => Z.b2z (member e X)) <= most.
Proof.
  intros HG HX. pose proof Split as (Size & _ & _ & Even & Minimums). fold k in Size.
  assert (Group : forall g, grouped (indexed (-1) group) all g
    = filter (fun e => lookup (-1) group e =? g) all)
    by (intro; rewrite grouped_eq; apply filter_ext; intro; now rewrite indexed_eq).
  assert (Count : forall g Y, In Y parts ->
            total (filter (fun e => lookup (-1) group e =? g) all) (fun e => Z.b2z (member e Y))
            = from_group group g Y)
    by (intros g Y HY; unfold from_group; now rewrite total_filter, size_filter, part_total).
  assert (Evenly : forall A, incl A all ->
            (forall Y Z, In Y parts -> In Z parts ->
               total A (fun e => Z.b2z (member e Y)) <= total A (fun e => Z.b2z (member e Z)) + 1)
               ->
            incl A all /\ size A / k <= total A (fun e => Z.b2z (member e X))
            <= ceiling (size A) k).
  { intros A Sub H. split; [easy|]. rewrite <- (split_count Split A Sub), <- Size.
    exact (even_share parts _ X H HX). }
  apply in_app_iff in HG as [HG|HG]; [destruct (even _); [|easy]|destruct (minimums _); [|easy]].
  - destruct HG as [[= <- <- <-]|([g [lo hi]] & [= <- <- <-] & Hg)%in_map_iff].
    + apply Evenly; [easy|]. intros Y Z HY HZ. rewrite <- !size_filter. unfold size, all.
      rewrite !total_members by now apply (part_subset Split). now apply Even.
    + rewrite Group. apply Evenly; [apply incl_filter|]. intros Y Z HY HZ. rewrite !Count by easy.
      exact (proj2 (Even eq_refl Y Z HY HZ) _ _ _ Hg).
  - apply in_map_iff in HG as ([g [lo hi]] & [= <- <- <-] & Hg). rewrite Group.
    split; [apply incl_filter|]. split; [rewrite Count; [eapply Minimums|]; eauto|].
    apply total_le. clear. lia.
Qed.

Lemma limit_rows_hold r : In r limit_rows -> holds solution r.
Proof.
  intros ([[G least] most] & HG & (p & Hp & Hr)%in_flat_map)%in_flat_map.
  destruct (limited_sets_met _ _ _ _ HG (part_listed p Hp)) as [Sub Count].
  destruct Hr as [<-|[<-|[]]]; unfold holds; cbn [fst snd]; rewrite part_value, total_scale
    by easy; lia.
Qed.

Lemma ordered_parts_refuted ranked proof : tree_refutes ranked proof <> true.
Proof.
  intros [Ranked Refuted]%andb_prop.
  apply (refutes_sound _ _ solution Refuted), (fold_invariant (solves solution)).
  - intros q r Hr Solved. apply add_row_solved; [easy|]. clear Solved. destruct Hr as [<-|Hr].
    { unfold holds, value. cbn [fst snd total]. rewrite solution_objective.
      pose proof threshold_nonneg. lia. }
    repeat (apply in_app_iff in Hr as [Hr|Hr]);
      [now apply job_rows_hold|now apply load_rows_hold| |now apply limit_rows_hold|].
    + apply in_flat_map in Hr as (p & Hp%in_range & Hr).
      apply (leader_rows_hold (p + 1) _ leaders) with (earlier := []); [lia|easy..].
    + apply in_map_iff in Hr
        as ([p A] & <- & [Part [HA Sub]%is_subset_sound]%(tested Ranked)%andb_prop).
      cbn [fst snd] in *. assert (Hp : In p (range k)) by (apply in_range; lia).
      unfold holds. cbn [fst snd]. rewrite part_value, total_scale, Z.mul_1_l by easy.
      apply part_listed in Hp.
      apply rank_of_sound; [now apply (part_subset Split)|easy|now apply (part_independent Split)].
  - apply with_variables_solved. intro v. rewrite lookup_range. unfold solution.
    destruct (_ && _) eqn:Exists; [|easy].
    destruct (Z.compare_spec v D); [pose proof threshold_nonneg; lia|lia|].
    apply load_range, part_listed, in_range. pose proof sizes_known.
    unfold variable_count in Exists.
    destruct (goal_of S); lia.
Qed.
End Solution.

Theorem tree_refutes_sound ranked proof parts : tree_refutes ranked proof = true -> ~ found S parts.
Proof.
  intros H Found. destruct (can_order (first_leader leaders) parts) as (ordered & Same & Ordered).
  apply (found_permutation _ _ _ Same) in Found.
  exact (ordered_parts_refuted ordered Found Ordered (proj1 Found) _ _ H).
Qed.
End Program.

Corollary by_tree ranked proof : sound (fun S => tree_refutes S ranked proof).
Proof. intros S Posed H parts. exact (tree_refutes_sound S Posed _ _ parts H). Qed.
