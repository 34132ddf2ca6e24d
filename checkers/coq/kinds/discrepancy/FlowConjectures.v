(** A valid network whose least discrepancy exceeds its largest demand refutes a conjecture. *)
From Certify Require Export ConjectureWords Discrepancies.
Open Scope Q_scope.

Lemma morell_skutella_fails G lower : valid_network G -> largest_demand G < lower ->
  (forall route, routing G route -> lower <= flow_discrepancy G false route) ->
  ~ morell_skutella_conjecture.
Proof.
  intros Valid Exceeds Lower Conjecture.
  destruct (Conjecture G Valid) as (route & Far%Lower & Near). lra.
Qed.

Theorem refutes_morell_skutella {G q lower upper} :
  valid_network G -> least_flow_discrepancy G q lower upper ->
  negb (keep_cost q) && Qlt_bool (largest_demand G) lower = true -> ~ morell_skutella_conjecture.
Proof.
  intros Valid [Lower _] [Free%negb_true_iff Exceeds%Qlt_bool_true]%andb_prop.
  apply (morell_skutella_fails G lower Valid Exceeds). intros route Routing.
  eapply Qle_trans; [apply (Lower route)|apply two_sided_is_larger]. now rewrite Free.
Qed.

Theorem refutes_goemans {G q lower upper} :
  valid_network G -> least_flow_discrepancy G q lower upper ->
  one_sided q && forallb (fun a => Qle_bool 0 (arc_cost a)) (arcs G)
  && Qlt_bool (largest_demand G) lower = true -> ~ goemans_conjecture.
Proof.
  intros Valid [Lower _] H Conjecture. split_tests H as [[One_sided Costs] Exceeds%Qlt_bool_true].
  destruct (Conjecture G Valid) as (route & [Routing Cheap] & Near).
  - intros a Ha. apply Qle_bool_iff, (tested Costs Ha).
  - rewrite One_sided in Lower. specialize (Lower route (conj Routing (fun _ => Cheap eq_refl))).
    lra.
Qed.
