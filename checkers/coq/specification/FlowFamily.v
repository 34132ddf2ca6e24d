(** The construction of Theorem 17: k copies of a gadget share the source, which is vertex 0, and a
    hub, which is vertex 10. Behind the hub are k + 1 central terminals. *)
From Certify Require Export FlowWords.
Open Scope Z_scope.

Definition copied_vertex (g v : Z) : Z := if v =? 0 then 0 else if v =? 10 then 10 else 12 * g + v.
Definition central_terminal (j : Z) : Z := 12 * j + 11.
Definition copied_arc (g : Z) '((u, v, amount) : Z * Z * Z) : arc :=
  Arc (copied_vertex g u) (copied_vertex g v) (inject_Z amount) 0.

Definition flow_family (k : Z) (gadget : list (Z * Z * Z)) (terminals : list (Z * Z))
    (central : Z) :=
  Network 0
    (flat_map (fun g => map (copied_arc g) gadget) (range k)
     ++ map (fun j => Arc 10 (central_terminal j) (inject_Z central) 0) (range (k + 1)))
    (flat_map (fun g => map (fun '(t, d) => (copied_vertex g t, inject_Z d)) terminals) (range k)
     ++ map (fun j => (central_terminal j, inject_Z central)) (range (k + 1))).
