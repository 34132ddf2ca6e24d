(** What rules and capped objectives demand: of one part, of two parts, and of all together. *)
From Certify Require Export Answers.
Open Scope Q_scope.

Record cap := Cap { strictly : bool; cap_value : Q }.
Definition under (c : cap) (v : Q) : Prop := if strictly c then v < cap_value c else v
  <= cap_value c.
Definition raised (c : cap) (by_ : Q) : cap := Cap (strictly c) (cap_value c + by_).

Lemma under_le c v w : v <= w -> under c w -> under c v.
Proof. unfold under. destruct strictly; lra. Qed.

(* A whole number of units that is under the cap is at most z. *)
Definition rounds_to (c : cap) (u : Q) (z : Z) : bool :=
  Qlt_bool 0 u && (if strictly c then Qle_bool else Qlt_bool) (cap_value c) (u * inject_Z (z + 1)).

Lemma rounds_to_sound c u z v y :
  rounds_to c u z = true -> under c v -> v == u * inject_Z y -> (y <= z)%Z.
Proof.
  intros [Positive%Qlt_bool_true H]%andb_prop Under Same. apply Z.lt_succ_r. rewrite Zlt_Qlt.
  unfold under, Z.succ in *.
  destruct strictly; [apply Qle_bool_iff in H|apply Qlt_bool_true in H]; nra.
Qed.

(* [from_below] caps the negated value. *)
Record demand := Demand {
  of_mean : bool; demanded : term; from_below : option cap; from_above : option cap;
  or_nothing : bool }.
Definition under_any (c : option cap) (v : Q) : Prop :=
  match c with Some c => under c v | None => True end.
Definition satisfies (p : part) (d : demand) : Prop :=
  let v := term_value (of_mean d) (demanded d) p in
  (under_any (from_below d) (- v) /\ under_any (from_above d) v) \/ (or_nothing d = true /\ v == 0).

Definition rule_term (r : part_rule) : term := Term Every (rule_column r) 1 0.
Definition widened (margin : cap) (or_zero : bool) (k : Z) (r : part_rule) : list demand :=
  if selected (rule_kinds r) k
  then [Demand false (rule_term r) (option_map (fun a => raised margin (- a)) (at_least r))
               (option_map (raised margin) (at_most r)) or_zero]
  else [].

Lemma rule_term_value r p : term_value false (rule_term r) p == total_of (rule_column r) p.
Proof. unfold term_value. cbn [rule_term term_factor term_column term_constant]. field. Qed.

(* The sum of the terms, or its negation, and of the misses. *)
Record overall := Overall {
  negated : bool; overall_terms : list term; overall_rules : list part_rule; overall_cap : cap }.
Definition overall_value (o : overall) (parts : list part) : Q :=
  (if negated o then -1 else 1) * added (values_in (Measure false (overall_terms o)) parts)
  + added (misses_in (overall_rules o) parts).

Section Demands.
Variables (m : model) (capped : list (aim * cap)).

Definition demands_on (k : Z) : list demand :=
  flat_map (fun rule => match rule with EachPart r z => widened (Cap false 0) z k r | _ => [] end)
           (split_rules m)
  ++ flat_map (fun '(objective, c) => match objective with
       | GreatestOf ms => flat_map (fun own => match term_for own k with
           | Some t => [Demand (is_mean own) t None (Some c) false] | None => [] end) ms
       | WorstMiss rs | AllMisses rs => flat_map (widened c false k) rs
       | _ => [] end) capped.

Definition capped_spreads : list (measure * cap) :=
  flat_map (fun '(objective, c) =>
    match objective with SpreadOf ms => map (fun own => (own, c)) ms | _ => [] end) capped.

Definition overalls : list overall :=
  flat_map (fun rule => match rule with
    | AllParts ts least most =>
        match most with Some b => [Overall false ts [] (Cap false b)] | None => [] end
        ++ match least with Some a => [Overall true ts [] (Cap false (- a))] | None => [] end
    | _ => [] end) (split_rules m)
  ++ flat_map (fun '(objective, c) => match objective with
       | TotalOf ts => [Overall false ts [] c] | AllMisses rs => [Overall false [] rs c]
       | _ => [] end) capped.

Context {parts : list part} (Valid : valid_answer m parts).
Hypothesis Capped : forall objective c, In (objective, c) capped ->
  under c (value_in m objective parts).
