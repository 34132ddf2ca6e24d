(** Matroids. [group] lists each element's group, or -1 for none; [Graphic], its two ends. *)
From Certify Require Export Words.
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
(* A basis is an independent set of the greatest size. *)
Definition basis (M : matroid) (X : list Z) : Prop :=
  subset (elements M) X /\ independent M X /\
  forall Y, subset (elements M) Y -> independent M Y -> size Y <= size X.
