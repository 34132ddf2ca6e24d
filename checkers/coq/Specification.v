(** * The specification: every word that a claim uses
    Z is the integers and Q the rationals. [3 # 2] is three halves, and [==] is equality in Q.
    Vertices, arcs, jobs, machines, groups and elements are numbered from 0. *)
From Coq Require Export List Permutation QArith Qabs Qminmax.
Export ListNotations.
Open Scope Z_scope.

Fixpoint total {A} (l : list A) (f : A -> Z) : Z :=
  match l with [] => 0 | a :: rest => f a + total rest f end.
Fixpoint sum {A} (l : list A) (f : A -> Q) : Q :=
  match l with [] => 0%Q | a :: rest => (f a + sum rest f)%Q end.
Definition size {A} (l : list A) : Z := total l (fun _ => 1).
Definition member (i : Z) (l : list Z) : bool := existsb (Z.eqb i) l.
(* [range n] is 0, ..., n - 1, and [numbered [a; b]] is [(0, a); (1, b)]. *)
Fixpoint range_from (i : Z) (n : nat) : list Z :=
  match n with O => [] | S m => i :: range_from (i + 1) m end.
Definition range (n : Z) : list Z := range_from 0 (Z.to_nat n).
Fixpoint numbered_from {A} (i : Z) (l : list A) : list (Z * A) :=
  match l with [] => [] | a :: rest => (i, a) :: numbered_from (i + 1) rest end.
Notation numbered := (numbered_from 0).
(* Entry number i of a list, or the default if there is none. *)
Fixpoint lookup {A} (default : A) (l : list A) (i : Z) : A :=
  match l with [] => default | a :: rest => if i =? 0 then a else lookup default rest (i - 1) end.

Open Scope Q_scope.
Definition one_if (b : bool) : Q := if b then 1 else 0.
Definition greatest (l : list Q) : Q := fold_right Qmax 0 l. (* at least 0 *)
Definition smallest (l : list Q) : Q := fold_right Qmin (greatest l) l.
(* Nothing that is allowed measures less than [lower], and something measures exactly [upper]. *)
Definition least_between {A} (allowed : A -> Prop) (measure : A -> Q) (lower upper : Q) : Prop :=
  (forall a, allowed a -> lower <= measure a) /\ (exists a, allowed a /\ measure a == upper).

(** ** Discrepancy: the largest error of a rounding. One-sided, only an excess is an error. *)
Record question := Question { prefix : bool; one_sided : bool; keep_cost : bool }.
Definition discrepancy (one_sided : bool) (errors : list Q) : Q :=
  greatest (map (fun e => if one_sided then e else Qabs e) errors).
(* Errors are taken after the first t of n jobs or elements: for every t, or only at the end. *)
Definition moments (prefix : bool) (n : Z) : list Z := if prefix then range (n + 1) else [n].

(** ** Flows. A demand is a pair of a terminal and an amount. *)
Record arc := Arc { tail : Z; head : Z; flow : Q; arc_cost : Q }.
Record network := Network { source : Z; arcs : list arc; demands : list (Z * Q) }.
(* The arcs with the numbers p lead from u to v. *)
Fixpoint path (G : network) (u v : Z) (p : list Z) : Prop :=
  match p with
  | [] => u = v
  | i :: rest => exists a, In (i, a) (numbered (arcs G)) /\ tail a = u /\ path G (head a) v rest
  end.
(* The flow meets the demands, and the network has no cycle. *)
Definition valid_network (G : network) : Prop :=
  (forall a, In a (arcs G) -> 0 <= flow a) /\
  NoDup (map fst (demands G)) /\
  (forall t d, In (t, d) (demands G) -> 0 < d /\ t <> source G) /\
  (forall v, v <> source G ->
     sum (filter (fun a => head a =? v) (arcs G)) flow
     - sum (filter (fun a => tail a =? v) (arcs G)) flow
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

(** ** Assignments. An edge offers a job to a machine, which has a share of it so far. *)
Record edge := Edge { machine : Z; job : Z; share : Q; edge_size : Q; edge_cost : Q }.
Record offers := Offers { machines : Z; jobs : Z; edges : list edge }.
Definition edges_of (I : offers) (j : Z) : list edge := filter (fun e => job e =? j) (edges I).
Definition valid_offers (I : offers) : Prop :=
  (forall e, In e (edges I) ->
     (0 <= machine e < machines I /\ 0 <= job e < jobs I)%Z /\ 0 <= share e /\ 0 <= edge_size e) /\
  (forall j, (0 <= j < jobs I)%Z ->
     NoDup (map machine (edges_of I j)) /\ sum (edges_of I j) share == 1).
Definition largest_size (I : offers) : Q := greatest (map edge_size (edges I)).
(* An assignment gives each job whole to one machine, along an edge. *)
Definition assignment (I : offers) (assign : Z -> Z) : Prop :=
  forall j, (0 <= j < jobs I)%Z -> In (assign j) (map machine (edges_of I j)).
(* By how much the machine's share of the job changes, and its error on the first t jobs. *)
Definition change (assign : Z -> Z) (e : edge) : Q :=
  one_if (assign (job e) =? machine e) - share e.
Definition machine_error (I : offers) (assign : Z -> Z) (m t : Z) : Q :=
  sum (filter (fun e => job e <? t) (filter (fun e => machine e =? m) (edges I)))
      (fun e => edge_size e * change assign e).
Definition assignment_discrepancy (I : offers) (prefix one_sided : bool) (assign : Z -> Z) : Q :=
  discrepancy one_sided (flat_map
    (fun m => map (machine_error I assign m) (moments prefix (jobs I))) (range (machines I))).
Definition allowed_assignment (I : offers) (keep_cost : bool) (assign : Z -> Z) : Prop :=
  assignment I assign /\
  (keep_cost = true -> sum (edges I) (fun e => edge_cost e * change assign e) <= 0).
Definition least_assignment_discrepancy (I : offers) (q : question) : Q -> Q -> Prop :=
  least_between (allowed_assignment I (keep_cost q))
                (assignment_discrepancy I (prefix q) (one_sided q)).

(** ** The conjectures, as in Berczi, Liu, Reis and Tarnawski, arXiv:2608.13983 *)
Definition morell_skutella_conjecture : Prop := forall G, valid_network G ->
  exists route, routing G route /\ flow_discrepancy G false route <= largest_demand G.
Definition goemans_conjecture : Prop := forall G, valid_network G ->
  (forall a, In a (arcs G) -> 0 <= arc_cost a) ->
  exists route, allowed_routing G true route /\ flow_discrepancy G true route <= largest_demand G.
Definition prefixes_within_largest_size (I : offers) : Prop := exists assign,
  assignment I assign /\ assignment_discrepancy I true false assign <= largest_size I.
Definition one_size_per_job (I : offers) : Prop :=
  forall e f, In e (edges I) -> In f (edges I) -> job e = job f -> edge_size e == edge_size f.
Definition weighted_carpool_conjecture : Prop := forall I, valid_offers I ->
  one_size_per_job I -> prefixes_within_largest_size I.
Definition complete_prefix_assignment_conjecture : Prop := forall I, valid_offers I ->
  (forall m j, (0 <= m < machines I)%Z -> (0 <= j < jobs I)%Z ->
     In m (map machine (edges_of I j))) -> prefixes_within_largest_size I.

(** ** Matroids. [group] lists each element's group, or -1 for none; [Graphic], its two ends. *)
Open Scope Z_scope.
Inductive independence :=
| Uniform (rank : Z)
| Partition (capacities : list Z)
| Quota (rank : Z) (limits : list (Z * Z)) (* each group's minimum and maximum *)
| Graphic (ends : list (Z * Z)).
Record matroid := Matroid { elements : Z; group : list Z; rule : independence }.
Definition from_group (M : matroid) (g : Z) (X : list Z) : Z :=
  size (filter (fun e => lookup (-1) (group M) e =? g) X).
(* The edges F join u to v. *)
Inductive linked (F : list (Z * Z)) : Z -> Z -> Prop :=
| by_edge u v : In (u, v) F -> linked F u v
| to_itself u : linked F u u
| backwards u v : linked F u v -> linked F v u
| by_way_of u v w : linked F u v -> linked F v w -> linked F u w.
(* No edge closes a cycle with the edges after it. *)
Fixpoint forest (F : list (Z * Z)) : Prop :=
  match F with [] => True | (u, v) :: rest => ~ linked rest u v /\ forest rest end.
Definition independent (M : matroid) (X : list Z) : Prop :=
  match rule M with
  | Uniform rank => size X <= rank
  | Partition capacities => forall g c, In (g, c) (numbered capacities) -> from_group M g X <= c
  | Quota rank limits => (* no maximum is passed, and there is room left to reach every minimum *)
      (forall g lo hi, In (g, (lo, hi)) (numbered limits) -> from_group M g X <= hi) /\
      size X + total (numbered limits) (fun '(g, (lo, _)) => Z.max 0 (lo - from_group M g X))
        <= rank
  | Graphic ends => forest (map (lookup (0, 0) ends) X)
  end.
Definition subset (n : Z) (X : list Z) : Prop := NoDup X /\ incl X (range n).
(* A basis is an independent set of the greatest size. *)
Definition basis (M : matroid) (X : list Z) : Prop :=
  subset (elements M) X /\ independent M X /\
  forall Y, subset (elements M) Y -> independent M Y -> size Y <= size X.

(** ** Splits into independent sets, which may be empty. A schedule is a split among machines. *)
Definition quotas (M : matroid) : list (Z * (Z * Z)) :=
  match rule M with Quota _ limits => numbered limits | _ => [] end.
(* Each element is in one part. With [even], the parts' sizes differ by at most one, and so do
   their counts from each quota's group. With [minimums], every part has each group's minimum. *)
Record request := Request { part_count : Z; even : bool; minimums : bool }.
Definition split (M : matroid) (r : request) (parts : list (list Z)) : Prop :=
  size parts = part_count r /\ Permutation (concat parts) (range (elements M)) /\
  Forall (independent M) parts /\
  (even r = true -> forall X Y, In X parts -> In Y parts -> size X <= size Y + 1 /\
     forall g lo hi, In (g, (lo, hi)) (quotas M) -> from_group M g X <= from_group M g Y + 1) /\
  (minimums r = true -> forall X g lo hi, In X parts -> In (g, (lo, hi)) (quotas M) ->
     lo <= from_group M g X).
Open Scope Q_scope.
Definition valid_weights (M : matroid) (w : list Q) : Prop :=
  size w = elements M /\ Forall (Qle 0) w.
Definition weight (w : list Q) (X : list Z) : Q := sum X (lookup 0 w).
Definition makespan (loads : list Q) : Q := greatest loads.
Definition spread (loads : list Q) : Q := greatest loads - smallest loads.
(* No part, without its heaviest element, outweighs another. *)
Definition ef1 (w : list Q) (parts : list (list Z)) : Prop := forall X Y,
  In X parts -> In Y parts -> weight w X - greatest (map (lookup 0 w) X) <= weight w Y.

(** ** Rounding a point to a set. A measured row has pairs of an element and its size. *)
Record fractional := Fractional { point : list Q; costs : list Q; measured : list (list (Z * Q)) }.
(* The point is a weighted mean of bases. *)
Definition in_base_polytope (M : matroid) (x : list Q) : Prop :=
  size x = elements M /\ exists mix : list (Q * list Z),
    (forall c B, In (c, B) mix -> 0 <= c /\ basis M B) /\ sum mix fst == 1 /\
    forall e v, In (e, v) (numbered x) -> v == sum mix (fun '(c, B) => c * one_if (member e B)).
Definition row_error (F : fractional) (X : list Z) (row : list (Z * Q)) (t : Z) : Q :=
  sum (filter (fun ea => fst ea <? t) row)
      (fun '(e, a) => a * (one_if (member e X) - lookup 0 (point F) e)).
Definition least_set_discrepancy (allowed : list Z -> Prop) (F : fractional) (q : question) :=
  let n := size (point F) in
  least_between
    (fun X => allowed X /\ (keep_cost q = true -> row_error F X (numbered (costs F)) n <= 0))
    (fun X => discrepancy (one_sided q)
       (flat_map (fun row => map (row_error F X row) (moments (prefix q) n)) (measured F))).