Let U := used_parts m parts.

Lemma missed_within c rs p d : (forall v, In v (misses_in rs U) -> under c v) -> In p U ->
  In d (flat_map (widened c false (kind_of p)) rs) -> satisfies p d.
Proof.
  intros Each Hp (r & Hr & Hd)%in_flat_map. unfold widened in Hd.
  destruct selected eqn:Sees; [destruct Hd as [<-|[]]|easy].
  assert (H : under c (miss_of r p))
    by (apply Each, in_flat_map; exists r; split; [easy|]; now apply in_map, filter_In).
  left. cbn [from_below from_above of_mean demanded]. pose proof (rule_term_value r p).
  pose proof (Qle_refl (miss_of r p)) as Sides. unfold miss_of at 1 in Sides.
  rewrite !Q.max_lub_iff in Sides.
  destruct (at_least r), (at_most r); unfold under_any, under in *;
    cbn [option_map raised strictly cap_value]; destruct strictly; repeat split; lra.
Qed.

Theorem demands_met p d : In p U -> In d (demands_on (kind_of p)) -> satisfies p d.
Proof.
  intros Hp [([r z|] & Kept%(valid_rules Valid) & Hd)%in_flat_map
            |([objective c] & Under%Capped & Hd)%in_flat_map]%in_app_iff; [|easy|].
  - unfold widened in Hd. destruct selected eqn:Sees; [destruct Hd as [<-|[]]|easy].
    pose proof (rule_term_value r p). unfold satisfies.
    cbn [from_below from_above of_mean demanded or_nothing].
    destruct (Kept p) as [Within|[Asked Zero]]; [now apply filter_In|left|right; split; [easy|lra]].
    unfold in_limits in Within. destruct (at_least r), (at_most r); unfold under_any, under;
      cbn [option_map raised strictly cap_value]; repeat split; lra.
  - destruct objective as [|ms| |rs|rs]; try easy; cbn [value_in] in Under; fold U in Under.
    + apply in_flat_map in Hd as (own & Own & Hd).
      destruct term_for as [t|] eqn:Seen; [destruct Hd as [<-|[]]|easy]. left. split; [easy|].
      revert Under. apply under_le, le_highest, in_flat_map. eauto using in_values.
    + apply (missed_within c rs); [|easy..]. intros v Hv. revert Under.
      now apply under_le, le_highest.
    + apply (missed_within c rs); [|easy..]. intros v [rest Same]%to_front. revert Under.
      apply under_le.
      unfold added. rewrite (sum_permutation _ _ _ Same). cbn [sum].
      enough (0 <= added rest) by (unfold added in *; lra). apply added_nonneg. intros w Hw.
      apply (miss_nonneg rs U). rewrite Same. now right.
Qed.

Theorem spreads_met own c v w : In (own, c) capped_spreads ->
  In v (values_in own U) -> In w (values_in own U) -> under c (v - w).
Proof.
  intros ([[| |ms| |] d] & Under%Capped & H)%in_flat_map Hv%le_highest Hw%lowest_le; try easy.
  apply in_map_iff in H as (o & [= -> ->] & Own). revert Under. apply under_le.
  eapply Qle_trans; [|apply le_highest, in_map, Own]. unfold spread_in. fold U. lra.
Qed.

Theorem overalls_met o : In o overalls -> under (overall_cap o) (overall_value o U).
Proof.
  unfold overall_value.
  intros [([|ts least most] & Kept%(valid_rules Valid) & Ho)%in_flat_map
         |([objective c] & Under%Capped & Ho)%in_flat_map]%in_app_iff; [easy| |].
  - destruct Kept as [Least Most]. fold U in Least, Most.
    apply in_app_iff in Ho as [Ho|Ho]; [destruct most|destruct least]; try easy;
      destruct Ho as [<-|[]]; unfold under;
      cbn [overall_cap strictly cap_value negated overall_terms overall_rules];
      change (added (misses_in [] U)) with 0; lra.
  - destruct objective; try easy; destruct Ho as [<-|[]]; revert Under; apply under_le;
      cbn [value_in negated overall_terms overall_rules]; fold U.
    + change (added (misses_in [] U)) with 0. lra.
    + unfold added at 1, values_in. rewrite sum_flat_map, sum_zero by easy. lra.
Qed.
End Demands.
