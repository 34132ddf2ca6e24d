(** The network of Theorem 17 is valid for every k, and these are its paths from the source. *)
From Certify Require Export FlowFamily Networks.
Open Scope Z_scope.

Definition gadget_17 (k : Z) : list (Z * Z * Z) :=
  [(0, 1, 15 * k + 3); (0, 2, 15 * k + 3); (1, 3, 13 * k + 1); (2, 4, 13 * k + 1);
   (1, 7, 2 * k + 2); (2, 8, 2 * k + 2); (3, 5, 9 * k - 3); (4, 6, 9 * k - 3);
   (3, 10, 4 * k + 4); (4, 10, 4 * k + 4); (5, 8, 6 * k - 2); (6, 7, 6 * k - 2);
   (5, 9, 3 * k - 1); (6, 9, 3 * k - 1)].
Definition terminals_17 (k : Z) : list (Z * Z) := [(7, 8 * k); (8, 8 * k); (9, 6 * k - 2)].
Definition network_17 (k : Z) : network := flow_family k (gadget_17 k) (terminals_17 k) (8 * k).

Lemma numbered_shift {A} (l : list A) s : forall start,
  numbered_from (s + start) l = map (fun ia => (s + fst ia, snd ia)) (numbered_from start l).
Proof.
  induction l as [|a l IH]; intro start; [easy|]. cbn [numbered_from map].
  now rewrite <- IH, Z.add_assoc.
Qed.

Lemma numbered_copies {A} (copy : Z -> list A) c n : (forall g, size (copy g) = c) -> forall start,
  numbered_from (c * start) (flat_map copy (range_from start n))
  = flat_map (fun g => numbered_from (c * g + 0) (copy g)) (range_from start n).
Proof.
  intro Size. induction n as [|n IH]; intro start; [easy|]. cbn [range_from flat_map].
  rewrite numbered_app, <- IH, Size. do 2 f_equal; ring.
Qed.

Lemma numbered_range_from n : forall start,
  numbered_from start (range_from start n) = map (fun j => (j, j)) (range_from start n).
Proof. induction n; simpl; congruence. Qed.

Lemma NoDup_flat_map {A B} (copy : A -> list B) l : NoDup l -> (forall g, NoDup (copy g)) ->
  (forall g h b, In b (copy g) -> In b (copy h) -> g = h) -> NoDup (flat_map copy l).
Proof.
  intros H Each Apart. induction H as [|g l Fresh _ IH]; [constructor|].
  apply NoDup_append; [easy..|].
  intros b Hb (h & Hh & Hb')%in_flat_map. now rewrite (Apart _ _ _ Hb Hb') in Fresh.
Qed.

Section Network.
Variable k : Z.
Hypothesis Large : 4 <= k.

Lemma gadget_arc u v amount :
  In (u, v, amount) (gadget_17 k) -> 0 <= u < v /\ v <= 10 /\ 0 <= amount.
Proof.
  intro H. change (let e := (u, v, amount) in
    0 <= fst (fst e) < snd (fst e) /\ snd (fst e) <= 10 /\ 0 <= snd e).
  revert H. generalize (u, v, amount). apply Forall_forall.
  repeat apply Forall_cons; [cbn [fst snd]; lia..|easy].
Qed.

Lemma numbered_arcs_17 : numbered (arcs (network_17 k))
  = flat_map (fun g => map (fun re =>
    (14 * g + fst re, copied_arc g (snd re))) (numbered (gadget_17 k))) (range k)
    ++ map (fun j => (14 * k + j, Arc 10 (central_terminal j) (inject_Z (8 * k)) 0))
      (range (k + 1)).
Proof.
  cbn [network_17 flow_family arcs]. rewrite numbered_app. f_equal.
  - etransitivity; [now apply (numbered_copies _ 14 _) with (start := 0)|]. apply flat_map_ext.
    intro g.
    now rewrite numbered_shift, numbered_map, map_map.
  - unfold size. rewrite total_flat_map, (total_ext _ _ (fun _ => 14)), total_const, size_range
      by (easy || lia).
    unfold range.
    now rewrite Z.add_comm, numbered_shift, numbered_map, numbered_range_from, !map_map.
Qed.

Lemma demands_17 t d : In (t, d) (demands (network_17 k)) -> 0 < t /\ (0 < d <= inject_Z (8 * k))%Q.
Proof.
  intro H. enough (exists z, d = inject_Z z /\ 0 < t /\ 0 < z <= 8 * k) as (z & -> & Bounds)
    by (change 0%Q with (inject_Z 0); now rewrite <- Zlt_Qlt, <- Zle_Qle).
  apply in_app_iff in H as [(g & Hg%in_range & H)%in_flat_map|(j & H & Hj%in_range)%in_map_iff];
    [destruct H as [H|[H|[H|[]]]]|]; apply pair_equal_spec in H as [<- <-];
    (eexists; split; [reflexivity|]); cbv [copied_vertex central_terminal Z.eqb Pos.eqb]; lia.
Qed.

