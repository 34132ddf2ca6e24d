(** The least discrepancy of a flow. Terminals with one demand form a class, and a choice counts
    the paths of a class on an arc. *)
From Certify Require Export Problems Networks.
Open Scope Z_scope.

(* A demand and the terminals that have it. *)
Definition class := (Q * list Z)%type.

Fixpoint equal_runs (l : list (Z * Q)) : list class :=
  match l with
  | [] => []
  | (t, d) :: rest =>
      match equal_runs rest with
      | (e, ts) :: others =>
          if Qeq_bool d e then (e, t :: ts) :: others else (d, [t]) :: (e, ts) :: others
      | [] => [(d, [t])]
      end
  end.

Definition classes (G : network) : list class :=
  equal_runs (sort (fun a b => Qle_bool (snd a) (snd b)) (demands G)).

Lemma sum_classes G (f : Z -> Z) :
  (sum (classes G) (fun c => fst c * inject_Z (total (snd c) f))
   == sum (demands G) (fun td => snd td * inject_Z (f (fst td))))%Q.
Proof.
  rewrite <- (sum_permutation _ _ _ (sort_permutes (fun a b =>
    Qle_bool (snd a) (snd b)) (demands G))).
  unfold classes. induction (sort _ _) as [|[t d] rest IH]; [easy|]. cbn [equal_runs sum].
  rewrite <- IH.
  destruct (equal_runs rest) as [|[e ts] others]; [|destruct (Qeq_bool d e) eqn:Same];
    cbn [sum total fst snd]; rewrite inject_Z_plus; [|rewrite (Qeq_bool_eq _ _ Same)|]; ring.
Qed.

Lemma class_terminals G c t : In c (classes G) -> In t (snd c) -> exists d, In (t, d) (demands G).
Proof.
  intros Hc Ht. enough (H : In t (flat_map snd (classes G))); [|apply in_flat_map; eauto].
  assert (Flat : forall l, flat_map snd (equal_runs l) = map fst l).
  { induction l as [|[s d] rest IH]; [easy|]. cbn [equal_runs map]. rewrite <- IH.
    destruct (equal_runs rest) as [|[e ts] others]; [easy|]. now destruct (Qeq_bool d e). }
  unfold classes in H. rewrite Flat in H. apply in_map_iff in H as ([s d] & <- & H%in_sort). eauto.
Qed.

(** The terminals that each vertex reaches. The search is not proved: [reach_closed] tests it. *)

Fixpoint without_repeats (l : list Z) : list Z :=
  match l with
  | a :: (b :: _) as rest => if a =? b then without_repeats rest else a :: without_repeats rest
  | _ => l
  end.

Definition reached (G : network) : list Z -> Z -> list Z :=
  let downwards := sort (fun a b => arc_tail b <=? arc_tail a) (arcs G) in
  let inherit t a :=
    match get [] t (arc_head a) with
    | [] => t
    | beyond => put t (arc_tail a) (without_repeats (merge Z.leb (get [] t (arc_tail a)) beyond))
    end in
  fun terminals =>
    let t := fold_left inherit downwards (fold_left (fun t v => put t v [v]) terminals empty) in
    fun v => get [] t v.

