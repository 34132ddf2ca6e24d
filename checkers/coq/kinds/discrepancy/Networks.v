(** Paths in a network; and the tests that a network is valid and that paths are a routing. *)
From Certify Require Export FlowWords Tables.
Open Scope Z_scope.

Definition acyclic (G : network) : Prop := forall v p, path G v v p -> p = [].

Lemma acyclic_by_height G (height : Z -> Z) :
  (forall a, In a (arcs G) -> height (arc_tail a) < height (arc_head a)) -> acyclic G.
Proof.
  intros Rising.
  assert (Climb : forall p u v, path G u v p -> height u + size p <= height v).
  { induction p as [|i p IH]; intros u v; [intros ->; cbn; lia|].
    intros (a & Ha%numbered_In%Rising & <- & Rest%IH). rewrite size_cons. cbn [snd] in Ha. lia. }
  intros v [|i p] Cycle%Climb; [easy|]. rewrite size_cons in Cycle. pose proof (size_nonneg p). lia.
Qed.

Lemma path_up_to G i a v p : In (i, a) (numbered (arcs G)) ->
  forall u, path G u v p -> In i p -> exists start, path G u (arc_tail a) start.
Proof.
  intro Ha. induction p as [|j p IH]; [easy|]. intros u (b & Hb & <- & Rest) [->|Later].
  - exists []. now rewrite (numbered_unique Ha Hb).
  - destruct (IH _ Rest Later) as [start H]. exists (j :: start), b. auto.
Qed.

Lemma path_repeats_nothing G v p : acyclic G -> forall u, path G u v p -> NoDup p.
Proof.
  intro Acyclic. induction p as [|i p IH]; [constructor|]. intros u (a & Ha & <- & Rest).
  constructor; [|eauto]. intros [back H]%(path_up_to _ _ _ _ _ Ha _ Rest).
  enough (i :: back = []) by easy. apply (Acyclic (arc_tail a)). exists a. auto.
Qed.

(* What one use of an arc brings to v. *)
Definition gain (v : Z) (a : arc) : Z := Z.b2z (arc_head a =? v) - Z.b2z (arc_tail a =? v).

Lemma path_gain G t v p : forall u, path G u t p ->
  total (numbered (arcs G)) (fun ia => gain v (snd ia) * occurrences (fst ia) p)
  = Z.b2z (t =? v) - Z.b2z (u =? v).
Proof.
  induction p as [|i p IH]; intro u.
  - intros ->. rewrite total_zero; [lia|]. intros. apply Z.mul_0_r.
  - intros (a & Ha & <- & Rest%IH).
    rewrite (total_ext _ _ (fun ia => Z.b2z (fst ia =? i) * gain v (snd ia)
                                      + gain v (snd ia) * occurrences (fst ia) p))
      by (intros; unfold occurrences; cbn [total]; ring).
    rewrite total_add, Rest, (total_pick _ Ha). unfold gain. cbn [snd]. ring.
Qed.

(** Validity. The exporter numbers the vertices so that every arc leads upwards. *)

Definition ends (l : list arc) : list Z := flat_map (fun a => [arc_tail a; arc_head a]) l.

Definition conserves (G : network) : bool :=
  let entering := grouped arc_head (arcs G) in
  let leaving := grouped arc_tail (arcs G) in
  let wanted := grouped fst (demands G) in
  forallb (fun v => (v =? source G)
                    || Qeq_bool (quick_sum (entering v) flow - quick_sum (leaving v) flow)
                                (quick_sum (wanted v) snd))
          (first_mentions (map arc_head (arcs G) ++ map arc_tail (arcs G) ++ map fst (demands G))).

Definition check_network (G : network) : bool :=
  forallb (fun a => Qle_bool 0 (flow a)) (arcs G) && distinct (map fst (demands G))
  && forallb (fun td => Qlt_bool 0 (snd td) && negb (fst td =? source G)) (demands G)
  && conserves G && forallb (fun a => arc_tail a <? arc_head a) (arcs G).

Lemma unmentioned {A} (key : A -> Z) v l :
  ~ In v (map key l) -> filter (fun a => key a =? v) l = [].
Proof. induction l as [|a l IH]; simpl; [easy|]. destruct (Z.eqb_spec (key a) v); tauto. Qed.

Theorem check_network_sound G : check_network G = true -> valid_network G.
Proof.
  unfold check_network. intro H. split_tests H as [[[[Flows Terminals] Demands] Conserves] Upwards].
  split; [|split; [|split; [|split]]].
  - intros a Ha. apply Qle_bool_iff, (tested Flows Ha).
  - now apply distinct_sound.
  - intros t d H%(tested Demands). split_tests H as [Positive%Qlt_bool_true Other].
    cbn [fst] in Other. split; [easy|lia].
  - intros v Other%Z.eqb_neq.
    destruct (in_dec Z.eq_dec v (map arc_head (arcs G) ++ map arc_tail (arcs G)
                                ++ map fst (demands G)))
      as [H|H].
    + apply in_first_mentions, (tested Conserves) in H. rewrite Other in H.
      apply Qeq_bool_eq in H. now rewrite !quick_sum_eq, !grouped_eq in H.
    + rewrite !in_app_iff in H. now rewrite !unmentioned by tauto.
  - apply (acyclic_by_height G (fun v => v)). intros a Ha. apply Z.ltb_lt, (tested Upwards Ha).
Qed.

(** Routings, given as pairs of a terminal and its path *)

Fixpoint leads (arc_at : Z -> option arc) (u v : Z) (p : list Z) : bool :=
  match p with
  | [] => u =? v
  | i :: rest =>
      match arc_at i with
      | Some a => (arc_tail a =? u) && leads arc_at (arc_head a) v rest
      | None => false
      end
  end.

Definition routes (paths : list (Z * list Z)) : Z -> list Z :=
  let paths_to := grouped fst paths in fun t => flat_map snd (paths_to t).

Definition check_routing (G : network) (route : Z -> list Z) : bool :=
  let arc_at := indexed None (map Some (arcs G)) in
  forallb (fun td => leads arc_at (source G) (fst td) (route (fst td))) (demands G).

Lemma check_routing_sound G route : check_routing G route = true -> routing G route.
Proof.
  intros H t d Leads%(tested H). cbn [fst] in Leads. revert Leads. generalize (source G). clear H.
  induction (route t) as [|i p IH]; intro u; cbn [leads path]; [lia|]. rewrite indexed_eq.
  assert (0 <= i < size (arcs G) \/ ~ 0 <= i < size (arcs G)) as [Known|Unknown] by lia;
    [|now rewrite lookup_outside by now rewrite size_map].
  apply (lookup_numbered (Arc 0 0 0 0)) in Known.
  rewrite (lookup_map Some None Known : lookup _ _ i = _).
  intros [Tail%Z.eqb_eq Rest%IH]%andb_prop. eauto.
Qed.
