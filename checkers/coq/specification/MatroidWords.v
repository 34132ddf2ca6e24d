(** Matroids. A matroid has a number of elements, and says which sets of them are independent. *)
From Certify Require Export Words.
Open Scope Z_scope.

Record matroid := Matroid { elements : Z; independent : list Z -> Prop }.
Definition independent_set (M : matroid) (X : list Z) : Prop :=
  subset (elements M) X /\ independent M X.
(* A basis is an independent set of the greatest size. *)
Definition basis (M : matroid) (X : list Z) : Prop :=
  subset (elements M) X /\ independent M X /\
  forall Y, subset (elements M) Y -> independent M Y -> size Y <= size X.
(* The largest independent sets within A have r elements. *)
Definition has_rank (M : matroid) (A : list Z) (r : Z) : Prop :=
  (exists X, independent_set M X /\ incl X A /\ size X = r) /\
  (forall X, independent_set M X -> incl X A -> size X <= r).
Definition uniform (n rank : Z) : matroid := Matroid n (fun X => size X <= rank).
(* A partition or laminar matroid. Each group has its members and its capacity. *)
Definition capacities (n : Z) (groups : list (list Z * Z)) : matroid :=
  Matroid n (fun X => forall G capacity, In (G, capacity) groups -> held G X <= capacity).
(* [group] lists each element's group, or -1 for none. *)
Definition from_group (group : list Z) (g : Z) (X : list Z) : Z :=
  size (filter (fun e => lookup (-1) group e =? g) X).
(* Each group has a minimum and a maximum. No maximum is passed, and there is room left to reach
   every minimum. *)
Definition quota (rank : Z) (group : list Z) (limits : list (Z * Z)) : matroid :=
  Matroid (size group) (fun X =>
    (forall g lo hi, In (g, (lo, hi)) (numbered limits) -> from_group group g X <= hi) /\
    size X + total (numbered limits) (fun '(g, (lo, _)) => Z.max 0 (lo - from_group group g X))
      <= rank).
(* The edges F join u to v. *)
Inductive linked (F : list (Z * Z)) : Z -> Z -> Prop :=
| by_edge u v : In (u, v) F -> linked F u v
| to_itself u : linked F u u
| backwards u v : linked F u v -> linked F v u
| by_way_of u v w : linked F u v -> linked F v w -> linked F u w.
(* No edge closes a cycle with the edges after it. *)
Fixpoint forest (F : list (Z * Z)) : Prop :=
  match F with [] => True | (u, v) :: rest => ~ linked rest u v /\ forest rest end.
Definition graphic (ends : list (Z * Z)) : matroid :=
  Matroid (size ends) (fun X => forest (map (lookup (0, 0) ends) X)).
(* A combination of the columns is 0 in every row only if all its factors are 0. *)
Definition linear_over_Q (columns : list (list Q)) : matroid :=
  Matroid (size columns) (fun X => forall factor : Z -> Q,
    (forall i, sum X (fun e => factor e * lookup 0 (lookup [] columns e) i) == 0)%Q ->
    forall e, In e X -> (factor e == 0)%Q).
(* Modulo p, a combination of the columns is 0 in every row only if all its factors are 0. *)
Definition linear_modulo (p : Z) (columns : list (list Z)) : matroid :=
  Matroid (size columns) (fun X => forall factor : Z -> Z,
    (forall i, total X (fun e => factor e * lookup 0 (lookup [] columns e) i) mod p = 0) ->
    forall e, In e X -> factor e mod p = 0).
(* The elements can have different partners, each among its own neighbours. *)
Definition transversal (neighbours : list (list Z)) : matroid :=
  Matroid (size neighbours) (fun X => exists partner : Z -> Z,
    NoDup (map partner X) /\ forall e, In e X -> In (partner e) (lookup [] neighbours e)).
Definition with_bases (n : Z) (listed : list (list Z)) : matroid :=
  Matroid n (fun X => exists B, In B listed /\ incl X B).
Definition with_circuits (n : Z) (listed : list (list Z)) : matroid :=
  Matroid n (fun X => forall C, In C listed -> ~ incl C X).
(* Some basis of M has no element of X. *)
Definition dual (M : matroid) : matroid :=
  Matroid (elements M) (fun X => exists B, basis M B /\ forall e, In e X -> ~ In e B).
Definition truncation (M : matroid) (rank : Z) : matroid :=
  Matroid (elements M) (fun X => independent M X /\ size X <= rank).
(* Element e is entry e of [kept]. What is neither kept nor contracted is deleted. *)
Definition minor (M : matroid) (kept contracted : list Z) : matroid :=
  Matroid (size kept) (fun X => forall B,
    independent_set M B -> incl B contracted -> independent M (map (lookup 0 kept) X ++ B)).
(* Where in the list the element stands, if it does. *)
Definition places (members : list Z) (e : Z) : list Z :=
  map fst (filter (fun entry => snd entry =? e) (numbered members)).
(* Each summand has its members, and a matroid on their places in that list. *)
Definition direct_sum (n : Z) (summands : list (list Z * matroid)) : matroid :=
  Matroid n (fun X => forall members M, In (members, M) summands ->
    independent M (flat_map (places members) X)).
