(** Blocks. A block is a basis whose other elements are a basis too. *)
From Certify Require Export MatroidWords WeightWords.
Open Scope Q_scope.

Definition block (M : matroid) (X : list Z) : Prop :=
  basis M X /\ basis M (without (range (elements M)) X).
Definition block_weighs (M : matroid) (w : list Q) (v : Q) : Prop :=
  exists X, block M X /\ weight w X == v.
(* The differences between neighbours. *)
Definition gaps (l : list Q) : list Q := map (fun '(a, b) => b - a) (combine l (tl l)).
(* There are exactly so many such sets. The order within a set does not matter. *)
Definition how_many (such : list Z -> Prop) (k : Z) : Prop := exists all : list (list Z),
  size all = k /\ Forall such all /\ ForallOrdPairs (fun X Y => ~ Permutation X Y) all /\
  forall X, such X -> Exists (Permutation X) all.
(* By the weights u, from 0 to 1, each block that outweighs [cut] is gamma above each other one. *)
Definition separates (M : matroid) (w : list Q) (cut : Q) (u : list Q) (gamma : Q) : Prop :=
  size u = elements M /\ Forall (fun v => 0 <= v <= 1) u /\
  forall B D, block M B -> block M D -> weight w D <= cut < weight w B ->
    gamma <= weight u B - weight u D.
