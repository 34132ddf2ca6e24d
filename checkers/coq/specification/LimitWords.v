(** The conjectures with a constant C, as in Berczi, Liu, Reis and Tarnawski, arXiv:2608.13983 *)
From Certify Require Export AssignmentWords.
Open Scope Q_scope.

Definition fraction (a b : Z) : Q := inject_Z a / inject_Z b.
(* [from_to a b] is a, a + 1, ..., b. *)
Definition from_to (a b : Z) : list Z := range_from a (Z.to_nat (b - a + 1)).
(* 1/(k + 1) + ... + 1/(2k), which rises to ln 2. *)
Definition harmonic_sum (k : Z) : Q := sum (from_to (k + 1) (2 * k)) (fraction 1).
(* Conjecture 1. *)
Definition prefix_assignments_within (C : Q) : Prop := forall I, valid_offers I ->
  exists assign, assignment I assign /\
    assignment_discrepancy I true false assign <= C * largest_size I.

(* A partition matroid is a line of elements. Each has a group, and a name within that group. *)
Record element := Element { group_of : Z * Z; name_of : Z; weight_of : Q; x_of : Q; cost_of : Q }.
Definition in_group (g : Z * Z) (line : list element) : list element :=
  filter (fun e => andb (fst (group_of e) =? fst g) (snd (group_of e) =? snd g)) line.
(* x is a fractional basis: it sums to 1 in each group. *)
Definition valid_line (line : list element) : Prop := forall e, In e line ->
  (0 <= weight_of e /\ 0 <= x_of e /\ 0 <= cost_of e) /\
  NoDup (map name_of (in_group (group_of e) line)) /\ sum (in_group (group_of e) line) x_of == 1.
Definition largest_weight (line : list element) : Q := greatest (map weight_of line).
(* By how much the picked ones of these elements exceed x, in weight or in cost. *)
Definition excess (pick : Z * Z -> Z) (value : element -> Q) (some : list element) : Q :=
  sum some (fun e => value e * (one_if (pick (group_of e) =? name_of e) - x_of e)).
(* A basis picks one element of each group. With [keep_cost], it may cost no more than x. *)
Definition allowed_basis (line : list element) (keep_cost : bool) (pick : Z * Z -> Z) : Prop :=
  (forall e, In e line -> In (pick (group_of e)) (map name_of (in_group (group_of e) line))) /\
  (keep_cost = true -> excess pick cost_of line <= 0).
Definition prefix_discrepancy (line : list element) (pick : Z * Z -> Z) : Q := discrepancy false
  (map (fun t => excess pick weight_of (firstn t line)) (seq 0 (length line + 1))).
(* Conjecture 5, and with [keep_cost] Conjecture 6, for these matroids alone. *)
Definition prefix_bases_within (keep_cost : bool) (C : Q) : Prop := forall line, valid_line line ->
  exists pick, allowed_basis line keep_cost pick /\
    prefix_discrepancy line pick <= C * largest_weight line.
