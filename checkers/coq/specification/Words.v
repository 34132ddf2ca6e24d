(** Z is the integers and Q the rationals. [3 # 2] is three halves, and [==] is equality in Q.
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
(* A set of the elements 0, ..., n - 1. *)
Definition subset (n : Z) (X : list Z) : Prop := NoDup X /\ incl X (range n).
Definition without (X A : list Z) : list Z := filter (fun e => negb (member e A)) X.
(* How many elements of X are in G. *)
Definition held (G X : list Z) : Z := size (filter (fun e => member e G) X).

Open Scope Q_scope.
Definition one_if (b : bool) : Q := if b then 1 else 0.
Definition greatest (l : list Q) : Q := fold_right Qmax 0 l. (* at least 0 *)
Definition smallest (l : list Q) : Q := fold_right Qmin (greatest l) l.
(* Nothing that is allowed measures less than [lower], and something measures exactly [upper]. *)
Definition least_between {A} (allowed : A -> Prop) (measure : A -> Q) (lower upper : Q) : Prop :=
  (forall a, allowed a -> lower <= measure a) /\ (exists a, allowed a /\ measure a == upper).
