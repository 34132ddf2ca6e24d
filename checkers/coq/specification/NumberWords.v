(** Rounding a table of numbers. A table is a list of rows, and a cell is a row and a column. *)
From Certify Require Export Words.
From Coq Require Export Qround.
Open Scope Q_scope.

Definition cell (table : list (list Q)) (i j : Z) : Q := lookup 0 (lookup [] table i) j.
Record shape := Shape { row_numbers : list Z; column_numbers : list Z }.
Definition all_cells (S : shape) : list (Z * Z) := list_prod (row_numbers S) (column_numbers S).
Definition each_cell (S : shape) : list (list (Z * Z)) := map (fun c => [c]) (all_cells S).
(* The rows, and then the columns. *)
Definition each_line (S : shape) : list (list (Z * Z)) :=
  map (fun i => map (fun j => (i, j)) (column_numbers S)) (row_numbers S) ++
  map (fun j => map (fun i => (i, j)) (row_numbers S)) (column_numbers S).
Definition total_on (t : Z -> Z -> Q) (cells : list (Z * Z)) : Q :=
  sum cells (fun '(i, j) => t i j).
(* The multiples of the step just below and just above v, which are both v if that is one. *)
Definition just_below (step v : Q) : Q := inject_Z (Qfloor (v / step)) * step.
Definition just_above (step v : Q) : Q := inject_Z (Qceiling (v / step)) * step.
(* Each cell, and the total of each line, goes to one of the two. *)
Definition rounds (S : shape) (step : Q) (exact y : Z -> Z -> Q) : Prop :=
  forall cells, In cells (each_cell S ++ each_line S) ->
    total_on y cells == just_below step (total_on exact cells) \/
    total_on y cells == just_above step (total_on exact cells).
(* The sum of the changes in the totals of some groups of cells. *)
Definition changes (groups : list (list (Z * Z))) (exact y : Z -> Z -> Q) : Q :=
  sum groups (fun cells => Qabs (total_on y cells - total_on exact cells)).
(* No rounding to the same total changes the lines less, nor as little and the cells less. *)
Definition changes_least (S : shape) (step : Q) (exact y : Z -> Z -> Q) : Prop :=
  forall z, rounds S step exact z -> total_on z (all_cells S) == total_on y (all_cells S) ->
    changes (each_line S) exact y <= changes (each_line S) exact z /\
    (changes (each_line S) exact y == changes (each_line S) exact z ->
     changes (each_cell S) exact y <= changes (each_cell S) exact z).