Lemma terminals_distinct : NoDup (map fst (demands (network_17 k))).
Proof.
  cbn [network_17 flow_family demands].
  rewrite map_app, map_map, flat_map_concat_map, concat_map, map_map.
  rewrite <- flat_map_concat_map. cbv [terminals_17 copied_vertex central_terminal Z.eqb Pos.eqb].
  cbn [map fst].
  apply NoDup_append.
  - apply NoDup_flat_map; [apply NoDup_range|intro; repeat constructor|intros g h b]; cbn [In]; lia.
  - apply FinFun.Injective_map_NoDup; [intros i j; lia|apply NoDup_range].
  - intros t (g & _ & Ht)%in_flat_map (j & Hj & _)%in_map_iff. cbn [In] in Ht. lia.
Qed.

Lemma conserved_17 v : v <> 0 ->
  (sum (arcs (network_17 k)) (fun a =>
    one_if (arc_head a =? v) * flow a - one_if (arc_tail a =? v) * flow a)
   == sum (demands (network_17 k)) (fun td => one_if (fst td =? v) * snd td))%Q.
Proof.
  intro Other. set (at_v w := Z.b2z (w =? v)).
  assert (Source : at_v 0 = 0) by (unfold at_v; lia).
  set (brings := fun g '((u, w, amount) : Z * Z * Z) =>
                   at_v (copied_vertex g w) * amount - at_v (copied_vertex g u) * amount).
  set (keeps := fun g '((t, d) : Z * Z) => at_v (copied_vertex g t) * d).
  assert (Whole : total (range k) (fun g => total (gadget_17 k) (brings g))
                  + total (range (k + 1)) (fun j =>
                      at_v (central_terminal j) * (8 * k) - at_v 10 * (8 * k))
                  = total (range k) (fun g => total (terminals_17 k) (keeps g))
                    + total (range (k + 1)) (fun j => at_v (central_terminal j) * (8 * k))).
  { rewrite (total_ext (range k) _ (fun g =>
      total (terminals_17 k) (keeps g) + at_v 10 * (8 * k + 8))).
    - rewrite total_add, total_sub, !total_const, !size_range by lia. ring.
    - intros g _. cbv [gadget_17 terminals_17 total brings keeps copied_vertex Z.eqb Pos.eqb].
      rewrite Source. ring. }
  apply inject_Z_injective in Whole. rewrite !inject_Z_plus, !sum_whole in Whole.
  cbn [network_17 flow_family arcs demands]. rewrite !sum_app, !sum_flat_map, !sum_map.
  etransitivity; [|etransitivity; [exact Whole|]]; apply Qplus_comp; apply sum_ext; intros g _;
    rewrite ?sum_map, ?sum_whole;
    [apply sum_ext; intros [[u w] amount] _| |apply sum_ext; intros [t d] _|];
    cbv [brings keeps copied_arc arc_head arc_tail flow fst snd at_v];
    now rewrite ?inject_Z_minus, !one_if_b2z, <- !inject_Z_mult.
Qed.

Theorem network_17_valid : valid_network (network_17 k).
Proof.
  split; [|split; [|split; [|split]]].
  - intros a [(g & _ & ([[u v] amount] & <- & H%gadget_arc)%in_map_iff)%in_flat_map
             |(j & <- & _)%in_map_iff]%in_app_iff;
      cbn [copied_arc flow]; change 0%Q with (inject_Z 0); rewrite <- Zle_Qle; lia.
  - apply terminals_distinct.
  - intros t d [Ht [Hd _]]%demands_17. split; [easy|]. cbn [source network_17 flow_family]. lia.
  - intros v Other. rewrite !sum_filter, <- sum_sub. now apply conserved_17.
  - apply (acyclic_by_height _ (fun v => v mod 12)).
    assert (Height : forall g v, 0 <= v <= 10 -> copied_vertex g v mod 12 = v).
    { intros g v Hv. unfold copied_vertex. destruct (Z.eqb_spec v 0) as [->|]; [easy|].
      destruct (Z.eqb_spec v 10) as [->|]; [easy|]. symmetry. apply (Z.mod_unique _ _ g); lia. }
    intros a [(g & _ & ([[u v] amount] & <- & H%gadget_arc)%in_map_iff)%in_flat_map
             |(j & <- & _)%in_map_iff]%in_app_iff; cbn [copied_arc arc_tail arc_head].
    + rewrite !Height; lia.
    + now rewrite <- (Z.mod_unique (central_terminal j) 12 j 11) by (easy || lia).
Qed.

Lemma central_demand j : 0 <= j < k + 1 ->
  In (central_terminal j, inject_Z (8 * k)) (demands (network_17 k)).
Proof. intros H%in_range. apply in_app_iff. right. apply in_map_iff. eauto. Qed.

Theorem network_17_largest : (largest_demand (network_17 k) == inject_Z (8 * k))%Q.
Proof.
  apply greatest_attained.
  - change 0%Q with (inject_Z 0). rewrite <- Zle_Qle. lia.
  - apply (in_map snd _ (central_terminal 0, _)), central_demand. lia.
  - apply Forall_map, Forall_forall. now intros [t d] H%demands_17.
Qed.

(** Paths. Each vertex of the gadget is listed with the gadget's arcs that lead to it. *)

Definition ways : list (Z * list Z) :=
  [(0, []); (1, [0]); (2, [1]); (3, [0; 2]); (4, [1; 3]); (5, [0; 2; 6]); (6, [1; 3; 7]);
   (7, [0; 4]); (7, [1; 3; 7; 11]); (8, [1; 5]); (8, [0; 2; 6; 10]);
   (9, [0; 2; 6; 12]); (9, [1; 3; 7; 13]); (10, [0; 2; 8]); (10, [1; 3; 9])].
Definition in_copy (g : Z) (way : list Z) : list Z := map (fun r => 14 * g + r) way.

Lemma ways_shape v way : In (v, way) ways -> 0 <= v <= 10 /\ forall r, In r way -> 0 <= r < 14.
Proof.
  assert (Test : forallb (fun w => (0 <=? fst w) && (fst w <=? 10)
                                   && forallb (fun r => (0 <=? r) && (r <? 14)) (snd w)) ways
                                     = true) by easy.
  intros [Vertex Arcs]%(tested Test)%andb_prop. cbn [fst snd] in *. split; [lia|].
  intros r Hr%(tested Arcs). lia.
Qed.

Lemma ways_closed u way r v amount :
  In (u, way) ways -> In (r, (u, v, amount)) (numbered (gadget_17 k)) -> In (v, way ++ [r]) ways.
Proof.
  set (listed v way := existsb (fun w => (fst w =? v) && if list_eq_dec Z.eq_dec (snd w) way
    then true else false) ways).
  assert (Test : forallb (fun w =>
    forallb (fun '(r, (u, v, _)) => implb (fst w =? u) (listed v (snd w ++ [r])))
                                           (numbered (gadget_17 k))) ways = true) by reflexivity.
  intros Way%(tested Test) H%(tested Way). cbn [fst snd] in H. rewrite Z.eqb_refl in H.
  apply existsb_exists in H as ([w other] & Listed & [Same%Z.eqb_eq H]%andb_prop).
  cbn [fst snd] in *.
  destruct list_eq_dec; congruence.
Qed.

Inductive known_path : Z -> list Z -> Prop :=
| Inside g v way : 0 <= g < k -> In (v, way) ways -> known_path (copied_vertex g v) (in_copy g way)
| Central g j way : 0 <= g < k -> 0 <= j -> In (10, way) ways ->
    known_path (central_terminal j) (in_copy g way ++ [14 * k + j]).

Lemma copied_vertex_cases g v :
  v = 0 /\ copied_vertex g v = 0 \/ v = 10 /\ copied_vertex g v = 10
  \/ v <> 0 /\ v <> 10 /\ copied_vertex g v = 12 * g + v.
Proof. unfold copied_vertex. destruct (Z.eqb_spec v 0), (Z.eqb_spec v 10); lia. Qed.

Lemma known_path_extends u p i a : known_path u p ->
  In (i, a) (numbered (arcs (network_17 k))) -> arc_tail a = u ->
  known_path (arc_head a) (p ++ [i]).
Proof.
  rewrite numbered_arcs_17, in_app_iff, in_flat_map, in_map_iff.
  intros Known [(h & Hh%in_range & ([r [[s t] amount]] & H & Arc)%in_map_iff)|(j & H &
    Hj%in_range)];
    apply pair_equal_spec in H as [<- <-]; cbn [fst snd copied_arc arc_tail arc_head]; intro Tail.
  - pose proof (gadget_arc _ _ _ (numbered_In _ _ _ Arc)). pose proof (copied_vertex_cases h s).
    destruct Known as [g v way Hg Way|g j way]; [|unfold central_terminal in Tail; lia].
    pose proof (proj1 (ways_shape _ _ Way)). pose proof (copied_vertex_cases g v).
    assert (s = v /\ (v = 0 \/ g = h)) as [-> Copy] by lia.
    replace (in_copy g way ++ _) with (in_copy h (way ++ [r])); [eauto using Inside, ways_closed|].
    unfold in_copy. rewrite map_app. destruct Copy as [->| ->]; [|easy].
    repeat (destruct Way as [Way|Way]; [easy || now injection Way as <-|]). easy.
  - destruct Known as [g v way Hg Way|g l way]; [|unfold central_terminal in Tail; lia].
    pose proof (proj1 (ways_shape _ _ Way)). pose proof (copied_vertex_cases g v).
    replace v with 10 in Way by lia. now apply Central.
Qed.

Theorem paths_known p : forall u v before,
  known_path u before -> path (network_17 k) u v p -> known_path v (before ++ p).
Proof.
  induction p as [|i p IH]; intros u v before Known; [intros <-; now rewrite app_nil_r|].
  intros (a & Ha & Tail & Rest). change (i :: p) with ([i] ++ p). rewrite app_assoc.
  eauto using known_path_extends.
Qed.
End Network.
