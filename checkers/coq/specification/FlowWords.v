(** Flows. A demand is a pair of a terminal and an amount. *)
From Certify Require Export DiscrepancyWords.
Open Scope Q_scope.

Record arc := Arc { arc_tail : Z; arc_head : Z; flow : Q; arc_cost : Q }.
Record network := Network { source : Z; arcs : list arc; demands : list (Z * Q) }.
(* The arcs with the numbers p lead from u to v. *)
Fixpoint path (G : network) (u v : Z) (p : list Z) : Prop :=
  match p with
  | [] => u = v
  | i :: rest =>
      exists a, In (i, a) (numbered (arcs G)) /\ arc_tail a = u /\ path G (arc_head a) v rest
  end.
(* The flow meets the demands, and the network has no cycle. *)
Definition valid_network (G : network) : Prop :=
  (forall a, In a (arcs G) -> 0 <= flow a) /\
  NoDup (map fst (demands G)) /\
  (forall t d, In (t, d) (demands G) -> 0 < d /\ t <> source G) /\
  (forall v, v <> source G ->
     sum (filter (fun a => arc_head a =? v) (arcs G)) flow
     - sum (filter (fun a => arc_tail a =? v) (arcs G)) flow
     == sum (filter (fun td => fst td =? v) (demands G)) snd) /\
  (forall v p, path G v v p -> p = []).
Definition largest_demand (G : network) : Q := greatest (map snd (demands G)).
(* An unsplittable flow sends each demand along one path. *)
Definition routing (G : network) (route : Z -> list Z) : Prop :=
  forall t d, In (t, d) (demands G) -> path G (source G) t (route t).
Definition arc_load (G : network) (route : Z -> list Z) (i : Z) : Q :=
  sum (demands G) (fun '(t, d) => d * one_if (member i (route t))).
Definition flow_discrepancy (G : network) (one_sided : bool) (route : Z -> list Z) : Q :=
  discrepancy one_sided (map (fun '(i, a) => arc_load G route i - flow a) (numbered (arcs G))).
(* With [keep_cost], it may cost no more than the given flow. *)
Definition allowed_routing (G : network) (keep_cost : bool) (route : Z -> list Z) : Prop :=
  routing G route /\
  (keep_cost = true ->
   sum (numbered (arcs G)) (fun '(i, a) => arc_cost a * (arc_load G route i - flow a)) <= 0).
Definition least_flow_discrepancy (G : network) (q : question) : Q -> Q -> Prop :=
  least_between (allowed_routing G (keep_cost q)) (flow_discrepancy G (one_sided q)).
