(** Rounding a point to a set. A measured row has pairs of an element and its size. *)
From Certify Require Export DiscrepancyWords.
Open Scope Q_scope.

Record fractional := Fractional { point : list Q; costs : list Q; measured : list (list (Z * Q)) }.
Definition row_error (F : fractional) (X : list Z) (row : list (Z * Q)) (t : Z) : Q :=
  sum (filter (fun ea => fst ea <? t) row)
      (fun '(e, a) => a * (one_if (member e X) - lookup 0 (point F) e)).
Definition least_set_discrepancy (allowed : list Z -> Prop) (F : fractional) (q : question) :=
  let n := size (point F) in
  least_between
    (fun X => allowed X /\ (keep_cost q = true -> row_error F X (numbered (costs F)) n <= 0))
    (fun X => discrepancy (one_sided q)
       (flat_map (fun row => map (row_error F X row) (moments (prefix q) n)) (measured F))).