Fixpoint subsequence (l m : list Z) {struct m} : bool :=
  match l, m with
  | [], _ => true
  | _, [] => false
  | a :: l', b :: m' => subsequence (if a =? b then l' else l) m'
  end.

Lemma subsequence_incl m : forall l, subsequence l m = true -> incl l m.
Proof.
  induction m as [|b m IH]; intros [|a l]; simpl; try easy.
  destruct (Z.eqb_spec a b) as [->|]; intros H%IH; auto with datatypes.
Qed.

Definition reach_closed (G : network) (terminals : list Z) (reach : Z -> list Z) : bool :=
  distinct terminals && forallb (fun t => member t (reach t)) terminals
  && forallb (fun a => subsequence (reach (arc_head a)) (reach (arc_tail a))) (arcs G).

Lemma path_stays_in_reach G terminals reach t p : reach_closed G terminals reach = true ->
  In t terminals -> forall u, path G u t p ->
  In t (reach u) /\
  forall i a, In i p -> In (i, a) (numbered (arcs G)) -> In t (reach (arc_head a)).
Proof.
  unfold reach_closed. intros H Ht. split_tests H as [[_ Own] Closed].
  induction p as [|j p IH]; intro u.
  - intros ->. split; [apply member_In, (tested Own Ht)|easy].
  - intros (b & Hb & <- & [Head Later]%IH). split.
    + now apply (subsequence_incl _ _ (tested Closed (numbered_In _ _ _ Hb))).
    + intros i a [<-|Hi] Ha; [now rewrite (numbered_unique Ha Hb)|eauto].
Qed.

(** The problem *)

Record choice := Choice { class_of : class; arc_of : Z * arc; paths_at_most : Z }.

Section FlowProblem.
Variables (G : network) (reach : list Z -> Z -> list Z).

Definition class_choices (c : class) : list choice :=
  let beyond := reach (snd c) in
  filter (fun ch => 0 <? paths_at_most ch)
         (map (fun ia => Choice c ia (size (beyond (arc_head (snd ia))))) (numbered (arcs G))).

Definition class_equations (c : class) (own : list (Z * choice)) : list row :=
  let along (v : Z * choice) := snd (arc_of (snd v)) in
  let entering := grouped (fun v => arc_head (along v)) own in
  let leaving := grouped (fun v => arc_tail (along v)) own in
  let ending := tally (snd c) in
  map (fun v => (map (fun e => (fst e, 1)) (entering v) ++ map (fun e => (fst e, -1)) (leaving v),
                 ending v - (if source G =? v then size (snd c) else 0)))
      (first_mentions (ends (map along own))).

Fixpoint equations_from (start : Z) (cs : list class) : list row :=
  match cs with
  | [] => []
  | c :: rest =>
      let own := class_choices c in
      class_equations c (numbered_from start own) ++ equations_from (start + size own) rest
  end.

Definition flow_problem : problem :=
  let choices := flat_map class_choices (classes G) in
  let on_arc := grouped (fun v => fst (arc_of (snd v))) (numbered choices) in
  let demand (v : Z * choice) := fst (class_of (snd v)) in
  {| most := map paths_at_most choices;
     equations := equations_from 0 (classes G);
     cost := (map (fun v => (fst v, arc_cost (snd (arc_of (snd v))) * demand v)%Q)
                  (numbered choices),
              quick_sum (arcs G) (fun a => arc_cost a * flow a)%Q);
     lines := map (fun ia => [(map (fun v => (fst v, demand v)) (on_arc (fst ia)), flow (snd ia))])
                  (numbered (arcs G));
     further_rows := [] |}.

Variable route : Z -> list Z.

Definition flow_choices : list Z :=
  flat_map (fun c => let times := tally (flat_map route (snd c)) in
                     map (fun ch => times (fst (arc_of ch))) (class_choices c)) (classes G).

Hypothesis Acyclic : acyclic G.
Hypothesis Routing : routing G route.
Hypothesis Closed : forallb (fun c => reach_closed G (snd c) (reach (snd c))) (classes G) = true.

Definition uses (c : class) (ia : Z * arc) : Z :=
  total (snd c) (fun t => occurrences (fst ia) (route t)).
Definition chosen_uses (ch : choice) : Z := uses (class_of ch) (arc_of ch).

Lemma flow_choices_eq : flow_choices = map chosen_uses (flat_map class_choices (classes G)).
Proof.
  unfold flow_choices. clear. induction (classes G) as [|c rest IH]; [easy|].
  cbn [flat_map]. rewrite map_app. f_equal; [|exact IH]. apply map_ext_in.
  intros ch [(ia & <- & _)%in_map_iff _]%filter_In. rewrite tally_eq. apply total_flat_map.
Qed.

Lemma class_paths c t : In c (classes G) -> In t (snd c) -> path G (source G) t (route t).
Proof. intros Hc Ht. destruct (class_terminals _ _ _ Hc Ht). eauto. Qed.

Lemma uses_bounded c ia : In c (classes G) -> In ia (numbered (arcs G)) ->
  0 <= uses c ia <= size (reach (snd c) (arc_head (snd ia))).
Proof.
  intros Hc Ha. destruct ia as [i a]. pose proof (tested Closed Hc) as Reach. cbn beta in Reach.
  unfold uses. rewrite (total_ext _ _ (fun t => Z.b2z (member i (route t)))), <- size_filter
    by eauto using occurrences_member, path_repeats_nothing, class_paths.
  split; [apply size_nonneg|]. apply size_incl.
  - unfold reach_closed in Reach. split_tests Reach as [[Distinct _] _].
    now apply NoDup_filter, distinct_sound.
  - intros t [Ht Used%member_In]%filter_In.
    exact (proj2 (path_stays_in_reach _ _ _ _ _ Reach Ht _ (class_paths _ _ Hc Ht)) _ _ Used Ha).
Qed.

Lemma unreached_unused c ia : In c (classes G) -> In ia (numbered (arcs G)) ->
  Z.b2z (0 <? size (reach (snd c) (arc_head (snd ia)))) * uses c ia = uses c ia.
Proof.
  intros Hc Ha. pose proof (uses_bounded _ _ Hc Ha).
  destruct (Z.ltb_spec 0 (size (reach (snd c) (arc_head (snd ia))))); cbn [Z.b2z]; lia.
Qed.

Lemma class_gain c v : In c (classes G) ->
  total (class_choices c) (fun ch => gain v (snd (arc_of ch)) * chosen_uses ch)
  = occurrences v (snd c) - Z.b2z (source G =? v) * size (snd c).
Proof.
  intro Hc. unfold class_choices, chosen_uses. rewrite total_filter, total_map.
  cbn [paths_at_most class_of arc_of].
  rewrite (total_ext _ _ (fun ia =>
    total (snd c) (fun t => gain v (snd ia) * occurrences (fst ia) (route t))))
    by (intros ia Ha; rewrite total_scale; fold (uses c ia);
      rewrite <- (unreached_unused _ _ Hc Ha) at 2; ring).
  rewrite total_swap, <- total_const. unfold occurrences at 2. rewrite <- total_sub.
  apply total_ext. intros t Ht. rewrite (Z.eqb_sym v). now apply path_gain, (class_paths c).
Qed.

Lemma equations_hold x cs : incl cs (classes G) -> forall start,
  (forall v, In v (numbered_from start (flat_map class_choices cs)) ->
    x (fst v) = chosen_uses (snd v)) ->
  forall r, In r (equations_from start cs) -> value x (fst r) = snd r.
Proof.
  induction cs as [|c rest IH]; [easy|]. intros [Hc Rest]%incl_cons_inv start.
  cbn [flat_map equations_from]. rewrite numbered_app. intros Values r [Hr|Hr]%in_app_iff;
    [|revert Hr; apply (IH Rest); auto with datatypes].
  apply in_map_iff in Hr as (v & <- & _). cbn [fst snd].
  transitivity (occurrences v (snd c) - Z.b2z (source G =? v) * size (snd c));
    [|rewrite tally_eq; destruct (source G =? v); cbn [Z.b2z]; ring].
  rewrite <- (class_gain _ _ Hc), <- (total_numbered _ start), value_app, !grouped_eq. unfold value.
  rewrite !total_map, !total_filter, <- total_add. apply total_ext. intros w Hw. cbn [fst snd].
  rewrite Values by auto with datatypes. unfold gain. ring.
Qed.

Open Scope Q_scope.

Lemma load_by_classes ia :
  sum (classes G) (fun c => fst c * inject_Z (uses c ia)) == arc_load G route (fst ia).
Proof.
  unfold uses. rewrite sum_classes. apply sum_ext. intros [t d] H. cbn [fst snd].
  now rewrite one_if_b2z, occurrences_member by eauto using path_repeats_nothing.
Qed.

Let choices := flat_map class_choices (classes G).
Let x := indexed 0%Z flow_choices.

Lemma choice_value v : In v (numbered choices) -> x (fst v) = chosen_uses (snd v).
Proof. unfold x. rewrite indexed_eq, flow_choices_eq. apply lookup_map. Qed.

Lemma weighted_loads (w : Z * arc -> Q) :
  sum (numbered choices) (fun v =>
    w (arc_of (snd v)) * fst (class_of (snd v)) * inject_Z (x (fst v)))
  == sum (numbered (arcs G)) (fun ia => w ia * arc_load G route (fst ia)).
Proof.
  transitivity (sum choices (fun ch =>
    w (arc_of ch) * fst (class_of ch) * inject_Z (chosen_uses ch))).
  { rewrite <- (sum_numbered choices 0). apply sum_ext. intros v Hv. now rewrite choice_value. }
  transitivity (sum (classes G) (fun c =>
    sum (numbered (arcs G)) (fun ia => w ia * (fst c * inject_Z (uses c ia))))).
  - unfold choices. rewrite sum_flat_map. apply sum_ext. intros c Hc.
    unfold class_choices, chosen_uses.
    rewrite sum_filter, sum_map. apply sum_ext. intros ia Ha. cbn [paths_at_most class_of arc_of].
    rewrite <- (unreached_unused _ _ Hc Ha) at 2. rewrite inject_Z_mult, one_if_b2z. ring.
  - rewrite sum_swap. apply sum_ext. intros ia _. now rewrite sum_scale, load_by_classes.
Qed.

Lemma flow_represented q : represents flow_problem q flow_choices
  (sum (numbered (arcs G)) (fun '(i, a) => arc_cost a * (arc_load G route i - flow a)))
  (flow_discrepancy G (one_sided q) route).
Proof.
  unfold represents, feasible, errors. cbn [flow_problem most equations cost lines further_rows].
  fold choices x. split; [split; [|split]|split].
  - intro im. rewrite numbered_map. intros (v & <- & Hv)%in_map_iff. cbn [fst snd].
    rewrite (choice_value _ Hv). apply numbered_In, in_flat_map in Hv as (c & Hc & Hv).
    apply filter_In in Hv as [(ia & <- & Ha)%in_map_iff _]. now apply uses_bounded.
  - apply equations_hold; [easy|apply choice_value].
  - easy.
  - rewrite excess_eq. cbn [fst snd]. rewrite sum_map, quick_sum_eq. cbn [fst snd].
    rewrite (weighted_loads (fun ia => arc_cost (snd ia))), <- (sum_numbered (arcs G) 0),
      <- sum_sub.
    apply sum_ext. intros [i a] _. cbn [fst snd]. ring.
  - apply discrepancy_ext. intros v _. rewrite Forall_flat_map, !Forall_map. apply Forall_iff.
    intros [i a] Ha. cbn [running fst snd]. rewrite Forall_single. apply within_proper.
    rewrite quick_add_eq, excess_eq, grouped_eq. cbn [fst snd].
    rewrite sum_map, sum_filter, Qplus_0_l.
    apply Qplus_inj_r.
    rewrite <- (sum_pick (fun ia => arc_load G route (fst ia)) Ha : _ == arc_load G route i).
    rewrite <- weighted_loads. apply sum_ext. intros. apply Qmult_assoc.
Qed.
End FlowProblem.

Definition check_flow G (q : question) lower upper (paths : list (Z * list Z)) proof : bool :=
  let reach := reached G in
  let route := routes paths in
  forallb (fun c => reach_closed G (snd c) (reach (snd c))) (classes G) && check_routing G route
  && proves_both (flow_problem G reach) q (flow_choices G reach route) lower upper proof.

Theorem check_flow_sound paths proof G q lower upper : valid_network G ->
  check_flow G q lower upper paths proof = true -> least_flow_discrepancy G q lower upper.
Proof.
  unfold check_flow. intros (_ & _ & _ & _ & Acyclic) H.
  split_tests H as [[Closed Routing%check_routing_sound] Bounds].
  refine (proves_both_sound (routing G) (flow_choices G (reached G)) _ _ _ _ _ _ _ _ _ Routing
    Bounds).
  intros route Hroute. now apply flow_represented.
Qed.
