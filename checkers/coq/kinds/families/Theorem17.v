(** Theorem 17, for every k >= 4. If all errors are below 9k - 3, each gadget lets at most one
    central terminal through to the hub. But there are k gadgets and k + 1 central terminals. *)
From Certify Require Export Theorem17Network FlowConjectures.
Open Scope Z_scope.

(* The load of arc r of a gadget whose own terminals take the ways a, b and c, while [left] and
   [right] central terminals pass through its two sides. *)
Definition gadget_load (k : Z) (a b c : list Z) (left right r : Z) : Z :=
  let on way amount := if member r way then amount else 0 in
  on a (8 * k) + on b (8 * k) + on c (6 * k - 2) + 8 * k * (on [0; 2; 8] left + on [1; 3; 9] right).

Lemma way_to v way : In (v, way) ways -> In way (map snd (filter (fun w => fst w =? v) ways)).
Proof. intro H. apply (in_map snd _ (v, way)), filter_In. split; [easy|apply Z.eqb_refl]. Qed.

Lemma gadget_passes_one k a b c left right :
  4 <= k -> In (7, a) ways -> In (8, b) ways -> In (9, c) ways ->
  Forall (fun re =>
    - (9 * k - 3) < gadget_load k a b c left right (fst re) - snd (snd re) < 9 * k - 3)
         (numbered (gadget_17 k)) -> left + right <= 1.
Proof.
  intros Large Ha%way_to Hb%way_to Hc%way_to Errors. rewrite Forall_forall in Errors.
  assert (Error : forall r, (0 <=? r) && (r <? 14) = true ->
    - (9 * k - 3) < gadget_load k a b c left right r - snd (lookup (0, 0, 0) (gadget_17 k) r)
    < 9 * k - 3).
  { intros r Hr. apply (Errors (r, lookup (0, 0, 0) (gadget_17 k) r)), lookup_numbered.
    change (size _) with 14. lia. }
  clear Errors. destruct (Z.le_gt_cases (left + right) 1) as [|Two]; [easy|exfalso].
  assert (Side : forall n, 8 * k * n - (4 * k + 4) < 9 * k - 3 -> n <= 1) by (clear - Large; nia).
  assert (Hub : member 8 a || member 8 b || member 8 c || member 9 a || member 9 b || member 9 c
    = false)
    by now destruct Ha as [<-|[<-|[]]], Hb as [<-|[<-|[]]], Hc as [<-|[<-|[]]].
  assert (left = 1 /\ right = 1) as [-> ->].
  { generalize (proj2 (Error 8 eq_refl)) (proj2 (Error 9 eq_refl)). unfold gadget_load.
    do 5 (apply orb_false_elim in Hub as [Hub Last]; rewrite Last; clear Last). rewrite Hub.
    change (8 * k * (left + 0) - (4 * k + 4) < 9 * k - 3 ->
      8 * k * right - (4 * k + 4) < 9 * k - 3 ->
            left = 1 /\ right = 1).
    intros Left%Side Right%Side. clear - Two Left Right. lia. }
  generalize (Error 0 eq_refl) (Error 1 eq_refl) (Error 2 eq_refl) (Error 3 eq_refl)
             (Error 6 eq_refl) (Error 7 eq_refl).
  clear - Large Ha Hb Hc. destruct Ha as [<-|[<-|[]]], Hb as [<-|[<-|[]]], Hc as [<-|[<-|[]]];
    repeat match goal with |- context [lookup ?d ?l ?r] =>
      let i := eval compute in (Z.to_nat r) in change (lookup d l r) with (nth i l d) end;
    cbv [gadget_load gadget_17 nth snd member existsb orb Z.eqb Pos.eqb]; lia.
Qed.

Lemma if_b2z (b : bool) z : (if b then z else 0) = Z.b2z b * z.
Proof. destruct b; cbn [Z.b2z]; ring. Qed.

Section Routing.
Variables (k : Z) (route : Z -> list Z).
Hypothesis Large : 4 <= k.
Hypothesis Routing : routing (network_17 k) route.

Lemma route_known t d : In (t, d) (demands (network_17 k)) -> known_path k t (route t).
Proof.
  intros H%Routing. apply (paths_known k Large _ 0 _ []); [|easy].
  apply (Inside k 0 0 []); [lia|now left].
