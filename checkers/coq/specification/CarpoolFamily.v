(** The construction of Theorem 18: k copies of a gadget with six jobs and three machines, one after
    another. A gadget's machine 3 is the hub, which all copies share. *)
From Certify Require Export AssignmentWords.
Open Scope Z_scope.

Definition copied_machine (k g m : Z) : Z := if m =? 3 then 3 * k else 3 * g + m.
(* The amount is the job's size times the machine's share of it. *)
Definition copied_edge (k g : Z) '((j, m, amount, size) : Z * Z * Z * Z) : edge :=
  Edge (copied_machine k g m) (6 * g + j) (inject_Z amount / inject_Z size) (inject_Z size) 0.

Definition carpool_family (k : Z) (gadget : list (Z * Z * Z * Z)) : offers :=
  Offers (3 * k + 1) (6 * k) (flat_map (fun g => map (copied_edge k g) gadget) (range k)).
