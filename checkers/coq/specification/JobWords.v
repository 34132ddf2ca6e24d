(** An assignment as a set of edges, each known by its number *)
From Certify Require Export ChoiceWords AssignmentWords.
Open Scope Z_scope.

Definition one_edge_per_job (I : offers) (X : list Z) : Prop :=
  subset (size (edges I)) X /\ Permutation (map (lookup 0 (map job (edges I))) X) (range (jobs I)).
Definition edges_at (I : offers) (m : Z) : list (Z * edge) :=
  filter (fun '(_, e) => machine e =? m) (numbered (edges I)).
Definition with_sizes : list (Z * edge) -> list (Z * Q) := map (fun '(i, e) => (i, edge_size e)).
(* A row for each machine's load, up to its capacity if there are any. *)
Definition machine_rows (I : offers) (capacity : list Q) : list limited :=
  map (fun m => Limited (with_sizes (edges_at I m)) None (lookup None (map Some capacity) m))
      (range (machines I)).
(* Each machine's edges in the order of the jobs. *)
Definition machine_lines (I : offers) : list (list (Z * Q)) :=
  map (fun m => let own := edges_at I m in
                with_sizes (flat_map (fun j => filter (fun '(_, e) => job e =? j) own)
                                     (range (jobs I))))
      (range (machines I)).
