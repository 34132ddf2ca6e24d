(** The families prefix-bases and prefix-bases-cost. Group (0, 0) is the one that is no rung. *)
From Certify Require Export LimitWords.
Open Scope Z_scope.

(* Ladder number l has the rungs k - 1 down to 4, each a group of two neighbours. *)
Definition ladder (k : Z) (rung_weight rung_share : Z -> Q) (l : Z) : list element := flat_map
  (fun j => [Element (l, j) 0 (rung_weight j) (rung_share j) 0;
             Element (l, j) 1 1 (1 - rung_share j) 0]) (rev (from_to 4 (k - 1))).
(* Each of k elements of one group stands between a reversed ladder and a ladder. *)
Definition ladder_family (k : Z) (rung_weight rung_share : Z -> Q) : list element := flat_map
  (fun i => rev (ladder k rung_weight rung_share (2 * i)) ++
            Element (0, 0) i 1 (fraction 1 k) 0 :: ladder k rung_weight rung_share (2 * i + 1))
  (range k).
(* A dear element of weight 0 and a free one of weight 1, and then a ladder. *)
Definition costly_ladder_family (k : Z) (rung_weight rung_share : Z -> Q) : list element :=
  Element (0, 0) 0 0 (1 - fraction 1 k) 1 :: Element (0, 0) 1 1 (fraction 1 k) 0 ::
  ladder k rung_weight rung_share 0.
