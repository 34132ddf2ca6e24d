(** How far a rounding y strays *)
From Certify Require Export ChoiceWords.
Open Scope Q_scope.

Definition largest_error (rows : list (list (Z * Q))) (x y : Z -> Q) : Q :=
  greatest (map (fun row => Qabs (row_sum y row - row_sum x row)) rows).
(* [prefixes [a; b]] is [[a]; [a; b]]. *)
Fixpoint prefixes {A} (line : list A) : list (list A) :=
  match line with [] => [] | a :: rest => map (cons a) ([] :: prefixes rest) end.
(* By how much a sum misses a row's limits. *)
Definition miss (r : limited) (v : Q) : Q :=
  Qmax (match at_least r with Some lower => lower - v | None => 0 end)
       (match at_most r with Some upper => v - upper | None => 0 end).
Definition largest_miss (rows : list limited) (y : Z -> Q) : Q :=
  greatest (map (fun r => miss r (row_sum y (sizes r))) rows).
Definition largest_move (x moved : list Q) : Q :=
  greatest (map (fun '(a, b) => Qabs (a - b)) (combine x moved)).
Definition largest_entry (rows : list (list (Z * Q))) : Q := greatest (map snd (concat rows)).
(* The most rows in which one element has a size other than 0. *)
Definition degree (rows : list (list (Z * Q))) : Q :=
  let listed := map fst (filter (fun '(_, a) => negb (Qeq_bool a 0)) (concat rows)) in
  greatest (map (fun e => inject_Z (held [e] listed)) (nodup Z.eq_dec listed)).
