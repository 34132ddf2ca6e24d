(** The bounds of partitions, schedules and bin packings that are refutations of their model. *)
From Certify Require Export SplitTrees ModelMatroids Partitions.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

Definition model_of (S : search) : model :=
  partitioning (elements (matroid_of S)) (independent_set (matroid_of S)) [part_count
    (request_of S)]
               (map (fun '(G, least, most) => count_rule Every G least most) (limited_sets S)).
(* A weight is its mass times the unit u. *)
Definition aim_of (u : Q) (S : search) : aim :=
  let loads := weight_column (elements (matroid_of S)) (fun e => u * inject_Z (mass_of S e))%Q in
  match goal_of S with Makespan => GreatestOf | Spread => SpreadOf end
    [Measure false [Term Every loads 1 0]].

Corollary by_model u d : sound (fun S =>
  Qlt_bool 0 u &&& all_of (fun G => distinct (fst (fst G))) (limited_sets S)
  &&& disproves d (model_of S) (by_matroid (matroid_of S))
                [(aim_of u S, Cap false (u * inject_Z (threshold S)))]).
Proof.
  intros S [Count Signs] [[Unit%Qlt_bool_true Distinct]%and_then H]%and_then parts Found.
  pose proof Found as [Split Within].
  apply (disproves_sound _ _ _ _ (map (Part 0) parts) H); clear H.
  - apply partition_valid.
    + rewrite flat_map_concat_map, map_map, map_id. apply Split.
    + intros p (X & <- & HX)%in_map_iff. split; [easy|].
      split; [now apply (part_subset Split)|now apply (part_independent Split)].
    + intros k c [[= <- <-]|[]]. unfold occurrences. rewrite !total_map. apply Split.
    + intros rule ([[G least] most] & <- & HG)%in_map_iff. apply count_rule_kept.
      intros p (X & <- & HX)%in_map_iff _.
      pose proof (distinct_sound _ (passed Distinct HG)) as Once.
      eapply limited_sets_met in HG as [_ Met]; [|eassumption..]. rewrite <- size_filter in Met.
      unfold held, size in *. rewrite total_common; [exact Met|apply (part_subset Split X HX)|easy].
  - intros own c [[= <- <-]|[]]. unfold under, aim_of, model_of. cbn [strictly cap_value].
    set (t := Term _ _ _ _). set (loads := values_in (Measure false [t]) (map (Part 0) parts)).
    assert (Some : loads <> [])
      by (destruct parts; [pose proof (split_size Split); cbn in *; lia|easy]).
    assert (Load : forall v, In v loads -> exists X, In X parts /\ v == u * inject_Z (load S X)).
    { intros v (p & (X & <- & HX)%in_map_iff & [<-|[]])%in_flat_map. exists X. split; [easy|].
      unfold term_value, load. cbn [is_mean t term_factor term_column term_constant].
      rewrite weight_total, sum_scale, sum_whole by apply (part_subset Split X HX). field. }
    destruct (goal_of S); unfold value_in; rewrite all_used; cbn [flat_map map]; fold loads.
    + rewrite app_nil_r. destruct (highest_in _ Some) as (v & (X & HX & Same)%Load & ->).
      specialize (Within X X HX HX). rewrite Z.sub_0_r, Zle_Qle in Within. nra.
    + destruct (spread_attained _ Some) as (v & w & (X & HX & A)%Load & (Y & HY & B)%Load & Same).
      unfold highest. cbn [hd fold_right]. rewrite Q.max_id, Same, A, B.
      specialize (Within X Y HX HY). rewrite Zle_Qle, inject_Z_minus in Within. nra.
Qed.