Qed.

Lemma member_in_copy g h r v way : In (v, way) ways -> 0 <= r < 14 ->
  member (14 * g + r) (in_copy h way) = (g =? h) && member r way.
Proof.
  intros [_ Arcs]%ways_shape Hr. induction way as [|s way IH]; [now rewrite andb_false_r|].
  unfold member in *. cbn [in_copy map existsb]. fold (in_copy h way).
  rewrite IH by auto with datatypes. specialize (Arcs s (or_introl eq_refl)). lia.
Qed.

(* Terminal t is reached by this way through copy h, and uses no other arc of any gadget. *)
Definition goes (t h : Z) (way : list Z) : Prop := forall g r, 0 <= g < k -> 0 <= r < 14 ->
  member (14 * g + r) (route t) = (g =? h) && member r way.

Lemma own_way h t d : 0 <= h < k -> In (t, d) (terminals_17 k) ->
  exists way, In (t, way) ways /\ goes (copied_vertex h t) h way.
Proof.
  intros Hh Ht. assert (7 <= t <= 9) by (destruct Ht as [[= <- _]|[[= <- _]|[[= <- _]|[]]]]; easy).
  assert (Known : known_path k (copied_vertex h t) (route (copied_vertex h t))).
  { apply (route_known _ (inject_Z d)), in_app_iff. left. apply in_flat_map. exists h.
    split; [now apply in_range|]. apply in_map_iff. now exists (t, d). }
  pose proof (copied_vertex_cases h t). unfold goes.
  revert Known. generalize (route (copied_vertex h t)). remember (copied_vertex h t) as u.
  intros p Known. destruct Known as [g v way Hg Way|g j way]; [|unfold central_terminal in *; lia].
  pose proof (proj1 (ways_shape _ _ Way)). pose proof (copied_vertex_cases g v).
  assert (v = t /\ g = h) as [-> ->] by lia. eauto using member_in_copy.
Qed.

Lemma central_way j : In j (range (k + 1)) ->
  exists h way, 0 <= h < k /\ In (10, way) ways /\ goes (central_terminal j) h way.
Proof.
  intros Known%in_range%(central_demand k)%route_known. unfold goes.
  revert Known. generalize (route (central_terminal j)). remember (central_terminal j) as u eqn:Hu.
  intros p Known. destruct Known as [g v way Hg Way|h l way Hh Hl Way].
  - pose proof (proj1 (ways_shape _ _ Way)). pose proof (copied_vertex_cases g v).
    unfold central_terminal in Hu. lia.
  - exists h, way. split; [easy|split; [easy|]]. intros g r Hg Hr.
    rewrite <- (member_in_copy _ _ _ _ _ Way Hr). unfold member. rewrite existsb_app. cbn [existsb].
    lia.
Qed.

Definition through (i : Z) : Z :=
  total (range (k + 1)) (fun j => Z.b2z (member i (route (central_terminal j)))).

Lemma through_sides g r : 0 <= g < k -> 0 <= r < 14 ->
  through (14 * g + r) = Z.b2z (member r [0; 2; 8]) * through (14 * g + 8)
                         + Z.b2z (member r [1; 3; 9]) * through (14 * g + 9).
Proof.
  intros Hg Hr. unfold through. rewrite <- !total_scale, <- total_add. apply total_ext.
  intros j (h & way & _ & Way%way_to & Goes)%central_way. rewrite !Goes by easy.
  destruct Way as [<-|[<-|[]]], (g =? h); cbn [snd];
    now destruct (member r [0; 2; 8]), (member r [1; 3; 9]).
Qed.

Lemma all_pass : total (range k) (fun g => through (14 * g + 8) + through (14 * g + 9)) = k + 1.
Proof.
  unfold through. erewrite total_ext by (intros; symmetry; apply total_add).
  rewrite total_swap. rewrite <- (size_range (k + 1)) at 2 by lia. apply total_ext.
  intros j (h & way & Hh & Way%way_to & Goes)%central_way.
  rewrite (total_only _ _ h); [|apply NoDup_range|now apply in_range|].
  - rewrite !Goes, Z.eqb_refl by easy. now destruct Way as [<-|[<-|[]]].
  - intros g Hg%in_range Other%Z.eqb_neq. now rewrite !Goes, Other.
