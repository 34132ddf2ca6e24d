(** Choosing elements within limits. A choice y gives each element a share, which for a set is 0
    or 1. A row has pairs of an element and its size. *)
From Certify Require Export Words.
Open Scope Q_scope.

Definition ones_on (X : list Z) (e : Z) : Q := one_if (member e X).
Definition row_sum (y : Z -> Q) (row : list (Z * Q)) : Q := sum row (fun '(e, a) => a * y e).
Definition cost_at (costs : list Q) (y : Z -> Q) : Q := row_sum y (numbered costs).
Record limited := Limited { sizes : list (Z * Q); at_least : option Q; at_most : option Q }.
Definition keeps (rows : list limited) (y : Z -> Q) : Prop := forall r, In r rows ->
  (forall lower, at_least r = Some lower -> lower <= row_sum y (sizes r)) /\
  (forall upper, at_most r = Some upper -> row_sum y (sizes r) <= upper).
Definition greatest_load (rows : list limited) (y : Z -> Q) : Q :=
  greatest (map (fun r => row_sum y (sizes r)) rows).
(* The rows, with both limits at their sums for x. *)
Definition as_for (x : Z -> Q) (rows : list limited) : list limited :=
  map (fun r => let v := row_sum x (sizes r) in Limited (sizes r) (Some v) (Some v)) rows.
