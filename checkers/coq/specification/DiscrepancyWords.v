(** Discrepancy: the largest error of a rounding. One-sided, only an excess is an error. *)
From Certify Require Export Words.
Open Scope Q_scope.

Record question := Question { prefix : bool; one_sided : bool; keep_cost : bool }.
Definition discrepancy (one_sided : bool) (errors : list Q) : Q :=
  greatest (map (fun e => if one_sided then e else Qabs e) errors).
(* Errors are taken after the first t of n jobs or elements: for every t, or only at the end. *)
Definition moments (prefix : bool) (n : Z) : list Z := if prefix then range (n + 1) else [n].
