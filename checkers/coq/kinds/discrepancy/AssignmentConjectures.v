(** Valid offers whose least prefix discrepancy exceeds their largest size refute a conjecture. *)
From Certify Require Export ConjectureWords Discrepancies Tables.
Open Scope Q_scope.

Definition exceeds_largest_size (I : offers) (q : question) (lower : Q) : bool :=
  prefix q && negb (keep_cost q) && Qlt_bool (largest_size I) lower.

Lemma prefixes_too_far {I q lower upper} : least_assignment_discrepancy I q lower upper ->
  exceeds_largest_size I q lower = true -> ~ prefixes_within_largest_size I.
Proof.
  unfold exceeds_largest_size. intros [Lower _] H (assign & Assigned & Near).
  split_tests H as [[Prefix Free%negb_true_iff] Exceeds%Qlt_bool_true].
  rewrite Prefix, Free in Lower.
  enough (lower <= assignment_discrepancy I true false assign) by lra.
  eapply Qle_trans; [now apply (Lower assign)|apply two_sided_is_larger].
Qed.

Definition sizes_agree (I : offers) : bool :=
  let offered := grouped job (edges I) in
  forallb (fun e => Qeq_bool (edge_size e) (hd 0 (map edge_size (offered (job e))))) (edges I).

Theorem refutes_weighted_carpool {I q lower upper} :
  valid_offers I -> least_assignment_discrepancy I q lower upper ->
  sizes_agree I && exceeds_largest_size I q lower = true -> ~ weighted_carpool_conjecture.
Proof.
  intros Valid Least [Sizes Exceeds]%andb_prop Conjecture.
  apply (prefixes_too_far Least Exceeds), Conjecture; [easy|].
  intros e f He%(tested Sizes)%Qeq_bool_eq Hf%(tested Sizes)%Qeq_bool_eq Same.
  now rewrite He, Hf, Same.
Qed.

Definition all_offered (I : offers) : bool :=
  let offered := grouped job (edges I) in
  forallb (fun j => let times := tally (map machine (offered j)) in
                    forallb (fun m => 0 <? times m) (range (machines I))) (range (jobs I)).

Theorem refutes_complete_prefix_assignment {I q lower upper} :
  valid_offers I -> least_assignment_discrepancy I q lower upper ->
  all_offered I && exceeds_largest_size I q lower = true -> ~ complete_prefix_assignment_conjecture.
Proof.
  intros Valid Least [Complete Exceeds]%andb_prop Conjecture.
  apply (prefixes_too_far Least Exceeds), Conjecture; [easy|].
  intros m j Hm%in_range Hj%in_range%(tested Complete). apply (tested Hj) in Hm.
  rewrite tally_eq, grouped_eq in Hm. apply occurs_In. now apply Z.ltb_lt.
Qed.
