(** Assignments as the allowed sets. *)
From Certify Require Export JobWords Choices.
Open Scope Z_scope.

Section Jobs.
Variable I : offers.

Definition job_edges : Z -> list Z :=
  grouped (indexed 0 (map job (edges I))) (range (size (edges I))).

Lemma job_edges_eq j :
  job_edges j = filter (fun e => lookup 0 (map job (edges I)) e =? j) (range (size (edges I))).
Proof. unfold job_edges. rewrite grouped_eq. apply filter_ext. intro. now rewrite indexed_eq. Qed.

Definition is_assignment : list Z -> bool :=
  let (job_at, n) := (indexed 0 (map job (edges I)), size (edges I)) in
  fun X => is_subset n X && all_elements (jobs I) (map job_at X).

Lemma is_assignment_sound X : is_assignment X = true -> one_edge_per_job I X.
Proof.
  intros [HX%is_subset_sound All%all_elements_sound]%andb_prop.
  now rewrite (map_ext _ _ (indexed_eq _ _)) in All.
Qed.

Definition cheapest_edges : (Z -> Q) -> Q :=
  let own := job_edges in fun c => quick_sum (range (jobs I)) (fun j => smallest (map c (own j))).

Lemma cheapest_edges_sound c X : one_edge_per_job I X -> (cheapest_edges c <= sum X c)%Q.
Proof.
  intros [[_ Range] All]. unfold cheapest_edges.
  rewrite quick_sum_eq, <- (sum_permutation _ _ _ All), sum_map. apply sum_le. intros e He.
  apply smallest_le, in_map. rewrite job_edges_eq. apply filter_In. auto using Z.eqb_refl.
Qed.

Lemma job_counts G k X :
  In (G, k) (let own := job_edges in map (fun j => (own j, 1)) (range (jobs I))) ->
  one_edge_per_job I X -> held X G = k.
Proof.
  intros (j & [= <- <-] & Hj)%in_map_iff [HX All].
  rewrite <- (occurrences_once j _ (NoDup_range _) Hj). unfold occurrences, held.
  rewrite <- (total_permutation _ _ _ All), total_map, <- (total_members _ _ _ HX), job_edges_eq.
  rewrite size_filter, !total_filter. apply total_ext. intros e _.
  now rewrite Z.eqb_sym, Z.mul_comm.
Qed.

#[global] Instance assignments_searchable : searchable (one_edge_per_job I) :=
  Build_searchable _ (size (edges I)) _ _ _ (fun X H => proj1 H) is_assignment_sound
                   cheapest_edges_sound job_counts.
End Jobs.
