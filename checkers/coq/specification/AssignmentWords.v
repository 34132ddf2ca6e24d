(** Assignments. An edge offers a job to a machine, which has a share of it so far. *)
From Certify Require Export DiscrepancyWords.
Open Scope Q_scope.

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
