(** Disjoint bases: given ones, that there are no more, and that none are cheaper. *)
From Certify Require Export PackingWords BasisChoices Loads.
Open Scope Q_scope.

Section Packing.
Context (M : matroid) {Tested : testable M}.

Theorem check_packing k parts :
  (size parts =? k) && (let test := is_basis M in forallb test parts)
    && distinct (concat parts) = true ->
  packing M k parts.
Proof. intro H. now split_tests H as [[Size%Z.eqb_eq Bases%check_bases] Apart%distinct_sound]. Qed.

Theorem bottleneck A needed k : (forall X, basis M X -> needed <= held A X)%Z ->
  (size A <? k * needed) = true -> forall parts, ~ packing M k parts.
Proof.
  intros Needs Few%Z.ltb_lt parts (Size & Bases & Apart). rewrite Forall_forall in Bases.
  enough (total parts (fun _ => needed) <= held A (concat parts) <= size A)%Z as H
    by (rewrite total_const in H; nia).
  split.
  - unfold held. rewrite size_filter. rewrite <- (map_id parts) at 2.
    rewrite <- flat_map_concat_map, total_flat_map.
    apply total_le. intros X HX%Bases%Needs. now rewrite <- size_filter.
  - apply size_incl; [now apply NoDup_filter|]. now intros e [_ He%member_In]%filter_In.
Qed.

(* The bases cost their prices, less markups of which each counts at most once. *)
Theorem cheapest_packing prices costs k bound :
  (let (p, c) := (indexed 0 prices, indexed 0 costs) in
   Qeq_bool (inject_Z k * cheapest_basis M p + cheapest_set (elements M) (fun e =>
         c e - p e)) bound) = true ->
  forall parts, packing M k parts -> bound <= weight costs (concat parts).
Proof.
  intros Bound%Qeq_bool_eq parts (<- & Bases & Apart). rewrite <- Bound.
  rewrite Forall_forall in Bases.
  set (p := indexed 0 prices). assert (All : subset (elements M) (concat parts)).
  { split; [easy|]. intros e (X & HX%Bases & He)%in_concat. now apply HX. }
  apply (cheapest_set_sound _ (fun e => indexed 0 costs e - p e)) in All. rewrite sum_sub in All.
  enough (cheapest_basis M p * inject_Z (size parts) <= sum (concat parts) p /\
          sum (concat parts) (indexed 0 costs) == weight costs (concat parts)) by lra.
  split; [|apply sum_ext; intros; now rewrite indexed_eq].
  rewrite <- sum_const. rewrite <- (map_id parts) at 2.
  rewrite <- flat_map_concat_map, sum_flat_map.
  apply sum_le. auto using cheapest_basis_sound.
Qed.
End Packing.