Qed.

Lemma whole_load i : arc_load (network_17 k) route i == inject_Z (
  total (range k) (fun h => total (terminals_17 k)
    (fun td => snd td * Z.b2z (member i (route (copied_vertex h (fst td))))))
      + 8 * k * through i)%Z.
Proof.
  unfold arc_load, through. cbn [network_17 flow_family demands].
  rewrite sum_app, sum_flat_map, sum_map, <- total_scale, inject_Z_plus, !sum_whole.
  apply Qplus_comp; apply sum_ext; intros h _;
    [rewrite sum_map, sum_whole; apply sum_ext; intros [t d] _|];
    now rewrite one_if_b2z, <- inject_Z_mult.
Qed.

Lemma loads_of_copy g : 0 <= g < k ->
  exists a b c, In (7, a) ways /\ In (8, b) ways /\ In (9, c) ways /\
  forall r, 0 <= r < 14 -> (arc_load (network_17 k) route (14 * g + r)
    == inject_Z (gadget_load k a b c (through (14 * g + 8)) (through (14 * g + 9)) r))%Q.
Proof.
  intro Hg. destruct (own_way g 7 (8 * k)) as (a & Ha & A); [easy|now left|].
  destruct (own_way g 8 (8 * k)) as (b & Hb & B); [easy|right; now left|].
  destruct (own_way g 9 (6 * k - 2)) as (c & Hc & C); [easy|do 2 right; now left|].
  exists a, b, c. do 3 (split; [easy|]). intros r Hr. rewrite whole_load. apply inject_Z_injective.
  rewrite (total_only _ _ g); [|apply NoDup_range|now apply in_range|].
  - cbn [total terminals_17 fst snd]. rewrite A, B, C, Z.eqb_refl, (through_sides g r) by easy.
    unfold gadget_load. cbn [andb]. rewrite !if_b2z. ring.
  - intros h Hh%in_range Other. apply total_zero. intros [t d] (way & _ & Goes)%(own_way h _ _ Hh).
    cbn [fst snd]. rewrite Goes by easy. replace (g =? h) with false by lia. apply Z.mul_0_r.
Qed.

Theorem theorem_17 : (inject_Z (9 * k - 3) <= flow_discrepancy (network_17 k) false route)%Q.
Proof.
  apply Qnot_lt_le. intro Below.
  enough (H : total (range k) (fun g => through (14 * g + 8) + through (14 * g + 9))
    <= total (range k) (fun _ => 1))
    by (rewrite all_pass, total_const, size_range in H; lia).
  apply total_le. intros g Hg.
  destruct (loads_of_copy g) as (a & b & c & Ha & Hb & Hc & Load); [now apply in_range|].
  apply (gadget_passes_one k a b c _ _ Large Ha Hb Hc), Forall_forall.
  intros [r [[u v] amount]] Arc.
  cbn [fst snd].
  apply (whole_error _ _ _ (arc_load (network_17 k) route (14 * g + r) - inject_Z amount) Below).
  - apply in_map_iff. exists (14 * g + r, copied_arc g (u, v, amount)). split; [easy|].
    rewrite numbered_arcs_17 by easy. apply in_app_iff. left. apply in_flat_map. exists g.
    split; [easy|]. apply in_map_iff. now exists (r, (u, v, amount)).
  - now rewrite Load, inject_Z_minus by exact (numbered_range Arc).
Qed.
End Routing.

Corollary theorem_17_at_least (bound : Z -> Z) : (forall k, 4 <= k -> bound k <= 9 * k - 3) ->
  forall k route, 4 <= k -> routing (network_17 k) route ->
  (inject_Z (bound k) <= flow_discrepancy (network_17 k) false route)%Q.
Proof.
  intros H k route Large Routing. eapply Qle_trans; [|now apply theorem_17]. rewrite <- Zle_Qle.
  auto.
Qed.

Corollary theorem_17_refutes : ~ morell_skutella_conjecture.
Proof.
  apply (morell_skutella_fails (network_17 4) (inject_Z 33)); [now apply network_17_valid|easy|].
  intro route. now apply (theorem_17 4).
Qed.
