(** Rationals as whole multiples of a unit. [unit_of] is not proved: [multiple] tests it. *)
From Certify Require Export Lists.
Open Scope Q_scope.

Definition unit_of (l : list Q) : Q :=
  let widen '(n, d) q := let q := Qred q in (Z.gcd n (Qnum q), Z.lcm d (QDen q)) in
  let (n, d) := fold_left widen l (0, 1)%Z in
  if (n =? 0)%Z then 1 else n # Z.to_pos d.

Definition units (u q : Q) : Z := Qfloor (q / u).
Definition multiple (u q : Q) : bool := Qeq_bool q (inject_Z (units u q) * u).
