(** Weights and loads *)
From Certify Require Export Words.
Open Scope Q_scope.

Definition weight (w : list Q) (X : list Z) : Q := sum X (lookup 0 w).
Definition makespan (loads : list Q) : Q := greatest loads.
Definition spread (loads : list Q) : Q := greatest loads - smallest loads.
Definition average (loads : list Q) : Q := sum loads (fun a => a) / inject_Z (size loads).
(* The greatest distance of one of the numbers from the centre. *)
Definition farthest (centre : Q) (numbers : list Q) : Q :=
  greatest (map (fun a => Qabs (a - centre)) numbers).
(* No part, without its heaviest element, outweighs another. *)
Definition ef1 (w : list Q) (parts : list (list Z)) : Prop := forall X Y,
  In X parts -> In Y parts -> weight w X - greatest (map (lookup 0 w) X) <= weight w Y.
